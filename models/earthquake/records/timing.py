"""A channel's times, stated step and --dt, to evenly spaced samples."""

import math

import numpy as np

from wallquake.models.earthquake.records.channel import Channel, check_size
from wallquake.models.messages import Message
from wallquake.models.value import Floats

SHORTEST_STEP, LONGEST_STEP = 1e-5, 0.25


def evenly(channel: Channel, flag: float | None) -> tuple[Floats, float, list[Message]]:
    """The samples, their step, and warnings."""
    values, times, step, notes = channel.values, channel.times, channel.dt, list[Message]()
    if times is not None:
        if (expected := step or flag) and math.isclose(np.median(np.diff(times)), 1000 * expected, rel_tol=0.3):
            times = times / 1000  # in ms, though nothing else says so
        if (step := even_step(times, channel.dt or flag)) is None:
            values, step, notes = _resampled(values, times)
        elif channel.dt and not math.isclose(channel.dt, step, rel_tol=0.01):
            raise ValueError(Message("record.steps_contradict", dt=channel.dt, step=step))
    if step is None:
        step = flag
    elif flag is not None and not math.isclose(flag, step, rel_tol=0.002):
        raise ValueError(Message("record.dt_contradicts", dt=flag, step=step))
    if step is None or not SHORTEST_STEP <= step <= LONGEST_STEP:
        cure = Message("record.give_seconds") if times is None else Message("record.times_in_ms")
        raise ValueError(Message("record.step_range", step=step, least=SHORTEST_STEP, most=LONGEST_STEP, cure=cure))
    return values, float(step), notes


def even_step(times: Floats, expected: float | None = None) -> float | None:
    """The step of times that are even but for their rounding; else None."""
    elapsed, counts = times - times[0], np.arange(len(times))
    if len(times) < 2 or not 0 < elapsed[-1] < 1e100:
        return None
    mean = float(f"{elapsed[-1] / counts[-1]:.10g}")
    if np.abs(elapsed - mean * counts).max() <= 0.02 * mean:
        return mean
    slack, gaps = _rounding(times), np.diff(times)
    steps = [expected] if expected and math.isclose(expected, mean, abs_tol=2 * slack.max() / counts[-1]) else []
    # Rounding as coarse as the step itself looks like a lost or a doubled row, unless it recurs all along.
    if gaps.min() > 0 and (slack.max() < 0.3 * mean or np.mean(gaps > 1.5 * gaps.min()) > 0.1):
        least, most = ((elapsed[1:] + sign * (slack[1:] + slack[0])) / counts[1:] for sign in (-1, 1))
        for fitted in (float(np.polyfit(counts, elapsed, 1)[0]), (least.max() + most.min()) / 2):
            steps += [1 / max(1, round(1 / fitted)), *(float(f"{fitted:.{digits}g}") for digits in range(1, 11))]
    for step in steps:
        error = elapsed - step * counts
        if (error - slack).max() <= (error + slack).min() + 1e-6 * step:
            return step
    return None


def _rounding(times: Floats) -> Floats:
    """Half a unit of each time's last digit, whether they are written to some decimals or some significant digits."""

    def half_unit(first_digit: Floats) -> Floats:
        units = (first_digit / 10**digits for digits in range(9))
        fits = (unit for unit in units if np.abs(times / unit - np.round(times / unit)).max() < 1e-3)
        return next(fits, 0 * times) / 2

    magnitude = 10 ** np.floor(np.log10(np.maximum(np.abs(times), 1e-9)))
    return np.maximum(half_unit(np.ones(len(times))), half_unit(magnitude))


def _resampled(values: Floats, times: Floats) -> tuple[Floats, float, list[Message]]:
    gaps = np.diff(times)
    if not (gaps >= 0).all() or np.mean(gaps == 0) > 0.05:  # digitised film repeats a few rounded times
        raise ValueError(Message("record.times_fall"))
    step = float(f"{np.median(gaps):.4g}")
    check_size(count := math.floor((times[-1] - times[0]) / step + 1e-6) + 1)
    first = np.concatenate([[True], gaps > 0])
    even = np.interp(times[0] + step * np.arange(count), times[first], values[first])
    return even, step, [Message("record.resampled", least=gaps.min(), most=gaps.max(), step=step)]
