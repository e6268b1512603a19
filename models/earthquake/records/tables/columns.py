"""The columns of one section to channels, by their titles and patterns."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wallquake.models.earthquake.records import quantities
from wallquake.models.earthquake.records.channel import Channel, NotARecordError, evidence, holds
from wallquake.models.earthquake.records.components import direction
from wallquake.models.earthquake.records.plausibility import one_signed
from wallquake.models.earthquake.records.quantities import ACCELERATION, SPECTRUM
from wallquake.models.earthquake.records.tables import patterns
from wallquake.models.earthquake.records.tables.grid import Grid, has_unit
from wallquake.models.earthquake.records.tables.titles import INDEX, MILLISECONDS, PERIOD, TIME, role
from wallquake.models.earthquake.records.timing import even_step
from wallquake.models.earthquake.units import units_in
from wallquake.models.messages import Label, Message
from wallquake.models.value import Floats

_CLOCK = re.compile(r"(?:.*[ T])?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)(?:Z|[-+]\d\d:?\d\d)?")
_SCALED = re.compile(r"(?i)[x×*] ?10|10 ?\^|10[-−]\d|1e[-+]?\d|[(\[/] ?(?:0\.0*1|10+) ?[x×*]? ?(?:g|c?m)|\(ug\)|μ[gm]")
_IS_A_SPECTRUM = Message("table.period_axis")


def time_column(grid: Grid, titles: dict[int, str], column: int) -> bool:
    values, kind = grid.values[:, column], role(titles.get(column, ""))
    if patterns.counts_rows(values) and not MILLISECONDS.search(titles.get(column, "")):
        return kind == TIME and not re.search("(?i)step|步", titles[column])
    if kind == TIME:  # T may be the transverse component, and a column headed `time step` may hold only that
        return patterns.rises(values) or not (direction(titles[column]) or np.ptp(values) == 0 or (values < 0).any())
    if kind or direction(titles.get(column, "")) and not patterns.rises_evenly(values):
        return False
    first = all(patterns.counts_rows(grid.values[:, left]) for left in grid.numeric if left < column)
    long = len(values) > 10 or (len(grid.numeric) == 2 and values[0] >= 0)
    return patterns.rises(values) and (patterns.rises_evenly(values) and (first or len(values) > 10) or first and long)


def side_by_side(grid: Grid, titles: dict[int, str]) -> list[Channel]:
    """Each column of accelerations, with the time column to its left, or else the first there is."""
    numeric = _with_shorter(grid, titles)
    times = [column for column in numeric if time_column(grid, titles, column)] if len(numeric) > 1 else []
    periods = [i for i in numeric if role(titles.get(i, "")) == PERIOD and i < numeric[-1] and _is_axis(grid, i)]
    channels, others = [], []
    for column in (column for column in numeric if column not in times + periods):
        title, axis = titles.get(column, ""), max((i for i in times + periods if i < column), default=None)
        kind, values = role(title), grid.values[:, column]
        if len(numeric) > 1 and (patterns.counts_rows(values) or kind == TIME and not direction(title)):
            continue
        if axis in periods or (SPECTRUM.search(title) and one_signed(values[np.isfinite(values)])):
            others.append(_IS_A_SPECTRUM)
        elif kind == INDEX and (len(numeric) == 1 or not one_signed(values)) or kind in (None, ACCELERATION, TIME):
            channels.append(_channel(grid, titles, column, axis if axis is not None else next(iter(times), None)))
        elif kind != INDEX:
            others.append(
                evidence(title[:40], str(kind), quantities.named(title) == kind or not quantities.by_unit(title))
            )
    if not channels:
        if not others:
            raise NotARecordError(Message("table.only_times"))
        raise holds((grid.header or grid.lines[:1])[-1], others[0])
    if len(times) > 1 and not any(titles.values()) and np.ptp(np.diff([*times, numeric[-1] + 1])) > 0:
        return [replace(each, doubt=Message("table.two_clocks")) for each in channels]
    return _with_doubts(channels)


def _is_axis(grid: Grid, column: int) -> bool:
    return patterns.rises(grid.values[:, column]) or patterns.rises(-grid.values[:, column])


def _with_shorter(grid: Grid, titles: dict[int, str]) -> list[int]:
    """The columns of the table, less the notes beside it. A stray number is a fault."""
    finite, full, kept = np.isfinite(grid.values), grid.numeric, list[int]()
    for column in range(finite.shape[1]):
        title, kind = titles.get(column, ""), role(titles.get(column, ""))
        is_data = kind in (ACCELERATION, TIME, PERIOD) or bool(direction(title, strictly=True))
        if not finite[:, column].any():
            if np.isinf(grid.values[0, column]) and has_unit(grid.cell(0, column)):
                raise grid.fault(0, column)
            continue
        apart = bool(kept) and not finite[:, kept[-1] + 1 : column + 1].all(axis=0).any() and column > kept[-1] + 1
        run = finite[:, column].sum() >= 10 and not re.search("(?i)pga|peak|max|峰值|最大", title)
        if (column in full and not (apart and not is_data and not finite[:, column].all())) or (is_data and run):
            kept.append(column)
        elif not grid.dialect.delimiter or not (
            title or apart or np.isinf(grid.values[finite[:, column], :column]).any()
        ):
            line, count = grid.lines[row := int(finite[:, column].argmax())].number, finite[row].sum()
            raise ValueError(Message("table.stray_number", line=line, count=count, usual=len(full)))
    if not kept:
        raise NotARecordError(Message("table.no_column"))
    return kept


def _channel(grid: Grid, titles: dict[int, str], column: int, time: int | None) -> Channel:
    title, values = titles.get(column, ""), grid.values[:, column]
    if _SCALED.search(title):
        raise ValueError(Message("table.scaled_title", title=title[:40]))
    size = int(np.flatnonzero(~np.isnan(values))[-1]) + 1
    longest = max(
        np.isfinite(grid.values[:, other]).sum() for other in grid.numeric if other != time or len(grid.numeric) == 1
    )
    own_time = time is not None and np.isnan(grid.values[size:, time]).all() and len(grid.numeric) > 2
    if not (own_time or title and size < len(values) - 1 and longest == len(values)):
        size = len(values)  # a channel may end early only beside one that goes on
    for each in (time, column):
        if each is not None and not (finite := np.isfinite(grid.values[:size, each])).all():
            raise grid.fault(int(finite.argmin()), each)
    times = _clock(grid, size) if time is None else _in_seconds(grid.values[:size, time], titles.get(time, ""))
    units = units_in(title)
    return Channel(values[:size], units[0] if len(units) == 1 else None, times=times, label=title)


def _in_seconds(times: Floats, title: str) -> Floats:
    if re.search(r"(?i)[(\[/_] ?(min\w*|h(ou)?rs?|h|days?|[uμ]s(ec)?|分钟?|小时|微秒)\W*$", title):
        raise ValueError(Message("table.time_unit", title=title[:40]))
    return times / (1000 if MILLISECONDS.search(title) else 1)


def check_times(grid: Grid, channel: Channel, expected: float | None) -> None:
    times = channel.times
    if times is None or len(times) < 3 or even_step(times, expected):
        return
    gaps = np.diff(times)
    if len(times) <= len(grid.lines) and (stalled := gaps <= 0).any():
        cure = Message("table.rounded_times") if np.mean(gaps == 0) > 0.1 else Message("table.sort_rows")
        raise ValueError(Message("table.time_stalls", line=grid.lines[int(stalled.argmax()) + 1].number, cure=cure))
    for end, rest in ((0, times[1:]), (-1, times[:-1])):
        if channel.values[end] and gaps[end] > 20 * (even_step(rest) or np.inf):
            raise ValueError(Message("table.far_time", line=grid.lines[end].number))


def _clock(grid: Grid, size: int) -> Floats | None:
    """Seconds from a column of times of day, if they rise from row to row."""
    for column in np.flatnonzero(np.isinf(grid.values[:size]).all(axis=0))[:4]:
        if _CLOCK.fullmatch(grid.cell(0, column)[:60]):
            found = [_CLOCK.fullmatch(grid.cell(row, column)[:60]) for row in range(size)]
            parts = [[float(part.replace(",", ".")) for part in match.groups()] for match in found if match]
            seconds = np.unwrap(np.array(parts) @ [3600.0, 60.0, 1.0], period=86400)
            if len(parts) == size and (np.diff(seconds) > 0).all():
                return np.round(seconds - seconds[0], 7)
    return None


def _with_doubts(channels: Sequence[Channel]) -> list[Channel]:
    """A column that may be something else is not taken by default."""
    certain = [each for each in channels if role(each.label) == ACCELERATION]
    undirected = any(not direction(each.label) for each in certain)
    found = []
    for each in channels:
        doubt, kind = "", role(each.label)
        if each not in certain and certain and (undirected or not direction(each.label)):
            if not direction(each.label, strictly=True):
                if each.label.casefold() in ("u", "v"):  # beside a, these are displacement and velocity
                    each = replace(each, direction="level")
                doubt = Message("table.not_said_acceleration", title=each.label or Label("an untitled column"))
        elif not kind and not direction(each.label, strictly=True) and 1 < len(channels) <= 12:
            alike = [other.values for other in channels if other is not each and len(other.values) == len(each.values)]
            if any(patterns.is_integral(each.values, other) for other in alike):
                doubt = Message("table.integral")
            elif len(each.values) > 10 and one_signed(np.diff(each.values)) and not direction(each.label):
                doubt = Message("table.never_turns")
        found.append(replace(each, doubt=doubt))
    return found
