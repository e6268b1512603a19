"""N, V and M over the height of the wall, and where a reinforced one needs them."""

from collections.abc import Iterator, Sequence

from wallquake.analysis.design_check.checks.section import write_moment
from wallquake.analysis.design_check.definition import Trial
from wallquake.analysis.design_check.rigid_body.footing import Working
from wallquake.analysis.design_check.strength.slabs import Root, roots, slab_forces
from wallquake.models.errors import NoSolutionError
from wallquake.models.results.design_check import DesignForces
from wallquake.models.results.sections import LEVELS

Titled = tuple[str, Trial, str]  # with its situation and its load case's name


def over_height(trials: Sequence[Titled]) -> Iterator[DesignForces]:
    """For each situation and level, under the load case of the largest moment."""
    levels = trials[0][1].case.wall.section.levels(LEVELS) if trials else []
    for level in levels:
        yield from _largest([found for each in trials if (found := _on_cut(*each, level, "wall"))], "moment")


def for_reinforcement(trials: Sequence[Titled]) -> Iterator[DesignForces]:
    """Under the load case of the largest moment, and that of the largest shear if it is another."""
    if not trials:
        return
    section = trials[0][1].case.wall.section
    cuts = [[found for each in trials if (found := _on_cut(*each, level, "stem"))] for level in section.kinks]
    places = [max(cuts, key=lambda cut: max((abs(each.moment) / each.depth_m**2 for each in cut), default=0.0))]
    for place, side in (("toe", -1), ("heel", 1)):
        for root in roots(section, side):
            places.append([found for each in trials if (found := _on_slab(*each, root, place))])
    for forces in places:
        yield from dict.fromkeys(each for key in ("moment", "shear") for each in _largest(forces, key))


def _largest(found: list[DesignForces], key: str) -> Iterator[DesignForces]:
    for situation in dict.fromkeys(each.situation for each in found):
        yield max((each for each in found if each.situation == situation), key=lambda each: abs(getattr(each, key)))


def _on_cut(situation: str, trial: Trial, name: str, level: float, place: str) -> DesignForces | None:
    try:
        write_moment(sheet := Working(trial.above(level), trial.base))
    except NoSolutionError:
        return None
    forces, given = (sheet["B"], sheet["N"], sheet["T"], sheet["M"]), sheet.loads.load_case(situation, name, level)
    return DesignForces(situation, place, level, *forces, given, tuple(sheet.steps))


def _on_slab(situation: str, trial: Trial, name: str, root: Root, place: str) -> DesignForces | None:
    try:
        sheet = slab_forces(trial.loads, trial.base, root)
    except NoSolutionError:
        return None
    if "M_s" not in sheet:
        return None
    forces, given = (sheet["h_s"], 0.0, sheet["V_s"], sheet["M_s"]), trial.loads.load_case(situation, name)
    return DesignForces(situation, place, root.y, *forces, given, tuple(sheet.steps))
