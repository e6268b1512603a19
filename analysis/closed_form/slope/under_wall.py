"""The slips that carry a wall away with its ground."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np

from wallquake.analysis.closed_form.slope.critical import Effort, critical_circle, critical_polyline, is_driven
from wallquake.analysis.closed_form.slope.slicing import Slope
from wallquake.analysis.closed_form.slope.terrain import Terrain, Zone
from wallquake.models.case import Case
from wallquake.models.errors import InputError, NoSolutionError
from wallquake.models.ground import Body, FreeWater, Ground
from wallquake.models.messages import Message
from wallquake.models.results.slip_surface import GlobalStability, Slip
from wallquake.models.value import GRAVITY

_ONLY_CIRCLES = Message("slip.only_circles")
_MOST_BENDS = 12  # of the fill's surface at which slices end; a surface with more is nearly smooth


def global_stability(
    case: Case,
    *,
    kh: float = 0.0,
    kv: float = 0.0,
    on_friction: float = 1.0,
    on_cohesion: float = 1.0,
    on_undrained: float = 1.0,
    on_surcharge: float = 1.0,
) -> GlobalStability:
    """The worst slips under the wall, with `kh` outward and `kv` upward on wall, soil and surcharge.

    The partial factors divide tan phi, the cohesion, and the cohesion where phi is 0, and multiply the surcharge.
    """
    if not (0 <= kh < math.inf and abs(kv) < 1 and min(on_friction, on_cohesion, on_undrained) > 0 <= on_surcharge):
        raise InputError(Message("slip.bad_factors"))
    if case.foundation.is_rock:
        return GlobalStability(note="The wall stands on rock, through which no slip is sought.")
    site = Case(wall=case.wall, fill=case.fill, foundation=case.foundation, water=case.water, analysis=case.analysis)
    return _searched(site, kh, kv, (on_friction, on_cohesion, on_undrained), on_surcharge)


@lru_cache(maxsize=256)
def _searched(
    case: Case, kh: float, kv: float, on_strength: tuple[float, float, float], on_surcharge: float
) -> GlobalStability:
    slope = slope_of(case, kh, kv, on_strength, on_surcharge)
    slips = critical_circle(slope, Effort()), critical_polyline(slope, Effort())
    if (worst := GlobalStability(*slips).critical) is None:
        if not is_driven(slope, Effort()):
            return GlobalStability(note="Nothing drives a slip outward under the wall.")
        raise NoSolutionError(Message("slip.no_equilibrium"))
    return GlobalStability(*slips, warnings=(*_doubts(case, slope, worst), *[_ONLY_CIRCLES] * (slips[1] is None)))


def slope_of(
    case: Case,
    kh: float = 0.0,
    kv: float = 0.0,
    on_strength: tuple[float, float, float] = (1, 1, 1),
    on_surcharge: float = 1.0,
) -> Slope:
    """As large as the finite-element model at least, and down to rock or a wall height into the last soil."""
    ground, height, fill = Ground.of(case), case.wall.height, case.fill
    section, water = ground.section, ground.water
    base = min(0.0, section.heel[1])
    floors = []
    for band, layer in zip(ground.strata, case.foundation.strata, strict=True):
        if band.material.phi is None:
            break
        deepest = min(min(band.top, base) - max(height, layer.thickness or 0), base - case.analysis.depth * height)
        floors.append(band.bottom if band.bottom > -math.inf else deepest)
    reach, outline = max(case.analysis.reach * height, 3 * (base - floors[-1])), np.array(section.vertices).T
    front, back = outline[0].min(), outline[0].max()
    left, right = front - reach, max(back + reach, ground.surface[-1][0] + 2 * height)

    zones = [_zone(body, *on_strength) for body in ground.bodies(left - 1, right + 1, floors[-1])]
    levels = [base, *(band.bottom for band in ground.fill), *floors[:-1], *([0.0] if ground.buried_face else [])]
    phreatic, lines = None, []
    if case.water.is_present:
        phreatic = water.phreatic_line(left - 1, right + 1)
        lines = [*pairwise(phreatic), *(((0.0, y), (section.base_width, y)) for y in (water.front, water.behind))]
        levels += [y for y in (water.front, water.behind) if y > floors[-1]]
    (start, top), dam = ground.fill_top, min(section.base_width, ground.fill_top[0]) / 2
    dam = dam if dam > front else front + 1e-3
    end = start + (fill.surcharge_width or math.inf)
    bends = [x for x, _ in ground.surface] if len(ground.surface) <= _MOST_BENDS else [start]
    beds = (water.front, ground.cover_level), (water.behind, top)
    pushes = [FreeWater(level, max(0.0, level - bed)).load(kh) for level, bed in beds]
    return Slope(
        terrain=Terrain.of(zones, lines, water.pressure if phreatic else None),
        surface=np.array([(dam - 1e-9, ground.cover_level), (dam, top), *ground.surface]).T,
        feet=(left, front - 0.01),
        heads=(back + 0.01, right),
        floors=tuple(floors),
        levels=np.unique(levels),
        corners=np.unique([*outline[0], *bends, *([end] if end < right else [])]),
        carried=np.array(_underside(section.vertices)).T,
        base=(0.0, section.base_width),
        kh=kh,
        kv=kv,
        phreatic=np.array(phreatic).T if phreatic else None,
        dam=dam,
        push=(sum(push.outward for push in pushes), sum(push.overturning for push in pushes)),
        surcharge=(on_surcharge * fill.surcharge, start, end),
    )


def _zone(body: Body, on_friction: float, on_cohesion: float, on_undrained: float) -> Zone:
    soil = body.material
    weights = soil.unit_weight, GRAVITY * soil.saturated_mass_density
    if soil.phi is None:
        return Zone(body.polygon, *weights)
    cohesion = soil.cohesion / (on_cohesion if soil.phi else on_undrained)
    return Zone(body.polygon, *weights, cohesion, math.tan(math.radians(soil.phi)) / on_friction)


def _underside(corners: tuple[tuple[float, float], ...]) -> list[tuple[float, float]]:
    """The corners that a convex surface from below could touch."""
    hull: list[tuple[float, float]] = []
    for x, y in sorted(corners):
        while len(hull) > 1 and (hull[-1][0] - hull[-2][0]) * (y - hull[-2][1]) <= (x - hull[-2][0]) * (
            hull[-1][1] - hull[-2][1]
        ):
            hull.pop()
        hull.append((x, y))
    return hull


def _doubts(case: Case, slope: Slope, worst: Slip) -> Iterator[Message]:
    x, y = np.array(worst.points).T
    soils = [layer.phi is not None for layer in case.foundation.strata]
    if x[0] < slope.feet[0] + 0.1 or x[-1] > slope.heads[1] - 0.1:
        yield Message("slip.longest", length=x[-1] - x[0])
    if all(soils) and y.min() < slope.floors[-1] + 0.1:
        yield Message("slip.deepest", depth=-y.min())
    if any(soils[len(slope.floors) :]):
        yield Message("slip.rock_over_soil")
