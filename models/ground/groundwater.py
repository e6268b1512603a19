"""Pore pressure from a fixed phreatic line, and the water's forces on the wall."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from wallquake.models.ground.polygons import Polygon
from wallquake.models.parts.section import Section
from wallquake.models.parts.water import Water
from wallquake.models.value import GRAVITY, Floats, Point

WATER_DENSITY = 1.0  # t/m3
WATER_UNIT_WEIGHT = WATER_DENSITY * GRAVITY
NO_WATER = -1e6  # m: the level of a dry site, far below any model


@dataclass(frozen=True)
class Load:
    """A force on the wall in kN/m, with the moment of each component about the toe in kN m/m."""

    outward: float = 0.0
    downward: float = 0.0
    overturning: float = 0.0  # of the horizontal component
    restoring: float = 0.0  # of the vertical one; negative for uplift

    def __add__(self, other: "Load") -> "Load":
        return Load(*(vars(self)[name] + value for name, value in vars(other).items()))

    @property
    def magnitude(self) -> float:
        return math.hypot(self.outward, self.downward)


@dataclass(frozen=True)
class FreeWater:
    """Water that a wall must push aside. Its pressure is 7/8 kh gw sqrt(depth z) at z below its surface.

    Westergaard (1933), for a rigid upright face before a long reservoir.
    """

    surface: float  # y
    depth: float
    below: float = 0.0  # for the upper part of a wall: how much deeper the water is than that part

    @property
    def mass(self) -> float:
        """t/m that seem to move with the wall."""
        return 7 / 12 * WATER_DENSITY * self.depth**2

    @property
    def centre(self) -> float:
        """The y of that mass."""
        return self.surface - 0.6 * self.depth

    def mass_above(self, y: ArrayLike) -> Floats:
        return 7 / 12 * WATER_DENSITY * self.depth**0.5 * np.clip(self.surface - np.asarray(y), 0, self.depth) ** 1.5

    def load(self, kh: float) -> Load:
        """When the wall's own inertia is kh times its weight, outward."""
        force = kh * GRAVITY * self.mass
        return Load(outward=force, overturning=force * self.centre)


@dataclass(frozen=True)
class Groundwater:
    """Levels are y, from the toe. The head is level on either side, and runs straight from toe to heel."""

    section: Section
    behind: float
    front: float
    free_behind: FreeWater  # of no depth where there is none
    free_in_front: FreeWater
    drains_freely: bool  # the pore water of fill and cover does not move with them

    @classmethod
    def of(cls, water: Water, section: Section, fill_level: float, cover_level: float) -> Self:
        """Free water stands on the soil. In a fill that drains freely it reaches down to the base."""
        heel = section.heel[1]
        behind, front = (None if level is None else heel + level for level in (water.behind, water.front))
        if behind is None:
            behind = NO_WATER if front is None else min(front, heel)
        if front is None:
            front = min(behind, 0.0)
        drains = water.drainage == "free"
        free_behind = FreeWater(behind, max(0.0, behind - (heel if drains else fill_level)))
        free_in_front = FreeWater(front, max(0.0, front - (0.0 if drains else cover_level)))
        return cls(section, behind, front, free_behind, free_in_front, drains)

    def phreatic_line(self, left: float, right: float) -> Polygon:
        return (left, self.front), (0.0, self.front), (self.section.base_width, self.behind), (right, self.behind)

    def level(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The y to which water would rise from points outside the wall."""
        x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        width = self.section.base_width
        under = y <= -self.section.base_slope * np.clip(x, 0, width) + 1e-9
        behind = np.zeros(np.broadcast(x, y).shape, dtype=bool)  # by counting the crossings of a ray toward -x
        for (x0, y0), (x1, y1) in pairwise(((width, NO_WATER), *self.section.back, (self.section.top[0], -NO_WATER))):
            if y0 != y1:
                behind ^= ((y0 <= y) != (y1 <= y)) & (x > x0 + (x1 - x0) * (y - y0) / (y1 - y0) - 1e-9)
        return np.where(under, self.level_under(x), np.where(behind, self.behind, self.front))

    def level_under(self, x: ArrayLike) -> Floats:
        """The phreatic line, which holds for the foundation."""
        return np.asarray(np.interp(np.asarray(x), (0.0, self.section.base_width), (self.front, self.behind)))

    def pressure(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """kPa at points outside the wall. There is no suction."""
        return WATER_UNIT_WEIGHT * np.maximum(self.level(x, y) - np.asarray(y), 0)

    @property
    def on_back(self) -> Load:
        return sum((pressed(a, b, self.behind, self.behind) for a, b in pairwise(self.section.back)), Load())

    @property
    def on_face(self) -> Load:
        return sum((pressed(b, a, self.front, self.front) for a, b in pairwise(self.section.face)), Load())

    @property
    def on_base(self) -> Load:
        """The uplift, normal to the base."""
        return pressed((0.0, 0.0), self.section.heel, self.front, self.behind)

    @property
    def hydrostatic(self) -> Load:
        """On back, face and base together."""
        return self.on_back + self.on_face + self.on_base

    def hydrodynamic(self, kh: float) -> Load:
        """Westergaard's forces of both sides: a push from behind and a suction in front, both outward for kh > 0."""
        return self.free_behind.load(kh) + self.free_in_front.load(kh)


def pressed(a: Point, b: Point, level_a: float, level_b: float) -> Load:
    """The water's load on an edge that runs anticlockwise round the wall, from the level at either end."""
    (start, end), heads = np.array([a, b]), np.array([level_a - a[1], level_b - b[1]])
    if heads.max() <= 0:
        return Load()
    if heads.min() < 0:
        shore = start + (end - start) * heads[0] / (heads[0] - heads[1])
        start, end = (start, shore) if heads[0] > 0 else (shore, end)
    first, second = WATER_UNIT_WEIGHT * np.maximum(heads, 0)
    (run, rise), mean = end - start, (first + second) / 2
    x, y = start + (end - start) * (first + 2 * second) / (6 * mean)
    return Load(*(float(value) for value in (mean * rise, -mean * run, mean * rise * y, -mean * run * x)))
