"""The water's forces on the wall through a history. They stand beside the soil's, which are effective."""

import numpy as np

from wallquake.models.ground import Ground
from wallquake.models.results.history import History
from wallquake.models.value import GRAVITY, Floats


def hydrodynamic(history: History) -> tuple[Floats, Floats]:
    """The outward force of free water at every step, and its moment about the toe: the inertia of its added mass."""
    ground, series = Ground.of(history.case), history.series
    turning = np.pad(np.diff(series.tilt, 2), 1) / (series.time[1] - series.time[0]) ** 2
    force, moment = np.zeros((2, len(series.time)))
    for free in (ground.water.free_behind, ground.water.free_in_front):
        if free.depth:
            acceleration = GRAVITY * series.wall_acceleration - turning * (free.centre - ground.section.centroid[1])
            force += free.mass * acceleration
            moment += free.mass * acceleration * free.centre
    return force, moment


def water_loads(history: History) -> tuple[Floats, float, Floats, float]:
    """All that water does to the wall at every step, in the order of a Load's fields. Uplift lessens the weight."""
    still, (force, moment) = Ground.of(history.case).water.hydrostatic, hydrodynamic(history)
    return still.outward + force, still.downward, still.overturning + moment, still.restoring


def water_measures(history: History, step: int) -> dict[str, float]:
    """The fields of Measures that tell of water; all 0 on a dry site."""
    water = Ground.of(history.case).water
    return {
        "water_behind_kn_m": water.on_back.outward,
        "water_in_front_kn_m": 0.0 - water.on_face.outward,
        "uplift_kn_m": water.on_base.magnitude,
        "hydrodynamic_kn_m": float(hydrodynamic(history)[0][step]),
    }
