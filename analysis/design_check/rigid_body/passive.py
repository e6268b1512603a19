"""The passive resistance of the soil in front of the wall."""

import math

import numpy as np

from wallquake.analysis.design_check.rigid_body.body import Soil
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.rigid_body.wedges import swept
from wallquake.models.messages import Label


def write_passive(sheet: Working) -> bool:
    """Writes R_p, if any counts: on a smooth upright plane over the toe."""
    soil, base = sheet.front_soil, sheet.base
    ground, retained = sheet.ground, max(0.0, sheet.ground.fill_top[1] - sheet.ground.cover_level)
    dug = min(base.excavation * retained, base.most_excavation)
    if not (base.passive_share and soil.phi is not None and (bands := sheet.in_front(ground.cover_level - dug))):
        return False
    if dug:
        sheet.given("D_0", ground.cover_level, "m", "Depth of soil in front")
        sheet.given("D_x", dug, "m", "Allowance for excavation")
    sheet.put(
        "D", "D_0 - D_x" if dug else ground.cover_level, "m", "Depth that counts" if dug else "Depth of soil in front"
    )
    sheet.strength("p", soil, Label("the soil in front"))
    if not (_on_slope if len(ground.front) > 1 else _on_level)(sheet, bands):
        sheet.note = "The soil in front gives no passive resistance: it would slide by itself."
        return False
    sheet.given("r_p", base.passive_share, "", "Share of the passive resistance")
    sheet.let("R_p", "r_p * P_p" + own_factor(sheet), "kN/m", "Passive resistance that counts")
    return True


def _on_level(sheet: Working, bands: list[Soil]) -> bool:
    loads, terms, load, inertia = sheet.loads, [], 0.0, 0.0
    for n, band in enumerate(bands, 1):
        sheet.given(f"gamma_p{n}", band.weight, "kN/m3", "Effective unit weight of the soil in front")
        sheet.given(f"D_{n}", band.top, "m", "Height of its top over the toe")
        terms.append(f"gamma_p{n} * (D_{n}**2 - D_{n + 1}**2)" if band.bottom else f"gamma_p{n} * D_{n}**2")
        load += band.weight * (band.top**2 - band.bottom**2)
        inertia += band.mass * (band.top**2 - band.bottom**2)
    sheet.let("G_p", f"({' + '.join(terms)}) / 2", "kN/m", "Vertical stress, summed over that depth")
    coefficient, lighter = "tan(45 + phi_p / 2)**2", ""
    if loads.kh:
        sheet.given("r_m", inertia / load, "", "Weight that shakes over the effective weight")
        lighter = " * (1 - k_v)" * bool(loads.kv)
        if sheet.let("theta_p", f"atan(r_m * k_f{lighter.replace('*', '/')})", "deg", "Seismic angle") > sheet["phi_p"]:
            return False
        root = "sqrt(sin(phi_p) * sin(phi_p - theta_p) / cos(theta_p))"
        coefficient = f"cos(phi_p - theta_p)**2 / (cos(theta_p) * (1 - {root}))**2"
    sheet.let("K_p", coefficient, "", "Passive coefficient")
    cohesion = " + 2 * c_p * sqrt(K_p) * D" * (sheet.base.front_soil == "foundation")
    sheet.let("P_p", f"K_p{lighter} * G_p{cohesion}", "kN/m", "Passive resistance")
    return True


def _on_slope(sheet: Working, bands: list[Soil]) -> bool:
    """The plane wedge that resists least. Its plane may fall, and the lowest band then goes on downward."""
    loads, (xs, ys) = sheet.loads, np.array(sheet.ground.front).T
    phi, cohesion = math.radians(sheet["phi_p"]), sheet["c_p"] * (sheet.base.front_soil == "foundation")
    reach = np.geomspace(0.02 * sheet["D"], 20 * sheet["D"] - xs[0], 2000)
    run = np.unique([0.0, *reach, *-xs[xs < 0]])
    y = np.minimum(np.interp(-run, xs, ys), sheet["D"])
    floors = np.array([*([band.bottom] for band in bands[:-1]), [ys[0] - 1]])
    over = swept(run[:-1], y[:-1], run[1:], y[1:], floors).cumsum(axis=1)
    areas = np.diff(over + swept(run[1:], y[1:], np.zeros(1), np.zeros(1), floors), axis=0, prepend=0)
    angle, length = np.arctan2(y, run)[1:], np.hypot(y, run)[1:]
    weight, mass = (np.array([getattr(band, key) for band in bands]) @ areas for key in ("weight", "mass"))
    inertia = loads.values.get("k_f", 0.0) * mass * np.cos(angle + phi)
    push = (1 - loads.kv) * weight * np.sin(angle + phi) - inertia + cohesion * length * math.cos(phi)
    possible = (angle + phi < math.pi / 2 - 1e-3) & (angle <= np.minimum.accumulate(angle))
    best = int(np.where(possible, push / np.cos(angle + phi), np.inf).argmin())
    sheet.given("alpha_p", math.degrees(angle[best]), "deg", "Slope of the passive wedge's plane, found by trial")
    sheet.given("W_p", weight[best], "kN/m", "Effective weight of that wedge")
    formula = "W_p" + " * (1 - k_v)" * bool(loads.kv) + " * tan(alpha_p + phi_p)"
    if loads.kh:
        sheet.given("W_pm", mass[best], "kN/m", "Its weight that shakes")
        formula += " - k_f * W_pm"
    if cohesion:
        sheet.given("L_p", length[best], "m", "Length of its plane")
        formula += " + c_p * L_p * cos(phi_p) / cos(alpha_p + phi_p)"
    return sheet.let("P_p", formula, "kN/m", "Passive resistance") > 0


def own_factor(sheet: Working) -> str:
    """The end of a product. All resistance is held to the limit on sliding, so passive resistance is scaled to it."""
    factors = sheet.loads.factors
    if not factors.passive:
        return ""
    if "f_passive" not in sheet:
        sheet.given("f_sliding", getattr(factors, "sliding", None) or 1, "", "Least factor against sliding")
        sheet.given("f_passive", factors.passive, "", "Least factor on passive resistance")
    return " * f_sliding / f_passive"
