"""The time histories of a design check: each motion in both polarities."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wallquake.analysis.design_check.basis import Basis
from wallquake.analysis.design_check.numerical_error import deciding_motions, finer, numerical_error
from wallquake.analysis.design_check.verdict import with_movement
from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.processing import scaled
from wallquake.models.errors import AnalysisError
from wallquake.models.messages import codes
from wallquake.models.parts.motion import Motion
from wallquake.models.results.design_check import CheckResult, Shaking
from wallquake.models.results.history import History
from wallquake.study.plan import study_of
from wallquake.study.results import StudyResult
from wallquake.study.runner import Runner


def shake(basis: Basis, case: Case, runner: Runner, motions: Sequence[Motion]) -> StudyResult:
    """Each motion as given, then reversed. A solve that fails is an error, never a verdict."""
    study = study_of(case, None, 1, 1, heights=[case.wall.height], pgas=[basis.pga])
    result = runner.run(study.replace(records=motions, waves=0))
    for run in result.runs:
        if run.outcome.error:
            raise AnalysisError(run.outcome.error.about(run.title))
    return result


def shakings_of(result: StudyResult) -> list[Shaking]:
    shakings = []
    for run in result.runs:
        found, ground = run.outcome.measures, replace(scaled(run.ground, run.case.motion), name=run.record)
        moved = (found.displacement_m, found.residual_tilt, found.max_tilt) if found else (math.inf,) * 3
        shaking = Shaking(run.case.motion, ground, *moved, None, run.outcome.collapse or "")
        shakings.append(replace(shaking, error=numerical_error(run.case), sections=run.outcome.sections))
    return shakings


def shaken(checked: CheckResult, basis: Basis, runner: Runner, motions: Sequence[Motion]) -> CheckResult:
    """The hand checks, with the movement situation under these motions.

    While the wall passes within the numerical error, the motions that decide are solved again on a finer mesh.
    """
    result, solved = shake(basis, checked.case, runner, motions), dict.fromkeys(range(len(motions)), checked.case)
    shakings, warnings = shakings_of(result), result.warnings()
    while (found := with_movement(checked, basis, shakings, warnings)).passed and found.movement:
        deciding = sorted(deciding_motions(found.checks, found.movement))
        steps = {k: step for k in deciding if (step := finer(solved[k]))}
        if not steps:
            break
        refined = max(steps.values(), key=numerical_error)
        again = [k for k, step in steps.items() if step == refined]
        solved |= dict.fromkeys(again, refined)
        result = shake(basis, refined, runner, [motions[k] for k in again])
        for place, each in zip((2 * k + side for k in again for side in (0, 1)), shakings_of(result), strict=True):
            shakings[place] = replace(each, ground=shakings[place].ground, analysis=refined.analysis)
        warnings += [each for each in result.warnings() if each.code not in codes(warnings)]
    return found


def with_worst_history(checked: CheckResult, runner: Runner) -> CheckResult:
    """The largest displacement short of a collapse is solved once more, unless the runner still has its history."""
    movement = checked.movement
    if not (movement and (standing := [each for each in movement.shakings if not each.collapse])):
        return checked
    worst = max(standing, key=lambda each: abs(each.displacement_m))
    analysis = worst.analysis or checked.case.analysis
    case = checked.case.replace(
        motion=worst.motion, analysis=analysis.replace(engine=analysis.engine or "native", frames=0)
    )
    history = runner.history(case) or runner.map([partial(_history, case, worst.ground)])[0]
    return replace(checked, movement=replace(movement, worst=replace(history, case=case, motion=worst.ground)))


def _history(case: Case, ground: GroundMotion) -> History:
    from wallquake.analysis.simulation import simulate
    from wallquake.meshing import build_mesh

    return simulate(case, build_mesh(case), ground)
