"""The pressure diagram of cohesionless fill, by trial wedges through points all down the back. The heel is the origin.

A layer takes the growth in thrust across it, with its own friction on the whole plane. Under level ground that is its
coefficient times the vertical stress. Each stretch of a broken back closes the force polygon with those above it.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wallquake.analysis.closed_form.plane_search import largest_of_each
from wallquake.analysis.design_check.rigid_body.body import Stretch
from wallquake.models.errors import NoSolutionError
from wallquake.models.ground import Strip
from wallquake.models.ground.polygons import Polygon
from wallquake.models.messages import Message
from wallquake.models.value import Floats, Point

_FAR = 1e13  # m, where the level ground ends
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


class WedgeSoil(NamedTuple):
    bottom: float
    phi: float
    weight: float  # kN/m3, effective
    kh: float  # its inertia over that weight


class Backfill(NamedTuple):
    stretches: tuple[Stretch, ...]
    surface: Polygon
    bands: tuple[WedgeSoil, ...]  # from the top
    surcharge: float
    loaded_to: float  # x
    strips: tuple[Strip, ...]  # with no pressure where they are absent
    kh: float  # of the loads
    kv: float
    wall_friction: float  # degrees
    friction_cap: float  # over phi
    slope: float | None  # degrees; where given, a slope too steep to stand gets the formula with no root

    def delta(self, stretch: Stretch, phi: float) -> float:
        own = self.wall_friction if stretch.obliquity is None else stretch.obliquity
        return max(-phi, min(own, self.friction_cap * phi))

    @property
    def loads(self) -> tuple[Strip, ...]:
        return Strip(self.surcharge, -math.inf, self.loaded_to), *self.strips


class CriticalWedge(NamedTuple):
    """The critical wedge through one point of the back."""

    thrust: float
    angle: float  # degrees
    areas: tuple[float, ...]  # in each band
    loaded: tuple[float, ...]  # m of the surcharge on it, and of each strip
    end: Point


class Piece(NamedTuple):
    """The thrust on one stretch within one soil."""

    stretch: Stretch
    top: float
    bottom: float
    phi: float
    delta: float
    thrust: float
    y: float  # where it acts
    lower: CriticalWedge | None = None  # None for a slope that is too steep
    upper: CriticalWedge | None = None  # None at the top of a stretch
    above: Point = (0.0, 0.0)  # outward and downward thrust on the stretches above
    load: float = 0.0  # for a steep slope: the vertical stress, summed over the piece
    theta: float = 0.0  # and its seismic angle
    growth: tuple[Point, ...] = ()  # levels from the top, and the thrust on the piece down to each


@lru_cache(maxsize=4096)
def diagram(fill: Backfill) -> tuple[Piece, ...]:
    """From the top. NoSolutionError where the fill itself slides."""
    tops = [math.inf, *(band.bottom for band in fill.bands[:-1])]
    soils: list[tuple[float, float, float]] = []
    for top, band in zip(tops, fill.bands, strict=True):
        soils.append((soils.pop()[0] if soils and soils[-1][2] == band.phi else top, band.bottom, band.phi))
    pieces = []
    for top, bottom, phi in soils:
        above = (0.0, 0.0)
        for number, stretch in enumerate(fill.stretches):
            high, low = min(top, stretch.top[1]), max(bottom, stretch.foot[1])
            if high > low + 1e-9:
                pieces.append(_piece(fill, number, phi, high, low, above))
            if stretch.foot[1] <= bottom:
                break
            if stretch.top[1] > stretch.foot[1] + 1e-9:
                whole = _piece(fill, number, phi, stretch.top[1], stretch.foot[1], above)
                lean = math.radians(stretch.batter + whole.delta)
                above = (above[0] + whole.thrust * math.cos(lean), above[1] + whole.thrust * math.sin(lean))
    return tuple(pieces)


def _piece(fill: Backfill, number: int, phi: float, top: float, bottom: float, above: Point) -> Piece:
    stretch = fill.stretches[number]
    cuts = np.array([top, *(band.bottom for band in fill.bands if bottom < band.bottom < top), bottom])
    if any(strip.pressure for strip in fill.strips):  # the thrust has a kink where its wedge first takes one in
        cuts = np.unique([*cuts, *np.linspace(top, bottom, 4)])[::-1]
    middles, halves = (cuts[:-1] + cuts[1:])[:, None] / 2, -np.diff(cuts)[:, None] / 2
    levels, weights = np.append(middles + halves * _NODES, [top, bottom]), (halves * _WEIGHTS).ravel()
    piece = Piece(stretch, top, bottom, phi, fill.delta(stretch, phi), 0.0, bottom, above=above)
    trials, level = _critical(fill, number, piece, levels), max(y for _, y in fill.surface) <= fill.surface[0][1]
    spread = 0.0 if trials else _heaviest(fill.strips)  # with no wedge to take them in, strips count as endless
    load, inertia = _column(fill, levels, spread)
    theta = math.degrees(math.atan2(inertia[-1], (1 - fill.kv) * load[-1]))
    thrusts = np.array([trial.thrust for trial in trials] if trials else [])
    if trials:
        piece = piece._replace(lower=trials[-1], upper=trials[-2] if top < stretch.top[1] else None)
        thrusts[-2] *= piece.upper is not None
    # The formula with no root is for an endless slope. It never lowers a wedge's thrust, and stands in for an
    # unbounded one under level ground alone.
    steep = fill.slope is not None and theta > 0 and (fill.slope > phi - theta if trials else level)
    if steep and stretch.batter + piece.delta + theta < 90:
        f, t, e, d = np.radians([phi, theta, stretch.batter, piece.delta])
        rootless = (1 - fill.kv) * np.cos(f - t - e) ** 2 / (np.cos(t) * np.cos(e) ** 2 * np.cos(d + e + t))
        # The two are compared over the whole stretch, so that the choice does not follow how the fill is cut.
        ends = np.array([stretch.top[1], stretch.foot[1]])
        whole = trials and _critical(fill, number, piece, ends)
        if not trials or (whole and rootless * np.ptp(_column(fill, ends)[0]) > whole[1].thrust):
            thrusts = rootless * load
            piece = piece._replace(lower=None, upper=None, load=float(load[-1] - load[-2]), theta=theta)
    if not len(thrusts):
        raise NoSolutionError(Message("hand.fill_slides"))
    thrust, moment = float(thrusts[-1] - thrusts[-2]), float(weights @ (thrusts[:-2] - thrusts[-2]))
    if thrust < 1e-9:
        return piece._replace(y=bottom + (top - bottom) / 3)
    growth = tuple(sorted(zip(levels.tolist(), (thrusts - thrusts[-2]).tolist(), strict=True), reverse=True))
    return piece._replace(thrust=thrust, growth=growth, y=bottom + min(max(moment / thrust, 0.0), top - bottom))


def _heaviest(strips: tuple[Strip, ...]) -> float:
    return max((sum(s.pressure for s in strips if s.start <= at.start < s.end) for at in strips), default=0.0)


def _column(fill: Backfill, levels: Floats, more: float = 0.0) -> tuple[Floats, Floats]:
    """The vertical stress behind the back, summed from the surface down to each level; and the same of its inertia."""
    x, surface = fill.surface[0]
    load = (fill.surcharge * (fill.loaded_to > x) + more) * (surface - levels)
    inertia, top = fill.kh * load, surface
    for band in fill.bands:
        bottom = min(top, band.bottom)
        part = band.weight * (np.maximum(top - levels, 0) ** 2 - np.maximum(bottom - levels, 0) ** 2) / 2
        load, inertia, top = load + part, inertia + band.kh * part, bottom
    return load, inertia


def _critical(fill: Backfill, number: int, piece: Piece, levels: Floats) -> list[CriticalWedge] | None:
    """The wedge of the largest thrust through each level. None if that thrust is unbounded."""
    stretch = piece.stretch
    phi, lean = math.radians(piece.phi), math.radians(stretch.batter + piece.delta)
    back = [each.top for each in fill.stretches[number::-1]]
    chain = np.array([*back, *fill.surface[1:], (_FAR, fill.surface[-1][1])])
    fy = np.minimum(levels, stretch.top[1] - 1e-7)[:, None]
    fx = stretch.foot[0] - (fy - stretch.foot[1]) * math.tan(math.radians(stretch.batter))
    dx, dy = chain[:, 0] - fx, chain[:, 1] - fy
    floors = np.array([band.bottom for band in fill.bands])[:, None, None]
    first = swept(fx, fy, chain[0, 0], chain[0, 1], floors)
    along = swept(chain[:-2, 0], chain[:-2, 1], chain[1:-1, 0], chain[1:-1, 1], floors[:, 0])
    so_far = np.concatenate([np.zeros((len(floors), 1)), along.cumsum(axis=1)], axis=1)
    weight = np.array([band.weight for band in fill.bands])
    down, outward = (1 - fill.kv) * weight, weight * [band.kh for band in fill.bands]
    rows = np.arange(len(levels))[:, None]
    pressures, starts, ends, _ = np.array(fill.loads).T[..., None, None]

    def wedges(angles: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        cos, sin = np.cos(angles), np.sin(angles)
        over = dy[:, None] * cos[..., None] - dx[:, None] * sin[..., None]
        beyond = (over[..., len(back) :] <= 0).argmax(axis=2) + len(back)
        x0, y0 = chain[beyond - 1, 0], chain[beyond - 1, 1]
        before, after = (dy[rows, end] * cos - dx[rows, end] * sin for end in (beyond - 1, beyond))
        share = before / (before - after)
        x, y = x0 + share * (chain[beyond, 0] - x0), y0 + share * (chain[beyond, 1] - y0)
        over_floor = first + so_far[:, beyond - 1] + swept(x0, y0, x, y, floors) + swept(x, y, fx, fy, floors)
        areas = np.diff(over_floor, axis=0, prepend=0)
        loaded = np.maximum(np.minimum(x, ends) - np.maximum(starts, fill.surface[0][0]), 0)
        laid = (pressures * loaded).sum(axis=0)
        vertical = np.tensordot(down, areas, 1) + (1 - fill.kv) * laid - piece.above[1]
        horizontal = np.tensordot(outward, areas, 1) + fill.kh * laid - piece.above[0]
        thrust = (vertical * np.sin(angles - phi) + horizontal * np.cos(angles - phi)) / np.cos(angles - phi - lean)
        return thrust, areas, loaded, x, y

    low = np.full(len(levels), max(0.0, phi + lean - math.pi / 2))
    high = np.minimum(np.arctan2(dy[:, : len(back)], dx[:, : len(back)]).min(axis=1), phi + lean + math.pi / 2)
    if (high - low).min() < 1e-5:
        return None
    angles = largest_of_each(lambda angles: wedges(angles)[0], low, high)
    if stretch.paired:  # its diagram is the manuals', by planes parallel to the critical one through its foot
        foot = np.array([stretch.foot[1]])
        whole = _critical(fill, number, piece, foot) if levels[-1] > foot[0] + 1e-9 else None
        angles[:] = math.radians(whole[0].angle) if whole else angles[-1]
    thrust, areas, loaded, x, y = (each[..., 0] for each in wedges(angles[:, None]))
    if thrust.max() > 1e4 * (weight.max() * chain[len(back) - 1, 1] + pressures.sum()) * chain[len(back) - 1, 1]:
        return None
    return [
        CriticalWedge(
            max(0.0, thrust[i]), math.degrees(angles[i]), tuple(areas[:, i]), tuple(loaded[:, i]), (x[i], y[i])
        )
        for i in range(len(levels))
    ]


def swept(x0: Floats, y0: Floats, x1: Floats, y1: Floats, floors: Floats) -> Floats:
    """The area between an edge and each floor below it. Summed clockwise round a polygon, it is the area over each."""
    start, end = np.maximum(y0 - floors, 0), np.maximum(y1 - floors, 0)
    rise = y1 - y0
    crosses = (start > 0) != (end > 0)
    share = np.where(crosses, (end - start) / np.where(crosses, rise, 1), 1)
    return np.asarray((x1 - x0) * share * (start + end) / 2)
