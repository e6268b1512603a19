"""The bearing capacity of a strip under an inclined, eccentric load, on its effective width.

Each layer of soil takes the net pressure that reaches it, against its net capacity. All that it gains from lying deep
vanishes faster than its depth, and a layer's own say vanishes with its thickness, so the factor has no jumps.
"""

from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.definition import Check, Rule
from wallquake.analysis.design_check.rigid_body.bearing_capacity import ultimate_pressure
from wallquake.analysis.design_check.rigid_body.body import banded
from wallquake.analysis.design_check.rigid_body.footing import AFLOAT, Working, weakest_soil
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.models.ground.groundwater import WATER_UNIT_WEIGHT
from wallquake.models.messages import Label

_THIN = 0.1  # of the width. Thinner clay on firm ground bears more than this credits it with (Mandel and Salençon)
_FACTOR = "Factor on the bearing capacity"


def bearing(loads: Loads, base: Base) -> Working:
    return weakest_soil(_on_layer, loads, base)


def _on_layer(loads: Loads, base: Base, number: int) -> Working:
    sheet = Working(loads, base)
    if not sheet.on_base:
        sheet.settle("K_b", 0.0, "", _FACTOR, "The resultant falls outside the base." if "e" in sheet else AFLOAT)
        return sheet
    strata, factor = sheet.ground.strata, _if_all(sheet, number, number)
    top, zone = min(strata[number].top, sheet.ground.section.heel[1], 0.0), _THIN * sheet["B_e"]
    shares = [max(0.0, min(band.top, top) - max(band.bottom, top - zone)) / zone for band in strata]
    if shares[number] > 1 - 1e-9 or not sheet.evaluate(factor):
        sheet.let("K_b", factor, "", _FACTOR)
        return sheet
    below = 0.0
    for other, band in enumerate(strata):
        if other > number and shares[other] and band.material.phi is not None:
            own = Working(loads, base)
            below += shares[other] / max(own.evaluate(_if_all(own, number, other)), 1e-9)
    sheet.let("K_h", factor, "", "The factor if this layer were thick")
    sheet.given("w_g", shares[number], "", "Its share of the ground down to a tenth of the width")
    sheet.given("w_b", below, "", "The shares of the layers under it, each over its own factor")
    sheet.let("K_b", "1 / (w_g / K_h + w_b)", "", _FACTOR)
    return sheet


def _if_all(sheet: Working, number: int, soil_of: int) -> str:
    """Writes the capacity at the top of one layer, were all below it of another's soil. Gives the factor's formula."""
    ground, soil = sheet.ground, sheet.ground.strata[soil_of].material
    top = min(ground.strata[number].top, ground.section.heel[1], 0.0)
    sheet.strength("g", soil, Label("layer {number} of the foundation", number=soil_of + 1))
    sheet.given("D_f", ground.cover_level, "m", "Depth of the toe")
    cover = sum(band.weight * (band.top - band.bottom) for band in sheet.in_front())
    load, width, beside = "N", "L - 2 * abs(e)", "Effective overburden in front, at the toe's level"
    if soil.phi == 0 and sheet.base.total_stress and "V_U" in sheet:
        sheet.let("N_t", "N - V_U * L / B", "kN/m", "Total force normal to the base")
        sheet.let("e_t", "L / 2 - (M_r - M_o - V_U * x_U * (L / B)**2) / N_t", "m", "Its eccentricity")
        cover += WATER_UNIT_WEIGHT * max(ground.water.front, 0.0)
        load, width, beside = "N_t", "L - 2 * abs(e_t)", "Total overburden in front, at the toe's level"
    if number:
        over = [band for _, band in sheet.under_base(number)]
        sheet.let("B_0", width, "m", "Effective width")
        sheet.given("z_g", over[0].top - top, "m", "Depth of the layer under the heel")
        sheet.let("omega", "2 * atan(B_0 / (2 * z_g))", "deg", "Angle that the width subtends there")
        sheet.let(
            "I_g", "(omega * pi / 180 + sin(omega)) / pi", "", "Share of the pressure that reaches it, by Boussinesq"
        )
        sheet.let("B_e", "B_0 / I_g", "m", "Effective width, spread down to the layer")
        sheet.given(
            "p_l",
            sum(band.weight * (band.top - band.bottom) for band in over),
            "kPa",
            "Effective weight of the layers over it",
        )
        sheet.let("p_g", "(1 - I_g) * p_l", "kPa", "The part of that weight that counts as overburden")
        sheet.given("q_f", cover, "kPa", beside)
        sheet.let("q_0", "q_f + p_g", "kPa", "Overburden in front, at the layer's top")
    else:
        sheet.let("B_e", width, "m", "Effective width")
        sheet.given("q_0", cover, "kPa", beside)
    sheet.let("N_g", f"{load} + p_g * B_e" if number else load, "kN/m", "Load on the layer")
    sheet.let("T_g", "abs(T)", "kN/m", "Shear on the layer")
    sheet.put("alpha_g", "abs(i)" if "i" in sheet else 0.0, "deg", "Tilt of the loaded plane")
    bands = banded(soil, top, top - sheet["B_e"], max(ground.water.front, ground.water.behind), False)
    weight = sum(band.weight * (band.top - band.bottom) for band in bands) / sheet["B_e"]
    sheet.given("gamma_g", weight, "kN/m3", "Mean effective unit weight, down to the effective width")
    if (foundation := sheet.loads.body.case.foundation).front_slope:
        sheet.given("beta_g", foundation.front_slope, "deg", "Slope of the ground in front")
        sheet.given("b_g", foundation.front_bench, "m", "Width of the bench before it")
        sheet.let("n_g", "min(6, 2 + phi_g / 10)", "", "Widths of bench at which the slope has no more effect")
        felt = "max(0, 1 - b_g / (n_g * B_e))" + " * I_g" * bool(number)
        sheet.let("s_g", felt, "", "Share of the slope's effect that is felt")
    ultimate_pressure(sheet, sheet.base.bearing_method, sheet.base.depth_factors)
    return f"max(0, q_u - p_g) * B_e / {load}" if number else f"q_u * B_e / {load}"


CHECK = Check(
    "bearing",
    "Bearing capacity",
    Rule("bearing", "Least factor on the bearing capacity"),
    lambda trial, limit: bearing(trial.loads, trial.base).against(limit),
    exemption=lambda case: (
        "" if case.foundation.has_soil else "The foundation is rock, for which the allowable pressure holds."
    ),
)
