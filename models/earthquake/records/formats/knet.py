"""K-NET and KiK-net: 17 header lines, then counts about an offset."""

from collections.abc import Sequence

from wallquake.models.earthquake.records.channel import (
    NUMBER,
    Channel,
    Line,
    block,
    counted,
    find,
    from_data,
    number,
    stated,
    stated_number,
)
from wallquake.models.earthquake.units import unit_named
from wallquake.models.messages import Message

NAME = "K-NET/KiK-net"
_RATE = r"Sampling Freq\s*\(Hz\)"
_SENSORS = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True))  # as KiK-net numbers them


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(lines[:40], _RATE) and find(lines[:40], r"Scale Factor|Origin Time"))


def read(lines: Sequence[Line]) -> list[Channel]:
    header, data = from_data(lines)
    scale = find(header, rf"Scale Factor\s*({NUMBER})\s*\((.+?)\)\s*/\s*({NUMBER})")
    rate, duration = stated_number(header, _RATE), stated_number(header, r"Duration Time\s*\(s\)")
    if not scale or not number(scale[1][3]) or not rate:
        raise ValueError(Message("record.knet_header"))
    counts = block(data, None, 9)[0]
    warnings: tuple[Message, ...] = ()
    if duration and len(counts) != round(duration * rate):
        counted(counts, (duration - 1) * rate + 1, lines[-1].number)  # the duration is in whole seconds
        warnings = (Message("record.knet_duration", count=duration * rate, found=len(counts)),)
    values = (counts - counts.sum() / max(1, len(counts))) * number(scale[1][1]) / number(scale[1][3])
    label = stated(header, r"^\s*Dir\.\s*(\S+)") or ""
    if label in _SENSORS:
        label = f"{label} ({_SENSORS[label]}) {'borehole' if _SENSORS[label].endswith('1') else 'surface'}"
    peak = stated_number(header, r"Max\. Acc\. \(gal\)")
    unit, within = unit_named(scale[1][2]), label.endswith("borehole")
    return [Channel(values, unit, 1 / rate, label=label, peak=peak, within=within, warnings=warnings)]
