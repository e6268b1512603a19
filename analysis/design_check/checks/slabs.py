"""A plain toe step, and a plain heel or ledge, as cantilevers. The value is demand over capacity."""

import math
from functools import partial

from wallquake.analysis.design_check.checks.section import IF_REINFORCED, STRENGTH, unless_reinforced
from wallquake.analysis.design_check.definition import Check, Finding, Trial
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.strength.material import write_strength
from wallquake.analysis.design_check.strength.slabs import Root, roots, slab_forces

TOO_FLAT = "The step spreads too far for its height."


def _usage(trial: Trial, factor: float, root: Root) -> Working:
    sheet, rules, material = slab_forces(trial.loads, trial.base, root), trial.section, trial.case.wall.material
    if "M_s" not in sheet:
        sheet.given("u_s", math.inf, "", "Demand over capacity")
        return sheet
    bending, shear = (write_strength(sheet, kind, material, rules, factor) for kind in "tv")
    if rules.slab_bending != 1:
        sheet.given("r_b", rules.slab_bending, "", "Share of the tensile strength that a slab may use")
        bending = f"r_b * {bending}"
    sheet.let("sigma_s", "6 * abs(M_s) / h_s**2", "kPa", "Bending stress")
    sheet.let("tau_s", "abs(V_s) / h_s", "kPa", "Shear stress")
    shares = [
        f"{stress} / ({allowed})" if "*" in allowed else f"{stress} / {allowed}"
        for stress, allowed in (("sigma_s", bending), ("tau_s", shear))
    ]
    if rules.step_spread and root.side < 0:
        sheet.given("y_s", root.y, "m", "Height of the root over the toe")
        sheet.let("alpha_s", "atan(x_s / y_s)", "deg", "Spread of the step from the vertical")
        sheet.given("alpha_slim", rules.step_spread[material.is_masonry], "deg", "The most that it may spread")
        shares.append("alpha_s / alpha_slim")
        sheet.note = TOO_FLAT * (sheet["alpha_s"] > sheet["alpha_slim"] + 1e-9)
    bounded = sheet["f_t"] and sheet["f_v"]
    sheet.put("u_s", f"max({', '.join(shares)})" if bounded else math.inf, "", "Demand over capacity")
    return sheet


def _work(side: int, trial: Trial, factor: float) -> Finding:
    sheets = {root: _usage(trial, factor, root) for root in roots(trial.case.wall.section, side)}
    root = max(sheets, key=lambda root: sheets[root].value)
    found, slender = sheets[root].against(1.0), 1 < sheets[root].value < math.inf and trial.case.wall.outline
    return found._replace(level=root.y, note=IF_REINFORCED if slender else found.note)


def _check(name: str, title: str, side: int) -> Check:
    return Check(
        name,
        title,
        STRENGTH,
        partial(_work, side),
        at_least=False,
        exemption=unless_reinforced,
        concerns=lambda case: bool(roots(case.wall.section, side)),
        of_strength=True,
    )


TOE, HEEL = _check("toe_step", "Toe step", -1), _check("heel_step", "Heel or ledge", 1)
