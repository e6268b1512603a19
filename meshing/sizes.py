"""Element size: fine at the wall, growing outward to what each material can carry."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from wallquake.models.case import Case
from wallquake.models.ground import Body
from wallquake.models.value import Point

Size = Callable[[float, float], float]


class Setting(NamedTuple):
    scale: float  # on the sizes of a graded mesh
    even: float  # m at the wall, where the mesh is not graded
    frequency: float  # Hz that the largest elements are sized for


SETTINGS = {
    "coarse": Setting(2.5, 0.4, 6.0),
    "default": Setting(1.0, 0.2, 12.0),
    "fine": Setting(0.5, 0.1, 20.0),
    "uniform": Setting(1.0, 0.2, math.inf),
}
ELEMENTS_PER_WAVELENGTH = 8
FINE_ZONE = 0.15  # distance from the wall, in heights, within which the size does not grow
LAYER_GROWTH = 0.5  # of size with distance from a softer layer
# A wall moves by the yield of the ground round its toe, where the strain is singular. Sizes are in wall heights.
AT_WALL, AT_TOE, AT_HEEL = 1 / 30, 1 / 600, 1 / 200
GRADIENT = 0.12  # of size with distance from the toe; twice that from the heel
IN_ELASTIC = 0.3  # of size with depth into the wall, or into rock under it


def element_size(case: Case, bodies: list[Body]) -> Size:
    """The wanted size at (x, y)."""
    settings, section, height = case.analysis, case.wall.section, case.wall.height
    scale, even, frequency = SETTINGS[settings.mesh]
    graded, edges = settings.is_graded, section.edges
    near, doubling = (scale * AT_WALL * height, 0.3 * height) if graded else (even, 1.0)
    bands = []
    for name, material, polygon in bodies:
        if name != "wall":
            largest = material.shear_velocity / (ELEMENTS_PER_WAVELENGTH * frequency)
            levels = [y for _, y in polygon]
            bands.append((min(levels), max(levels), max(even, min(largest, 2.5 * even * height))))
    on_rock = not case.foundation.has_soil

    def toward_corners(x: float, y: float, apart: float, wanted: float) -> float:
        from_toe, from_heel = math.hypot(x, y), math.dist((x, y), section.heel)
        corners = min(AT_TOE * height + GRADIENT * from_toe, AT_HEEL * height + 2 * GRADIENT * from_heel)
        elastic = apart if _inside((x, y), edges) else on_rock * max(0.0, min(0.0, section.heel[1]) - y)
        return min(wanted, scale * corners) + scale * IN_ELASTIC * elastic

    def size(x: float, y: float) -> float:
        apart = min(_distance((x, y), *edge) for edge in edges)
        wanted = near * (1 + max(0.0, apart - FINE_ZONE * height) / doubling)
        carried = min(cap + LAYER_GROWTH * max(0.0, low - y, y - high) for low, high, cap in bands)
        return min(toward_corners(x, y, apart, wanted) if graded else wanted, carried) / settings.refine

    return size


def _inside(point: Point, edges: Sequence[tuple[Point, Point]]) -> bool:
    x, y = point
    crossings = (x0 + (x1 - x0) * (y - y0) / (y1 - y0) for (x0, y0), (x1, y1) in edges if (y0 <= y) != (y1 <= y))
    return sum(x < crossing for crossing in crossings) % 2 == 1


def estimate_elements(bodies: list[Body], size: Size) -> float:
    """Roughly how many elements the mesh will have, from a grid over the model that closes in on the toe."""
    xs, ys = (_cells(along) for along in zip(*(point for body in bodies for point in body.polygon), strict=True))
    return sum(dx * dy / size(x, y) ** 2 for x, dx in xs for y, dy in ys)


def _cells(places: Sequence[float], count: int = 16) -> list[tuple[float, float]]:
    """The middle and the width of each, on both sides of zero."""
    shares = [(i / count) ** 3 for i in range(count + 1)]
    return [(end * (a + b) / 2, abs(end) * (b - a)) for end in (min(places), max(places)) for a, b in pairwise(shares)]


def _distance(point: Point, a: Point, b: Point) -> float:
    dx, dy, px, py = b[0] - a[0], b[1] - a[1], point[0] - a[0], point[1] - a[1]
    along = min(1.0, max(0.0, (px * dx + py * dy) / (dx * dx + dy * dy)))
    return math.hypot(px - along * dx, py - along * dy)
