"""Sliding along the base."""

from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check, Rule
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.passive import write_passive
from wallquake.models.case import Case


def _angles_under(case: Case) -> list[float]:
    """Of the soils so near the base that a pad or a bedding does not hide them."""
    return [layer.phi for layer, _ in case.foundation.down_to(case.wall.height / 8) if layer.phi is not None]


def adhesion_counts(case: Case, base: Base) -> bool:
    """On drained soil it is cohesion by another name."""
    return bool(base.base_adhesion) and (base.drained_cohesion or not any(_angles_under(case)))


def sliding(loads: Loads, base: Base) -> Working:
    sheet = Working(loads, base)
    sheet.divided("mu", loads.body.case.foundation.base_friction, "", "Friction under the base", "friction")
    passive = write_passive(sheet)
    normal = "(N - R_p * sin(i))" if passive and "i" in sheet else "N"
    resisting, undrained = f"mu * {normal}", 0 in _angles_under(loads.body.case)
    if adhesion_counts(loads.body.case, base):
        sheet.divided(
            "a", base.base_adhesion, "kPa", "Adhesion under the base", "undrained" if undrained else "cohesion"
        )
        sheet.contact()
        either = undrained and not base.friction_with_adhesion
        resisting = f"max({resisting}, a * L_c)" if either else f"{resisting} + a * L_c"
    if undrained:
        resisting = sheet.capped(resisting, normal)
    if passive:
        resisting += " + R_p * cos(i)" if "i" in sheet else " + R_p"
    sheet.let("R", resisting if sheet["N"] > 0 else "0", "kN/m", "Resistance along the base")
    sheet.ratio("K_c", "R", "T", "Factor against sliding", "Nothing drives the wall along its base.")
    return sheet


CHECK = Check(
    "sliding",
    "Sliding",
    Rule("sliding", "Least factor against sliding"),
    lambda trial, limit: sliding(trial.loads, trial.base).against(limit),
)
