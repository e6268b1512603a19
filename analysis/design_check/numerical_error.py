"""How far permanent movement may fall short for the mesh and the step, and what to solve again because of it."""

from collections.abc import Sequence

from wallquake.models.case import Case
from wallquake.models.parts.settings import Analysis
from wallquake.models.results.design_check import MEASURES, CodeCheck, MovementResult

# The most by which a much finer solve raised the movement of twelve walls, rounded; see docs/verification.md.
_GRADED = {"coarse": 0.5, "default": 0.2, "fine": 0.1}
_UNGRADED = {"coarse": 1.2, "default": 0.6, "uniform": 0.6, "fine": 0.3}
_FOR_EACH_STEP = 0.03  # for each usual step by which the step is longer
_IF_HYSTERETIC = 0.4  # in its place, for each usual step: such soil lags behind its loads
_USUAL_STEP = Analysis().time_step


def numerical_error(case: Case) -> float:
    """As a share of the movement."""
    analysis, steps = case.analysis, case.analysis.time_step / _USUAL_STEP
    of_mesh = (_GRADED if analysis.is_graded else _UNGRADED)[analysis.mesh] / analysis.refine
    return of_mesh + (_IF_HYSTERETIC * steps if _is_hysteretic(case) else _FOR_EACH_STEP * max(0.0, steps - 1))


def finer(case: Case) -> Case | None:
    """The case on the settings that come next. The fine mesh has the last word."""
    step = min(case.analysis.time_step, _USUAL_STEP / 2 if _is_hysteretic(case) else _USUAL_STEP)
    settings = (case.analysis.replace(mesh=mesh, refine=1, graded=True, time_step=step) for mesh in ("default", "fine"))
    cases = (case.replace(analysis=analysis) for analysis in settings)
    return next((each for each in cases if numerical_error(each) < numerical_error(case)), None)


def _is_hysteretic(case: Case) -> bool:
    return any(material.is_hysteretic for material in case.materials.values())


def in_doubt(checks: Sequence[CodeCheck], movement: MovementResult) -> list[CodeCheck]:
    """The passes on movement that the numerical error could undo."""
    moved = (check for check in checks if check.situation == "movement" and check.passed)
    return [check for check in moved if check.usage * (1 + movement.numerical_error(check.name)) > 1]


def deciding_motions(checks: Sequence[CodeCheck], movement: MovementResult) -> set[int]:
    """The numbers of those that a pass in doubt rests on. Under a mean, all do."""
    return {
        number // 2
        for check in in_doubt(checks, movement)
        for number, each in enumerate(movement.shakings)
        if movement.combine == "mean" or abs(getattr(each, MEASURES[check.name])) * (1 + each.error) > check.limit
    }
