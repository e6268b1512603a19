"""The stability formulas that the time history and the pseudo-static methods share. They take numbers or arrays."""

import math

import numpy as np
from numpy.typing import ArrayLike

from wallquake.models.value import Floats

ON_EDGE = 0.5 - 1e-6  # e/B from which the wall stands on one edge of its base


def _factor(resisting: ArrayLike, driving: ArrayLike) -> Floats:
    """Unbounded where nothing drives, and 0 where nothing resists."""
    held, pushed = np.asarray(resisting, dtype=float), np.asarray(driving, dtype=float)
    return np.where(pushed > 0, np.maximum(held, 0) / np.where(pushed > 0, pushed, 1), np.where(held > 0, np.inf, 0))


def sliding_factor(outward: Floats | float, downward: Floats | float, friction: float, base_slope: float) -> Floats:
    """Kc, along a base that falls toward the heel."""
    return _factor(friction * (downward + base_slope * outward), outward - base_slope * downward)


def overturning_factor(restoring: Floats | float, overturning: Floats | float) -> Floats:
    """Ko, from the moments about the toe."""
    return _factor(restoring, overturning)


def edge_pressure(normal: float, eccentricity_ratio: float, width: float) -> float:
    """Under the more loaded edge, with pressure linear and no tension. Unbounded when the wall rocks on that edge."""
    ratio = abs(eccentricity_ratio)
    if ratio >= ON_EDGE or normal <= 0:
        return math.inf
    return normal / width * (1 + 6 * ratio) if ratio <= 1 / 6 else 2 * normal / (3 * width * (0.5 - ratio))
