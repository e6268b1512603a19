"""What an engineer should know about the ground of a case, and the methods cannot show."""

from collections.abc import Iterator

from wallquake.models.case import Case, region_label
from wallquake.models.ground.layout import Ground
from wallquake.models.ground.polygons import SNAP
from wallquake.models.messages import Message

LIQUEFIES_WITHIN = 20.0  # m of the foundation's surface


def ground_cautions(case: Case) -> Iterator[Message]:
    ground, given = Ground.of(case), [layer.thickness for layer in case.fill.layers]
    if given and given[-1] and abs((total := sum(filter(None, given))) - ground.fill_height) > SNAP:
        yield Message("ground.layers_differ", total=total, fill_height=ground.fill_height)
    level = max(ground.water.behind, ground.water.front)
    wet = [band for band in ground.submerged if min(band.top, level) > ground.section.heel[1] - LIQUEFIES_WITHIN]
    if loose := [band.name for band in wet if band.material.may_liquefy]:
        yield Message("ground.may_liquefy", names=[*map(region_label, loose)])
    if unstated := [b.name for b in wet if b.name.startswith("fill") and b.material.saturated_density is None]:
        yield Message("ground.no_saturated_density", names=[*map(region_label, unstated)])
    if min(y for _, y in ground.surface) < min(ground.fill_top[1], ground.water.behind) - SNAP:
        yield Message("ground.fill_submerged")
    if ground.water.front > max(ground.water.behind, 0) + SNAP:
        yield Message("ground.water_higher_in_front")
    if ground.cover_level > ground.fill_top[1]:
        yield Message("ground.higher_in_front")
