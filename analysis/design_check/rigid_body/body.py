"""A case as the hand methods see it: the back on which the thrust acts, the soil that rides on the wall, the bands."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.ground import Ground
from wallquake.models.ground.groundwater import WATER_UNIT_WEIGHT
from wallquake.models.ground.polygons import Polygon, between
from wallquake.models.messages import Message
from wallquake.models.parts.materials import Material
from wallquake.models.parts.section import Section
from wallquake.models.value import GRAVITY, Point

STRAIGHT = 2e-3  # m by which a corner may stand off a line and still be on it


class Soil(NamedTuple):
    """A level band of one soil, all above the water or all below it."""

    top: float
    bottom: float
    phi: float
    weight: float  # kN/m3, buoyant under water
    mass: float  # kN/m3 that shake with it
    wet: bool


class Stretch(NamedTuple):
    """A straight part of the back."""

    top: Point
    foot: Point
    obliquity: float | None  # degrees, of the thrust where the stretch runs through soil; None on the wall itself

    @property
    def batter(self) -> float:
        """Degrees from vertical, positive when the fill rests on it."""
        return math.degrees(math.atan2(self.foot[0] - self.top[0], self.top[1] - self.foot[1]))

    def x_at(self, y: float) -> float:
        return self.foot[0] - (y - self.foot[1]) * math.tan(math.radians(self.batter))


class Carried(NamedTuple):
    band: int
    area: float
    centroid: Point


@dataclass(frozen=True)
class RigidBody:
    case: Case
    ground: Ground
    soils: tuple[Soil, ...]  # of the fill, from the top
    stretches: tuple[Stretch, ...]  # from the top
    surface: Polygon  # from the top of the first stretch
    pockets: tuple[Polygon, ...]  # of soil between the wall and a virtual back
    carried: tuple[Carried, ...]  # their parts in each band

    @classmethod
    def of(cls, case: Case) -> Self:
        ground = Ground.of(case)
        free = case.water.drainage == "free"
        soils = [
            soil
            for band in ground.fill
            for soil in banded(band.material, band.top, band.bottom, ground.water.behind, free)
        ]
        stretches, surface, pockets = _virtual_back(ground)
        (x0, y0), (x1, y1) = (*surface, (math.inf, 0.0))[:2]
        if abs(math.degrees(math.atan2(y1 - y0, x1 - x0)) - stretches[0].batter) >= 89:
            raise NoSolutionError(Message("hand.needs_clear_back"))
        carried = [
            Carried(number, part.area, part.centroid)
            for pocket in pockets
            for number, soil in enumerate(soils, 1)
            for part in (Section(piece, 0) for piece in between(pocket, soil.bottom, soil.top))
            if part.area > 1e-9
        ]
        return cls(case, ground, tuple(soils), stretches, surface, pockets, tuple(carried))

    @property
    def back(self) -> Polygon:
        """From the heel up."""
        return (*(stretch.foot for stretch in self.stretches[::-1]), self.stretches[0].top)

    @property
    def loaded(self) -> tuple[float, float]:
        """From which x to which the surcharge reaches."""
        start = self.ground.fill_top[0]
        return start, start + (self.case.fill.surcharge_width or math.inf)

    @property
    def surcharged_heel(self) -> float:
        """The width of surcharge between the wall and a virtual back."""
        return min(self.surface[0][0], self.loaded[1]) - self.loaded[0] if self.case.fill.surcharge else 0.0

    @property
    def slope(self) -> float:
        """Degrees: the ground's mean rise over twice the fill's height."""
        return _chord(self.ground.surface, 2 * self.ground.fill_height)


def banded(material: Material, top: float, bottom: float, water: float, free: bool) -> list[Soil]:
    """A layer, cut at the water table. Pore water that drains freely does not shake with the soil."""
    dry, saturated = material.unit_weight, material.saturated_mass_density * GRAVITY
    above = Soil(top, max(bottom, water), material.phi or 0.0, dry, dry, False)
    below = Soil(min(top, water), bottom, above.phi, saturated - WATER_UNIT_WEIGHT, dry if free else saturated, True)
    soils = [soil for soil in (above, below) if soil.top > soil.bottom + 1e-9]
    if any(soil.weight <= 0 for soil in soils):
        raise NoSolutionError(Message("hand.soil_floats"))
    return soils


def _virtual_back(ground: Ground) -> tuple[tuple[Stretch, ...], Polygon, tuple[Polygon, ...]]:
    """A straight back is its own. Any other is upright from its rearmost point, where the thrust follows the ground."""
    back, surface = _corners(ground.back), ground.surface
    if len(back) == 2:
        return (Stretch(back[1], back[0], None),), surface, ()
    rear = max(x for x, _ in back)
    flush = [index for index, (x, _) in enumerate(back) if x > rear - STRAIGHT]
    last = flush[-1]
    stretches, pockets = _overhang(back[: last + 1])
    if last == len(back) - 1:
        return tuple(stretches), surface, tuple(pockets)
    x, y = back[last]
    top = (x, _level(surface, x))
    if top[1] < y + STRAIGHT:
        raise NoSolutionError(Message("hand.ground_below_back"))
    pockets.append((back[last], top, *[point for point in surface[::-1] if point[0] < x], *back[-2:last:-1]))
    beyond = (top, *(point for point in surface if point[0] > x + 1e-9))
    foot = back[last]
    if last - 1 in flush and foot[1] - back[last - 1][1] < (top[1] - back[0][1]) / 2:  # the edge of a heel slab
        foot = stretches.pop(0).foot
    upright = Stretch(top, foot, max(0.0, _chord(beyond, top[1] - back[0][1])))
    return (upright, *stretches), beyond, tuple(pockets)


def _overhang(back: Polygon) -> tuple[list[Stretch], list[Polygon]]:
    """Below the rearmost point: the back itself, or smooth chords across its ledges."""
    kept = list(range(len(back)))
    if any(y1 <= y0 or x0 - x1 > y1 - y0 for (x0, y0), (x1, y1) in pairwise(back)):
        kept = []
        for index, point in enumerate(back):
            while len(kept) > 1 and _offset(back[kept[-1]], back[kept[-2]], point) < STRAIGHT:
                kept.pop()
            kept.append(index)
    spans = list(pairwise(kept))[::-1]
    stretches = [Stretch(back[high], back[low], None if high == low + 1 else 0.0) for low, high in spans]
    return stretches, [(back[low], *back[high:low:-1]) for low, high in spans if high > low + 1]


def _corners(path: Polygon) -> Polygon:
    kept = [path[0]]
    for point, after in pairwise(path[1:]):
        if abs(_offset(point, kept[-1], after)) >= STRAIGHT:
            kept.append(point)
    return (*kept, path[-1])


def _offset(point: Point, start: Point, end: Point) -> float:
    """How far a point stands to the right of a line."""
    (x, y), (dx, dy) = (point[0] - start[0], point[1] - start[1]), (end[0] - start[0], end[1] - start[1])
    return (x * dy - y * dx) / math.hypot(dx, dy)


def _level(surface: Polygon, x: float) -> float:
    return float(np.interp(x, [point[0] for point in surface], [point[1] for point in surface]))


def _chord(surface: Polygon, run: float) -> float:
    x, y = surface[0]
    return math.degrees(math.atan2(_level(surface, x + run) - y, run))
