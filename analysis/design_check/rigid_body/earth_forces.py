"""The earth thrust as forces on the back, placed as the code says."""

import math

from wallquake.analysis.design_check.rigid_body.forces import Forces
from wallquake.analysis.design_check.rigid_body.thrust_steps import write_thrust
from wallquake.analysis.design_check.rigid_body.wedges import Backfill, Piece, WedgeSoil, diagram
from wallquake.models.ground import Strip
from wallquake.models.value import Point


def add_thrust(sheet: Forces, delta: float | None) -> tuple[Piece, ...]:
    rules, factor = sheet.shaking and sheet.shaking.rules, sheet.factor("thrust")
    fill = _backfill(sheet, delta, shaken=bool(rules))
    pieces = diagram(fill)
    at_rest: list[str] = []
    if rules and (rules.increment_height is not None or sheet.factors.thrust < 1 or not pieces[-1].lower):
        still = _backfill(sheet, delta, shaken=False)
        at_rest = write_thrust(sheet, still, diagram(still), "a", shaken=False)
    suffixes = write_thrust(sheet, fill, pieces, "e" if rules else "a", shaken=bool(rules))
    lift = ""
    if rules and rules.least_height:
        total = " + ".join(f"P{n}" for n in suffixes)
        moment = " + ".join(f"P{n} * z{n}" for n in suffixes)
        acts = sum(piece.thrust * piece.y for piece in pieces) / (sum(piece.thrust for piece in pieces) or math.inf)
        if 0 < acts < rules.least_height * sheet["h"] - 1e-6:
            sheet.given("r_z", rules.least_height, "", "Least height of the seismic thrust over H")
            sheet.let("z_up", f"r_z * h - ({moment}) / ({total})", "m", "Rise of the thrust to that height")
            lift = " + z_up"
    if rules and rules.increment_height is not None:
        sheet.given("r_i", rules.increment_height, "", "Height of the seismic increment over H")
    for index, (piece, n) in enumerate(zip(pieces, suffixes, strict=True)):
        size, a = f"{factor}P{n}", at_rest[index] if at_rest else ""
        if a and (sheet.factors.thrust < 1 or not piece.lower):
            size = f"max({size}, P{a})"
        if a and "r_i" in sheet:
            _earth(sheet, f"P{a[1:]}", "Static earth thrust", f"P{a}", a, f"z{a}", piece)
            _earth(sheet, f"D{n[1:]}", "Seismic increment", f"({size} - P{a})", n, "r_i * h", None)
        else:
            _earth(sheet, f"P{n[1:]}", "Earth thrust", size, n, f"z{n}{lift}", piece)
    return pieces


def _backfill(sheet: Forces, delta: float | None, shaken: bool) -> Backfill:
    """Measured from the heel, and rounded, so that walls with the same back share their wedges."""
    body, (x0, y0) = sheet.body, sheet.body.ground.section.heel

    def moved(point: Point) -> Point:
        return round(point[0] - x0, 8), round(point[1] - y0, 8)

    bands = [
        WedgeSoil(round(soil.bottom - y0, 8), sheet[f"phi_{n}"], soil.weight, sheet[f"k_{n}"] if shaken else 0.0)
        for n, soil in enumerate(body.soils, 1)
    ]
    return Backfill(
        stretches=tuple(each._replace(top=moved(each.top), foot=moved(each.foot)) for each in body.stretches),
        surface=tuple(map(moved, body.surface)),
        bands=tuple(bands),
        surcharge=sheet.values.get("q_d", 0.0),
        loaded_to=round(body.ground.surcharge.end - x0, 8),
        strips=tuple(
            Strip(sheet.values.get(f"q_d{n}", 0.0), round(strip.start - x0, 8), round(strip.end - x0, 8))
            for n, strip in enumerate(body.ground.strips, 1)
        ),
        kh=sheet["k_f"] if shaken else 0.0,
        kv=sheet.kv if shaken else 0.0,
        wall_friction=sheet.values.get("delta_w", 0.0),
        friction_cap=sheet.values.get("r_delta", 1.0 if delta is None else math.inf),
        slope=round(body.slope, 6) if shaken and sheet.shaking and sheet.shaking.rules.steep_slopes else None,
    )


def _earth(sheet: Forces, symbol: str, meaning: str, size: str, n: str, height: str, piece: Piece | None) -> None:
    z, (x0, y0) = sheet.evaluate(height), sheet.body.ground.section.heel
    if piece:
        x = x0 + piece.stretch.x_at(z)
    else:
        x = next(each for each in sheet.body.stretches if each.foot[1] <= y0 + z + 1e-9).x_at(y0 + z)
    lean = f"(epsilon{n} + delta{n})"
    sheet.force(symbol, meaning, f"{size} * cos{lean}", f"{size} * sin{lean}", x, f"y_h + {height}")
