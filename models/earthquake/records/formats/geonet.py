"""GeoNet V1A and V2A: for each component a text header, ten lines of numbers, then its blocks in fields of 8."""

import math
from collections.abc import Sequence

from wallquake.models.earthquake.records.channel import (
    Channel,
    Line,
    block,
    find,
    from_data,
    sections,
    stated,
    stated_number,
)
from wallquake.models.earthquake.units import unit_named
from wallquake.models.messages import Message

NAME = "GeoNet"
_START, _PEAK = r"^\s*(un)?corrected accelerogram", r"^\s*Acceleration:\s+peak"
_HEADER_LINES, _PER_LINE = 10, 10


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(lines[:3], _START) and find(lines[:20], _PEAK))


def read(lines: Sequence[Line]) -> list[Channel]:
    return [_channel(section) for section in sections(lines, _START)]


def _channel(lines: Sequence[Line]) -> Channel:
    header, rest = from_data(lines)
    count, unit = stated_number(header, "Number of points"), stated(header, rf"{_PEAK}\s*\S+\s+(\S+)")
    if not count or not unit:
        raise ValueError(Message("record.geonet_header", line=lines[0].number))
    data, rows = rest[_HEADER_LINES:], math.ceil(count / _PER_LINE)
    values, warnings = block(data[:rows], count, 8)
    if len(data) not in (rows, 3 * rows):  # nothing marks where acceleration ends and velocity begins
        raise ValueError(Message("record.geonet_truncated", line=lines[-1].number))
    values = values * (stated_number(header, "Raw readings in units of") or 1)
    dt, label = stated_number(header, "data at|at intervals of"), stated(header, r"^\s*Component\s+(\S+)") or ""
    return Channel(values, unit_named(unit), dt, label=label, peak=stated_number(header, _PEAK), warnings=warnings)
