"""The passive resistance of the soil in front of the wall."""

from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.models.messages import Label


def write_passive(sheet: Working) -> bool:
    """Writes R_p, if any counts: on a smooth upright plane over the toe, under level ground."""
    soil, base, loads = sheet.front_soil, sheet.base, sheet.loads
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
    terms, load, inertia = [], 0.0, 0.0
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
            sheet.note = "The soil in front gives no passive resistance at this seismic angle."
            return False
        root = "sqrt(sin(phi_p) * sin(phi_p - theta_p) / cos(theta_p))"
        coefficient = f"cos(phi_p - theta_p)**2 / (cos(theta_p) * (1 - {root}))**2"
    sheet.let("K_p", coefficient, "", "Passive coefficient")
    cohesion = " + 2 * c_p * sqrt(K_p) * D" * (base.front_soil == "foundation")
    sheet.let("P_p", f"K_p{lighter} * G_p{cohesion}", "kN/m", "Passive resistance")
    sheet.given("r_p", base.passive_share, "", "Share of the passive resistance")
    sheet.let("R_p", "r_p * P_p" + own_factor(sheet), "kN/m", "Passive resistance that counts")
    return True


def own_factor(sheet: Working) -> str:
    """The end of a product. All resistance is held to the limit on sliding, so passive resistance is scaled to it."""
    factors = sheet.loads.factors
    if not factors.passive:
        return ""
    if "f_passive" not in sheet:
        sheet.given("f_sliding", getattr(factors, "sliding", None) or 1, "", "Least factor against sliding")
        sheet.given("f_passive", factors.passive, "", "Least factor on passive resistance")
    return " * f_sliding / f_passive"
