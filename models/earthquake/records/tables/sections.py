"""A grid to the series that are stacked in it."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wallquake.models.earthquake.records import quantities
from wallquake.models.earthquake.records.channel import Hints, Line
from wallquake.models.earthquake.records.components import direction
from wallquake.models.earthquake.records.tables.grid import COMMENT, Grid, not_numbers
from wallquake.models.earthquake.records.tables.leading_rows import LEAD_ROWS, may_lead
from wallquake.models.earthquake.records.tables.patterns import rises
from wallquake.models.messages import Message
from wallquake.models.value import Floats

_NAMES_A_SERIES = re.compile(
    r"(?i)(?<![a-z])(ch(an(nel)?)?|canal|comp(onente?)?|record|wave|motion|sensor|trace|series|axis|dir(ection)?)"
    r"(?![a-z])|通道|分量|方向|测点|[条号]波|地震波|记录"
)
_JOIN_OR_PART = Message("table.join_or_part")


def sections_of(grid: Grid, hints: Hints) -> tuple[list[Grid], list[Message]]:
    """And warnings. Text among the rows, a blank line, or time that starts again may each begin another series."""
    if grouped := _by_label(grid):
        return grouped, []
    total, numeric = len(grid.lines), grid.numeric
    clock = next((grid.values[:, i] for i in numeric[:2] if len(numeric) > 1 and _is_clock(grid, i)), None)
    restarts = [] if clock is None else _restarts(clock)
    breaks = sorted({*grid.between, *_after_blanks(grid), *restarts, *_repeated_counts(grid)})
    sizes = np.diff([0, *(row for row in breaks if row > LEAD_ROWS), total])
    equal = bool(1 < len(sizes) <= 9 and np.ptp(sizes) <= LEAD_ROWS * (sizes.min() > 20 and sizes[0] > sizes[1]))
    again = {row + 1 - back for row in restarts for back in range(1, LEAD_ROWS + 2)}  # above a count too
    starts, headers, notes = [0], [list(grid.header)], []
    for row in breaks:
        text = grid.between.get(row, [])
        prose = [line for line in text if not COMMENT.match(line.text) and re.search(r"[^\W_]", line.text)]
        if row - starts[-1] <= LEAD_ROWS:  # what stands above is a count or a step, or else is refused as such
            if prose and not may_lead(grid, starts[-1]):
                raise not_numbers(prose[0], Message("table.skip_text", number=text[-1].number))
            headers[-1] += text
        elif total - row > LEAD_ROWS and (_starts_anew(grid, row, equal, hints) if clock is None else row in again):
            starts.append(row)
            headers.append(list(text))
        elif clock is not None:
            if prose and not _repeats_header(grid, prose):
                raise not_numbers(prose[0])
        elif hints.layout not in ("series", "columns"):
            if text and (prose or equal or any(map(_is_heading, text))):
                raise not_numbers(text[0], Message("table.mend_or_part", cure=_JOIN_OR_PART))
            place = grid.lines[row - 1].number + 1
            if equal:
                raise ValueError(Message("table.equal_runs", line=place, cure=_JOIN_OR_PART))
            notes.append(Message("table.read_over_break", line=place))
    spans = pairwise([*starts, total])
    return [replace(grid.rows(*span), header=header) for span, header in zip(spans, headers, strict=True)], notes[:1]


def _restarts(clock: Floats) -> list[int]:
    return (np.flatnonzero((np.diff(clock) < 0) & (clock[1:] <= np.nanmin(clock))) + 1).tolist()


def _after_blanks(grid: Grid) -> list[int]:
    gaps = np.diff([line.number for line in grid.lines])
    return (np.flatnonzero(gaps > np.median(gaps)) + 1).tolist() if len(gaps) > 2 * LEAD_ROWS else []


def _repeats_header(grid: Grid, text: list[Line]) -> bool:
    return {line.text for line in text} <= {line.text for line in grid.header[-60:]}


def _is_clock(grid: Grid, column: int) -> bool:
    """Whether it rises as time does, though it may start again."""
    values = grid.values[LEAD_ROWS * (len(grid.lines) > 12) :, column]
    gaps = np.diff(values[np.isfinite(values)])
    steady = len(gaps) > 5 and np.mean(np.isclose(gaps, np.median(gaps), rtol=0.01, atol=0) & (gaps > 0)) > 0.7
    return bool(steady or (column == grid.numeric[0] and rises(values) and np.nanmin(values) >= 0))


def _is_heading(line: Line) -> bool:
    text = line.text[:200].strip("#%!/ ")
    return bool(_NAMES_A_SERIES.search(text) or quantities.described(text) or direction(text, len(text.split()) > 2))


def _starts_anew(grid: Grid, row: int, equal: bool, hints: Hints) -> bool:
    """Of a table with no time."""
    if hints.layout in ("blocks", "series"):
        return hints.layout == "blocks"
    text = grid.between.get(row, [])
    if row in _repeated_counts(grid):
        return True
    if _repeats_header(grid, text):
        return False  # a page's heading looks the same
    headings = [line for line in text if _is_heading(line)]
    short = any(len(line.text.split()) <= 3 and not re.search("(?i)peak|max|峰", line.text) for line in headings)
    return bool(headings) and (equal or short or (len(text) > 1 and len(grid.header) > 1))


def _repeated_counts(grid: Grid) -> list[int]:
    """The rows at which the count that heads the first series stands again, each time after so many rows."""
    first, total = grid.values[:, 0], len(grid.lines)
    if not (4 <= first[0] < total / 2 and float(first[0]).is_integer()) or total % (span := int(first[0]) + 1):
        return []
    return list(range(span, total, span)) if (first[::span] == first[0]).all() else []


def _by_label(grid: Grid) -> list[Grid]:
    """The rows of each component, where a column of words says which one a row belongs to."""
    for column in np.flatnonzero(np.isinf(grid.values).all(axis=0))[:4]:
        if not _is_heading(Line(0, grid.cell(0, column))) and not any(
            _NAMES_A_SERIES.search("".join(grid.dialect.split(line.text)[column : column + 1]))
            for line in grid.header[-1:]
        ):
            continue
        labels = np.array([grid.cell(row, column)[:40] for row in range(len(grid.lines))])
        if len(names := list(dict.fromkeys(labels))) <= min(12, len(labels) / 4) and not grid.between:
            groups = [(name, np.flatnonzero(labels == name)) for name in names]
            return [
                replace(
                    grid,
                    header=[Line(0, f"component: {name}"), *grid.header],
                    values=grid.values[rows],
                    lines=[grid.lines[row] for row in rows.tolist()],
                )
                for name, rows in groups
            ]
    return []
