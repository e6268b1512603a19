"""Signs that what was read is not an earthquake, or not the one that the header describes."""

from collections.abc import Iterator

import numpy as np

from wallquake.models.earthquake.records.channel import Channel
from wallquake.models.value import Floats

_SPIKE = 3.0  # times the largest of all later samples


def one_signed(values: Floats) -> bool:
    return bool(values.min() >= 0 or values.max() <= 0)


def has_peak(values: Floats, stated: float) -> bool:
    """Whether the samples have the peak that a header states, as far as it is written out."""
    rounding = 0.5 * 10 ** -min(3, len(f"{stated:.6f}".rstrip("0").partition(".")[2]) + 1)
    return bool(abs(np.abs(values).max() - abs(stated)) <= 0.01 * abs(stated) + rounding)


def misgivings(channel: Channel, dt: float) -> Iterator[str]:
    values, size = channel.values, np.abs(channel.values)
    if channel.peak and not has_peak(values, channel.peak):
        yield (
            f"the header gives a peak of {abs(channel.peak):g}, but the samples have {size.max():g}; check the file's "
            "scale and unit"
        )
    if one_signed(values):
        yield (
            "the samples all have one sign, unlike an earthquake's; check that they are not a spectrum, an envelope or "
            "another quantity, and that zero is where it should be"
        )
    if channel.times is None and len(values) > 10 and values[-1] == len(values) - 1 > _SPIKE * size[-9:-1].max():
        yield f"the last sample, {values[-1]:g}, looks like a count of the others; if it is one, remove it"
    start = 3 if len(size) > 30 else 1
    step_first = channel.times is None and values[0] == dt and size[0] > _SPIKE * size[1:10].max()
    if size[:start].max() > _SPIKE * size[start:].max() and len(size) > 10 or step_first:
        yield (
            f"a lone spike of {values[size[:start].argmax()]:g} stands at the start, unlike in an earthquake; if it is "
            "a count, a step or a title, leave it out with --skip-rows"
        )
