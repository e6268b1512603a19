"""Paths and polygons, cut by lines."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from wallquake.models.value import Point

Polygon = tuple[Point, ...]

SNAP = 0.03  # m: a soil surface this near a corner is moved onto it, which avoids sliver elements
_SHALLOW = 0.05  # a slope under which a wedge of soil is too sharp to mesh


def edges(polygon: Polygon) -> list[tuple[Point, Point]]:
    return list(pairwise((*polygon, *polygon[:1])))


def crossing(a: Point, b: Point, level: float) -> Point:
    """Where the line through two points has this y. The order of the two does not change a digit."""
    below, above = sorted((a, b), key=lambda point: point[1])
    return below[0] + (above[0] - below[0]) * (level - below[1]) / (above[1] - below[1]), level


def up_to(path: Polygon, level: float) -> tuple[Polygon, Polygon]:
    """A rising path as far as it first reaches a level, and the rest of it after that point."""
    count, (below, above) = next((n, edge) for n, edge in enumerate(pairwise(path), 1) if edge[1][1] > level - SNAP)
    if above[1] < level + SNAP:
        return path[: count + 1], path[count + 1 :]
    return (*path[:count], crossing(below, above, level)), path[count:]


def with_corners(path: Polygon, levels: Iterable[float]) -> Polygon:
    """The path with a corner wherever it crosses one of the levels."""
    points, levels = [path[0]], sorted(levels)
    for a, b in pairwise(path):
        crossed = [crossing(a, b, level) for level in levels if min(a[1], b[1]) < level < max(a[1], b[1])]
        points += [*crossed[:: 1 if b[1] > a[1] else -1], b]
    return tuple(points)


def blunted(surface: Polygon, level: float) -> Polygon:
    """A surface, moved by a few centimetres so that the soil above a level does not run out in a sliver."""
    points = with_corners(tuple((x, level if abs(y - level) < SNAP else y) for x, y in surface), [level])
    found = [points[0]]
    for a, b in pairwise(points):
        tip, high = sorted((a, b), key=lambda point: point[1])
        if tip[1] == level < high[1] < level + _SHALLOW * (b[0] - a[0]):
            shoulder = crossing(tip, high, level + SNAP) if high[1] > level + 2 * SNAP else high
            foot = (shoulder[0] + math.copysign(SNAP / (2 * _SHALLOW), tip[0] - high[0]), level)
            found += sorted({shoulder, foot} - {high})
        found.append(b)
    return tuple(found)


def between(polygon: Polygon, low: float, high: float) -> Iterator[Polygon]:
    """The pieces of an anticlockwise polygon that lie between two levels, either of which may be infinite."""
    outline = edges(with_corners((*polygon, polygon[0]), (low, high))[:-1])
    kept = [(a, b) for a, b in outline if low < (a[1] + b[1]) / 2 < high]
    for level, inward in ((low, 1), (high, -1)):
        # Walking along the level, the edges that leave it for the band's side lead in and out of the polygon by turns.
        ends = sorted(
            p for a, b in outline for p, q in ((a, b), (b, a)) if p[1] == level and inward * (q[1] - level) > 0
        )
        for start, end in zip(ends[::2], ends[1::2], strict=True):
            corners = sorted({a for a, _ in outline if a[1] == level and start[0] <= a[0] <= end[0]})
            kept += pairwise(corners[::inward])
    while kept:
        piece = list(kept.pop(0))
        while piece[-1] != piece[0]:
            onward = max((edge for edge in kept if edge[0] == piece[-1]), key=lambda edge: _turn(piece[-2], *edge))
            kept.remove(onward)
            piece.append(onward[1])
        yield tuple(piece[:-1])


def left_of(polygon: Polygon, start: Point, end: Point) -> Polygon:
    """The part of a polygon to the left of a line. Separate pieces stay joined along that line."""
    (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
    kept = []
    for a, b in edges(polygon):
        first, second = (dx * (point[1] - y) - dy * (point[0] - x) for point in (a, b))
        kept += [a] * (first > -1e-9)
        if min(first, second) < -1e-9 < 1e-9 < max(first, second):
            share = first / (first - second)
            kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    return tuple(kept)


def _turn(a: Point, b: Point, c: Point) -> float:
    """The angle of the turn at b, positive to the left."""
    ux, uy, vx, vy = b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]
    return math.atan2(ux * vy - uy * vx, ux * vx + uy * vy)
