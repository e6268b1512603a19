"""The soil round a wall. The toe is the origin; x points into the fill and y up."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

from wallquake.models.case import Case, region_label
from wallquake.models.errors import InputError
from wallquake.models.ground.groundwater import NO_WATER, WATER_DENSITY, Groundwater
from wallquake.models.ground.polygons import SNAP, Polygon, between, blunted, up_to, with_corners
from wallquake.models.messages import Message
from wallquake.models.parts.materials import Material
from wallquake.models.parts.section import Section, crosses_itself
from wallquake.models.value import Point

FRONT_SLOPE_WIDTH = 3.0  # wall heights, unless it is given


class Band(NamedTuple):
    """A level layer between two values of y. The highest of a stack has no top, and the lowest stratum no bottom."""

    name: str
    material: Material
    top: float
    bottom: float


class Body(NamedTuple):
    """An anticlockwise polygon of one material, named as the regions of a Mesh. A layer may be several bodies."""

    name: str
    material: Material
    polygon: Polygon


class Strip(NamedTuple):
    """A pressure on the surface, in kPa, between two values of x."""

    pressure: float
    start: float
    end: float
    live: bool = True

    def width_within(self, left: float, right: float) -> float:
        return max(0.0, min(self.end, right) - max(self.start, left))


@dataclass(frozen=True)
class Ground:
    section: Section
    wall: Body  # with a corner wherever a soil's surface or a layer meets it
    back: Polygon  # the part that the fill touches, from the heel up
    buried_face: Polygon  # the part that the cover touches, from the toe up; empty if there is no cover
    surface: Polygon  # of the fill, from the back; level beyond its last point
    fill: tuple[Band, ...]  # from the top; the last ends at the heel, and its soil also covers the toe
    strata: tuple[Band, ...]  # from the top
    water: Groundwater
    front: Polygon  # the surface before the wall, by rising x up to the face; level before its first point
    surcharge: Strip
    strips: tuple[Strip, ...]

    @classmethod
    def of(cls, case: Case) -> Self:
        section, materials = case.wall.section, case.materials
        lower = case.fill.below_top
        back, bare_back = up_to(section.back, section.top[1] - lower) if lower >= SNAP else (section.back, ())
        buried, bare_face = up_to(section.face, section.toe_depth) if section.toe_depth >= SNAP else ((), ())
        (x0, y0), heel = back[-1], section.heel[1]
        surface = tuple((x0 + x, y0 + y) for x, y in case.fill.ground_line(section.height))

        levels = [_snapped(y, (*back, *surface)) for y in _levels(y0, [s.thickness for s in case.fill.strata])]
        fill = _bands([name for name in materials if name.startswith("fill")], materials, [*levels, heel])
        below = _levels(min(heel, 0.0), [layer.thickness for layer in case.foundation.strata])
        strata = _bands([name for name in materials if name.startswith("layer")], materials, [*below, -math.inf])

        back, face = with_corners(back, levels), (*buried, *bare_face) or section.face
        outline = tuple(dict.fromkeys(((0.0, 0.0), *back, *bare_back, *face[:0:-1])))
        water = Groundwater.of(case.water, section, y0, buried[-1][1] if buried else 0.0)
        wall, front = Body("wall", case.wall.material, outline), _front(case, buried or ((0.0, 0.0),))
        surcharge = Strip(case.fill.surcharge, x0, x0 + (case.fill.surcharge_width or math.inf))
        strips = tuple(Strip(each.pressure, x0 + each.offset, x0 + each.end, each.live) for each in case.fill.loads)
        ground = cls(section, wall, back, buried, surface, fill, strata, water, front, surcharge, strips)
        for name, soil, *_ in ground.on_front_slope:
            if soil.phi is not None and not soil.cohesion and soil.phi <= (slope := case.foundation.front_slope):
                raise InputError(Message("ground.slope_falls", slope=slope, name=region_label(name), phi=soil.phi))
        for name, material, *_ in ground.submerged:
            if material.saturated_mass_density <= WATER_DENSITY:
                raise InputError(Message("ground.floats", name=region_label(name)))
        return ground

    @property
    def fill_top(self) -> Point:
        """Where the fill's surface meets the back."""
        return self.back[-1]

    @property
    def fill_height(self) -> float:
        """At the wall, above the heel."""
        return self.fill_top[1] - self.section.heel[1]

    @property
    def cover_level(self) -> float:
        """The y of the ground in front of the wall."""
        return self.buried_face[-1][1] if self.buried_face else 0.0

    @property
    def loads(self) -> tuple[Strip, ...]:
        """All that stands on the fill."""
        return tuple(each for each in (self.surcharge, *self.strips) if each.pressure)

    @property
    def farthest(self) -> float:
        """The x beyond which the fill is level and bears no strip."""
        return max([self.surface[-1][0], *(each.end for each in self.strips)])

    @property
    def on_front_slope(self) -> list[Band]:
        """The soils and rocks that come out on it."""
        cover = [Band("cover", self.fill[-1].material, self.cover_level, 0.0)] if self.buried_face else []
        strata = [band for band in self.strata if min(band.top, 0.0) > self.front[0][1]]
        return [*cover, *strata] if len(self.front) > 1 else []

    @property
    def submerged(self) -> list[Band]:
        """The soils that water reaches, wholly or in part."""
        behind, front = self.water.behind, self.water.front
        cover = [Band("cover", self.fill[-1].material, self.cover_level, 0.0)] if self.buried_face else []
        stacks = ((self.fill, behind), (cover, front), (self.strata, max(behind, front)))
        return [band for bands, level in stacks for band in bands if level > max(band.bottom, NO_WATER) + 1e-9]

    def bodies(self, left: float, right: float, bottom: float) -> list[Body]:
        """Wall, fill, cover and strata, which share their corners. The sides and the bottom lie beyond all slopes."""
        heel, surface = self.section.heel, self.surface
        for band in self.fill[:-1]:
            surface = blunted(surface, band.bottom)
        if surface[-1][1] < heel[1] + SNAP:  # the fill runs out, and the foundation is bare beyond it
            foot = (surface[-1][0], heel[1])
            fill, bed = (foot, *surface[-2:0:-1], *self.back[::-1]), [(right, heel[1]), foot]
        else:
            foot = (right, heel[1])
            fill, bed = (foot, (right, surface[-1][1]), *surface[:0:-1], *self.back[::-1]), [foot]
        falls = foot[0] < heel[0] + SNAP or crosses_itself(fill)
        if falls or self._rises_into_wall():
            raise InputError(Message("fill.falls_into_wall") if falls else Message("fill.rises_into_wall"))

        found = [self.wall]
        for band in self.fill:
            pieces = between(fill, band.bottom, band.top) if len(self.fill) > 1 else [fill]
            found += [Body(band.name, band.material, piece) for piece in pieces]
        front = ((left, self.front[0][1]), *self.front)
        for level in (0.0, *(band.bottom for band in self.strata[:-1])) if len(self.front) > 1 else ():
            front = blunted(front, level)
        front = front if len(self.front) > 1 else (front[0], front[-1])
        ground = [(x, y) for x, y in front[-2::-1] if y <= 0]
        if self.buried_face:
            ground = ground or [(left, 0.0)]
            cover = (ground[0], *self.buried_face, *(point for point in front[-2::-1] if point[1] > 0))
            found.append(Body("cover", self.fill[-1].material, cover))
        above: Polygon = (*bed, heel, (0.0, 0.0), *ground)
        for band in self.strata:
            if band.top > bottom:
                level = max(band.bottom, bottom)
                cut = next((n for n, (x, y) in enumerate(above) if x < 0 and y <= level), None)
                start, rest = ((left, level), ()) if cut is None else (above[cut], above[cut + 1 :])
                found.append(Body(band.name, band.material, (start, (right, level), *above[:cut])))
                above = ((right, level), start, *rest)
        return found

    def _rises_into_wall(self) -> bool:
        """Whether the surface cuts a back that overhangs it."""
        corners = self.wall.polygon
        bare = corners[corners.index(self.fill_top) : corners.index(self.section.top) + 1]
        far = 1e4
        sky = ((far, self.surface[-1][1]), (far, far), (self.section.top[0], far))
        return len(bare) > 1 and crosses_itself((*self.surface, *sky, *bare[:0:-1]))


def _front(case: Case, buried: Polygon) -> Polygon:
    foundation, (x, y) = case.foundation, buried[-1]
    if not foundation.front_slope:
        return ((x, y),)
    edge = min(-foundation.front_bench, *(corner[0] for corner in buried))
    edge = x if x - edge < SNAP else edge
    width = foundation.front_slope_width or FRONT_SLOPE_WIDTH * case.wall.height
    foot = edge - width, y - width * math.tan(math.radians(foundation.front_slope))
    return tuple(dict.fromkeys((foot, (edge, y), (x, y))))


def _levels(start: float, thicknesses: list[float | None]) -> list[float]:
    """The y of each boundary between layers, from the top."""
    levels = [start]
    for thickness in thicknesses[:-1]:
        levels.append(levels[-1] - (thickness or 0.0))
    return levels[1:]


def _snapped(level: float, corners: Polygon) -> float:
    nearest = min((y for _, y in corners), key=lambda y: abs(y - level))
    return nearest if abs(nearest - level) < SNAP else level


def _bands(names: list[str], materials: dict[str, Material], bottoms: list[float]) -> tuple[Band, ...]:
    spans = pairwise([math.inf, *bottoms])
    return tuple(Band(name, materials[name], *span) for name, span in zip(names, spans, strict=True))
