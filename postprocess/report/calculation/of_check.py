"""The report of a design check, and of the wall that a search found."""

from collections.abc import Sequence
from pathlib import Path

from wallquake.models.messages import Label
from wallquake.models.results.design_check import MARKS, PLACES, CheckResult, CodeCheck
from wallquake.models.results.lightest import DesignResult
from wallquake.models.results.working import LoadCase
from wallquake.postprocess.report.calculation import movement, sections, shaking, slices, verdicts
from wallquake.postprocess.report.calculation.document import Content, Document, tag
from wallquake.postprocess.report.calculation.inputs import SIZES, write_inputs
from wallquake.postprocess.report.calculation.steps import symbol, unit_text, write_steps
from wallquake.postprocess.report.calculation.verdicts import compared, margin_text, outcome
from wallquake.postprocess.report.drawing import section_svg
from wallquake.postprocess.report.notation import figure, fixed, force_symbol

_SITUATIONS = {"static": "Static situation", "seismic": "Seismic situation", "movement": "Movement in time histories"}


def write_check_report(result: CheckResult, path: Path, lang: str = "en", design: DesignResult | None = None) -> None:
    """With `design`, the search that found this wall is reported too."""
    page = Document(lang)
    title = verdicts.write_title(page, "Retaining wall: calculation report", result.case, result.pga)
    _summary(page, result)
    if design:
        _design(page, design)
    write_inputs(page, result.case, result.pga)
    for situation, heading in _SITUATIONS.items():
        if checks := [check for check in result.checks if check.situation == situation]:
            page.heading(heading)
            (_moving if situation == "movement" else _standing)(page, result, checks)
    _section_forces(page, result)
    if design and design.fresh and design.fresh.movement:
        page.heading("Under waves that the search did not see")
        _table(
            page, result, [check for check in design.fresh.checks if check.situation == "movement"], referenced=False
        )
        movement.write_movements(page, design.fresh.movement)
    _basis(page, result)
    worst = result.movement and result.movement.worst
    verdicts.write_versions(page, result.case.project, worst.versions if worst else {})
    page.write(path, title)


def _named(result: CheckResult, check: CodeCheck) -> Content:
    return check.situation.capitalize(), " · ", result.titles[check.name]


def _summary(page: Document, result: CheckResult) -> None:
    governing = result.governing
    page.text("Code:", result.code_title)
    unmoved = "No time history was run, so its movement is not checked." * bool(result.pga and not result.movement)
    verdicts.write_verdict(page, result.passed, _named(result, governing), governing.margin, governing.note, unmoved)
    page.heading("Summary")
    _table(page, result, result.checks)
    page.text("The margin is 1 less demand over capacity.", *result.how_sure(), kind="note")
    reasons: dict[str, dict[str, list[str]]] = {}
    for situation, name, reason in result.exemptions:
        reasons.setdefault(reason, {}).setdefault(name, []).append(situation)
    for reason, names in reasons.items():
        listed = [(" · " * bool(k), result.titles[name], *_only(each)) for k, (name, each) in enumerate(names.items())]
        page.text(tag("b", page.say("Not checked:")), (*listed, "."), reason, kind="note")
    verdicts.write_warnings(page, result.warnings)
    if shown := _worst_loads(result.checks):
        caption = "The section, with the forces of this load case:", shown.name
        page.figure([section_svg(result.case, page.lang, shown, tallest=390)], *caption)
    else:
        page.figure([section_svg(result.case, page.lang, tallest=390)], "The section.")


def _only(situations: list[str]) -> tuple[str, ...]:
    return () if len(situations) > 1 or situations == ["movement"] else (" (", situations[0].capitalize(), ")")


def _worst_loads(checks: Sequence[CodeCheck]) -> LoadCase | None:
    loaded = [check for check in checks if (own := check.load_case) and own.forces and own.level is None]
    return max(loaded, key=lambda check: check.usage).load_case if loaded else None


def _table(page: Document, result: CheckResult, checks: Sequence[CodeCheck], referenced: bool = True) -> None:
    rows = [
        (
            check.situation.capitalize(),
            (result.titles[check.name], f", {check.unit}" * bool(check.unit)),
            *compared(check, check.at_least),
            margin_text(check.margin),
            outcome(page, check.passed),
            page.reference(check.label) if referenced else "",
        )
        for check in checks
    ]
    page.table(
        ("Situation", "Item", "Value", "Limit", "Margin", "Result", "See" * referenced), rows, "llrrrrr", "small"
    )


def _design(page: Document, design: DesignResult) -> None:
    old, new = design.original.case.wall, design.case.wall
    page.heading("The search for the lightest wall")
    page.text(*design.sentences(), kind="lead")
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
        "The rest of this report is of the wall that was found.",
        kind="note",
    )


def _range(bounds: tuple[float, float] | None) -> str:
    return " … ".join(dict.fromkeys(map(figure, bounds or ())))


def _standing(page: Document, result: CheckResult, checks: list[CodeCheck]) -> None:
    """Each load case that governs something, followed by the checks that it governs."""
    groups: dict[LoadCase, list[CodeCheck]] = {}
    for check in checks:
        assert check.load_case
        groups.setdefault(check.load_case, []).append(check)
    for load_case, governed in groups.items():
        if load_case.steps:
            _load_case(page, load_case)
            if load_case == _worst_loads(checks) != _worst_loads(result.checks):
                drawn = section_svg(result.case, page.lang, load_case, tallest=370)
                page.figure([drawn], "The section, with the forces of this load case:", load_case.name)
        for check in governed:
            _check(page, result, check)


def _load_case(page: Document, load_case: LoadCase) -> None:
    cut = () if load_case.level is None else (" · ", Label("above y = {level:.3f} m", level=load_case.level))
    page.heading(("Load case:", " ", load_case.name, cut), 2)
    if cut:
        page.text(
            "The part above this level is taken as a wall of its own, with its toe at the front of the cut.",
            kind="note lead",
        )
    write_steps(page, load_case.steps)
    _forces(page, load_case)


def _section_forces(page: Document, result: CheckResult) -> None:
    page.heading("Forces in the wall")
    sections.write_over_height(page, result.section_forces, result.movement.envelope if result.movement else None)
    if not result.design_forces:
        return
    page.heading("For the design of the reinforcement", 2)
    sections.write_design_forces(page, result.design_forces)
    for load_case in dict.fromkeys(each.load_case for each in result.design_forces):
        _load_case(page, load_case)
        for each in (each for each in result.design_forces if each.load_case == load_case):
            page.heading(PLACES[each.place], 3)
            write_steps(page, each.steps, load_case.steps)


def _forces(page: Document, load_case: LoadCase) -> None:
    header = "", "", "Outward, kN/m", "y, m", "Downward, kN/m", "x, m"
    rows: list[Sequence[Content]] = [
        (
            symbol(force_symbol(f.symbol)),
            f.meaning,
            fixed(f.outward, 2),
            fixed(f.y, 3),
            fixed(f.downward, 2),
            fixed(f.x, 3),
        )
        for f in load_case.forces
    ]
    outward, downward = (sum(getattr(f, key) for f in load_case.forces) for key in ("outward", "downward"))
    rows.append(("Σ", "", fixed(outward, 2), "", fixed(downward, 2), ""))
    page.table(header, rows, "nlrrrr", "sums small whole")


def _check(page: Document, result: CheckResult, check: CodeCheck) -> None:
    load_case = check.load_case
    with page.together("whole" * (len(check.steps) < 14 and not check.slip)):
        page.heading(result.titles[check.name], 2, check.label)
        if check.level_m is not None:
            page.text(Label("It is worst at y = {level:.3f} m.", level=check.level_m), kind="note lead")
        if load_case and (check.others or not load_case.steps):
            page.text("Load case:", load_case.name, kind="note lead")
        if check.slip and load_case:
            slices.write_slip(page, result.case, check.slip, load_case)
        else:
            shown = check.steps if check.steps and check.steps[-1].formula else check.steps[:-1]  # the limit follows
            write_steps(page, shown, load_case.steps if load_case else ())
        page.text(check.note)
        (value, limit), unit = compared(check, check.at_least), unit_text(check.unit)
        judged = "Result:", (value, unit * (check.value is not None), ";"), Label("required:"), (limit, unit, ";")
        source = "Source:", check.source, (" (", check.mark, ")")
        page.text(*judged, (outcome(page, check.passed), "."), *source, kind="outcome")
        if check.others:
            others = [(" · " * bool(k), name, ": ", figure(value)) for k, (name, value) in enumerate(check.others)]
            page.text("Under the other load cases, whose limits may differ:", tuple(others), kind="note")


def _moving(page: Document, result: CheckResult, checks: list[CodeCheck]) -> None:
    assert result.movement
    movement.write_motions(page, result, result.movement)
    for check in checks:
        _check(page, result, check)
    movement.write_worst(page, result.movement)


def _basis(page: Document, result: CheckResult) -> None:
    page.heading("Assumptions")
    slid = any(check.slip for check in result.checks)
    page.bullets([*result.assumptions, *[slices.METHOD] * slid, *[shaking.MODEL] * bool(result.movement)])
    page.heading("Rules of the code, and how sure each is")
    used = {citation.mark for citation in result.citations} | {check.mark for check in result.checks}
    page.text(
        *((tag("b", page.say(mark)), " = ", MARKS[mark], ".") for mark in MARKS if mark in used), kind="note lead"
    )
    page.table(("Rule", "Taken as", "Source", "Mark"), result.citations, "lrln", "small")
