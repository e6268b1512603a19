"""The ground as a table of upright strips, from which the slices of many surfaces are read at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from wallquake.models.ground import WATER_UNIT_WEIGHT
from wallquake.models.ground.polygons import Polygon, edges
from wallquake.models.value import Floats, Point

_FAR_BELOW = -1e9


class Zone(NamedTuple):
    """One material. No slip passes through a zone whose strength is NaN."""

    polygon: Polygon
    unit_weight: float
    saturated_weight: float
    cohesion: float = math.nan
    friction: float = math.nan  # tan phi


class Column(NamedTuple):
    """What stands on points in the ground, per metre of width, and the strength at them."""

    solid: Floats  # kPa: soil, with its pore water, and wall
    moment: Floats  # of that weight's heights above the point
    water: Floats  # kPa of free water
    cohesion: Floats
    friction: Floats


@dataclass(frozen=True, eq=False)
class Terrain:
    """In each strip straight lines lie one above the other, and the unit weight jumps at each. Arrays: line, strip."""

    starts: Floats  # x of the strips
    offset: Floats
    gradient: Floats
    solid_jump: Floats
    water_jump: Floats
    cohesion: Floats  # by the number of lines above a point, and strip
    friction: Floats
    facing: float = 1.0  # -1 where it is seen from the other side

    @classmethod
    def of(
        cls,
        zones: Sequence[Zone],
        water_lines: Sequence[tuple[Point, Point]] = (),
        pore_pressure: Callable[[Floats, Floats], Floats] | None = None,
    ) -> Self:
        """`water_lines` must include every boundary between wet and dry."""
        owned = [(*a, *b, number) for number, zone in enumerate(zones) for a, b in edges(zone.polygon)]
        lines = np.array([*owned, *((*a, *b, -1) for a, b in water_lines)])
        x0, y0, x1, y1, owner = lines[abs(lines[:, 2] - lines[:, 0]) > 1e-9].T
        gradient = (y1 - y0) / (x1 - x0)
        offset, left, right = y0 - gradient * x0, np.minimum(x0, x1), np.maximum(x0, x1)
        with np.errstate(divide="ignore", invalid="ignore"):
            meet = (offset[owner < 0, None] - offset) / (gradient - gradient[owner < 0, None])
        bounds = np.unique(np.concatenate([left, right, meet[(meet > left) & (meet < right)]]).round(9))
        values = np.array([*(zone[1:] for zone in zones), (0, 0, math.nan, math.nan)])

        stacks = []
        for x in (bounds[1:] + bounds[:-1]) / 2:
            here = np.flatnonzero((left < x) & (x < right))
            heights = offset[here] + gradient[here] * x
            depths, first = np.unique(-heights.round(7), return_index=True)
            between = -(depths[1:] + depths[:-1]) / 2
            crossed = (heights > between[:, None]).astype(int) @ (owner[here, None] == np.arange(len(zones)))
            zone = np.where((crossed % 2).any(axis=1), (crossed % 2).argmax(axis=1), -1)
            stacks.append((here[first], np.full(len(zone), x), between, zone))
        x, y = np.concatenate([stack[1] for stack in stacks]), np.concatenate([stack[2] for stack in stacks])
        soaked = pore_pressure(x, y) > 0 if pore_pressure else np.zeros(len(x), dtype=bool)
        wets = np.split(soaked, np.cumsum([len(stack[3]) for stack in stacks]))

        rows = []
        for (line, _, _, zone), wet in zip(stacks, wets, strict=False):
            dry, saturated, cohesion, friction = values[zone].T
            weights = np.array([np.where(wet, saturated, dry), WATER_UNIT_WEIGHT * (wet & (zone < 0))])
            jumps = np.diff(weights, prepend=0)
            row = np.array([offset[line[:-1]], gradient[line[:-1]], *jumps, cohesion, friction])
            same = np.nan_to_num(np.diff(row[4:], prepend=math.nan), nan=1) == 0
            rows.append(row[:, jumps.any(axis=0) | ~(same.all(axis=0) | (zone < 0))])
        table = np.zeros((6, max(row.shape[1] for row in rows), len(rows)))
        table[0] = _FAR_BELOW
        for strip, row in enumerate(rows):
            table[:, : row.shape[1], strip] = row
        strength = np.pad(table[4:], ((0, 0), (1, 0), (0, 0)), constant_values=math.nan)
        return cls(bounds[:-1], table[0], table[1], table[2], table[3], strength[0], strength[1])

    def column(self, x: Floats, y: Floats) -> Column:
        x = self.facing * x
        strip = np.searchsorted(self.starts[1:], x)
        solid, moment, water = np.zeros((3, *x.shape))
        place = strip.copy()
        for line in range(len(self.offset)):
            above = np.maximum(self.offset[line].take(strip) + self.gradient[line].take(strip) * x - y, 0)
            weight = self.solid_jump[line].take(strip) * above
            solid += weight
            moment += weight * above
            if self.water_jump[line].any():
                water += self.water_jump[line].take(strip) * above
            place += len(self.starts) * (above > 0)
        return Column(solid, moment / 2, water, self.cohesion.take(place), self.friction.take(place))
