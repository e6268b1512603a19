"""The slips that carry a wall away with its ground."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from wallquake.analysis.closed_form.slope.critical import Effort, critical_circle, critical_polyline, is_driven
from wallquake.analysis.closed_form.slope.ground_model import Actions, site_of, slope_of
from wallquake.analysis.closed_form.slope.slicing import Slope
from wallquake.models.case import Case
from wallquake.models.errors import InputError, NoSolutionError
from wallquake.models.ground.layout import FRONT_SLOPE_WIDTH
from wallquake.models.messages import Message
from wallquake.models.results.slip_surface import GlobalStability, Slip

_ONLY_CIRCLES = Message("slip.only_circles")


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

    The partial factors divide tan phi, the cohesion, and the cohesion where phi is 0, and multiply live loads.
    """
    if not (0 <= kh < math.inf and abs(kv) < 1 and min(on_friction, on_cohesion, on_undrained) > 0 <= on_surcharge):
        raise InputError(Message("slip.bad_factors"))
    return slips_under_wall(case, Actions(kh, kv, (on_friction, on_cohesion, on_undrained), on_surcharge))


def slips_under_wall(case: Case, actions: Actions) -> GlobalStability:
    if not case.foundation.has_soil:
        return GlobalStability(note="The wall stands on rock, through which no slip is sought.")
    return _searched(site_of(case), actions)


@lru_cache(maxsize=256)
def _searched(case: Case, actions: Actions) -> GlobalStability:
    slope = slope_of(case, actions)
    slips = critical_circle(slope, Effort()), critical_polyline(slope, Effort())
    if (worst := GlobalStability(*slips).critical) is None:
        if not is_driven(slope, Effort()):
            return GlobalStability(note="Nothing drives a slip outward under the wall.")
        raise NoSolutionError(Message("slip.no_equilibrium"))
    return GlobalStability(*slips, warnings=(*_doubts(case, slope, worst), *[_ONLY_CIRCLES] * (slips[1] is None)))


def _doubts(case: Case, slope: Slope, worst: Slip) -> Iterator[Message]:
    x, y = np.array(worst.points).T
    if x[0] < slope.feet[0] + 0.1 or x[-1] > slope.heads[1] - 0.1:
        yield Message("slip.longest", length=x[-1] - x[0])
    if case.foundation.front_slope and not case.foundation.front_slope_width and x[0] < slope.surface[0, 0] + 0.1:
        yield Message("slip.foot_of_slope", width=FRONT_SLOPE_WIDTH * case.wall.height)
    if case.foundation.ends_in_soil and y.min() < slope.floors[-1] + 0.1:
        yield Message("slip.deepest", depth=-y.min())
