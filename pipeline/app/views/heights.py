"""The results of the searches for a height limit: the user's own, and the paper's table."""

from wallquake.analysis.design_check.table import TITLES
from wallquake.api.height_limit import CodeLimit, LimitResult
from wallquake.app.controls.widgets import Cell, box, finding, named, note, outcome, say, t, table
from wallquake.app.job import Job
from wallquake.app.views.checks import label
from wallquake.models.messages import Label
from wallquake.models.parts.criteria import PRESET_TITLES
from wallquake.postprocess.assessment.judging import check_title
from wallquake.postprocess.report.study.comparison import reading_name
from wallquake.postprocess.report.study.paper import paper_limits
from wallquake.postprocess.wording import margin
from wallquake.study.results import StudyResult


def show_limit(job: Job) -> None:
    found: LimitResult | CodeLimit = job.result
    height = found.cell.height
    headline = (
        Label("The wall may be {height:g} m high", height=height) if height else "The lowest wall of the search fails"
    )
    finding(headline, *found.sentences(), good=height is not None)
    if isinstance(found, CodeLimit):
        note("warning", *found.warnings())
        cells = {named(found.deciding.code): found.cell}
    else:
        _troubles(found.result)
        cells = {t(PRESET_TITLES[name]): cell for name, cell in found.verdicts.items()}
        cells |= {named("yours"): found.result.limits[0]} if found.result.study.criteria.own_limits else {}
    rows: list[tuple[str | Cell, ...]] = [
        (
            f"{same[0].height:g}",
            *(outcome(v.passed)._replace(below=f"{_title(v.governing)}, {t(margin(v.margin))}") for v in same),
        )
        for same in zip(*(cell.verdicts for cell in cells.values()), strict=True)
    ]
    with box("card"):
        table((t("Height, m"), *cells), rows)


def show_table(job: Job) -> None:
    found: StudyResult = job.result
    for reading in found.readings:
        with box("card"):
            _reading(reading)
    _troubles(found)


def _reading(found: StudyResult) -> None:
    study, names, score = found.study, [each.name for each in found.study.foundations], found.agreement()
    cells = {
        (cell.pga, cell.foundation): Cell(
            f"{cell.limit} ({paper_limits()[cell.pga, cell.foundation]})", None, _title(cell.governing)
        )
        for cell in found.limits
    }
    say(Label("{what}: {text}", what=reading_name(found.runs), text=PRESET_TITLES[study.criteria.preset]), "heading")
    for line in found.pga_notes():
        say(line, "below")
    say("Height limits in m, with the paper's in brackets, and what governs.", "below")
    table((t("PGA, g"), *map(named, names)), [(f"{p:g}", *(cells[p, name] for name in names)) for p in study.pgas])
    say(
        Label(
            "{equal} of {cells} cells equal the paper's; a blind guess would get {blind}.",
            equal=score["cells_equal"],
            cells=score["cells"],
            blind=score["blind_guess"]["cells_equal"],
        )
    )


def _title(governing: str) -> str:
    situation, _, name = governing.partition(" ")
    return label(situation, name) if name in TITLES else t(check_title(governing))


def _troubles(found: StudyResult) -> None:
    runs = [run for reading in found.readings for run in reading.runs]
    note("error", *[run.outcome.error.about(run.title) for run in runs if run.outcome.error][:20])
    note("warning", *found.warnings())
