"""Volume 1, uncorrected, as BHRC, USC, CSMIP and RENADIC write it: text, 100 integers, 50 reals, then the samples."""

import re
from collections.abc import Sequence

from wallquake.models.earthquake.records.channel import (
    NUMBER,
    Channel,
    Line,
    block,
    counted,
    field_width,
    find,
    numbers,
    sections,
    stated,
    stated_number,
)
from wallquake.models.earthquake.units import unit_named
from wallquake.models.messages import Message

NAME = "Volume 1"
_START = r"^\W*(VOL1DS FILE|(FILE\s+\d+ OF )?UNCORRECTED ACCELEROGRAM DATA)"
_INTEGER_LINES, _REAL_LINES = 7, 7


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(lines[:10], _START))


def read(lines: Sequence[Line]) -> list[Channel]:
    return [_channel(section) for section in sections(lines, _START)]


def _channel(lines: Sequence[Line]) -> Channel:
    start = next((i for i, line in enumerate(lines[:30]) if re.fullmatch(r"[-\d\s]{60,}", line.text)), 0)
    header, reals = lines[:start], lines[start + _INTEGER_LINES :][:_REAL_LINES]
    data = lines[start + _INTEGER_LINES + _REAL_LINES :]
    count, unit = stated_number(header, r"NO\. OF POINTS"), stated(header, r"^\s*UNITS\b.*?\b(?:AND|IS)\s+([^\s.]+)")
    if not (count and unit and data):
        raise ValueError(Message("record.v1_incomplete", line=lines[0].number))
    label = stated(header, r"^\s*(?:COMP\b|CHAN\s*\d+\s*:)\s*(\S+(?: DEG\b)?)") or ""
    if announced := find(data[:1], r"\bpoints\b"):
        rate = stated(data[:1], rf"({NUMBER}) pts/sec")
        dt = 1 / float(rate) if rate and float(rate) else stated_number(data[:1], "SPACED AT")
        values, warnings = block(data[1:], count, field_width(announced[0].text, 9))
    elif find(header[:1], "VOL1DS"):
        bhrc_rate = (numbers(reals[1]) or [0])[0]
        dt = 1 / bhrc_rate if bhrc_rate else None
        values, warnings = block(data, count, 13)
        return Channel(values, unit_named(unit), dt, label=label, format="BHRC V1", warnings=warnings)
    else:
        pairs = block(data, None, 7)[0]
        pairs = pairs[: len(pairs) // 2 * 2].reshape(-1, 2)
        values, warnings = counted(pairs[:, 1], count, data[-1].number)
        return Channel(values, unit_named(unit), times=pairs[: len(values), 0], label=label, warnings=warnings)
    return Channel(values, unit_named(unit), dt, label=label, warnings=warnings)
