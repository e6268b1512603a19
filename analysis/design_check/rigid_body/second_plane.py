"""The second failure plane over a heel or a ledge.

Two planes rise from its outer corner, at a toward the wall and at t into the fill, each with friction phi. With W
between them the thrust is Ex = W / (tan(a + phi) + tan(t + phi)), and the pair that makes it largest governs. Under a
plane surface that is Rankine's state. Where the wall is in the way of the first plane, the ground is carried on over
the wall, as Rankine's method does too, and the pair gives the obliquity on an upright back.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wallquake.analysis.design_check.rigid_body.body import RigidBody, Soil
from wallquake.analysis.design_check.rigid_body.wedges import swept
from wallquake.models.ground import Strip
from wallquake.models.ground.polygons import Polygon
from wallquake.models.value import Floats, Point

_SHARES = np.linspace(0, 1, 1201)[1:] ** 1.5  # of the reach, at which a plane may come out
_ALIKE = 0.02  # degrees from the slope of the ground, within which the obliquity is Rankine's


class Pair(NamedTuple):
    exit: float  # x of the plane toward the wall
    obliquity: float  # degrees, on the upright plane between the two


def with_second_plane(body: RigidBody, phis: Sequence[float], loads: Sequence[Strip], inclined: bool) -> RigidBody:
    """`phis` are the bands' own. The plane itself is the back only where it may be `inclined`, and forms."""
    if not body.has_heel:
        return body
    (x0, y0), (x1, y1) = (*body.surface, (math.inf, 0.0))[:2]
    slope, corner = math.degrees(math.atan2(y1 - y0, x1 - x0)), body.stretches[0].foot
    soils = tuple(soil._replace(phi=phi) for soil, phi in zip(body.soils, phis, strict=True))
    if len(body.ground.surface) == 1 and all(load.end == math.inf for load in loads):
        return body
    pair = _pair(corner, body.ground.surface, soils, tuple(loads))
    if abs(pair.obliquity - slope) < _ALIKE:
        return body.oblique(slope)
    if formed := body.pockets and body.inclined(pair.exit):
        return formed if inclined else body.oblique(pair.obliquity)
    return body.oblique(max(pair.obliquity, min(slope, 0.0)))  # a load on a short heel rests on that heel


@lru_cache(maxsize=1024)
def _pair(corner: Point, surface: Polygon, soils: tuple[Soil, ...], loads: tuple[Strip, ...]) -> Pair:
    (x0, y0), (xs, ys) = corner, np.array(surface).T
    height = float(np.interp(x0, xs, ys)) - y0
    heel = max(x0 - xs[0], height / 10)
    rise = (float(np.interp(xs[0] + heel, xs, ys)) - ys[0]) / heel
    onward = Strip(sum(load.pressure * load.width_within(xs[0], xs[0] + heel) for load in loads) / heel, -1e9, xs[0])
    depths = [np.clip([y0 + height - soil.top, y0 + height - soil.bottom], 0, height) for soil in soils]
    phi = math.radians(sum(s.phi * (b**2 - a**2) for s, (a, b) in zip(soils, depths, strict=True)) / height**2)
    floors, weights = np.array([[soil.bottom] for soil in soils]), np.array([soil.weight for soil in soils])

    def wedges(side: float) -> tuple[Floats, Floats, Floats]:
        """Where each plane comes out, the weight between it and the upright one, and tan(its angle + phi)."""
        kinks = side * (np.array([*xs, *(edge for load in loads for edge in load[1:3])]) - x0)
        reach = (3 if side < 0 else 12) * height
        run = np.unique([0.0, *reach * _SHARES, *kinks[(kinks > 0) & (kinks < reach)]])
        x = x0 + side * run
        y = np.interp(x, xs, ys) + rise * np.minimum(x - xs[0], 0)
        along = np.pad(swept(x[:-1], y[:-1], x[1:], y[1:], floors).cumsum(axis=1), ((0, 0), (1, 0)))
        areas = np.diff(side * (along + swept(x, y, np.array(x0), np.array(y0), floors)), axis=0, prepend=0)
        laid = sum(load.pressure * abs(x.clip(*load[1:3]) - np.clip(x0, *load[1:3])) for load in (*loads, onward))
        angle = np.arctan2(run, y - y0)
        seen = (angle >= np.maximum.accumulate(angle)) & (angle + phi < math.pi / 2 - 1e-6)
        return x[seen], (weights @ areas + laid)[seen], np.tan(angle[seen] + phi)

    (exits, inner, by_inner), (_, outer, by_outer), thrust, a = wedges(-1), wedges(1), 0.0, 0
    for _ in range(30):  # Dinkelbach's iteration: for a trial thrust, each plane is found alone
        a, t = int((inner - thrust * by_inner).argmax()), int((outer - thrust * by_outer).argmax())
        before, thrust = thrust, (inner[a] + outer[t]) / max(by_inner[a] + by_outer[t], 1e-9)
        if thrust <= before * (1 + 1e-10):
            break
    return Pair(float(exits[a]), math.degrees(math.atan2(thrust * by_inner[a] - inner[a], thrust)))
