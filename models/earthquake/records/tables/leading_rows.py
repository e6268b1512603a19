"""The rows of numbers that stand above the samples. Each number must be a count, a step, or the like."""

import math
import re

import numpy as np

from wallquake.models.earthquake.records.channel import Hints
from wallquake.models.earthquake.records.tables.grid import Grid
from wallquake.models.earthquake.records.tables.patterns import rises, rises_evenly
from wallquake.models.earthquake.records.timing import LONGEST_STEP
from wallquake.models.messages import Message

LEAD_ROWS = 3  # at most


def _may_count(value: float) -> bool:
    return value >= 4 and value.is_integer()


def may_lead(grid: Grid, row: int) -> bool:
    """Whether a row is unlike the rest, or holds what may be their count."""
    own = grid.values[row][np.isfinite(grid.values[row])].tolist()
    return len(own) != len(grid.numeric) or any(map(_may_count, own))


def without_lead(grid: Grid, hints: Hints) -> tuple[Grid, float | None, float | None]:
    """The rows of samples, and the count and step that the rows above them give."""
    if hints.skip_rows == 0 or len(grid.lines) < 3 or not grid.numeric:
        return grid, None, None
    if _numbers_its_columns(grid):
        return grid.rows(1), None, None
    numeric, filled = grid.numeric, np.isfinite(grid.values[: LEAD_ROWS + 1])
    delimited = bool(grid.dialect.delimiter)  # then more numbers in a row may be notes beside it
    odd = [i for i, row in enumerate(filled) if not row[numeric].all() or (row.sum() > len(numeric) and not delimited)]
    unlike = odd[-1] + 1 if odd and odd[-1] < len(filled) - 1 else 0
    for size in range(max(unlike, 1), min(LEAD_ROWS, len(grid.lines) - 2) + 1):
        if found := _count_and_step(grid, size, bool(unlike), hints):
            return grid.rows(size), *found
    damaged_sample = odd and (odd[0] or grid.values[0, numeric[0]] == 0 or np.isinf(grid.values[0]).any())
    if damaged_sample or not (unlike or _starts_with_lone_integer(grid)):
        return grid, None, None
    line = grid.lines[max(unlike - 1, 0)]
    if unlike and delimited and len(grid.dialect.cells(line.text)) > numeric[-1]:
        raise grid.fault(unlike - 1, next(column for column in numeric if not filled[unlike - 1, column]))
    text, count = line.text.strip()[:40], len(grid.lines) - max(unlike, 1)
    raise ValueError(Message("table.odd_first_row", line=line.number, text=text, count=count))


def _numbers_its_columns(grid: Grid) -> bool:
    """Whether the first row is 0, 1, 2 or 1, 2, 3, as titles that a program made up are."""
    top, rest = grid.values[0][np.isfinite(grid.values[0])], grid.values[1:, grid.numeric]
    if len(top) < 2 or top[0] not in (0, 1) or (np.diff(top) != 1).any():
        return False
    return np.mean(rest[:, -1] == np.round(rest[:, -1])) < 0.5 and not rises_evenly(grid.values[:9, 0])


def _count_and_step(grid: Grid, size: int, unlike: bool, hints: Hints) -> tuple[float | None, float | None] | None:
    """If these account for every number in the first `size` rows. `unlike` rows differ in length from the rest."""
    body, top = grid.rows(size), grid.values[:size]
    given, numeric = top[np.isfinite(top)].tolist(), body.numeric
    if not (numeric and given) or (np.isfinite(body.values[0, 0]) and not np.isfinite(top[:, 0]).all()):
        return None
    first, total = body.values[:, numeric[0]], int(np.isfinite(body.values).sum())
    timed = len(numeric) > 1 and rises(first)
    counts = list(filter(_may_count, given))
    count = next((value for value in counts if value in (len(first), total, total / 2 * timed)), None)
    step = next((value for value in given if 0 < value <= LONGEST_STEP), None)
    if count is None and size == 1 and len(given) == 2 and counts and step:  # of a file that may be truncated
        count = counts[0] if unlike or (timed and first[0] < given[0] == counts[0]) else None
    if count is None:
        spacing = float(np.median(np.diff(first))) if timed else hints.dt
        titled = bool(grid.header) and len(grid.dialect.cells(grid.lines[0].text)) > 1  # so a row with an empty cell
        if titled or not (unlike and step and spacing and math.isclose(step, spacing, rel_tol=0.01)):
            return None
    if not unlike and (rises_evenly(grid.values[: size + 5, numeric[0]]) if timed else _like_samples(body, given)):
        return None
    duration = (len(first) if timed else total) * (step or 0)
    peak = np.nanmax(np.abs(body.values[:, numeric[timed:]]))
    known = (count, step, *(0, 1, len(numeric)) * (unlike or timed))
    others = (abs(value) for value in given if value not in known)
    fits = all(any(math.isclose(value, each, rel_tol=0.01) for each in (duration, peak)) for value in others)
    return (count, step) if fits and (unlike or given[0] in (count, step)) else None


def _like_samples(body: Grid, given: list[float]) -> bool:
    """Whether a value that equals the count is as likely a sample, being much like the next ones."""
    following, largest = body.values[:3, body.numeric[0]], max(given)
    return bool((following == np.round(following)).all() and np.abs(following - largest).max() < 0.2 * largest)


def _starts_with_lone_integer(grid: Grid) -> bool:
    """Whether the first row has a whole number that towers over what follows it."""
    first, rest = grid.values[0, grid.numeric[0]], np.abs(grid.values[1:, grid.numeric[0]])
    if not (first >= 4 and re.fullmatch(r"\d+", grid.cell(0, grid.numeric[0]))) or len(rest) < 6:
        return False
    jump = first > 2 * rest[:3].max()
    alone = first > 10 * np.median(rest[:9]) and (first > rest.max() or np.mean(rest != np.round(rest)) > 0.5)
    return bool(first > 3 * rest.max() or (jump and (alone or abs(first - len(rest)) <= 2)))
