"""The water's forces on the wall, written out."""

from wallquake.analysis.design_check.rigid_body.forces import Forces, SeismicAction
from wallquake.models.ground.groundwater import WATER_UNIT_WEIGHT


def add_still_water(sheet: Forces) -> None:
    water, (width, heel) = sheet.body.ground.water, sheet.body.ground.section.heel
    factor = sheet.factor("water")
    sheet.given("gamma_w", WATER_UNIT_WEIGHT, "kN/m3", "Unit weight of water")
    behind = sheet.given("h_b", water.behind - heel, "m", "Head of water at the heel")
    front = sheet.given("h_f", water.front, "m", "Head of water at the toe")
    for symbol, meaning, load, push, y, edge in (
        ("Ub", "Water on the back", water.on_back, f"{factor}gamma_w * h_b**2 / 2", "y_h + h_b / 3", width),
        ("Uf", "Water on the face", water.on_face, f"-{factor}gamma_w * h_f**2 / 2", "h_f / 3", 0.0),
    ):
        if abs(load.downward) > 1e-9:
            sheet.given(f"G_{symbol}", load.downward, "kN/m", "Weight of the water over this side")
            sheet.force(symbol, meaning, push, f"{factor}G_{symbol}", load.restoring / load.downward, y)
        elif load.outward:
            sheet.force(symbol, meaning, push, "", edge, y)
    if (uplift := water.on_base).downward:
        wet = "gamma_w * B * (h_b + h_f) / 2" if min(behind, front) >= 0 else -uplift.downward
        sheet.put("U", wet, "kN/m", "Upward force of the water under the base")
        x = uplift.restoring / uplift.downward
        sheet.force("U", "Uplift", f"-{factor}U * tan(i)" if heel else "", f"-{factor}U", x, x * heel / width)


def add_free_water(sheet: Forces, shaking: SeismicAction) -> None:
    water, width = sheet.body.ground.water, sheet["B"]
    for side, depth, meaning, free, x, level in (
        ("b", "Depth of free water behind", "Westergaard's force behind", water.free_behind, width, "y_h + h_b"),
        ("f", "Depth of free water in front", "Westergaard's force in front", water.free_in_front, 0.0, "h_f"),
    ):
        if free.depth:
            kh, share = "k_h", shaking.rules.open_water_kh
            if side == "f" and share is not None:
                sheet.given(kh := "k_w", share * shaking.pga, "", "Seismic coefficient of the water in front")
            sheet.given(f"d_{side}", free.depth, "m", depth)
            push, y = f"7 / 12 * {kh} * gamma_w * d_{side}**2", f"{level} - 0.6 * d_{side}"
            if free.below:
                sheet.given(f"D_{side}w", free.depth + free.below, "m", "Whole depth of that water")
                push += f" * sqrt(D_{side}w / d_{side})"
            sheet.force(f"F{side}", meaning, push, "", x, y)
