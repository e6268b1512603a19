"""Sliding along the base."""

from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check, Rule
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.passive import write_passive


def sliding(loads: Loads, base: Base) -> Working:
    sheet = Working(loads, base)
    sheet.divided("mu", loads.body.case.foundation.base_friction, "", "Friction under the base", "friction")
    resisting = "mu * N"
    if write_passive(sheet):
        resisting = "mu * (N - R_p * sin(i)) + R_p * cos(i)" if "i" in sheet else "mu * N + R_p"
    if base.base_adhesion:
        key = "undrained" if sheet.ground.strata[0].material.phi == 0 else "cohesion"
        sheet.divided("a", base.base_adhesion, "kPa", "Adhesion under the base", key)
        sheet.contact()
        resisting += " + a * L_c"
    sheet.let("R", resisting if sheet["N"] > 0 else "0", "kN/m", "Resistance along the base")
    sheet.ratio("K_c", "R", "T", "Factor against sliding", "Nothing drives the wall along its base.")
    return sheet


CHECK = Check(
    "sliding",
    "Sliding",
    Rule("sliding", "Least factor against sliding"),
    lambda trial, limit: sliding(trial.loads, trial.base).against(limit),
)
