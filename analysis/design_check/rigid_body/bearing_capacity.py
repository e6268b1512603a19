"""The ultimate pressure under a strip on one soil, by three methods."""

from wallquake.models.results.working import Sheet

_TERMS = {"c": "Capacity from the cohesion", "q": "Capacity from the overburden", "gamma": "Capacity from the weight"}
_N_GAMMA = {
    "eurocode": "2 * (N_q - 1) * tan(phi_g)",
    "vesic": "2 * (N_q + 1) * tan(phi_g)",
    "meyerhof": "(N_q - 1) * tan(1.4 * phi_g)",
}


def ultimate_pressure(sheet: Sheet, method: str, depth_factors: bool) -> None:
    """Writes q_u and its terms, from phi_g, c_g, gamma_g, q_0, B_e, D_f, N_g, T_g and alpha_g.

    Where the ground falls away at beta_g, s_g is the share of that slope's effect that is felt.
    """
    drained = sheet["phi_g"] > 0
    terms = {"c": "c_g * N_c", "q": "q_0 * N_q", "gamma": "gamma_g * B_e / 2 * N_gamma"}
    if drained:
        sheet.let("N_q", "exp(pi * tan(phi_g)) * tan(45 + phi_g / 2)**2", "", "Bearing factor of the overburden")
        sheet.let("N_c", "(N_q - 1) / tan(phi_g)", "", "Bearing factor of the cohesion")
        sheet.let("N_gamma", _N_GAMMA[method], "", "Bearing factor of the weight")
    else:
        sheet.let("N_c", "pi + 2", "", "Bearing factor of the cohesion")
        terms = {"c": "c_g * N_c", "q": "q_0"}
    corrections = {
        "i": ("Inclination factor", _inclination(sheet, method, drained)),
        "b": ("Base tilt factor", _tilt(drained) if sheet["alpha_g"] else {}),
        "g": ("Ground slope factor", _falling(drained) if sheet.values.get("s_g") else {}),
        "d": ("Depth factor", _depth(sheet, method, drained) if depth_factors else {}),
    }
    for letter, (meaning, formulas) in corrections.items():
        for term, formula in formulas.items():
            sheet.let(f"{letter}_{term}", formula, "", meaning)
            terms[term] += f" * {letter}_{term}"
    for term, formula in terms.items():
        sheet.let(f"q_{term}", formula, "kPa", _TERMS[term])
    sheet.let("q_u", " + ".join(f"q_{term}" for term in terms), "kPa", "Ultimate bearing pressure")


def _inclination(sheet: Sheet, method: str, drained: bool) -> dict[str, str]:
    if method == "meyerhof":
        sheet.let("psi", "atan(T_g / N_g)", "deg", "Inclination of the load")
        both = dict.fromkeys("cq", "(1 - psi / 90)**2")
        return both | {"gamma": "max(0, 1 - psi / phi_g)**2"} if drained else both
    if drained:
        sheet.let("m", "max(0, 1 - T_g / (N_g + B_e * c_g / tan(phi_g)))", "", "Share that the shear leaves")
        return {"q": "m**2", "gamma": "m**3", "c": "max(0, i_q - (1 - i_q) / (N_c * tan(phi_g)))"}
    if method == "vesic":
        return {"c": "max(0, 1 - 2 * T_g / (B_e * c_g * N_c))"}
    holds = sheet["T_g"] <= sheet["B_e"] * sheet["c_g"]  # else the effective width cannot carry the shear at all
    return {"c": "(1 + sqrt(1 - T_g / (B_e * c_g))) / 2" if holds else "0"}


def _tilt(drained: bool) -> dict[str, str]:
    if drained:
        own = "max(0, 1 - alpha_g * pi / 180 * tan(phi_g))**2"
        return {"q": own, "gamma": "b_q", "c": "max(0, b_q - (1 - b_q) / (N_c * tan(phi_g)))"}
    return {"c": "1 - 2 * alpha_g * pi / 180 / N_c"}


def _falling(drained: bool) -> dict[str, str]:
    """Hansen's. With friction, the cohesion's is Prandtl's, whose fan the slope shortens."""
    hansen = "1 - s_g * (1 - max(0, 1 - 0.5 * tan(beta_g))**5)"
    if not drained:
        return {"c": "1 - s_g * 2 * beta_g * pi / 180 / N_c", "q": hansen}
    prandtl = "1 - s_g * N_q * (1 - exp(-beta_g * pi / 90 * tan(phi_g))) / (N_q - 1)"
    return {"q": hansen, "gamma": "g_q", "c": prandtl}


def _depth(sheet: Sheet, method: str, drained: bool) -> dict[str, str]:
    if method == "meyerhof":
        depth = "tan(45 + phi_g / 2) * min(1, D_f / B_e)"
        others = dict.fromkeys(("q", "gamma"), f"1 + 0.1 * {depth}") if sheet["phi_g"] > 10 else {}
        return {"c": f"1 + 0.2 * {depth}", **others}
    depth = "D_f / B_e" if sheet["D_f"] <= sheet["B_e"] else "atan(D_f / B_e) * pi / 180"
    others = {"q": f"1 + 2 * tan(phi_g) * (1 - sin(phi_g))**2 * {depth}"} if drained else {}
    return {"c": f"1 + 0.4 * {depth}", **others}
