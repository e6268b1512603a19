"""What is left of the wall's displacement and tilt when the shaking is over."""

from operator import itemgetter

from wallquake.analysis.design_check.codes.rules import MovementRules
from wallquake.analysis.design_check.definition import Finding, MovementCheck
from wallquake.models.case import Case
from wallquake.models.results.design_check import MEASURES, MovementResult
from wallquake.models.results.working import Sheet


def allowed_displacement(rules: MovementRules, case: Case) -> tuple[float, str]:
    """In m, with the key of the rule that allows least."""
    scales = {"displacement": case.wall.height, "displacement_per_g": case.motion.pga or 0.0, "displacement_m": 1.0}
    return min(
        ((limit * scale, key) for key, scale in scales.items() if (limit := getattr(rules, key))), key=itemgetter(0)
    )


def _displacement(movement: MovementResult, rules: MovementRules, case: Case) -> tuple[str, Finding]:
    sheet, height, pga = Sheet(), case.wall.height, case.motion.pga or 0.0
    _, key = allowed_displacement(rules, case)
    limit, title = getattr(rules, key), str(MovementRules.model_fields[key].title)
    if key == "displacement":
        sheet.given("r_d", limit, "", title)
        sheet.given("H", height, "m", "Height of the wall")
        limit = "r_d * H"
    elif key == "displacement_per_g":
        sheet.given("r_d", limit, "m/g", title)
        sheet.given("PGA", pga, "g", "Peak ground acceleration")
        limit = "r_d * PGA"
    return key, _against(sheet, movement, "displacement", ("d", "d_lim"), "m", limit)


def _residual_tilt(movement: MovementResult, rules: MovementRules, case: Case) -> tuple[str, Finding] | None:
    if not rules.residual_tilt:
        return None
    return "residual_tilt", _against(
        Sheet(), movement, "residual_tilt", ("theta_r", "theta_lim"), "", rules.residual_tilt
    )


def _against(
    sheet: Sheet, movement: MovementResult, check: str, symbols: tuple[str, str], unit: str, limit: str | float
) -> Finding:
    meaning = "Mean over the motions" if movement.combine == "mean" else "Worst of the motions"
    sheet.given(symbols[0], getattr(movement.scatter(MEASURES[check]), movement.combine), unit, meaning)
    sheet.put(symbols[1], limit, unit, "Limit")
    return Finding(tuple(sheet.steps), next((each.collapse for each in movement.shakings if each.collapse), ""))


DISPLACEMENT = MovementCheck("displacement", "Displacement", _displacement)
RESIDUAL_TILT = MovementCheck("residual_tilt", "Residual tilt", _residual_tilt)
