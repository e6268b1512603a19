"""One verdict on a wall from a code's three situations."""

from collections.abc import Sequence
from dataclasses import replace

from wallquake.analysis.closed_form import newmark_displacement
from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.checks.movement import allowed_displacement
from wallquake.analysis.design_check.checks.section import STRENGTH
from wallquake.analysis.design_check.codes.code import Code
from wallquake.analysis.design_check.liquefaction import checks as liquefaction
from wallquake.analysis.design_check.motion_set import shortfalls, sufficiency
from wallquake.analysis.design_check.numerical_error import in_doubt
from wallquake.analysis.design_check.pseudo_static import yield_acceleration
from wallquake.analysis.design_check.remarks import assumptions, cautions, caveats, citations
from wallquake.analysis.design_check.situations import hand_checks, movement_checks, trials
from wallquake.analysis.design_check.strength.design_forces import for_reinforcement, over_height
from wallquake.analysis.design_check.table import MOVEMENT_CHECKS, TITLES
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Label, Message, codes, ours
from wallquake.models.results.design_check import CheckResult, CodeCheck, Exemption, MovementResult, Shaking
from wallquake.models.results.liquefaction import NO_MOVEMENT, Liquefaction


def by_hand(basis: Basis, case: Case) -> CheckResult:
    """The static and the seismic situation."""
    code = basis.code.in_force(shaken=bool(basis.pga))
    ground = liquefaction.liquefaction_of(case, code, basis.pga)
    liquefies = bool(ground and ground.liquefies)
    code, moves = liquefaction.without_relief(code) if liquefies else code, bool(basis.motions) and not liquefies
    found = hand_checks(case, code, basis.pga)
    reason = "No time history was run." if basis.pga else "There is no shaking."
    skipped = [] if moves else [Exemption("movement", check.name, reason) for check in MOVEMENT_CHECKS]
    title = (
        Label("{title}; design approach {number}", title=ours(code.title), number=code.approach)
        if code.approach
        else code.title
    )
    ultimate = [each for each in trials(case, code, basis.pga) if STRENGTH.key_in(each[1].factors)]
    ultimate = ultimate or list(trials(case, code, basis.pga))
    checked = CheckResult(
        case=case,
        code=code.name,
        code_title=title,
        approach=code.approach,
        pga=basis.pga,
        checks=tuple(found.checks),
        load_cases=tuple(found.load_cases),
        section_forces=tuple(over_height(ultimate)),
        design_forces=tuple(for_reinforcement(ultimate)) if case.wall.reinforced else (),
        caveats=tuple(caveats(code, case)),
        titles=dict(TITLES),
        documents=code.documents,
        exemptions=(*found.exemptions, *skipped),
        citations=tuple(citations(code, case, moves, bool(ground))),
        assumptions=tuple(assumptions(code, case, found.load_cases, moves)),
        warnings=tuple(dict.fromkeys((*cautions(code, case), *basis.warnings, *found.warnings))),
    )
    return _with_liquefaction(checked, ground, code, bool(basis.motions)) if ground else checked


def _with_liquefaction(checked: CheckResult, ground: Liquefaction, code: Code, moves: bool) -> CheckResult:
    """Where the ground liquefies, a movement that was asked for fails, and no time history is run."""
    case, exemptions, gap = checked.case, list(checked.exemptions), liquefaction.gap(ground)
    checks = [*checked.checks, *liquefaction.triggering(ground, case, code)]
    if ground.liquefies:
        ground, after = liquefaction.aftermath(ground, case, code)
        checks.append(after)
        exemptions = [each for each in exemptions if each.situation != "movement"]
        if moves:
            limit, key = allowed_displacement(code.movement, case)
            source = code.movement.source(key)
            checks.append(CodeCheck("movement", "displacement", None, limit, *source, "m", note=NO_MOVEMENT))
        else:
            exemptions += [Exemption("movement", check.name, NO_MOVEMENT) for check in MOVEMENT_CHECKS]
    granted = tuple(liquefaction.taken_for_granted(ground, case))
    warnings = [each for each in checked.warnings if gap or each.code != "ground.may_liquefy"]
    return replace(
        checked,
        checks=tuple(checks),
        exemptions=(*exemptions, *[Exemption("seismic", "liquefaction", gap)] * bool(gap)),
        gaps=(gap,) * bool(gap),
        liquefaction=ground,
        caveats=(*checked.caveats, *granted),
        assumptions=(*checked.assumptions, *granted),
        warnings=(*warnings, *liquefaction.count_cautions(case)),
    )


def movement_under(code: Code, shakings: Sequence[Shaking], ky: float | None = None, note: str = "") -> MovementResult:
    return MovementResult(
        tuple(shakings), "mean" if len(shakings) >= 2 * code.movement.mean_from else "worst", ky, note
    )


def with_movement(
    checked: CheckResult, basis: Basis, shakings: Sequence[Shaking], warnings: Sequence[Message]
) -> CheckResult:
    """The movement situation added, beside Newmark's block. `warnings` are those of the time histories."""
    try:
        ky, note = yield_acceleration(checked.case.replace(code={})), ""  # as bare as the time histories
        shakings = [
            replace(each, newmark_m=newmark_displacement(each.ground.horizontal, each.ground.dt, ky))
            for each in shakings
        ]
    except NoSolutionError as error:
        ky, note = None, str(error)
    enough = sufficiency([each.ground for each in shakings[::2]], basis.case.motion, basis.code.movement)
    movement = replace(movement_under(basis.code, shakings, ky, note), sufficiency=enough)
    checks = (*checked.checks, *movement_checks(checked.case, basis.code, movement))
    said = [*codes(checked.warnings), "ground.may_liquefy"]
    warnings = (
        *shortfalls(enough, basis.case.motion),
        *(
            Message(
                "check.within_error", check=each.label, margin=each.margin, error=movement.numerical_error(each.name)
            )
            for each in in_doubt(checks, movement)
        ),
        *checked.warnings,
        *(each for each in warnings if each.code not in said),
    )
    return replace(checked, checks=checks, movement=movement, warnings=warnings)
