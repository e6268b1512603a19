"""A section to channels, in the layout that the user gives or the numbers show."""

from dataclasses import replace

import numpy as np

from wallquake.models.earthquake.records import quantities
from wallquake.models.earthquake.records.channel import Channel, Hints, Line, check_size
from wallquake.models.earthquake.records.components import VERTICAL, direction
from wallquake.models.earthquake.records.tables import patterns
from wallquake.models.earthquake.records.tables.columns import side_by_side, time_column
from wallquake.models.earthquake.records.tables.grid import Grid
from wallquake.models.earthquake.records.tables.header import LABELS, Header
from wallquake.models.earthquake.records.tables.titles import MILLISECONDS, TIME, role, titles_of
from wallquake.models.messages import Message
from wallquake.models.value import Floats

_MOST_CHANNELS = 500


def channels_of(grid: Grid, count: float | None, hints: Hints) -> tuple[list[Channel], Header]:
    """And what is left of the header once the titles are taken. `count` is the stated number of samples."""
    layout = None if hints.layout == "blocks" else hints.layout
    if layout == "rows" or (not layout and _lies_in_rows(grid)):
        return _in_rows(grid), Header(grid.header)
    if len(grid.numeric) > _MOST_CHANNELS and layout not in ("series", "pairs"):
        if layout or (len(grid.lines) > 1 and count != np.isfinite(grid.values).sum()):
            raise ValueError(Message("table.wide_rows", count=len(grid.numeric)))
        layout = "pairs" if patterns.are_pairs(_across(grid, ragged=True)) else "series"
    titles, prose = ({}, list(grid.header)) if layout == "series" else titles_of(grid)
    known = [title for i, title in titles.items() if i in grid.numeric and (role(title) or direction(title))]
    found = layout or _layout(grid, titles, known, count)
    if found == "pairs":
        numbers = _across(grid, ragged=bool(layout))
        if len(numbers) % 2:
            raise ValueError(Message("table.lone_time", line=grid.lines[-1].number))
        scale = 1000 if any(MILLISECONDS.search(title) for title in known[:1]) else 1
        return [Channel(numbers[1::2], times=numbers[::2] / scale)], Header(grid.header)
    if found == "series":
        return [_series(grid, bool(layout), count)], Header(grid.header)
    if not known:
        prose = list(grid.header)
    channels = side_by_side(grid, titles)
    if not known and len(channels) > 1 and (doubt := _doubt(grid, channels, bool(layout))):
        channels = [replace(each, doubt=doubt) for each in channels]
    return channels, Header(prose)


def _layout(grid: Grid, titles: dict[int, str], known: list[str], count: float | None) -> str:
    numeric, finite = grid.numeric, np.isfinite(grid.values)
    width, total = len(numeric), int(finite.sum())
    if width != 2 and patterns.are_pairs(grid.values[finite]) and (len(set(known)) < 3 or not known):
        return "pairs"
    timed = any(time_column(grid, titles, column) for column in numeric[:40])
    if count == total and width > 1 and not timed and len(known) < 2:
        return "series"
    if width < 2 or timed or len(known) > 1 or (known and len(set(titles.values())) > 1 and titles[numeric[0]]):
        return "columns" if not (count == total and width > 2 and not known) else "series"
    if count is not None and count == len(grid.lines):
        return "columns"
    samples = _less_counter(grid)
    table = samples.values[:, samples.numeric]
    short = not np.isfinite(table[-1]).all()
    if table.shape[1] < 2:
        return "columns"
    order = patterns.reading_order(table[np.isfinite(table).all(axis=1)])
    if count is not None and count > 1.5 * len(grid.lines) and (order != "columns" or abs(count - total) <= width):
        return "series"
    if order is None and (len(table) == 1 or (short and table.shape[1] > 4) or Header(grid.header).component()[1]):
        return "series"
    if order is None and samples is not grid:
        return "columns"
    if order is None:
        raise ValueError(Message("table.ambiguous_layout", width=width))
    return order


def _doubt(grid: Grid, channels: list[Channel], told: bool) -> str:
    """Why none of several untitled columns can be taken for granted."""
    for line in grid.header[-3:]:
        parts = line.text[:300].replace(",", " ").split()
        other = any(quantities.named(part) not in (None, quantities.ACCELERATION) for part in parts)
        vertical = any(direction(part, strictly=len(part) > 1) in VERTICAL for part in parts)
        if (vertical or (other and not any(map(str.isdecimal, parts)))) and not LABELS.search(line.text[:300]):
            return Message("table.titles_unmatched", line=line.number, text=line.text.strip()[:60])
    if told or channels[0].times is None or len({len(each.values) for each in channels}) > 1:
        return ""
    wrapped = patterns.reading_order(np.column_stack([each.values for each in channels])) == "series"
    return Message("table.looks_wrapped") if wrapped else ""


def _less_counter(grid: Grid) -> Grid:
    """Less a first or last column that numbers the rows, as punched cards had."""
    numeric = grid.numeric
    for column in (numeric[0], numeric[-1]) if len(numeric) > 1 else ():
        gaps = np.diff(grid.values[:-1, column])
        if len(gaps) > 1 and float(gaps[0]) in (1, len(numeric) - 1) and (gaps == gaps[0]).all():
            values = grid.values.copy()
            last = column if column == numeric[0] else int(np.flatnonzero(np.isfinite(values[-1])).max(initial=0))
            if values[-1, last] == values[-2, column] + gaps[0]:
                values[-1, last] = values[:, column] = np.nan
                return replace(grid, values=values)
    return grid


def _series(grid: Grid, told: bool, count: float | None) -> Channel:
    grid, step = _less_counter(grid) if grid.numeric else grid, None
    numeric = grid.numeric
    if len(numeric) > 1 and len(grid.lines) > 3 and patterns.rises_evenly(starts := grid.values[:, numeric[0]]):
        step = float(f"{(starts[-1] - starts[0]) / (len(starts) - 1) / (len(numeric) - 1):.10g}")
        grid = replace(grid, values=np.where(np.arange(grid.values.shape[1]) == numeric[0], np.nan, grid.values))
    values = _across(grid, ragged=told or count == np.isfinite(grid.values).sum())
    certain = told or count or len(grid.numeric) < 2 or len(grid.lines) < 2
    notes = () if certain else (Message("table.read_across", count=len(grid.numeric)),)
    return Channel(values, dt=step, warnings=notes)


def _across(grid: Grid, ragged: bool) -> Floats:
    """All the numbers, row by row. Only the last row may be short, unless `ragged`."""
    finite, numeric = np.isfinite(grid.values), grid.numeric or [0]
    used = np.flatnonzero(finite.any(axis=0))
    filled = finite[:, used]
    holes = np.isinf(grid.values[:, used]) | (~filled & (np.arange(len(used)) < filled.sum(axis=1)[:, None]))
    if not ragged:
        holes[:-1] |= ~filled[:-1] & np.isin(used, numeric)
        if (extra := filled & ~np.isin(used, numeric)).any():
            line = grid.lines[int(extra.any(axis=1).argmax())]
            raise ValueError(Message("table.extra_numbers", line=line.number))
    if holes.any():
        row, column = np.argwhere(holes)[0]
        raise grid.fault(int(row), int(used[column]))
    check_size(int(finite.sum()))
    return grid.values[finite]


def _lies_in_rows(grid: Grid) -> bool:
    rows, width = len(grid.lines), len(grid.numeric)
    if not (rows <= 12 and width > max(3, rows)):
        return False
    titled = np.isinf(grid.values[:, 0]).all() and any(
        role(grid.cell(i, 0)) or direction(grid.cell(i, 0)) for i in range(rows)
    )
    return bool(titled) or rows > 1 and patterns.rises_evenly(grid.values[0, grid.numeric])


def _in_rows(grid: Grid) -> list[Channel]:
    """Turned over, with the words at the start of each row as its title."""
    if len(grid.lines) > _MOST_CHANNELS:
        raise ValueError(Message("table.too_many_rows", count=len(grid.lines)))
    rows, titles = [], {}
    for i, (row, line) in enumerate(zip(grid.values, grid.lines, strict=True)):
        start = int(np.isfinite(row).argmax())
        titles[i] = " ".join(grid.dialect.cells(line.text[:300])[:start]).strip()
        rows.append(row[start : np.flatnonzero(~np.isnan(row)).max() + 1])
        if not np.isfinite(rows[-1]).all():
            raise grid.fault(i, start + int(np.isfinite(rows[-1]).argmin()))
        if len(rows[-1]) != len(rows[0]):
            raise ValueError(Message("table.unequal_rows", line=line.number, count=len(rows[-1]), first=len(rows[0])))
    check_size(len(rows[0]))
    if not any(titles.values()) and len(rows) > 1 and patterns.rises(rows[0]) and not patterns.counts_rows(rows[0]):
        titles[0] = TIME
    lines = [Line(grid.lines[0].number, "")] * len(rows[0])
    return side_by_side(replace(grid, values=np.transpose(rows), lines=lines), titles)
