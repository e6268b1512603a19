"""CSMIP V2 and USC Volume II: for each channel a header, then blocks of acceleration, velocity and displacement."""

from collections.abc import Sequence

from wallquake.models.earthquake.records.channel import (
    Channel,
    Line,
    after,
    block,
    field_width,
    find,
    holds,
    sections,
    stated,
    stated_number,
)
from wallquake.models.earthquake.units import units_in
from wallquake.models.messages import Message

NAME = "CSMIP V2"
_START = r"^\s*CORRECTED ACCELEROGRAM"


def recognises(lines: Sequence[Line]) -> bool:
    return bool(find(lines[:10], _START))


def read(lines: Sequence[Line]) -> list[Channel]:
    if spectra := find(lines[:2], r"^\s*RESPONSE .*SPECTRA"):
        raise holds(spectra[0], "spectra")
    return [_channel(section) for section in sections(lines, _START)]


def _channel(lines: Sequence[Line]) -> Channel:
    found = find(lines, r"^\s*(\d+)\s+POINTS OF ACC(?:EL(?:ERATION)?)? DATA")
    if not found:
        raise ValueError(Message("record.csmip_no_block", line=lines[0].number))
    start, header = found[0], lines[: lines.index(found[0])]
    values, warnings = block(after(lines, start), int(found[1][1]), field_width(start.text, 10))
    label = stated(header, r"CHAN\s*\d+\s*:\s*(\S+(?: DEG\b)?)") or stated(header, r"^\s*COMP\s+(\S+)") or ""
    unit, dt = next(iter(units_in(start.text)), "cm/s2"), stated_number([start], "SPACED AT")
    peak = stated_number(header, "PEAK ACCELERATION")
    name = "USC Volume II" if find(header, r"STATION USC") else NAME
    return Channel(values, unit, dt, label=label, peak=peak, format=name, warnings=warnings)
