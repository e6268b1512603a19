"""Liquefaction at one depth, from a blow count. Each method writes a sheet that ends with its result."""

import numpy as np

from wallquake.models.results.working import Sheet

ATMOSPHERE = 101.325  # kPa
_REFERENCE_COUNTS = (0.0, 0.1, 0.15, 0.2, 0.3, 0.4, 3.0), (0, 7, 10, 12, 16, 19, 97)  # the two ends are ours
_OF_GROUP = (0.8, 0.95, 1.05)
_FOR_FINES = (0, 10, 25, 50, 75), (0, 1, 2, 4, 5)


def boulanger_idriss(
    depth: float, total: float, effective: float, n1_60: float, fines: float, pga: float, magnitude: float
) -> Sheet:
    """Boulanger and Idriss (2014), report UCD/CGM-14/01. Stresses are vertical, in kPa."""
    sheet = Sheet()
    sheet.given("z", depth, "m", "Depth under the ground")
    sheet.given("sigma_v", total, "kPa", "Total vertical stress")
    sheet.given("sigma_e", effective, "kPa", "Effective vertical stress")
    sheet.given("N_160", n1_60, "", "Corrected count (N1)60")
    sheet.given("FC", fines, "%", "Fines")
    sheet.given("PGA", pga, "g", "Peak ground acceleration")
    sheet.given("M_w", magnitude, "", "Magnitude")
    sheet.given("P_a", ATMOSPHERE, "kPa", "One atmosphere")
    sheet.let("a_d", "-1.012 - 1.126 * sin((z / 11.73 + 5.133) * 180 / pi)", "", "Term of the stress reduction")
    sheet.let("b_d", "0.106 + 0.118 * sin((z / 11.28 + 5.142) * 180 / pi)", "", "Term of the stress reduction")
    sheet.let("r_d", "exp(a_d + b_d * M_w)", "", "Reduction of the stress with depth")
    sheet.let("CSR", "0.65 * PGA * sigma_v / sigma_e * r_d", "", "Cyclic stress ratio")
    gain = "exp(1.63 + 9.7 / (FC + 0.01) - (15.7 / (FC + 0.01))**2)"
    sheet.let(
        "N",
        f"min(37.5, N_160 + {gain})" if fines >= 1 else "min(37.5, N_160)",
        "",
        "Count of a clean sand that is as strong",
    )
    sheet.let(
        "CRR", "exp(N / 14.1 + (N / 126)**2 - (N / 23.6)**3 + (N / 25.4)**4 - 2.8)", "", "Cyclic resistance ratio"
    )
    sheet.let(
        "MSF", "1 + min(1.2, 0.09 + (N / 31.5)**2) * (8.64 * exp(-M_w / 4) - 1.325)", "", "Factor for the magnitude"
    )
    sheet.let("C_sigma", "min(0.3, 1 / (18.9 - 2.55 * sqrt(min(N, 37))))", "", "Term of the factor for overburden")
    sheet.let("K_sigma", "min(1.1, 1 - C_sigma * ln(sigma_e / P_a))", "", "Factor for the overburden")
    sheet.let("F_L", "CRR * MSF * K_sigma / CSR", "", "Factor against liquefaction")
    return sheet


def gb50011(depth: float, water: float, spt: float, clay: float, pga: float, group: int) -> Sheet:
    """GB 50011-2010, 4.3.4. `water` is the water table's depth. Between the code's PGAs, N0 is interpolated."""
    sheet = Sheet()
    sheet.given("z", depth, "m", "Depth under the ground")
    sheet.given("d_w", water, "m", "Depth of the water table")
    sheet.given("N", spt, "", "Raw blow count N")
    sheet.given("rho_c", max(3.0, clay), "%", "Clay content, at least 3")
    sheet.given("N_0", float(np.interp(pga, *_REFERENCE_COUNTS)), "", "Reference count for the PGA")
    sheet.given("beta", _OF_GROUP[group - 1], "", "Factor for the earthquake group")
    sheet.let("N_cr", "N_0 * beta * (ln(0.6 * z + 1.5) - 0.1 * d_w) * sqrt(3 / rho_c)", "", "Critical blow count")
    sheet.let("F_L", "N / N_cr", "", "Factor against liquefaction")
    return sheet


def is_exempt_silt(clay: float, pga: float) -> bool:
    """GB 50011-2010, 4.3.3. A PGA between two intensities counts as the higher."""
    return pga <= 0.4 and clay >= (10 if pga <= 0.15 else 13 if pga <= 0.3 else 16)


def liquefaction_index(depths: list[float], factors: list[float]) -> float:
    """GB 50011-2010, 4.3.5, over one stretch of soil."""
    weights = np.interp(depths, (5, 20), (10, 0)) * np.maximum(0, 1 - np.array(factors))
    return float(np.diff(depths) @ (weights[1:] + weights[:-1]) / 2)


def residual_strength(effective: float, n1_60: float, fines: float, phi: float) -> Sheet:
    """Idriss and Boulanger (2008): their lower curve, for ground in which voids may redistribute."""
    sheet = Sheet()
    sheet.given("sigma_e", effective, "kPa", "Effective vertical stress")
    sheet.given(
        "N", min(40.0, n1_60 + float(np.interp(fines, *_FOR_FINES))), "", "Count of a clean sand that is as strong"
    )
    sheet.given("phi", phi, "deg", "Friction angle")
    sheet.let("r_s", "min(tan(phi), exp(N / 16 + ((N - 16) / 21.2)**3 - 3))", "", "Residual strength over that stress")
    sheet.let("S_r", "r_s * sigma_e", "kPa", "Residual strength")
    return sheet
