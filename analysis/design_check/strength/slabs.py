"""The toe and the heel as cantilevers: the shear and the moment on an upright cut through the root of each."""

import math
from typing import NamedTuple

from wallquake.analysis.design_check.checks.pressure import pressures
from wallquake.analysis.design_check.codes.rules import Base
from wallquake.analysis.design_check.rigid_body.body import Soil, parts_of
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.rigid_body.loads import Loads
from wallquake.models.ground import Load
from wallquake.models.ground.groundwater import pressed
from wallquake.models.ground.polygons import Polygon, edges, left_of
from wallquake.models.parts.section import Section
from wallquake.models.value import Point

_NOOK = 0.02  # m by which a corner must lie inside the line between two others


class Root(NamedTuple):
    """An inner corner of the face or the back."""

    x: float
    y: float
    side: int  # -1 where the slab lies toward the toe, and 1 toward the fill

    def beyond(self, polygon: Polygon) -> Polygon:
        return left_of(polygon, (self.x, 0.0), (self.x, -float(self.side)))


def roots(section: Section, side: int) -> list[Root]:
    """Those from which the outline runs out farther, lower down."""
    path, found = section.back if side > 0 else section.face[: len(section.face) - 1], []
    for k, (x, y) in enumerate(path[1:-1], 1):
        (x0, y0), (x1, y1), (x2, y2) = path[k - 1 : k + 2]
        turns = side * ((x1 - x0) * (y2 - y1) - (y1 - y0) * (x2 - x1)) < -1e-9
        outer = [point for point in path[:k] if side * (point[0] - x) > _NOOK]
        if turns and any(side * _inside((x, y), low, high) > _NOOK for low in outer for high in path[k + 1 :]):
            found.append(Root(x, y, side))
    return found


def _inside(point: Point, low: Point, high: Point) -> float:
    (x, y), (dx, dy) = (point[0] - low[0], point[1] - low[1]), (high[0] - low[0], high[1] - low[1])
    return (y * dx - x * dy) / math.hypot(dx, dy)


def slab_forces(loads: Loads, base: Base, root: Root) -> Working:
    """Writes the depth h_s, and V_s and M_s, which are positive upward. They are absent if the wall topples."""
    sheet, section = pressures(loads, base), loads.body.ground.section
    if not sheet.on_base:
        return sheet
    top = root.y + _rise(section, root)
    slab = left_of(root.beyond(section.vertices), (1.0, top), (0.0, top))
    sheet.given("x_s", root.x, "m", "Distance of the slab's root from the toe")
    sheet.given("h_s", root.y - min(y for x, y in slab if abs(x - root.x) < 1e-6), "m", "Depth of the slab there")
    shears, moments = _reaction(sheet, root)
    for symbol, weight, x, meaning in _weights(loads, root, slab):
        if abs(weight) > 1e-9:
            sheet.given(f"G_{symbol}", weight, "kN/m", meaning)
            sheet.given(f"a_{symbol}", abs(x - root.x), "m", "Its distance from the root")
            shears, moments = f"{shears} - G_{symbol}", f"{moments} - G_{symbol} * a_{symbol}"
    sheet.let("V_s", shears, "kN/m", "Shear at the root, upward")
    sheet.let("M_s", moments, "kN m/m", "Moment at the root, with tension below")
    return sheet


def _rise(section: Section, root: Root) -> float:
    """How far the slab stands above its root, as under an upstand."""
    path = section.back if root.side > 0 else section.face
    return max(y for _, y in path[: path.index(root[:2]) + 1]) - root.y


def _reaction(sheet: Working, root: Root) -> tuple[str, str]:
    """Of the ground, on as much of the slab as is in contact."""
    sheet.contact()
    span, toward_toe = sheet["L_c"] * sheet["B"] / sheet["L"], sheet["e"] >= 0
    low, high = (0.0, span) if toward_toe else (sheet["B"] - span, sheet["B"])
    near, far = min(max(root.x, low), high), high if root.side > 0 else low
    if root.side * (far - near) < 1e-6:
        return "0", "0"
    first, second = ("toe", "heel") if toward_toe else ("heel", "toe")
    for n, x in ((1, near), (2, far)):
        sheet.given(f"x_s{n}", x, "m", "Distance from the toe of an end of the pressure on the slab")
        run = f"x_s{n}" if toward_toe else f"(B - x_s{n})"
        between = f"p_{first} + (p_{second} - p_{first}) * {run} * L / (B * L_c)"
        ends = {low: "p_toe", high: "p_heel"}
        sheet.let(f"p_s{n}", ends.get(x, between), "kPa", "Pressure there")
        sheet.let(f"a_s{n}", f"abs(x_s{n} - x_s)", "m", "Its distance from the root")
    sheet.let("R_s", "(p_s1 + p_s2) * (a_s2 - a_s1) / 2", "kN/m", "Reaction of the ground on the slab")
    moment = "(a_s2 - a_s1) * (p_s1 * (2 * a_s1 + a_s2) + p_s2 * (a_s1 + 2 * a_s2)) / 6"
    sheet.let("M_R", moment, "kN m/m", "Its moment about the root")
    return "R_s", "M_R"


def _weights(loads: Loads, root: Root, slab: Polygon) -> list[tuple[str, float, float, str]]:
    """What bears down on the slab, with the load case's factors, and its x."""
    body, factors, lighter, own = loads.body, loads.factors, 1 - loads.kv, Section(slab, 0)
    found = [("c", factors.wall * lighter * loads["gamma_c"] * own.area, own.centroid[0], "Weight of the slab")]
    pockets, soils = (body.pockets, body.soils) if root.side > 0 else (body.toe_pockets, body.in_front)
    weights = _soil_weights([root.beyond(each) for each in pockets], soils)
    weights += [(-weight, x) for weight, x in _soil_weights([root.beyond(body.overlap)], soils) if root.side > 0]
    laid = [(factors.soil * lighter * weight, x) for weight, x in weights]
    if root.side > 0:
        for symbol, load in (
            ("q", body.ground.surcharge),
            *((f"L{n}", s) for n, s in enumerate(body.ground.strips, 1)),
        ):
            if f"V_W{symbol}" in loads and (width := load.width_within(root.x, body.surface[0][0])):
                laid.append((loads[f"V_W{symbol}"] * width / body.over_wall(load), max(root.x, load.start) + width / 2))
        thrusts = [force for force in loads.forces if force.symbol[0] in "PD"]
        found.append(
            ("e", *_resultant([(f.downward, max(f.x, root.x)) for f in thrusts]), "Downward thrust on the slab")
        )
    found.append(("s", *_resultant(laid), "Weight of the soil and the loads on the slab"))
    if water := _water(loads, root, slab):
        weight = factors.water * water.downward
        found.append(("w", weight, water.restoring / water.downward, "Force of the water on the slab, downward"))
    return found


def _soil_weights(pockets: list[Polygon], soils: list[Soil] | tuple[Soil, ...]) -> list[tuple[float, float]]:
    return [(soils[band - 1].weight * area, centroid[0]) for band, area, centroid in parts_of(pockets, soils)]


def _resultant(weights: list[tuple[float, float]]) -> tuple[float, float]:
    total = sum(weight for weight, _ in weights)
    return total, sum(weight * x for weight, x in weights) / (total or 1.0)


def _water(loads: Loads, root: Root, slab: Polygon) -> Load | None:
    water, total = loads.body.ground.water, Load()
    for a, b in edges(slab):
        on_base = all(abs(y + water.section.base_slope * x) < 1e-6 for x, y in (a, b))
        levels = water.level_under([a[0], b[0]]) if on_base else [water.behind if root.side > 0 else water.front] * 2
        total += pressed(a, b, *levels)
    return total if abs(total.downward) > 1e-9 else None
