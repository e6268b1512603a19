"""What the costly checks will say of walls that have not had them, learnt from those that have.

The logarithm of each check's usage is a Gaussian process: linear in a few measures of the section, with slopes that
start from the mechanics, plus a smooth remainder. It only chooses which wall is tried next, and passes none.
"""

import math
from typing import NamedTuple

import numpy as np

from wallquake.analysis.closed_form import mononobe_okabe
from wallquake.models.value import Floats
from wallquake.sizing.lattice import Measures

_LEAST, _MOST = 0.05, 20.0  # usages beyond these say no more than these do
_LENGTHS = np.array([0.3, 0.3, 0.4, 0.3, 0.25, 0.1, 0.6])  # over which the remainder changes, for each feature


class Prior(NamedTuple):
    slopes: tuple[float, ...]
    spreads: tuple[float, ...]  # the standard deviation of each slope
    remainder: float
    noise: float  # a mesh changes a little from wall to wall


_PRIORS = {
    "residual_tilt": Prior((5, 0, 0, 0, 0, 0, 0), (2.5, 2, 1.5, 1.5, 2, 4, 1), 0.3, 0.08),
    "displacement": Prior((2, 2, -1, 0, 0, 0, 0), (2, 2, 1.5, 1.5, 2, 4, 1), 0.2, 0.05),
    "global": Prior((0, 0, -0.2, 0, 0, 0, 0), (0.1, 0.1, 0.15, 0.1, 0.15, 0.2, 0.3), 0.02, 0.003),
}


def features(height: float, pga: float, sizes: dict[str, float], wall: Measures) -> Floats:
    """A row for each top width. The first two are rough demands over capacity, in overturning and in sliding."""
    back, slope, kh = sizes["back_batter"], sizes["base_slope"], 0.6 * pga
    batter = -math.degrees(math.atan(back))
    thrust = 19 * height**2 / 2 * mononobe_okabe(30, 10, min(kh, 0.3), 0, batter)
    outward, downward = (thrust * part(math.radians(batter + 20)) for part in (math.cos, math.sin))
    weight = 23.5 * wall.area
    overturning = outward * (0.4 * height - slope * wall.width) + kh * weight * wall.y
    restoring = weight * wall.x + downward * (wall.width + 0.4 * back * height)
    ratios = overturning / restoring, (outward + kh * weight) / (weight + downward), wall.width / height
    logs = [np.log(np.clip(ratio, 0.02, 20)) for ratio in ratios]
    return np.column_stack(np.broadcast_arrays(*logs, back, slope, sizes["step_width"] / height, math.log(height / 6)))


class Forecast:
    """One may serve several searches on the same site."""

    def __init__(self) -> None:
        self._seen: dict[str, list[tuple[Floats, float]]] = {}
        self._fits: dict[str, tuple[Floats, Floats, Floats]] = {}
        self.growth = 1.0

    def learn(self, name: str, row: Floats, usage: float) -> None:
        self._seen.setdefault(name, []).append((row, usage))
        self._fit(name)

    def expect(self, growth: float) -> None:
        """So many times the movement that was learnt, as a finer mesh has shown."""
        self.growth = growth
        for name in self._seen:
            self._fit(name)

    def _fit(self, name: str) -> None:
        rows, usages = (np.array(column) for column in zip(*self._seen[name], strict=True))
        logs = np.log(np.clip(usages * (1 if name == "global" else self.growth), _LEAST, _MOST))
        prior = _PRIORS[name]
        inverse = np.linalg.inv(_covariance(prior, rows, rows) + prior.noise**2 * np.eye(len(rows)))
        self._fits[name] = rows, inverse, inverse @ (logs - rows @ prior.slopes)

    def chance(self, rows: Floats) -> Floats:
        """That each of these walls passes all that has been seen."""
        chance = np.ones(len(rows))
        for name, (known, inverse, weights) in self._fits.items():
            prior = _PRIORS[name]
            shared = _covariance(prior, rows, known)
            mean = rows @ prior.slopes + shared @ weights
            own = 100 + rows**2 @ np.square(prior.spreads) + prior.remainder**2 + prior.noise**2
            spread = np.sqrt(np.maximum(own - ((shared @ inverse) * shared).sum(axis=1), prior.noise**2))
            chance *= 1 / (1 + np.exp(np.clip(1.7 * mean / spread, -50, 50)))  # near enough to the normal's integral
        return chance


def _covariance(prior: Prior, first: Floats, second: Floats) -> Floats:
    """The 100 leaves the level free."""
    apart = (((first[:, None] - second) / _LENGTHS) ** 2).sum(axis=2)
    linear = (first * np.square(prior.spreads)) @ second.T
    return np.asarray(100 + linear + prior.remainder**2 * np.exp(-apart / 2))
