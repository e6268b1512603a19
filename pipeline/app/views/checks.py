"""The results of a design check, and of a design."""

from functools import partial

from nicegui import ui

from wallquake.analysis.design_check.table import OF_STRENGTH, TITLES
from wallquake.app.controls.widgets import (
    Cell,
    box,
    button,
    finding,
    named,
    note,
    outcome,
    say,
    sentence,
    t,
    table,
    workspace,
)
from wallquake.app.editable import editable
from wallquake.app.job import Job
from wallquake.models.messages import Label, ours
from wallquake.models.results.design_check import PLACES, SITUATIONS, CheckResult, CodeCheck, MovementResult
from wallquake.models.results.lightest import DesignResult
from wallquake.models.results.section_table import SectionTable
from wallquake.postprocess.report.calculation.inputs import SIZES, as_drawn
from wallquake.postprocess.report.drawing import section_svg
from wallquake.postprocess.report.drawing.family import family_svg
from wallquake.postprocess.wording import margin, number

_COMBINED = {
    "mean": "Movement, by the mean of the time histories",
    "worst": "Movement, by the worst of the time histories",
}


def _titled(situation: str, name: str) -> str:
    return Label("{check} ({situation})", check=ours(TITLES[name]), situation=SITUATIONS[situation])


def label(situation: str, name: str) -> str:
    return t(_titled(situation, name))


def governing(found: CheckResult) -> str:
    worst = found.governing
    return Label(
        "Governing: {check}, {margin}.", check=_titled(worst.situation, worst.name), margin=margin(worst.margin)
    )


def _table(found: CheckResult) -> None:
    """A row for each check, and a column for each situation that is worked by hand."""
    cells = {(each.situation, each.name): Cell("", None, t(Label("not checked"))) for each in found.exemptions}
    cells |= {(check.situation, check.name): _cell(check) for check in found.checks}
    situations = ("static", "seismic")
    names = [name for name in TITLES if any((situation, name) in cells for situation in situations)]
    with box("beside"):
        for own in (False, True):
            part = [name for name in names if (name in OF_STRENGTH) == own]
            rows = [(t(TITLES[name]), *(cells.get((each, name), "–") for each in situations)) for name in part]
            table(("", *map(named, situations)), rows)
    if found.design_forces:
        forces = [
            (
                t(PLACES[each.place]),
                t(each.load_case.name),
                *(f"{v:.1f}" for v in (each.normal, each.shear, each.moment)),
            )
            for each in found.design_forces
        ]
        table(["", *map(t, ("Load case", "N, kN/m", "V, kN/m", "M, kN m/m"))], forces)


def _remarks(found: CheckResult) -> None:
    note("warning", *found.warnings)
    said = [(label(each.situation, each.name), each.note) for each in found.checks if each.note]
    said += [
        (label(when, name), reason) for when, name, reason in found.exemptions if when != "movement" or found.liquefies
    ]
    if said:
        with box("card"):
            for reason in dict.fromkeys(reason for _, reason in said):
                labels = [each for each, own in said if own == reason]
                ui.label(sentence(Label("{what}: {text}", what=labels, text=ours(reason)))).classes("below")


def show_check(job: Job) -> None:
    details(job.result)


def _adopt(found: DesignResult) -> None:
    workspace().draft.set(("wall",), editable(found.case)["wall"])
    workspace().redraw_form()


def _show_sections(found: SectionTable) -> None:
    headline = "A section passes at every height" if found.passed else "Not every height has a section"
    finding(headline, *found.sentences(), good=found.passed)
    rows: list[tuple[str | Cell, ...]] = [
        (
            f"{each.case.wall.height:g}",
            *(as_drawn(key, each.case.wall.sizes[key]) if each.passed else "–" for key in SIZES),
            f"{each.area_m2:.2f}" if each.passed else "–",
            outcome(each.passed)._replace(below=f"{label(worst.situation, worst.name)}, {t(margin(worst.margin))}"),
        )
        for each in found.designs
        for worst in [each.check.governing]
    ]
    with box("card"):
        table([*map(t, ("Height, m", *SIZES.values(), "Area, m²", ""))], rows)
    if found.passing:
        with box("card"):
            ui.html(family_svg([each.case for each in found.passing], workspace().lang)).classes("drawing")
            say("Take it into the form", "below")
            for each in found.passing:
                button(f"{each.case.wall.height:g} m", None, partial(_adopt, each))
    note("warning", *found.warnings)


def show_design(job: Job) -> None:
    if isinstance(job.result, SectionTable):
        _show_sections(job.result)
        return
    found: DesignResult = job.result
    holds = found.passed and (found.fresh is None or found.fresh.passed)
    headline = "A wall was found" if holds else "The wall found fails under new waves"
    finding(
        headline if found.passed else "No wall passes",
        *found.sentences(),
        *found.check.gaps,
        *found.check.how_sure(),
        good=holds,
    )
    with box("section"):
        with box("card"):
            ui.html(section_svg(found.case, workspace().lang, before=found.original.case.wall.section)).classes(
                "drawing"
            )
            say(
                "The given wall is dashed. These checks are of the wall found; the verdict above is on the form's.",
                "below",
            )
            button("Take it into the form", "arrow_back", partial(_adopt, found), "outline")
        with box("stack"):
            details(found.check)


def details(found: CheckResult) -> None:
    with box("card hand"):
        _table(found)
    if found.movement:
        with box("card"):
            say(_COMBINED[found.movement.combine], "heading")
            with box("beside"):
                table((), [(t(TITLES[c.name]), _cell(c)) for c in found.checks if c.situation == "movement"])
                _motions(found.movement)
    _remarks(found)


def _motions(movement: MovementResult) -> None:
    def millimetres(metres: float | None) -> str:
        return t(number(None) if metres is None else f"{1000 * metres:.1f}".replace("inf", "collapse"))

    rows = [
        (
            sentence(given.ground.name),
            *(millimetres(each.displacement_m) for each in (given, back)),
            " / ".join(millimetres(each.newmark_m) for each in (given, back)),
        )
        for given, back in zip(movement.shakings[::2], movement.shakings[1::2], strict=True)
    ]
    table([t(title) for title in ("Displacement, mm", "As given", "Reversed", "Newmark's block")], rows)


def _cell(check: CodeCheck) -> Cell:
    unit = f" {check.unit}" * bool(check.unit)
    value = t(Label("no answer")) if check.value is None else t(number(check.value))
    return Cell(value, check.passed, f"{'≥' if check.at_least else '≤'} {number(check.limit)}{unit}")
