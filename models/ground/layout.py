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
        ground = cls(section, Body("wall", case.wall.material, outline), back, buried, surface, fill, strata, water)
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
    def submerged(self) -> list[Band]:
        """The soils that water reaches, wholly or in part."""
        behind, front = self.water.behind, self.water.front
        cover = [Band("cover", self.fill[-1].material, self.cover_level, 0.0)] if self.buried_face else []
        stacks = ((self.fill, behind), (cover, front), (self.strata, max(behind, front)))
        return [band for bands, level in stacks for band in bands if level > max(band.bottom, NO_WATER) + 1e-9]

    def bodies(self, left: float, right: float, bottom: float) -> list[Body]:
        """Wall, fill, cover and strata, which share their corners. `right` lies beyond the surface's last point."""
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
        if self.buried_face:
            cover = ((left, 0.0), *self.buried_face, (left, self.cover_level))
            found.append(Body("cover", self.fill[-1].material, cover))
        above: Polygon = (*bed, heel, (0.0, 0.0), (left, 0.0))
        for band in self.strata:
            if band.top > bottom:
                level = max(band.bottom, bottom)
                found.append(Body(band.name, band.material, ((left, level), (right, level), *above)))
                above = ((right, level), (left, level))
        return found

    def _rises_into_wall(self) -> bool:
        """Whether the surface cuts a back that overhangs it."""
        corners = self.wall.polygon
        bare = corners[corners.index(self.fill_top) : corners.index(self.section.top) + 1]
        far = 1e4
        sky = ((far, self.surface[-1][1]), (far, far), (self.section.top[0], far))
        return len(bare) > 1 and crosses_itself((*self.surface, *sky, *bare[:0:-1]))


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
