"""A case as a slope: its zones, its water and its loads, and how far a search goes in it."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from wallquake.analysis.closed_form.slope.slicing import Slope
from wallquake.analysis.closed_form.slope.terrain import Terrain, Zone
from wallquake.models.case import Case
from wallquake.models.ground import Body, FreeWater, Ground
from wallquake.models.parts.materials import Material
from wallquake.models.value import GRAVITY

SLAB_TENSION = 500.0  # kPa: of weak rock or lean concrete
_CRUST = 1 / 8  # wall heights, from which a stiff layer under the base has its whole strength
_MOST_BENDS = 12  # of the fill's surface at which slices end; a surface with more is nearly smooth


class Actions(NamedTuple):
    kh: float = 0.0  # outward, on wall, soil and surcharge
    kv: float = 0.0  # upward
    on_strength: tuple[float, float, float] = (1, 1, 1)  # divisors of tan phi, of c, and of c where phi is 0
    on_surcharge: float = 1.0
    on_strips: tuple[float, ...] | None = None  # a factor for each; else live ones are as the surcharge


def site_of(case: Case) -> Case:
    """Less all that no slip depends on, so that searches can be shared."""
    return Case(wall=case.wall, fill=case.fill, foundation=case.foundation, water=case.water, analysis=case.analysis)


def slope_of(case: Case, actions: Actions) -> Slope:
    """As large as the finite-element model at least, and down to rock or a wall height into the last soil."""
    ground, height = Ground.of(case), case.wall.height
    section, water, (kh, kv, on_strength, on_surcharge, on_strips) = ground.section, ground.water, actions
    base = min(0.0, section.heel[1])
    floors = _floors(case, ground)
    reach, outline = max(case.analysis.reach * height, 3 * (base - floors[-1])), np.array(section.vertices).T
    front, back = outline[0].min(), outline[0].max()
    left, right = min(front - reach, ground.front[0][0] - height), max(back + reach, ground.farthest + 2 * height)

    slabs = dict(_slabs(ground, height))
    bodies = ground.bodies(left - 1, right + 1, min(floors[-1], ground.front[0][1]) - 1)
    zones = {body: _zone(body, slabs.get(body.name, body.material), *on_strength) for body in bodies}
    zones |= _bedding(case, zones)
    levels = [base, *(band.bottom for band in ground.fill), *floors[:-1], *([0.0] if ground.buried_face else [])]
    phreatic, lines = None, []
    if case.water.is_present:
        phreatic = water.phreatic_line(left - 1, right + 1)
        lines = [*pairwise(phreatic), *(((0.0, y), (section.base_width, y)) for y in (water.front, water.behind))]
        levels += [y for y in (water.front, water.behind) if y > floors[-1]]
    (start, top), dam = ground.fill_top, min(section.base_width, ground.fill_top[0]) / 2
    dam = dam if dam > front else front + 1e-3
    factors = on_surcharge, *(on_strips or (on_surcharge if each.live else 1.0 for each in ground.strips))
    laid = zip((ground.surcharge, *ground.strips), factors, strict=True)
    loads = tuple(each._replace(pressure=factor * each.pressure) for each, factor in laid if factor * each.pressure)
    edges, falling = [x for load in loads for x in load[1:3] if x < right], [p for p in ground.front[:-1] if p[0] < dam]
    bends = [x for x, _ in ground.surface] if len(ground.surface) <= _MOST_BENDS else [start]
    beds = (water.front, ground.cover_level), (water.behind, top)
    pushes = [FreeWater(level, max(0.0, level - bed)).load(kh) for level, bed in beds]
    return Slope(
        terrain=Terrain.of(list(zones.values()), lines, water.pressure if phreatic else None),
        surface=np.array([*falling, (dam - 1e-9, ground.cover_level), (dam, top), *ground.surface]).T,
        feet=(left, front - 0.01),
        heads=(back + 0.01, right),
        floors=tuple(floors),
        levels=np.unique(levels),
        corners=np.unique([*outline[0], *bends, *edges, *(x for x, _ in falling)]),
        carried=np.array(_underside(section.vertices)).T,
        base=(0.0, section.base_width),
        kh=kh,
        kv=kv,
        phreatic=np.array(phreatic).T if phreatic else None,
        dam=dam,
        push=(sum(push.outward for push in pushes), sum(push.overturning for push in pushes)),
        loads=loads,
    )


def _zone(body: Body, soil: Material, on_friction: float, on_cohesion: float, on_undrained: float) -> Zone:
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


def _slabs(ground: Ground, height: float) -> Iterator[tuple[str, Material]]:
    """Rock that lies over soil, with the strength that a slip meets in it.

    That is the soil's, and as cohesion the shear that breaks such a slab in bending over one wall height. So a pad adds
    next to nothing, and a thick bed is not passed.
    """
    runs = [list(bands) for _, bands in groupby(ground.strata, lambda band: band.material.phi is None)]
    for rock, (under, *_) in pairwise(runs):
        if rock[0].material.phi is None:
            thickness, soil = min(rock[0].top, ground.section.heel[1], 0.0) - rock[-1].bottom, under.material
            strength = {"phi": soil.phi, "cohesion": soil.cohesion + SLAB_TENSION * thickness / (3 * height)}
            yield from ((band.name, band.material.model_copy(update=strength)) for band in rock)


def _bedding(case: Case, zones: dict[Body, Zone]) -> dict[Body, Zone]:
    """Thin stiff layers under the base, weakened toward the soil below by the square of their thickness.

    The wall breaks through such a crust. At its full strength it would hide the slips that run just under it.
    """
    depth, stress = _CRUST * case.wall.height, case.fill.strata[0].unit_weight * case.wall.height
    *parts, _ = case.foundation.replace(layers=case.foundation.strata, rock_depth=None).down_to(depth)
    *thin, (_, under) = [(body, zone) for body, zone in zones.items() if body.name.startswith("layer")][
        : len(parts) + 1
    ]
    limit = 1.01 * (under.cohesion + stress * under.friction)
    stiff = {
        body: part
        for (body, zone), (_, part) in zip(thin, parts, strict=False)
        if zone.cohesion + stress * zone.friction > limit
    }
    own = (sum(stiff.values()) / depth) ** 2
    return {
        body: zones[body]._replace(
            cohesion=own * zones[body].cohesion + (1 - own) * under.cohesion,
            friction=own * zones[body].friction + (1 - own) * under.friction,
        )
        for body in stiff
    }


def _floors(case: Case, ground: Ground) -> list[float]:
    """The bottom of each layer down to the last soil's, or a wall height into ground that changes no more."""
    strata, height, base = ground.strata, case.wall.height, min(0.0, ground.section.heel[1])
    soils = [number for number, band in enumerate(strata) if band.material.phi is not None]
    floors = [band.bottom for band in strata[: soils[-1] + 1]] if soils else [base]
    if floors[-1] > -math.inf:
        return floors
    last, start = strata[-1], base
    stress = last.material.unit_weight * (height + base - min(last.top, base))
    for band in strata[:-1]:
        ratio = band.material.shear_strength(stress) / last.material.shear_strength(stress)
        if ratio < 0.97 or (ratio > 1.03 and min(band.top, base) - band.bottom > height / 10):
            start = band.bottom
    given = case.foundation.strata[-1].thickness
    deepest = min(start - height, base - case.analysis.depth * height, min(last.top, base) - given if given else base)
    deepest = min(deepest, ground.front[0][1] - height / 2)
    return [*(floor for floor in floors if floor > deepest + 0.01), deepest]
