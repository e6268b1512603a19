"""A code's checks of one wall, each under the load case that is worst for it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from wallquake.analysis.design_check.codes.code import Code, Loading
from wallquake.analysis.design_check.codes.rules import OWN_SOURCE
from wallquake.analysis.design_check.definition import Check, Limit, Trial
from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.analysis.design_check.rigid_body.forces import SeismicAction, coefficients, shakings
from wallquake.analysis.design_check.rigid_body.loads import STEEP
from wallquake.analysis.design_check.rigid_body.placing import ON, placings
from wallquake.analysis.design_check.table import CHECKS, MOVEMENT_CHECKS
from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Label, Message, ours
from wallquake.models.results.design_check import CodeCheck, Exemption, MovementResult
from wallquake.models.results.working import LoadCase


class HandChecks(NamedTuple):
    checks: list[CodeCheck]
    load_cases: list[LoadCase]
    exemptions: list[Exemption]
    warnings: list[Message]


def rigid_body_checks(case: Case, code: Code, pga: float) -> HandChecks:
    """They take a millisecond or two."""
    return hand_checks(case, code, pga, [check for check in CHECKS if not (check.searches or check.of_strength)])


def strength_checks(case: Case, code: Code, pga: float, thorough: bool = True) -> HandChecks:
    return hand_checks(case, code, pga, [check for check in CHECKS if check.of_strength], thorough)


def slip_checks(case: Case, code: Code, pga: float) -> HandChecks:
    return hand_checks(case, code, pga, [check for check in CHECKS if check.searches])


def hand_checks(
    case: Case, code: Code, pga: float, wanted: Sequence[Check] = CHECKS, thorough: bool = True
) -> HandChecks:
    """Of the static and the seismic situation, in the order of the table."""
    found, code = HandChecks([], [], [], []), code.in_force(shaken=bool(pga))
    wanted = [check for check in wanted if check.concerns(case)]
    reasons = {check.name: check.exemption(case) for check in wanted}
    for situation, trial, name in trials(case, code, pga, thorough):
        due = [check for check in wanted if not reasons[check.name] and _is_due(check, trial, code)]
        bare = given = LoadCase(situation, name, *coefficients(case, trial.action))
        if not all(check.searches for check in due):
            try:
                given = trial.loads.load_case(situation, name)
                found.warnings.extend([STEEP] * (not all(piece.lower for piece in trial.loads.pieces)))
            except NoSolutionError as error:
                given = replace(bare, note=str(error))
            found.load_cases.append(given)
        for check in due:
            if trial.placing.behind == trial.placing.over_wall or not check.searches:
                _make(check, trial, bare if check.searches else given, found)
    checks, exemptions = [], []
    for situation, loadings in (("static", code.static), ("seismic", code.seismic)):
        for check in wanted:
            own = getattr(case.code, situation)
            limited = any(check.rule.key_in(each) or check.rule.own_limit(own, each) for each in loadings)
            if made := [each for each in found.checks if (each.situation, each.name) == (situation, check.name)]:
                checks.append(_worst(made))
            elif not loadings:
                exemptions.append(Exemption(situation, check.name, "There is no shaking."))
            elif reason := reasons[check.name] if limited else "The code sets no limit for it.":
                exemptions.append(Exemption(situation, check.name, reason))
            else:
                exemptions.append(next(each for each in found.exemptions if each[:2] == (situation, check.name)))
    return found._replace(checks=checks, exemptions=exemptions)


def movement_checks(case: Case, code: Code, movement: MovementResult) -> Iterator[CodeCheck]:
    for check in MOVEMENT_CHECKS:
        if worked := check.work(movement, code.movement, case):
            key, (steps, note, *_) = worked
            value, limit, source = *steps[-2:], code.movement.source(key)
            yield CodeCheck("movement", check.name, value.value, limit.value, *source, value.unit, steps, note=note)


def trials(case: Case, code: Code, pga: float, thorough: bool = True) -> Iterator[tuple[str, Trial, str]]:
    """Each load case with each placing of the live loads, between its situation and its name."""
    try:
        body: RigidBody | NoSolutionError = RigidBody.of(case, code.base.toe_soil)
    except NoSolutionError as error:
        body = error
    for situation, loading, action, name in _load_cases(case, code, pga):
        for placing in placings(body) if isinstance(body, RigidBody) else [ON]:
            trial = Trial(case, body, code.base, loading, action, placing, code.section, thorough)
            yield situation, trial, placing.title(name)


def _load_cases(case: Case, code: Code, pga: float) -> Iterator[tuple[str, Loading, SeismicAction | None, str]]:
    yield from (("static", loading, None, loading.name) for loading in code.static)
    for loading in code.seismic:
        for shaking in shakings(case, code.earthquake, pga):
            name = ours(loading.name)
            upward, downward = Label("{name}, kv upward", name=name), Label("{name}, kv downward", name=name)
            yield "seismic", loading, shaking, upward if shaking.kv > 0 else downward if shaking.kv else name


def _is_due(check: Check, trial: Trial, code: Code) -> bool:
    """A limit of the user's own that the code has no match for holds in every load case."""
    if check.rule.key_in(trial.factors):
        return True
    matched = any(map(check.rule.key_in, code.seismic if trial.action else code.static))
    return not matched and bool(check.rule.own_limit(trial.own_limits, trial.factors))


def _make(check: Check, trial: Trial, given: LoadCase, found: HandChecks) -> None:
    own = check.rule.own_limit(trial.own_limits, trial.factors)
    limit = Limit(own, OWN_SOURCE, "user") if own else check.limit(check.rule, trial)
    blank = CodeCheck(given.situation, check.name, None, *limit, check.unit, load_case=given, at_least=check.at_least)
    try:
        steps, note, slip, warnings, level, loads = check.work(trial, limit.value)
    except NoSolutionError as error:
        found.checks.append(replace(blank, note=str(error)))
        return
    found.warnings.extend(warnings)
    if steps:
        given = loads.load_case(given.situation, given.name, level) if loads else given
        made = replace(blank, value=steps[-2].value, limit=steps[-1].value, steps=steps, slip=slip, note=note)
        found.checks.append(replace(made, load_case=given, level_m=level, stated_limit=limit.value))
    else:
        found.exemptions.append(Exemption(given.situation, check.name, note))


def _worst(made: list[CodeCheck]) -> CodeCheck:
    worst = max(made, key=lambda check: check.usage)
    return replace(
        worst, others=tuple((each.load_case.name, each.value) for each in made if each is not worst and each.load_case)
    )
