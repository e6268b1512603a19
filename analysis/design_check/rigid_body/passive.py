"""The passive resistance of the soil in front of the wall."""

from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.models.messages import Label


def write_passive(sheet: Working) -> bool:
    """Writes R_p, if any counts: on a smooth upright plane over the toe, under level ground."""
    soil, base, loads = sheet.front_soil, sheet.base, sheet.loads
    if not (base.passive_share and soil.phi is not None and (bands := sheet.in_front())):
        return False
    sheet.given("D", sheet.ground.cover_level, "m", "Depth of soil in front")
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
    sheet.let("R_p", "r_p * P_p", "kN/m", "Passive resistance that counts")
    return True
