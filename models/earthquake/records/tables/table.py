"""A table to channels: its numbers, joined with what its header says of them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wallquake.models.earthquake.records.channel import (
    MAX_SAMPLES,
    Channel,
    Hints,
    Line,
    NotARecordError,
    check_size,
    counted,
    find,
    holds,
    stated,
)
from wallquake.models.earthquake.records.components import VERTICAL, direction, pointing
from wallquake.models.earthquake.records.plausibility import one_signed
from wallquake.models.earthquake.records.quantities import ACCELERATION, SPECTRUM
from wallquake.models.earthquake.records.tables import patterns
from wallquake.models.earthquake.records.tables.columns import check_times
from wallquake.models.earthquake.records.tables.grid import Grid, parse
from wallquake.models.earthquake.records.tables.header import Header
from wallquake.models.earthquake.records.tables.layouts import channels_of
from wallquake.models.earthquake.records.tables.leading_rows import without_lead
from wallquake.models.earthquake.records.tables.sections import sections_of
from wallquake.models.earthquake.records.tables.titles import role
from wallquake.models.earthquake.records.timing import even_step
from wallquake.models.messages import Message, listed, message_of

# Formats that are tables with a header in plain words, each by a line that only it has.
_NAMED = {
    "SLAMMER": r"^\W*# *Time Series:",
    "Taiwan CWB": r"^#\s*DataSequence",
    "AFAD": r"STRONG GROUND MOTION RECORDS OF T",
    "JMA": r"^\s*SITE CODE\s*=",
    "ITACA (older)": r"^Station Code / Name",
    "SHAKE": r"Total No\. of Points",
    "CSMNC": r"(采样|数据)点数",
}
_IN_G = ("SLAMMER", "DEEPSOIL")
_BOREHOLE = r"bore.?hole|down.?hole|井下|地中"
_BOREHOLE_SENSOR = rf"(sensor|location|position|测点|位置)\W*({_BOREHOLE})|({_BOREHOLE})\W*(sensor|record|motion|记录)"
_POSITIVE_DOWN = r"positive\W*(is\W*)?down|down\w*\W*(is\W*)?positive|向下为正"
_MOST_SECTIONS = 200


def read(lines: Sequence[Line], hints: Hints) -> list[Channel]:
    _refuse_long(lines, hints)
    try:
        channels = _read(lines, hints)
    except ValueError as error:
        if _is_prose(lines):
            raise NotARecordError(message_of(error)) from None
        raise
    if _is_prose(lines) and all(each.times is None and one_signed(each.values) for each in channels):
        raise NotARecordError(Message("table.prose"))
    return channels


def _is_prose(lines: Sequence[Line]) -> bool:
    """Whether even its last lines have more letters than digits, as a read-me or a list of records has."""
    text = "".join(line.text[:200] for line in lines[len(lines) // 2 :][-100:])
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))


def _refuse_long(lines: Sequence[Line], hints: Hints) -> None:
    """By the samples that a slice holds, before the whole is parsed."""
    if (size := sum(len(line.text) for line in lines)) < 4 * MAX_SAMPLES:
        return
    part, samples = lines[len(lines) // 2 :][:2000], 0
    if len(part[0].text) > 10**4:
        part = [Line(1, re.sub(r"[^\s,;]{0,40}$", "", part[0].text[: 10**4])[30:].lstrip("-+.eE0123456789"))]
        size = max(len(line.text) for line in lines)
    with suppress(ValueError):
        samples = max(len(each.values) for each in _read(part, replace(hints, skip_rows=0)))
    check_size(round(0.9 * samples * size / sum(len(line.text) + 1 for line in part)))


def _read(lines: Sequence[Line], hints: Hints) -> list[Channel]:
    sections, notes = sections_of(grid := parse(lines, hints.decimal), hints)
    if len(sections) > _MOST_SECTIONS:
        raise ValueError(Message("table.rows_restart", line=sections[1].lines[0].number))
    name = next((name for name, pattern in _NAMED.items() if find(grid.header[:60], pattern)), "table")
    channels, refusals, first = [], [], sections[0].header
    for section in sections:
        if not section.header:  # titles go on, but a component's name does not
            section = replace(section, header=[line for line in first[-3:] if not _directed(line)])
        try:
            channels += _of_section(section, Header(first if section.header is not first else []), name, hints)
        except NotARecordError as error:
            refusals.append(error)
    if not channels:
        raise refusals[0]
    return [replace(each, warnings=(*notes, *each.warnings)) for each in channels]


def _directed(line: Line) -> bool:
    return any(direction(cell) for cell in re.split(r"[\s,;]+", line.text[:300]) if cell.lower() not in ("t", "s"))


def _of_section(section: Grid, above: Header, name: str, hints: Hints) -> list[Channel]:
    """`above` is the first section's header, whose step and unit hold where a later one states none."""
    grid, count, step = without_lead(section, hints)
    count = count or Header(section.header).count
    channels, header = channels_of(grid, count, hints)
    if step and count and len(grid.numeric) == 2 and channels[0].times is not None and name == "table":
        name = "DEEPSOIL" if 0 <= channels[0].times[0] < 1.01 * step else name
    if count and hints.layout != "series" and len(channels) == 1 and channels[0].times is None:
        channels = _cut_by_count(channels[0], int(count), hints)
    if not any(role(each.label) == ACCELERATION for each in channels):
        header.require_acceleration()
    _require_motion(channels, grid, header)
    steps = [step] if step else Header(section.header).steps() or above.steps()
    of_others = {each.unit for each in channels if each.unit and pointing(each)}
    sure, found = [each for each in channels if not each.doubt], []
    for given in channels:
        channel = replace(given, dt=given.dt or _step(steps, given, hints))
        check_times(grid, channel, channel.dt or hints.dt)
        values, warnings = counted(channel.values, count, grid.lines[-1].number)
        check_size(len(values))
        units = [channel.unit] if channel.unit else list(of_others) or header.units(values) or above.units(values)
        channel = replace(
            _labelled(channel, grid, header, name, alone=sure == [given]),
            values=values,
            times=None if channel.times is None else channel.times[: len(values)],
            unit=units[0] if len(units) == 1 else None,
            usual_unit="g" if name in _IN_G else None,
            format=name,
            warnings=(*channel.warnings, *warnings, *header.factors()),
        )
        found.append(channel)
    return found


def _cut_by_count(channel: Channel, count: int, hints: Hints) -> list[Channel]:
    runs, rest = divmod(len(channel.values), count)
    if runs < 2 or rest or not channel.values[count:].any():
        return [channel]
    if hints.layout != "blocks":
        raise ValueError(Message("table.stacked", count=count, runs=runs))
    return [replace(channel, values=values) for values in np.split(channel.values, runs)[:_MOST_SECTIONS]]


def _step(steps: list[float], channel: Channel, hints: Hints) -> float | None:
    """Of several that the header states, the one that the time column or the user confirms."""
    if len(steps) < 2:
        return steps[0] if steps else None
    seen = hints.dt if channel.times is None else even_step(channel.times)
    if agreed := [step for step in steps if seen and math.isclose(step, seen, rel_tol=0.01)]:
        return agreed[0]
    if channel.times is None:
        raise ValueError(Message("table.several_steps", steps=listed([f"{step:g}" for step in steps[:4]])))
    return steps[0]


def _require_motion(channels: Sequence[Channel], grid: Grid, header: Header) -> None:
    values, times = channels[0].values, channels[0].times
    if times is None and len(channels) == 1 and len(values) > 10 and (np.diff(values) > 0).all():
        raise ValueError(Message("table.only_rises"))
    if len(values) < 4 or not values.any() or not all(one_signed(each.values) for each in channels):
        return
    if named := next((line for line in header.lines if SPECTRUM.search(line.text)), None):
        raise holds(named, Message("table.one_signed"))
    gaps = np.diff(times) if times is not None and not patterns.rises_evenly(times) else np.ones(0)
    if len(gaps) > 7 and gaps[-3:].min() > 2 * gaps[1:4].max():
        raise holds(grid.lines[0], Message("table.widening"))


def _labelled(channel: Channel, grid: Grid, header: Header, name: str, alone: bool) -> Channel:
    label, way = channel.label, pointing(channel)
    if name == "SLAMMER":
        label = (stated(grid.header, r"Time Series:(.*)") or "").rpartition(" - ")[2].strip('",; ')
        way = direction(label) or way
    elif name == "SHAKE" and (code := stated(grid.header[:1], r'^"[^"]*","[^"]*","([^"]*)"')):
        label, way = code, direction(code)
    elif alone and not way:
        component, way = header.component()
        title = "" if label else header.title()
        label, way = component or label or title, way or direction(title)
    elif not way and not channel.doubt and channel.label and header.component()[1] in VERTICAL:
        way = header.component()[1]  # of all the sensors
    if way == "up" and header.says(_POSITIVE_DOWN):
        way = "down"
    within = bool(re.search(_BOREHOLE, label, re.IGNORECASE)) or (alone and header.says(_BOREHOLE_SENSOR))
    return replace(channel, label=label, direction=way, within=within)
