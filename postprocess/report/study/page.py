"""A study's report: one HTML file with nothing outside it."""

import base64
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from wallquake.models.messages import Message
from wallquake.models.results.pseudo_static import PseudoStatic
from wallquake.postprocess.assessment.height_limits import Run, Site, limits_by_preset
from wallquake.postprocess.assessment.presets import why_limits_differ
from wallquake.postprocess.assessment.profiles import OFFSET
from wallquake.postprocess.report.study import comparison, sheets
from wallquake.postprocess.report.study.paper import CITATION, paper_cases
from wallquake.postprocess.report.study.readings import Reading, conclusion_sheet, score_sheet, survey_sheet, tilt_sheet
from wallquake.postprocess.storage.writing import write_text

Draw = Callable[[], bytes]
_PROFILES = (
    ("dynamic_pressure", "Dynamic earth pressure, kPa", 1, False),
    ("base_pressure", "Base reaction, kPa", 1, True),
    ("wall_fill_difference", "Wall less fill, mm", 1000, False),
    ("settlement", "Base settlement, mm", 1000, True),
    ("fill_displacement", "Fill movement, mm", 1000, False),
)


@dataclass(frozen=True, eq=False)
class Contents:
    name: str
    runs: Sequence[Run]
    combine: str
    pseudo: dict[Site, dict[str, PseudoStatic]]  # railway and full
    warnings: Sequence[Message]
    versions: dict[str, str]
    others: Sequence[Sequence[Run]] = ()  # the same cases in other readings of the paper

    @property
    def readings(self) -> list[Reading]:
        railway = {site: each["railway"] for site, each in self.pseudo.items()}
        return [Reading(runs, self.combine, railway) for runs in (self.runs, *self.others)]


def write_report(contents: Contents, path: Path, draw: Callable[[Iterable[Draw]], Sequence[bytes]]) -> None:
    """`draw` calls the functions that it is given, perhaps in parallel."""
    runs, combine, criteria = contents.runs, contents.combine, contents.runs[0].case.criteria
    readings, by_preset, charts = contents.readings, limits_by_preset(runs, combine), _charts(contents)
    records = {run.record for run in runs}
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    page = Environment(autoescape=True, undefined=StrictUndefined).from_string(template)
    images = {name: base64.b64encode(png).decode() for name, png in zip(charts, draw(charts.values()), strict=True)}
    html = page.render(
        contents=contents,
        analysis=runs[0].case.analysis,
        records=len(records),
        polarities=" and ".join(sorted({run.polarity for run in runs})),
        limits=[
            (each, sheets.limits(each.cells, comparison.paper_limit_of(each.runs, each.cells))) for each in readings
        ],
        presets=sheets.presets(by_preset),
        presets_note=why_limits_differ(by_preset),
        scores=score_sheet(readings) if readings[0].agreement else None,
        survey=survey_sheet(readings) if readings[0].agreement else None,
        tilts=tilt_sheet(readings) if readings[0].agreement else None,
        spread=sheets.spread(runs, criteria) if len(records) > 1 else None,
        stability=sheets.stability(runs, contents.pseudo),
        response=sheets.response(runs, criteria, combine),
        conclusions=conclusion_sheet(readings),
        inputs=list(sheets.inputs(runs)),
        failures=[run for run in runs if not run.outcome.measures],
        errors=[run for reading in readings for run in reading.runs if run.outcome.error],
        solves=[run.outcome.solve for run in runs if run.outcome.solve],
        images=images,
        top_pga=max(run.pga for run in runs),
        offset=OFFSET,
        citation=CITATION,
    )
    write_text(path, html)


def _charts(contents: Contents) -> dict[str, Draw]:
    runs = contents.runs
    first = [run for run in runs if (run.record, run.polarity) == (runs[0].record, runs[0].polarity)]
    top = max(run.pga for run in runs)
    charts = {key: partial(_chart, "profile", first, key, *rest) for key, *rest in _PROFILES}
    charts["displacement"] = partial(_chart, "displacement", [run for run in first if run.pga == top])
    charts["tilts"] = partial(_chart, "tilts", runs)
    panels = []
    for method in ("railway", "full"):
        for key in ("kc", "ko"):
            points = {
                s: (getattr(contents.pseudo[s][method], key), v) for s, v in comparison.medians(runs, key).items()
            }
            points = {site: point for site, point in points.items() if point[0] is not None}
            panels.append((f"{key.title()}, pseudo-static ({method})", f"{key.title()}, time history", points))
    charts["pseudo"] = partial(_chart, "parity", panels)
    if any(map(comparison.is_papers, runs)):
        charts["paper"] = parity_chart(contents.readings)
    return dict(charts)


def parity_chart(readings: Sequence[Reading]) -> partial[bytes]:
    """Our numbers against the paper's, in a row for each reading."""
    panels = []
    for reading in readings:
        comparable = [run for run in reading.runs if comparison.is_papers(run)]
        for key, title in comparison.COMPARED.items():
            ours = comparison.medians(comparable, key)
            points = {site: (paper_cases()[site][key], value) for site, value in ours.items()}
            panels.append((f"{title}, paper", f"{title}, {reading.name.lower()}", points))
    return partial(_chart, "parity", panels, len(readings))


def _chart(name: str, *arguments: object) -> bytes:
    from wallquake.postprocess.report.study import charts  # only the process that draws needs matplotlib

    return getattr(charts, name)(*arguments)
