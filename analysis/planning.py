"""What can be told of a case before it is solved."""

import math
from collections.abc import Iterator

import numpy as np

from wallquake.models.case import Case
from wallquake.models.earthquake.ground_motion import GroundMotion
from wallquake.models.earthquake.signal import resample
from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.parts.wall_material import STRENGTH_KEYS
from wallquake.models.value import Floats

MAX_STEPS = 2_000_000
UNRESOLVED_SHARE = 0.15  # of the motion's Arias intensity
STEPS_PER_PERIOD = 10
WIDTHS = (1, 4, 8)  # the numbers of motions that the native engine steps at once
COMPILING = "compiling"  # the stage of progress that a first use goes through


def model_key(case: Case) -> str:
    """Equal for cases that differ only in what comes after gravity, and so can share one `prepare`."""
    unshared = {
        "name": True,
        "motion": True,
        "criteria": True,
        "code": True,
        "project": True,
        "wall": {"reinforced": True, "material": {"grade", *STRENGTH_KEYS}},
        "foundation": {"name", "allowable_pressure", "static_pressure", "allowable_eccentricity"},
        "analysis": {"frames", "max_rest"},
    }
    return case.model_dump_json(exclude=unshared)  # type: ignore[arg-type]


def width_for(motions: int) -> int:
    return min(width for width in WIDTHS if width >= motions)


def check_steps(case: Case, duration: float) -> None:
    steps = (duration + case.analysis.max_rest) / case.solver_step
    if steps > MAX_STEPS:
        raise InputError(
            Message("solve.too_many_steps", time_step=case.analysis.time_step, steps=steps, most=MAX_STEPS)
        )


def at_solver_steps(motion: GroundMotion, dt: float) -> Floats:
    """Horizontal and vertical acceleration in g, from time 0."""
    ground = np.zeros((max(1, math.floor(motion.duration / dt + 1e-6)) + 1, 2))
    for axis, component in enumerate((motion.horizontal, motion.vertical)):
        if component is not None:
            values = resample(component, motion.dt, dt)[: len(ground)]
            ground[: len(values), axis] = values
    return ground


def share_above(motion: GroundMotion, frequency: float) -> float:
    """Of the motion's energy; 0 unless it is enough to warn of."""
    power = np.abs(np.fft.rfft(motion.horizontal)) ** 2
    above = power[np.fft.rfftfreq(len(motion.horizontal), motion.dt) > frequency].sum()
    return float(above / power.sum()) if above > UNRESOLVED_SHARE * power.sum() else 0.0


def step_cautions(motion: GroundMotion, dt: float) -> Iterator[Message]:
    if share := share_above(motion, limit := 1 / (STEPS_PER_PERIOD * dt)):
        yield Message("solve.step_too_long", share=share, limit=limit)
