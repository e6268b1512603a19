"""Sliding through the ground: on the level plane under the base, and on the top of each soil below that.

The soil over a plane slides with the wall. It counts only where it helps more than it pushes; otherwise the slip is a
deep one, which global stability finds. So the factor does not fall with depth within one soil, and a boundary between
like soils changes nothing.
"""

import math

import numpy as np

from wallquake.analysis.design_check.checks import sliding
from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check
from wallquake.analysis.design_check.rigid_body.body import banded
from wallquake.analysis.design_check.rigid_body.footing import Working, weakest_soil
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.analysis.design_check.rigid_body.passive import own_factor, write_passive
from wallquake.models.ground.groundwater import WATER_UNIT_WEIGHT, pressed
from wallquake.models.messages import Label

_MOST_PASSIVE = math.tan(math.radians(67.5)) ** 2  # as at phi 45: a thin stiff layer buckles, and is no strut
_SHARES = (np.arange(16) + 0.5) / 16  # of a band's thickness, at which the pressures are summed


def ground_sliding(loads: Loads, base: Base) -> Working:
    return weakest_soil(_on_plane, loads, base)


def _on_plane(loads: Loads, base: Base, number: int) -> Working:
    sheet = Working(loads, base)
    soil = sheet.ground.strata[number].material
    sheet.strength(
        "g", soil, Label("layer {number} of the foundation", number=number + 1) if number else Label("the ground")
    )
    pressing, driving = _wedge(sheet)
    sides = ""
    if number:
        over = sheet.under_base(number)
        sheet.given("z_g", over[0][1].top - over[-1][1].bottom, "m", "Depth of the layer under the heel")
        if sheet.given("P_s", _surplus(sheet, number), "kN/m", "Net resistance of the soil over that layer"):
            sides = " + P_s" + own_factor(sheet)
    if pressing != "V":
        sheet.let("V_g", pressing, "kN/m", "Force normal to the plane")
        pressing = "V_g"
    if soil.phi == 0 or base.drained_cohesion:
        sheet.contact()
    if soil.phi == 0:
        resisting = sheet.capped("c_g * L_c * B / L", pressing)
    else:
        resisting = f"{pressing} * tan(phi_g)" + " + c_g * L_c * B / L" * base.drained_cohesion
    resisting += sides + " + R_p" * write_passive(sheet)
    sheet.let("R", resisting if sheet["N"] > 0 else "0", "kN/m", "Resistance of the ground on a level plane")
    sheet.ratio("K_g", "R", driving, "Factor against sliding through the ground", "Nothing drives the wall outward.")
    return sheet


def _wedge(sheet: Working) -> tuple[str, str]:
    """The soil under a sloping base. Gives the formula of the normal force, and the symbol of the driving one."""
    loads, water, (width, heel) = sheet.loads, sheet.ground.water, sheet.ground.section.heel
    if not heel:
        return "V", "H"
    level = min(heel, 0.0)
    wet = max(water.front, water.behind) > level
    band = banded(sheet.ground.strata[0].material, 1.0, 0.0, math.inf if wet else -math.inf, False)[0]
    sheet.given("gamma_g", band.weight, "kN/m3", "Effective unit weight of the ground")
    sheet.let("A_g", "B**2 * abs(tan(i)) / 2", "m2", "Area of the soil under the sloping base")
    driving = "H"
    if "H_U" in sheet:  # the uplift on the base is now an inner force, and the water on the wedge's side an outer one
        side = pressed((0.0, 0.0), (0.0, level), water.front, water.front) + pressed(
            (width, level), (width, heel), water.behind, water.behind
        )
        sheet.given(
            "H_g", side.outward * loads.factors.water, "kN/m", "Outward force of the water on the side of that soil"
        )
        driving += " - H_U + H_g"
    if loads.kh:
        sheet.given("gamma_mg", band.mass, "kN/m3", "Unit weight that shakes with it")
        driving += " + " + "f_inertia * " * ("f_inertia" in sheet) + "k_h * gamma_mg * A_g"
    sheet.let("T_g", driving, "kN/m", "Force along the plane")
    return "V + gamma_g * A_g" + " * (1 - k_v)" * bool(loads.kv), "T_g"


def _surplus(sheet: Working, number: int) -> float:
    """Its friction on the plane and Rankine's pressures on its sides, less its inertia and the water's push.

    A slope in front lowers the passive pressure as it does the bearing capacity.
    """
    loads, factors, water = sheet.loads, sheet.loads.factors, sheet.ground.water
    top = loads.body.surface[0][1]
    fill = loads.values.get("q_d", 0.0) + sum(s.weight * max(0.0, min(s.top, top) - s.bottom) for s in loads.body.soils)
    fill += max((loads.values.get(f"q_d{n}", 0.0) for n in range(1, len(sheet.ground.strips) + 1)), default=0.0)
    slope, bench = loads.body.case.foundation.front_slope, loads.body.case.foundation.front_bench
    kept = 1 - max(0.0, 1 - bench / (6 * sheet["B"])) * (1 - max(0.0, 1 - math.tan(math.radians(slope)) / 2) ** 5)
    total, stress, grip = 0.0, 0.0, (1 - loads.kv) * math.tan(math.radians(sheet["phi_g"])) * sheet["B"]
    for soil, band in sheet.under_base(number):
        thickness = band.top - band.bottom
        y, front = band.top - thickness * _SHARES, stress + band.weight * thickness * _SHARES
        net = kept * _MOST_PASSIVE * front
        if soil.phi is not None:
            root = math.tan(math.pi / 4 + math.atan(math.tan(math.radians(soil.phi)) / factors.friction) / 2)
            cohesion = soil.cohesion / (factors.cohesion if soil.phi else factors.undrained)
            active = factors.thrust * (root**-2 + 0.75 * loads.kh) * (front + fill)
            seepage = WATER_UNIT_WEIGHT * (np.maximum(water.behind - y, 0) - np.maximum(water.front - y, 0))
            pushes = active + loads.kh * band.mass * sheet["B"] + np.maximum(seepage, 0)
            passive = root**2 * (1 - loads.kh) * front + 2 * cohesion * (root + 1 / root)
            net = np.clip(kept * passive + grip * band.weight - pushes, 0, net)
        total, stress = total + thickness * float(net.mean()), stress + band.weight * thickness
    return total


CHECK = Check(
    "ground_sliding",
    "Sliding through the ground",
    sliding.CHECK.rule,
    lambda trial, limit: ground_sliding(trial.loads, trial.base).against(limit),
    exemption=lambda case: "" if case.foundation.has_soil else "The wall stands on rock.",
)
