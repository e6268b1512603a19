"""Signs that what was read is not an earthquake, or not the one that the header describes."""

from collections.abc import Iterator

import numpy as np

from wallquake.models.earthquake.records.channel import Channel
from wallquake.models.messages import Message
from wallquake.models.value import Floats

_SPIKE = 3.0  # times the largest of all later samples


def one_signed(values: Floats) -> bool:
    return bool(values.min() >= 0 or values.max() <= 0)


def has_peak(values: Floats, stated: float) -> bool:
    """Whether the samples have the peak that a header states, as far as it is written out."""
    rounding = 0.5 * 10 ** -min(3, len(f"{stated:.6f}".rstrip("0").partition(".")[2]) + 1)
    return bool(abs(np.abs(values).max() - abs(stated)) <= 0.01 * abs(stated) + rounding)


def misgivings(channel: Channel, dt: float) -> Iterator[Message]:
    values, size = channel.values, np.abs(channel.values)
    if channel.peak and not has_peak(values, channel.peak):
        yield Message("record.peak_differs", stated=abs(channel.peak), found=size.max())
    if one_signed(values):
        yield Message("record.one_sign")
    if channel.times is None and len(values) > 10 and values[-1] == len(values) - 1 > _SPIKE * size[-9:-1].max():
        yield Message("record.ends_with_count", value=values[-1])
    start = 3 if len(size) > 30 else 1
    step_first = channel.times is None and values[0] == dt and size[0] > _SPIKE * size[1:10].max()
    if size[:start].max() > _SPIKE * size[start:].max() and len(size) > 10 or step_first:
        yield Message("record.spike", value=values[size[:start].argmax()])
