"""Newmark's (1965) rigid block, which slides one way."""

import math

import numpy as np

from wallquake.models.errors import InputError
from wallquake.models.messages import Message
from wallquake.models.value import GRAVITY, Floats

_FINEST_STEP = 0.001  # s; starts and stops fall between a record's samples


def block_movement(acceleration: Floats, dt: float, ky: float) -> tuple[Floats, Floats]:
    """Time and slide in m, for accelerations in g. The block starts when they exceed +ky, and slides on to a stop."""
    if not 0 < ky < math.inf:
        raise InputError(Message("hand.bad_ky", ky=ky))
    parts = math.ceil(dt / _FINEST_STEP)
    time = np.arange((len(acceleration) - 1) * parts + 1) * dt / parts
    excess = GRAVITY * (np.interp(time, time[::parts], acceleration) - ky)
    unchecked = np.concatenate([[0], np.cumsum(excess[1:] + excess[:-1]) * dt / parts / 2])
    velocity = unchecked - np.minimum.accumulate(unchecked)  # it never slides back
    slide = np.concatenate([[0], np.cumsum(velocity[1:] + velocity[:-1]) * dt / parts / 2])
    stopping = velocity[-1] / (GRAVITY * ky)
    return np.append(time, time[-1] + stopping), np.append(slide, slide[-1] + velocity[-1] * stopping / 2)


def newmark_displacement(acceleration: Floats, dt: float, ky: float) -> float:
    """The final slide in m. Negate the accelerations for the other polarity."""
    return float(block_movement(np.asarray(acceleration, dtype=float), dt, ky)[1][-1])
