"""How much of the ground the model takes in."""

from wallquake.models.case import Case
from wallquake.models.ground import Body, Ground


def model_bodies(case: Case, ground: Ground) -> list[Body]:
    section, settings = ground.section, case.analysis
    height, heel = section.height, section.heel
    foot, floor = ground.front[0]
    left = min(-settings.reach * height, min(x for x, _ in section.vertices) - height, foot - 2 * height * (foot < 0))
    right = max(heel[0] + settings.reach * height, ground.farthest + 2 * height)
    start = min(heel[1], 0.0)
    last = min(ground.strata[-1].top, start) - (case.foundation.strata[-1].thickness or case.wall.height / 4)
    return ground.bodies(
        left, right, min(last, start - settings.depth * case.wall.height, floor - case.wall.height * (floor < 0))
    )
