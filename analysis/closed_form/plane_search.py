"""The search over slip planes."""

from collections.abc import Callable, Iterable

import numpy as np

from wallquake.models.value import Floats

EDGE = 1e-9  # radians kept clear of a range's ends and of a jump


def largest(function: Callable[[Floats], Floats], low: float, high: float, jumps: Iterable[float] = ()) -> float:
    """The angle that gives the largest value. The whole range is scanned, as there may be several humps."""
    beside = [angle + side for angle in jumps for side in (-EDGE, EDGE) if low + 2 * EDGE < angle < high - 2 * EDGE]
    angles = np.sort(np.concatenate([np.linspace(low + EDGE, high - EDGE, 721), beside]))
    for _ in range(4):
        best = int(function(angles).argmax())
        near = np.linspace(angles[max(best - 1, 0)], angles[min(best + 1, len(angles) - 1)], 41)
        angles = np.unique(np.append(near, angles[best]))
    return float(angles[function(angles).argmax()])


def largest_of_each(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The same for many ranges at once. The function takes a row of angles for each."""
    rows, angles = np.arange(len(low)), np.linspace(low + EDGE, high - EDGE, 181, axis=1)
    for _ in range(4):
        best = function(angles).argmax(axis=1)
        before, after = (angles[rows, np.clip(best + side, 0, angles.shape[1] - 1)] for side in (-1, 1))
        angles = before[:, None] + (after - before)[:, None] * np.linspace(0, 1, 31)
    return np.asarray(angles[rows, function(angles).argmax(axis=1)])
