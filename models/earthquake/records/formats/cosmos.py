"""COSMOS 1.20: for each channel text, integer and real headers, comments and samples, each announced by a line."""

from collections.abc import Sequence

import numpy as np

from wallquake.models.earthquake.records.channel import (
    NUMBER,
    Channel,
    Direction,
    Line,
    after,
    block,
    field_width,
    find,
    holds,
    number,
    require_acceleration,
    sections,
    stated,
)
from wallquake.models.earthquake.units import unit_named
from wallquake.models.messages import Message
from wallquake.models.value import Floats

NAME = "COSMOS"
_START = r"\(Format v\d+\.\d+ with +\d+ text lines\)"
_AZIMUTH = 53  # integer header 54
_VERTICAL_CODES: dict[float, Direction] = {400: "up", 401: "down", 402: "up"}
_STEP_MS, _PEAK = 61, 63  # real headers 62 and 64


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(lines[:10], _START))


def read(lines: Sequence[Line]) -> list[Channel]:
    parts = sections(lines, _START)
    accelerations = [part for part in parts if "acc" in part[0].text.lower()]
    if "spectr" in parts[0][0].text.lower():
        raise holds(parts[0][0], "a spectrum")
    if not accelerations:
        require_acceleration(parts[0][0])
    return [_channel(part) for part in accelerations or parts]


def _channel(lines: Sequence[Line]) -> Channel:
    null = number(stated(lines[:30], rf"unknown/unspecified\W*?\s({NUMBER})") or "-999")
    integers, reals = _header(lines, "Integer", null), _header(lines, "Real", null)
    found = find(lines, r"^\s*(\d+)\s.*\bpts\b.*units\s*=\s*([^(,]+)")
    if not found:
        raise ValueError(Message("record.cosmos_no_samples", line=lines[-1].number))
    if "count" not in found[1][2]:
        require_acceleration(found[0])
    try:
        unit = unit_named(found[1][2].strip())
    except ValueError:
        raise ValueError(Message("record.cosmos_raw", line=found[0].number, unit=found[1][2])) from None
    values, warnings = block(after(lines, found[0]), int(found[1][1]), field_width(found[0].text))
    if (values == null).any():
        raise ValueError(Message("record.cosmos_gap", sample=(values == null).argmax() + 1))
    code = stated(lines[:200], r"<SCNL>\w*\.(\w+)") or stated(lines[-3:], r"End-of-data for Chan\s*(\S+)") or ""
    label = f"{stated(lines[:13], r'Sta Chan[^:]*:([^(]*)') or ''} {code}".strip()
    way = _VERTICAL_CODES.get(integers[_AZIMUTH])
    label = label or f"{integers[_AZIMUTH]:.0f} deg" * (0 <= float(integers[_AZIMUTH]) <= 360)
    dt, peak = (None if np.isnan(value) else float(value) for value in (reals[_STEP_MS] / 1000, reals[_PEAK]))
    return Channel(values, unit, dt, None, label, way, peak, warnings=warnings)


def _header(lines: Sequence[Line], kind: str, null: float) -> Floats:
    """A hundred values, NaN where the file has none."""
    found = find(lines, rf"^\s*(\d+)\s+{kind}.header values")
    if not found:
        raise ValueError(Message("record.cosmos_no_header", line=lines[0].number, kind=kind.lower()))
    values = block(after(lines, found[0]), int(found[1][1]), field_width(found[0].text))[0][:100]
    return np.pad(np.where(values == null, np.nan, values), (0, 100 - len(values)), constant_values=np.nan)
