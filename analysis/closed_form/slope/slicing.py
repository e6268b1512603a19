"""A slope with its loads, and the slices into which it cuts a sliding mass."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wallquake.analysis.closed_form.slope.terrain import Terrain
from wallquake.models.ground import WATER_UNIT_WEIGHT, Strip
from wallquake.models.value import Floats


class Cut(NamedTuple):
    """The slices of many surfaces, one surface a row, with the meanings of `Slices`. Some have no width."""

    x: Floats
    y: Floats
    width: Floats
    rise: Floats  # tan of the base's slope
    vertical: Floats
    horizontal: Floats
    moment: Floats
    pore_pressure: Floats
    cohesion: Floats  # NaN where no slip can pass
    friction: Floats


@dataclass(frozen=True, eq=False)
class Slope:
    """Ground that may slide toward -x. Lines are arrays of x and y, and go on level beyond their ends."""

    terrain: Terrain
    surface: Floats  # on which slips start and end, and on which loads and free water stand
    feet: tuple[float, float]  # the range of x in which a slip comes out
    heads: tuple[float, float]
    floors: tuple[float, ...]  # the y of each layer's bottom, downward; no slip goes below the last
    levels: Floats  # the y at which strength or pore pressure changes its law, so that a slice should end
    corners: Floats  # likewise x, where the load jumps
    carried: Floats  # x and y of the points that must lie inside the sliding mass
    base: tuple[float, float]  # the range of x under a rigid body, where a polyline must not bend
    kh: float = 0.0
    kv: float = 0.0  # upward
    phreatic: Floats | None = None
    dam: float = 0.0  # the x that parts the free water in front from that behind
    push: tuple[float, float] = (0.0, 0.0)  # on the dam, toward -x, and its moment about y = 0
    loads: tuple[Strip, ...] = ()

    def ground(self, x: Floats) -> Floats:
        return np.interp(x, self.surface[0], self.surface[1])

    def cut(self, xs: Floats, ys: Floats) -> Cut:
        """From the corners of each surface, by rising x."""
        width, x, y = np.diff(xs), (xs[:, 1:] + xs[:, :-1]) / 2, (ys[:, 1:] + ys[:, :-1]) / 2
        real = np.maximum(width, abs(np.diff(ys)) / 100) > 1e-6
        rise = np.diff(ys) * real / np.maximum(width, 1e-6)
        solid, moment, water, cohesion, friction = self.terrain.column(x, y)
        for pressure, start, end, _ in self.loads:
            laid = pressure * ((x > start) & (x < end))
            solid, moment = solid + laid, moment + laid * (self.ground(x) - y)
        stress = (1 - self.kv) * solid + water
        horizontal, moment, pore = self.kh * width * solid, self.kh * width * moment, np.zeros_like(x)
        if self.phreatic is not None:
            head = np.interp(x, self.phreatic[0], self.phreatic[1]) - y
            pore = np.clip(WATER_UNIT_WEIGHT * head, 0, stress)
            if self.terrain.water_jump.any():
                force, about_zero = self._free_water(xs, self.phreatic[1])
                horizontal, moment = horizontal + force, moment + about_zero - force * y
        cohesion, friction = np.where(real, cohesion, 0), np.where(real, friction, 0)
        return Cut(x, y, width, rise, stress * width, horizontal, moment, pore, cohesion, friction)

    def _free_water(self, xs: Floats, levels: Floats) -> tuple[Floats, Floats]:
        """The water over a slice hands down the difference of the thrusts on its two sides."""
        behind = xs > self.dam
        level = np.where(behind, levels[-1], levels[0])
        depth = np.maximum(level - self.ground(xs), 0)
        thrust = WATER_UNIT_WEIGHT * depth**2 / 2
        moment = thrust * (level - 2 * depth / 3)
        return np.diff(thrust + self.push[0] * behind), np.diff(moment + self.push[1] * behind)
