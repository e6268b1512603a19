"""The report of a design check, and of the wall that a search found: a short body to sign, and an appendix."""

from collections.abc import Sequence
from pathlib import Path

from wallquake.models.messages import Label
from wallquake.models.results.design_check import MARKS, PLACES, CheckResult, CodeCheck
from wallquake.models.results.lightest import DesignResult
from wallquake.models.results.liquefaction import NO_MOVEMENT
from wallquake.models.results.working import LoadCase
from wallquake.postprocess.report.calculation import liquefaction, movement, sections, shaking, slices, verdicts
from wallquake.postprocess.report.calculation.document import Content, Document, tag
from wallquake.postprocess.report.calculation.inputs import SIZES, write_inputs
from wallquake.postprocess.report.calculation.pressures import write_pressures
from wallquake.postprocess.report.calculation.verdicts import compared, margin_text, outcome
from wallquake.postprocess.report.calculation.workings import Workings
from wallquake.postprocess.report.drawing import section_svg
from wallquake.postprocess.report.notation import figure, fixed

_STANDING = ("static", "seismic")


def write_check_report(
    result: CheckResult, path: Path, lang: str = "en", design: DesignResult | None = None, docx: bool = False
) -> None:
    """With `design`, the search that found this wall is reported too."""
    page = Document(lang)
    title = verdicts.write_title(page, "Retaining wall: calculation report", result.case, result.pga)
    workings, by_hand = Workings(page, result), [check for check in result.checks if check.situation in _STANDING]
    names = [name for name in result.titles if any(check.name == name for check in by_hand)]
    worse = [max((check for check in by_hand if check.name == name), key=lambda check: check.usage) for name in names]
    drawn = max((check for check in worse if check.slip), key=lambda check: check.usage, default=None)
    _summary(page, result, design)
    _section(page, result)
    page.heading("Checks of the code")
    page.text("Each is given for the worse of its two situations; the appendix has the other.", kind="note lead")
    workings.load_case(_worst_loads(by_hand))
    for check in worse:
        workings.check(check, check is drawn)
    if moved := [check for check in result.checks if check.situation == "movement"]:
        page.heading("Movement in time histories", key="movement")
        page.text(*dict.fromkeys(check.note for check in moved))
        if result.movement:
            movement.write_movements(page, result.movement)

    page.appendix()
    if design and design.walls_screened:
        _design(page, design)
    _other_checks(page, workings, by_hand, worse)
    if slid := [check for check in by_hand if check.slip]:
        page.heading("Slices")
        for check in slid:
            workings.slices(check, check is not drawn)
    if result.liquefaction and result.liquefaction.columns:
        liquefaction.write_depths(page, result.liquefaction)
    _section_forces(page, workings, result)
    if result.movement:
        page.heading("Time histories")
        movement.write_motions(page, result, result.movement)
        for check in moved:
            workings.check(check)
        movement.write_worst(page, result.movement)
    write_basis(page, [result])
    page.write(path, title, docx)


def _summary(page: Document, result: CheckResult, design: DesignResult | None) -> None:
    governing = result.governing
    named = governing.situation.capitalize(), " · ", result.titles[governing.name]
    unmoved = "No time history was run, so its movement is not checked." * bool(result.pga and not result.movement)
    gaps = [tag("b", verdicts.in_own_words(page, gap)) for gap in result.gaps]
    page.text("Code:", result.code_title)
    verdicts.write_verdict(
        page,
        result.passed,
        named,
        governing.margin,
        *gaps,
        governing.note,
        NO_MOVEMENT if result.liquefies else unmoved,
    )
    page.text(*(verdicts.in_own_words(page, line) for line in (design.sentences() if design else ())))
    page.heading("Summary")
    made, rows = {(check.name, check.situation): check for check in result.checks}, list[Sequence[Content]]()
    for name, title in result.titles.items():
        if present := [made[name, situation] for situation in _STANDING if (name, situation) in made]:
            cells = (_cells(page, made.get((name, situation))) for situation in _STANDING)
            rows.append(((title, f", {present[0].unit}" * bool(present[0].unit)), *(c for each in cells for c in each)))
    titles = [each for situation in _STANDING for each in (situation.capitalize(), "Margin", "", "See")]
    page.table(("Checks of the code", *titles), rows, "lrrrrrrrr", "small")
    _movement_table(page, result)
    page.text("The margin is 1 less demand over capacity.", kind="note")
    verdicts.write_caveats(page, [result])
    verdicts.write_warnings(page, result.warnings)


def _cells(page: Document, check: CodeCheck | None) -> tuple[Content, ...]:
    if not check:
        return "–", "", "", ""
    value, limit = compared(check, check.at_least)
    key = check.label if check.situation in _STANDING else "movement"
    return (value, " ", limit), margin_text(check.margin), outcome(page, check.passed), page.reference(key)


def _movement_table(page: Document, result: CheckResult) -> None:
    rows = [
        ((result.titles[check.name], f", {check.unit}" * bool(check.unit)), *_cells(page, check), check.source)
        for check in result.checks
        if check.situation == "movement"
    ]
    if rows:
        page.table(("Movement in time histories", "Value", "Margin", "", "See", "Source"), rows, "lrrrrl", "small")


def _section(page: Document, result: CheckResult) -> None:
    page.heading("The section and its pressures")
    shown = _worst_loads(result.checks)
    caption = ("The section, with the forces of this load case:", shown.name) if shown else ("The section.",)
    page.figure([section_svg(result.case, page.lang, shown, tallest=360)], *caption)
    worst = (_worst_loads([each for each in result.checks if each.situation == name]) for name in _STANDING)
    write_pressures(page, result.case, [*filter(None, worst)])
    write_inputs(page, result.case, result.pga)


def _worst_loads(checks: Sequence[CodeCheck]) -> LoadCase | None:
    """On the whole wall, and on the ground as it was given."""
    whole = [check for check in checks if (own := check.load_case) and own.forces and own.level is None]
    loaded = [check for check in whole if check.name not in ("after_liquefaction", "toe_step", "heel_step")]
    return max(loaded, key=lambda check: check.usage).load_case if loaded else None


def _other_checks(page: Document, workings: Workings, checks: list[CodeCheck], written: list[CodeCheck]) -> None:
    page.heading("Other load cases and checks")
    for load_case in dict.fromkeys(check.load_case for check in checks):
        workings.load_case(load_case)
        for check in checks:
            if check.load_case == load_case and check not in written:
                workings.check(check)


def _design(page: Document, design: DesignResult) -> None:
    old, new = design.original.case.wall, design.case.wall
    page.heading("The search for the lightest wall")
    drawn = section_svg(design.case, page.lang, before=old.section, tallest=380)
    page.figure([drawn], "The wall that was found, and in dashes the wall that was given.")
    rows = [
        (title, figure(old.sizes.get(key)), figure(new.sizes.get(key)), _range(getattr(design.bounds, key, None)))
        for key, title in SIZES.items()
    ]
    rows.append(("Area, m²", fixed(old.section.area, 3), fixed(new.section.area, 3), ""))
    page.table(("", "Given", "Found", "Range searched"), rows, "lrrr", "sums whole")
    page.text(
        Label(
            "Walls checked by hand: {walls_screened}; by time history: {walls_shaken}.",
            walls_screened=design.walls_screened,
            walls_shaken=design.walls_shaken,
        ),
        kind="note",
    )
    if design.fresh and design.fresh.movement:
        page.heading("Under waves that the search did not see", 2)
        movement.write_movements(page, design.fresh.movement)


def _range(bounds: tuple[float, float] | None) -> str:
    return " … ".join(dict.fromkeys(map(figure, bounds or ())))


def _section_forces(page: Document, workings: Workings, result: CheckResult) -> None:
    page.heading("Forces in the wall")
    sections.write_over_height(page, result.section_forces, result.movement.envelope if result.movement else None)
    if not result.design_forces:
        return
    page.heading("For the design of the reinforcement", 2)
    sections.write_design_forces(page, result.design_forces)
    for load_case in dict.fromkeys(each.load_case for each in result.design_forces):
        workings.load_case(load_case)
        for each in (each for each in result.design_forces if each.load_case == load_case):
            page.heading(PLACES[each.place], 3)
            workings.going_on(each.steps, load_case)


def write_basis(page: Document, results: Sequence[CheckResult]) -> None:
    checks, moved = (
        [check for each in results for check in each.checks],
        [each.movement for each in results if each.movement],
    )
    others = [
        (
            (check.situation.capitalize(), " · ", results[0].titles[check.name]),
            tuple((" · " * bool(k), name, ": ", figure(value)) for k, (name, value) in enumerate(check.others)),
        )
        for check in checks
        if check.others and len(results) == 1
    ]
    if others:
        page.heading("Values under the load cases that do not govern")
        page.table((), others, "nl", "small")
    page.heading("Assumptions")
    methods = [slices.METHOD] * any(check.slip for check in checks) + [shaking.MODEL] * bool(moved)
    page.bullets([*dict.fromkeys(line for each in results for line in each.assumptions), *methods])
    page.heading("Rules of the code, and how sure each is")
    citations = dict.fromkeys(citation for each in results for citation in each.citations)
    used = {citation.mark for citation in citations} | {check.mark for check in checks}
    page.text(
        *((tag("b", page.say(mark)), " = ", MARKS[mark], ".") for mark in MARKS if mark in used), kind="note lead"
    )
    page.table(("Rule", "Taken as", "Source", "Mark"), citations, "lrln", "small")
    verdicts.write_versions(page, moved[0].worst.versions if moved and moved[0].worst else {})
