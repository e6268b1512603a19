"""Slip surfaces from a few numbers each, one surface a row. Each is pushed down until it clears what it must carry."""

from typing import NamedTuple

import numpy as np

from wallquake.analysis.closed_form.slope.slicing import Slope
from wallquake.models.value import Floats

CLEARANCE = 1e-3  # m kept from the wall, and from the bottom of a layer
_THIRDS = np.array([1 / 3, 2 / 3])


class Circles(NamedTuple):
    xs: Floats
    ys: Floats
    centre_x: Floats
    centre_y: Floats
    radius: Floats  # NaN where no circle fits


def circles(slope: Slope, foot: Floats, head: Floats, lowest: Floats, arcs: int) -> Circles:
    """Through the ground at `foot` and `head`, and down to the level `lowest`, but never overhanging."""
    ya, yb = slope.ground(foot), slope.ground(head)
    run, rise = head - foot, yb - ya
    chord, tilt = np.hypot(run, rise), np.arctan2(rise, run)

    def half_angle(x: Floats, y: Floats) -> Floats:
        ax, ay, bx, by = foot - x, ya - y, head - x, yb - y
        return np.arctan2(bx * ay - ax * by, -ax * bx - ay * by)

    def touching(level: Floats | float) -> Floats:
        a, b = np.maximum(ya - level, 1e-9), np.maximum(yb - level, 1e-9)
        return half_angle(foot + a * (run**2 + b * rise) / (a * run + np.sqrt(a * b) * chord), ya - a)

    least = half_angle(slope.carried[0, :, None], slope.carried[1, :, None] - CLEARANCE).max(axis=0, initial=0.02)
    most = np.minimum(np.pi / 2 - abs(tilt), touching(slope.floors[-1] + CLEARANCE / 2))
    wanted = touching(lowest) - 2 * np.maximum(lowest - ya, 0) / chord  # flatter still, from a foot on a slope below
    angle = np.where(least <= most, np.clip(wanted, least, most), np.nan)
    radius = chord / (2 * np.sin(angle))
    return arcs_of(slope, foot + radius * np.sin(angle - tilt), ya + radius * np.cos(angle - tilt), foot, head, arcs)


def arcs_of(slope: Slope, centre_x: Floats, centre_y: Floats, foot: Floats, head: Floats, arcs: int) -> Circles:
    """Cut into `arcs` equal arcs, and again at the slope's corners and levels."""
    cx, cy, first, last = centre_x[:, None], centre_y[:, None], foot[:, None], head[:, None]
    radius = np.hypot(first - cx, slope.ground(first) - cy)
    start, end = (np.arcsin(np.clip((x - cx) / radius, -1, 1)) for x in (first, last))
    even = cx + radius * np.sin(start + (end - start) * np.linspace(0, 1, arcs + 1))
    square = radius**2 - (cy - slope.levels) ** 2
    half = np.where(square > 0, np.sqrt(abs(square)), np.inf)
    corners = np.broadcast_to(slope.corners, (len(foot), len(slope.corners)))
    xs = _sorted(np.hstack([even, cx - half, cx + half, corners]), first, last)
    return Circles(xs, cy - np.sqrt(np.maximum(radius**2 - (xs - cx) ** 2, 0)), centre_x, centre_y, radius[:, 0])


def polylines(slope: Slope, xs: Floats, ys: Floats, sags: Floats) -> tuple[Floats, Floats]:
    """Three legs between four corners. The outer two sag by a share of their length, and the whole is made convex."""
    run, rise = np.diff(xs)[:, ::2, None], np.diff(ys)[:, ::2, None]
    sag, count = sags[..., None], len(xs)
    x = (xs[:, ::2, None] + run * _THIRDS + sag * rise).clip(xs[:, :1, None], xs[:, -1:, None])
    y = np.maximum(ys[:, ::2, None] + rise * _THIRDS - sag * run, slope.floors[-1] + CLEARANCE)
    held = np.broadcast_to(slope.carried[:, None], (2, count, slope.carried.shape[1]))
    x = np.hstack([xs[:, :1], held[0], xs[:, 1:-1], x.reshape(count, -1), xs[:, -1:]])
    y = np.hstack([ys[:, :1], held[1] - CLEARANCE, ys[:, 1:-1], y.reshape(count, -1), ys[:, -1:]])
    order = np.argsort(x, axis=1, kind="stable")
    x = np.take_along_axis(x, order, axis=1) + 1e-8 * np.arange(x.shape[1])
    return _recut(slope, *_lower_hull(x.T.copy(), np.take_along_axis(y, order, axis=1).T.copy()))


def _lower_hull(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Its corners and gradients, one surface a column. Over a gap it has the max-min of the gradients across it."""
    gradient = np.full((len(x) - 1, x.shape[1]), -np.inf)
    for start in range(len(x) - 1):
        onward = (y[:start:-1] - y[start]) / (x[:start:-1] - x[start])
        np.maximum(gradient[start:], np.minimum.accumulate(onward)[::-1], out=gradient[start:])
    return x, np.vstack([y[0], y[0] + np.cumsum(gradient * np.diff(x, axis=0), axis=0)]), gradient


def _recut(slope: Slope, x: Floats, y: Floats, gradient: Floats) -> tuple[Floats, Floats]:
    """A convex line is the highest of its legs, which gives its crossings and heights without a search."""
    meets = x[:-1] + (slope.levels[:, None, None] - y[:-1]) / gradient
    down, up = np.where(gradient < 0, meets, -np.inf).max(axis=1), np.where(gradient > 0, meets, np.inf).min(axis=1)
    corners = np.broadcast_to(slope.corners[:, None], (len(slope.corners), x.shape[1]))
    reached = slope.levels[:, None] > y.min(axis=0)
    more = np.vstack([np.where(reached, down, np.inf), np.where(reached, up, np.inf), corners]).clip(x[0], x[-1])
    heights = (y[:-1] + gradient * (more[:, None] - x[:-1])).max(axis=1)
    xs, ys = np.vstack([x, more]).T, np.vstack([y, heights]).T
    order = np.argsort(xs, axis=1)
    return np.take_along_axis(xs, order, axis=1), np.take_along_axis(ys, order, axis=1)


def _sorted(xs: Floats, first: Floats, last: Floats) -> Floats:
    """With the cuts that miss a surface moved to its head, and dropped where they miss all."""
    xs = np.sort(np.where((xs > first + 1e-6) & (xs < last - 1e-6), xs, last), axis=1)
    return np.hstack([first, xs[:, : (xs < last).sum(axis=1).max() + 1]])
