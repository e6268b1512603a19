"""Sliding through the ground under the base."""

import math

from wallquake.analysis.design_check.checks import sliding
from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check
from wallquake.analysis.design_check.rigid_body.body import banded
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.passive import write_passive
from wallquake.models.messages import Label


def ground_sliding(loads: Loads, base: Base) -> Working:
    """On the level plane through the base's lower edge, with the soil over that plane as part of the wall."""
    sheet = Working(loads, base)
    soil, heel = sheet.ground.strata[0].material, sheet.ground.section.heel[1]
    sheet.strength("g", soil, Label("the ground"))
    pressing = "V"
    if heel:
        wet = max(sheet.ground.water.front, sheet.ground.water.behind) > min(heel, 0)
        band = banded(soil, 1.0, 0.0, math.inf if wet else -math.inf, False)[0]
        sheet.given("gamma_g", band.weight, "kN/m3", "Effective unit weight of the ground")
        sheet.let("W_g", "gamma_g * B**2 * abs(tan(i)) / 2", "kN/m", "Weight of the soil under the sloping base")
        pressing = "(V + W_g)"
    sheet.contact()
    resisting = f"{pressing} * tan(phi_g) + c_g * L_c * B / L" + " + R_p" * write_passive(sheet)
    sheet.let("R", resisting if sheet["N"] > 0 else "0", "kN/m", "Resistance of the ground on a level plane")
    sheet.ratio("K_g", "R", "H", "Factor against sliding through the ground", "Nothing drives the wall outward.")
    return sheet


CHECK = Check(
    "ground_sliding",
    "Sliding through the ground",
    sliding.CHECK.rule,
    lambda trial, limit: ground_sliding(trial.loads, trial.base).against(limit),
    exemption=lambda case: "The wall stands on rock." if case.foundation.is_rock else "",
)
