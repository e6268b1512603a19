"""A case as the hand methods see it: the back on which the thrust acts, the soil that rides on the wall, the bands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import NamedTuple, Self

import numpy as np

from wallquake.models.case import Case
from wallquake.models.errors import NoSolutionError
from wallquake.models.ground import Ground, Strip
from wallquake.models.ground.groundwater import WATER_UNIT_WEIGHT
from wallquake.models.ground.polygons import Polygon, left_of
from wallquake.models.messages import Message
from wallquake.models.parts.materials import Material
from wallquake.models.parts.section import Section
from wallquake.models.value import GRAVITY, Point

SLIPPING = 90.0  # as an obliquity, which phi then caps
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
    paired: bool = False  # whether that comes from the two failure planes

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
    toe_pockets: tuple[Polygon, ...] = ()  # of soil over the toe, where that counts
    overlap: Polygon = ()  # the corner of a heel that lies beyond an inclined virtual back

    @classmethod
    def of(cls, case: Case, toe_soil: bool = False) -> Self:
        body = cls.on(case, Ground.of(case))
        if not (toe_soil and (face := body.ground.buried_face)):
            return body
        left = min(x for x, _ in face) - 1
        beside = left_of((*face, (left, face[-1][1]), (left, 0.0)), (0.0, 1.0), (0.0, 0.0))
        return replace(body, toe_pockets=(beside,))

    @classmethod
    def on(cls, case: Case, ground: Ground, sheltered: bool = False) -> Self:
        """`ground` may be that of a part of the wall. A `sheltered` back has soil that rests on a heel below it."""
        free = case.water.drainage == "free"
        soils = [
            soil
            for band in ground.fill
            for soil in banded(band.material, band.top, band.bottom, ground.water.behind, free)
        ]
        if len(ground.back) < 2:  # it stands clear of the fill
            return cls(case, ground, (), (), ground.surface, ())
        stretches, surface, pockets = _virtual_back(ground, sheltered)
        (x0, y0), (x1, y1) = (*surface, (math.inf, 0.0))[:2]
        if abs(math.degrees(math.atan2(y1 - y0, x1 - x0)) - stretches[0].batter) >= 89:
            raise NoSolutionError(Message("hand.needs_clear_back"))
        return cls(case, ground, tuple(soils), stretches, surface, pockets)

    def oblique(self, angle: float) -> Self:
        """With this obliquity of the thrust on its upright virtual back."""
        return replace(self, stretches=(self.stretches[0]._replace(obliquity=angle, paired=True), *self.stretches[1:]))

    def inclined(self, x: float) -> Self | None:
        """With a slip plane that comes out at x in place of its upright virtual back. None if it would cut the wall."""
        foot, top = self.stretches[0].foot, (x, _level(self.ground.surface, x))
        above = [point for point in self.ground.back if point[1] > foot[1] and point[0] < foot[0] - STRAIGHT]
        if x < self.ground.fill_top[0] or any(_offset(point, foot, top) > 0 for point in above):
            return None
        wall = left_of(self.ground.section.vertices, foot, (foot[0] + 1, foot[1]))
        return replace(
            self,
            stretches=(Stretch(top, foot, SLIPPING, True), *self.stretches[1:]),
            surface=(top, *(point for point in self.ground.surface if point[0] > x + 1e-9)),
            pockets=(*self.pockets[:-1], left_of(self.pockets[-1], foot, top)),
            overlap=left_of(wall, top, foot),
        )

    @property
    def carried(self) -> tuple[Carried, ...]:
        """The parts of the pockets in each band. The wedge counts the overlap as soil, so that is taken off."""
        less = (part._replace(area=-part.area) for part in parts_of([self.overlap], self.soils))
        return (*parts_of(self.pockets, self.soils), *less)

    @property
    def in_front(self) -> list[Soil]:
        """The cover, from the top."""
        ground, free = self.ground, self.case.water.drainage == "free"
        return banded(ground.fill[-1].material, ground.cover_level, 0.0, ground.water.front, free)

    @property
    def back(self) -> Polygon:
        """From the heel up."""
        return (*(stretch.foot for stretch in self.stretches[::-1]), *(stretch.top for stretch in self.stretches[:1]))

    @property
    def has_heel(self) -> bool:
        """Or a ledge, or the shelter of one: whether the back ends in an upright virtual one."""
        return any(each.obliquity is not None and each.top[0] == each.foot[0] for each in self.stretches[:1])

    def over_wall(self, load: Strip) -> float:
        """The width of a load that stands between the wall and a virtual back."""
        return load.width_within(self.ground.fill_top[0], self.surface[0][0]) if load.pressure else 0.0

    def level_at(self, x: float) -> float:
        return _level(self.ground.surface, x)

    @property
    def slope(self) -> float:
        """Degrees: the ground's mean rise over twice the fill's height."""
        return _chord(self.ground.surface, 2 * self.ground.fill_height)


def parts_of(polygons: Sequence[Polygon], soils: Sequence[Soil]) -> tuple[Carried, ...]:
    """Clipped by two lines, as a polygon may have no width in places."""
    found = []
    for polygon, (number, soil) in product(polygons, enumerate(soils, 1)):
        part = polygon and left_of(polygon, (0.0, soil.bottom), (1.0, soil.bottom))
        part = left_of(part, (1.0, soil.top), (0.0, soil.top)) if part and soil.top < math.inf else part
        if (piece := Section(part, 0)).area > 1e-9:
            found.append(Carried(number, piece.area, piece.centroid))
    return tuple(found)


def banded(material: Material, top: float, bottom: float, water: float, free: bool) -> list[Soil]:
    """A layer, cut at the water table. Pore water that drains freely does not shake with the soil."""
    dry, saturated = material.unit_weight, material.saturated_mass_density * GRAVITY
    above = Soil(top, max(bottom, water), material.phi or 0.0, dry, dry, False)
    below = Soil(min(top, water), bottom, above.phi, saturated - WATER_UNIT_WEIGHT, dry if free else saturated, True)
    soils = [soil for soil in (above, below) if soil.top > soil.bottom + 1e-9]
    if any(soil.weight <= 0 for soil in soils):
        raise NoSolutionError(Message("hand.soil_floats"))
    return soils


def _virtual_back(ground: Ground, sheltered: bool) -> tuple[tuple[Stretch, ...], Polygon, tuple[Polygon, ...]]:
    """A straight back is its own. Any other is upright from its rearmost point."""
    back, surface = _corners(ground.back), ground.surface
    if sheltered and abs(back[-1][0] - back[0][0]) < STRAIGHT and len(back) == 2:
        return (Stretch((back[0][0], back[1][1]), back[0], 0.0),), surface, ()
    if len(back) == 2 and not (sheltered and back[0][0] > back[1][0]):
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
    return (Stretch(top, (x, foot[1]), 0.0), *stretches), beyond, tuple(pockets)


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
