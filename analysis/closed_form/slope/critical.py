"""The search for the worst surface: a grid for each layer, then a descent from the best few. It uses no chance."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from wallquake.analysis.closed_form.slope.equilibrium import bishop, spencer, turning
from wallquake.analysis.closed_form.slope.slicing import Cut, Slope
from wallquake.analysis.closed_form.slope.surfaces import CLEARANCE, circles, polylines
from wallquake.models.results.slip_surface import Slices, Slip
from wallquake.models.value import Floats

Factors = Callable[[Floats], Floats]
_STRIDES = np.array([0.5, 1, 2, 4])[:, None, None]
_BATCH = 400  # surfaces at a time, whose slices then stay in the processor's cache


@dataclass(frozen=True)
class Effort:
    grid: int = 8  # feet, and heads
    starts: int = 10
    rounds: int = 18
    arcs: int = 20


def critical_circle(slope: Slope, effort: Effort) -> Slip | None:
    """A circle is its foot, its head and its lowest level."""
    feet, heads, depths = _feet(slope, effort.grid), _heads(slope, effort.grid), _depths(slope, effort.grid // 2)
    grid = np.stack(np.meshgrid(depths, feet, heads, indexing="ij"), axis=-1).reshape(len(depths), -1, 3)

    def factors(rows: Floats) -> Floats:
        found = circles(slope, rows[:, 1], rows[:, 2], rows[:, 0], effort.arcs)
        return bishop(slope.cut(found.xs, found.ys), found.centre_y, found.radius)

    with np.errstate(all="ignore"):
        starts = best_of_each(factors, list(grid), effort.starts)
        if not len(starts):
            return None
        span = starts[:, 2:] - starts[:, 1:2]
        low, high = np.array([(slope.floors[-1] + CLEARANCE, _highest(slope)), slope.feet, slope.heads]).T
        best = descend(factors, starts, span * (0.04, 0.1, 0.1), low, high, effort.rounds)[None]
        found = circles(slope, best[:, 1], best[:, 2], best[:, 0], effort.arcs)
        factor, centre = float(factors(best)[0]), (float(found.centre_x[0]), float(found.centre_y[0]))
    return Slip("bishop", factor, *drawn(slope, found.xs, found.ys), centre, float(found.radius[0]))


def is_driven(slope: Slope, effort: Effort) -> bool:
    """Whether the loads push any of a grid of circles toward -x."""
    rows = np.meshgrid(_feet(slope, effort.grid), _heads(slope, effort.grid), _depths(slope, effort.grid // 2))
    with np.errstate(all="ignore"):
        found = circles(slope, rows[0].ravel(), rows[1].ravel(), rows[2].ravel(), effort.arcs)
        driving = turning(slope.cut(found.xs, found.ys), found.centre_y, found.radius)
    return not (np.isfinite(driving).any() and np.nanmax(driving) <= 0)


def critical_polyline(slope: Slope, effort: Effort) -> Slip | None:
    """A polyline is a block between two wedges: the y and x of its base's two ends, and each wedge's run and sag.

    The block spans the wall's base. A kink under it would shear the wall, which slices would take to cost nothing.
    """

    def surfaces(rows: Floats) -> tuple[Floats, Floats]:
        *ends, left, right, passive, active = rows[:, :6].T
        foot, head = np.clip(left - passive, *slope.feet), np.clip(right + active, *slope.heads)
        ys = np.column_stack([slope.ground(foot), *ends, slope.ground(head)])
        return polylines(slope, np.column_stack([foot, left, right, head]), ys, rows[:, 6:])

    def factors(rows: Floats) -> Floats:
        return spencer(slope.cut(*surfaces(rows)))[0]

    with np.errstate(all="ignore"):
        starts = best_of_each(factors, _blocks(slope, effort.grid), effort.starts)
        if not len(starts):
            return None
        span, wide = starts[:, 3] - starts[:, 2] + starts[:, 4] + starts[:, 5], slope.heads[1] - slope.feet[0]
        steps = np.hstack([span[:, None] * (0.02, 0.02, 0.05, 0.05, 0.05, 0.05), np.full((len(span), 2), 0.03)])
        low = np.array([*[slope.floors[-1] + CLEARANCE] * 2, slope.feet[0], slope.base[1], 0, 0, 0, 0])
        high = np.array([*_under_base(slope), slope.base[0], slope.heads[1], wide, wide, 0.3, 0.3])
        xs, ys = surfaces(descend(factors, starts, steps, low, high, 2 * effort.rounds)[None])
        (factor,), (gradient,) = spencer(slope.cut(xs, ys))
    return Slip("spencer", float(factor), *drawn(slope, xs, ys), interslice_angle=math.degrees(math.atan(gradient)))


def _highest(slope: Slope) -> float:
    return float(slope.carried[1].min(initial=slope.surface[1].min())) - CLEARANCE


def _under_base(slope: Slope) -> Floats:
    return np.interp(slope.base, *slope.carried) - CLEARANCE


def _spread(near: float, far: float, count: int) -> Floats:
    return near + (far - near) * np.geomspace(0.03, 1, count)


def _feet(slope: Slope, count: int) -> Floats:
    return np.append(_spread(slope.feet[1], slope.feet[0], count), _on_front_slope(slope))


def _on_front_slope(slope: Slope) -> Floats:
    """Where a slip may come out on ground that falls away: its foot, and at each level that it cuts."""
    x, y = slope.surface[:, :2]
    if x[1] > slope.feet[1] + 0.1 or y[0] >= y[1]:
        return np.zeros(0)
    levels = np.append(slope.levels + CLEARANCE, np.linspace(y[0], y[1], 5, endpoint=False))
    return np.interp(levels[(levels >= y[0]) & (levels < y[1])], y, x)


def _heads(slope: Slope, count: int) -> Floats:
    return _spread(*slope.heads, count)


def _depths(slope: Slope, count: int) -> Floats:
    """The bottom and the top of every layer, and some levels between."""
    shares = np.linspace(0, 1, count + 1, endpoint=False) ** 2
    between = _highest(slope) + (slope.floors[-1] - _highest(slope)) * shares
    return np.concatenate([np.array(slope.floors) + CLEARANCE, np.array(slope.floors[:-1]) - CLEARANCE, between])


def _blocks(slope: Slope, count: int) -> list[Floats]:
    """For each depth, level blocks of several lengths, and blocks that dip from the heel to that depth at the toe."""
    (toe, heel), (under_toe, under_heel) = slope.base, _under_base(slope)
    shares, flats = np.linspace(0, 0.9, count // 2 + 1) ** 3, np.geomspace(0.6, 2.2, count // 2)
    lefts, rights = toe + (slope.feet[0] - toe) * shares, heel + (slope.heads[1] - heel) * shares

    def family(y_left: float, y_right: float, lefts: Floats, rights: Floats, exits: Floats) -> Floats:
        left, right, flat, exit = (each.ravel() for each in np.meshgrid(lefts, rights, flats, exits))
        passive = exit * (1.2 + flat / 2) * np.maximum(slope.ground(left) - y_left, 0)
        active = flat * (slope.ground(right + flat * (slope.ground(right) - y_right)) - y_right)
        return np.column_stack(np.broadcast_arrays(y_left, y_right, left, right, passive, active, 0, 0))

    families = [family(under_toe, under_heel, lefts[:1], rights[:1], flats + 0.4)]
    for depth in _depths(slope, count // 2):
        if depth < _highest(slope):
            families.append(family(depth, depth, lefts, rights, np.ones(1)))
            families.append(family(depth, under_heel, lefts[:1], rights[:1], flats + 0.4))
    for foot in _on_front_slope(slope):  # straight there from the toe, or level at its depth
        depth = min(max(float(slope.ground(foot)), slope.floors[-1] + CLEARANCE), under_toe)
        for ends in ((under_toe, under_heel), (depth, under_heel), (depth, min(depth, under_heel))):
            families.append(family(*ends, lefts[:1], rights[:2], np.ones(1)))
            families[-1][:, 4] = toe - foot
    return families


def _batched(factors: Factors, rows: Floats) -> Floats:
    flat = rows.reshape(-1, rows.shape[-1])
    return np.concatenate([factors(flat[k : k + _BATCH]) for k in range(0, len(flat), _BATCH)]).reshape(rows.shape[:-1])


def best_of_each(factors: Factors, families: list[Floats], count: int) -> Floats:
    """The best member of each of the best families."""
    rows, ends = np.vstack(families), np.cumsum([0, *map(len, families)])
    values = _batched(factors, rows)
    best = np.array([start + values[start:end].argmin() for start, end in pairwise(ends)])
    best = best[np.argsort(values[best], kind="stable")[:count]]
    return rows[best[np.isfinite(values[best])]]


def descend(factors: Factors, starts: Floats, steps: Floats, low: Floats, high: Floats, rounds: int) -> Floats:
    """A pattern search from all starts at once. It tries each axis both ways, then strides along what that suggests."""
    at, size = starts.clip(low, high), starts.shape[1]
    axes = np.vstack([np.eye(size), -np.eye(size)])[:, None]
    value, before, aims = factors(at), at, at[None]
    past = [np.full(len(at), np.inf)] * 3
    for done in range(rounds):
        # A start is given up when it has stalled, or could not catch up with the best at thrice its recent pace.
        pace = past[0] - value
        going = (pace > 2e-4 * value * 20 / rounds) & (value - 3 * pace < value.min()) | (done < rounds // 4)
        if not going.any():
            break
        kept = going | (value == value.min())
        at, before, value, steps, aims = at[kept], before[kept], value[kept], steps[kept], aims[:, kept]
        past, each = [earlier[kept] for earlier in past[1:]] + [value], np.arange(len(at))
        trials = np.vstack([at + axes * steps, aims]).clip(low, high)
        values = _batched(factors, trials)
        up, down = values[:size].T - value[:, None], values[size : 2 * size].T - value[:, None]
        better = np.minimum(up, down) < -1e-9
        bowl = np.isfinite(up + down) & (up + down > 0)
        move = np.where(bowl, np.clip((down - up) / (2 * (up + down)), -2, 2), np.where(up < down, 1, -1)) * better
        best = values.argmin(axis=0)
        gains = values[best, each] < value
        new = np.where(gains[:, None], trials[best, each], at)
        aims = np.vstack([at + _STRIDES / 2 * move * steps, new + _STRIDES * (new - before)])
        before, at, value = at, new, np.minimum(value, values[best, each])
        steps = steps * np.where(better, 1.2, 0.55)
    return at[value.argmin()]


def drawn(slope: Slope, xs: Floats, ys: Floats) -> tuple[tuple[tuple[float, float], ...], Slices]:
    """The corners and slices of one surface, without the slices of no width."""
    kept = np.diff(xs[0], prepend=-np.inf) > 1e-6
    cut = Cut(*(values[0] for values in slope.cut(xs[:, kept], ys[:, kept])))
    slices = Slices(cut.x, cut.y, cut.width, np.degrees(np.arctan(cut.rise)), *cut[4:])
    return tuple(zip(xs[0, kept].tolist(), ys[0, kept].tolist(), strict=True)), slices
