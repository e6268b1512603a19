"""The bearing capacity of a strip under an inclined, eccentric load, on its effective width."""

from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check, Rule
from wallquake.analysis.design_check.rigid_body.bearing_capacity import ultimate_pressure
from wallquake.analysis.design_check.rigid_body.body import banded
from wallquake.analysis.design_check.rigid_body.footing import AFLOAT, Working
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.models.case import Case
from wallquake.models.ground.layout import Band
from wallquake.models.messages import Label

_FACTOR = "Factor on the bearing capacity"


def bearing(loads: Loads, base: Base) -> Working:
    """Of the weakest layer of soil. The load spreads at 2 in 1 down to a deeper one."""
    strata = loads.body.ground.strata
    sheets = [_on_layer(loads, base, n) for n, band in enumerate(strata) if band.material.phi is not None]
    return min(sheets, key=lambda sheet: sheet.value)


def _on_layer(loads: Loads, base: Base, number: int) -> Working:
    sheet = Working(loads, base)
    if not sheet.on_base:
        sheet.settle("K_b", 0.0, "", _FACTOR, "The resultant falls outside the base." if "e" in sheet else AFLOAT)
        return sheet
    ground, layer = sheet.ground, sheet.ground.strata[number]
    level, water = min(ground.section.heel[1], 0.0), max(ground.water.front, ground.water.behind)
    sheet.strength("g", layer.material, Label("layer {number} of the foundation", number=number + 1))
    sheet.given("D_f", ground.cover_level, "m", "Depth of the toe")
    cover = sum(soil.weight * (soil.top - soil.bottom) for soil in sheet.in_front())
    if number:
        sheet.given("z_g", level - layer.top, "m", "Depth of the layer under the heel")
        sheet.let("B_e", "B * (1 - 2 * abs(e) / L) + z_g", "m", "Effective width, spread down to the layer")
        between = sum(_weight(band, min(band.top, level), water) for band in ground.strata[:number])
        sheet.given("p_g", between, "kPa", "Effective weight of the layers over it")
        sheet.given("q_0", cover + between, "kPa", "Effective overburden in front, at the layer's top")
        sheet.let("N_g", "V + p_g * B_e", "kN/m", "Load on the layer")
        sheet.let("T_g", "abs(H)", "kN/m", "Shear on the layer")
        sheet.given("alpha_g", 0.0, "deg", "Tilt of the loaded plane")
    else:
        sheet.let("B_e", "L - 2 * abs(e)", "m", "Effective width")
        sheet.given("q_0", cover, "kPa", "Effective overburden in front, at the toe's level")
        sheet.let("N_g", "N", "kN/m", "Load on the layer")
        sheet.let("T_g", "abs(T)", "kN/m", "Shear on the layer")
        sheet.put("alpha_g", "abs(i)" if "i" in sheet else 0.0, "deg", "Tilt of the loaded plane")
    top = min(layer.top, level)
    weight = _weight(layer._replace(bottom=top - sheet["B_e"]), top, water) / sheet["B_e"]
    sheet.given("gamma_g", weight, "kN/m3", "Mean effective unit weight, down to the effective width")
    ultimate_pressure(sheet, base.bearing_method, base.depth_factors)
    sheet.let("K_b", "q_u * B_e / N_g" if sheet["N_g"] > 0 else "0", "", _FACTOR)
    return sheet


def _weight(band: Band, top: float, water: float) -> float:
    return sum(soil.weight * (soil.top - soil.bottom) for soil in banded(band.material, top, band.bottom, water, False))


def _exemption(case: Case) -> str:
    rock = all(layer.phi is None for layer in case.foundation.layers)
    return "The foundation is rock, for which the allowable pressure holds." if rock else ""


CHECK = Check(
    "bearing",
    "Bearing capacity",
    Rule("bearing", "Least factor on the bearing capacity"),
    lambda trial, limit: bearing(trial.loads, trial.base).against(limit),
    exemption=_exemption,
)
