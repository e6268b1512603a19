"""The wall above a level cut, as a wall of its own with the thrust found again for its height."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from wallquake.analysis.design_check.rigid_body.body import RigidBody
from wallquake.models.errors import NoSolutionError
from wallquake.models.ground import Band, Body, FreeWater, Ground, Strip
from wallquake.models.ground.polygons import Polygon, between, with_corners
from wallquake.models.messages import Message
from wallquake.models.parts.section import Section

_HALVINGS = 3  # of the spacing of the levels, round the worst
_GAIN = 1.002  # by which a level between two others must be worse, to count


def above(body: RigidBody, level: float) -> RigidBody:
    """The front edge of the cut is its origin."""
    ground = body.ground
    piece = next(each for each in between(ground.section.vertices, level, 1e3) if ground.section.top in each)
    feet = [k for k, point in enumerate(piece) if point[1] == level]
    front, back = (pick(feet, key=lambda k: piece[k][0]) for pick in (min, max))
    corners = piece[front:] + piece[:front]
    corners = corners[:1] + corners[(back - front) % len(piece) :]
    if len(piece) - len(corners) != len(feet) - 2:
        raise NoSolutionError(Message("hand.cut_twice", level=level))
    x0 = corners[0][0]

    def moved(path: Polygon) -> Polygon:
        return tuple((round(x - x0, 9), round(y - level, 9)) for x, y in path)

    def shifted(strip: Strip) -> Strip:
        return strip._replace(start=strip.start - x0, end=strip.end - x0)

    def shallower(free: FreeWater) -> FreeWater:
        depth = max(0.0, min(free.depth, free.surface - level))
        return FreeWater(free.surface - level, depth, free.depth - depth)

    section, filled, water = Section(moved(corners), 0.0), ground.fill_top[1] > level + 1e-3, ground.water
    wetted = with_corners(ground.back, [level])
    start = max((k for k, point in enumerate(wetted) if point[1] <= level), default=0)
    bands = [band for band in ground.fill if band.top > level + 1e-6]
    upper = Ground(
        section,
        Body("wall", ground.wall.material, section.vertices),
        back=moved(wetted[start:]) if filled else (section.heel,),
        buried_face=(),
        surface=moved(ground.surface) if filled else (section.heel,),
        fill=tuple(Band(*band[:2], band.top - level, max(band.bottom - level, 0.0)) for band in bands),
        strata=(),
        water=replace(
            water,
            section=section,
            behind=max(water.behind - level, 0.0),
            front=max(water.front - level, 0.0),
            free_behind=shallower(water.free_behind),
            free_in_front=shallower(water.free_in_front),
        ),
        front=((0.0, 0.0),),
        surcharge=shifted(ground.surcharge),
        strips=tuple(map(shifted, ground.strips)),
    )
    sheltered = body.has_heel and level > min(y for _, y in body.pockets[-1]) - 1e-6 if body.pockets else False
    return RigidBody.on(body.case, upper, sheltered)


def worst_level(levels: list[float], usage: Callable[[float], float]) -> float:
    """The worst of these rising levels, or one beside it."""
    best = max(levels, key=usage)
    gaps = [high - low for low, high in pairwise(levels) if best in (low, high)]
    step = max(gaps, default=0.0)
    for _ in range(_HALVINGS):
        step /= 2
        near = [level for level in (round(best - step, 3), round(best + step, 3)) if levels[0] < level < levels[-1]]
        best = max([best, *(level for level in near if usage(level) > _GAIN * usage(best))], key=usage)
    return best
