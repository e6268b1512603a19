"""Lines of text to a grid of numbers, with the text that stands above, among and below its rows."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from wallquake.models.earthquake.records.channel import MAX_SAMPLES, Line, NotARecordError
from wallquake.models.earthquake.records.tables.dialect import WORDS, Dialect, detect, sample_of
from wallquake.models.earthquake.records.tables.header import LABELS
from wallquake.models.earthquake.units import without_units
from wallquake.models.messages import Message
from wallquake.models.value import Floats

MAX_NUMBERS, _MAX_TEXT_LINES = 4 * MAX_SAMPLES, 20_000
COMMENT = re.compile(r"\s*\"?(#(?![A-Z/0]+[!?A])|%|!|//)")
MISSING = re.compile(r"(?i)[-+]?(nan|inf(inity)?|1\.#\w+)|n/?a|null|none|missing|#[A-Z/0]+[!?A]|\*{4,20}|缺[失测]?|无")


@dataclass(frozen=True, eq=False)
class Grid:
    header: Sequence[Line]
    values: Floats  # by row and column; EMPTY or WORDS where a cell is no number
    lines: Sequence[Line]  # of each row
    dialect: Dialect
    between: dict[int, list[Line]] = field(default_factory=dict)  # the text above a row, by that row

    def rows(self, start: int, stop: int | None = None) -> "Grid":
        return replace(self, values=self.values[start:stop], lines=self.lines[start:stop], between={})

    @cached_property
    def numeric(self) -> list[int]:
        """The columns that have a number in at least half the rows."""
        return np.flatnonzero(2 * np.isfinite(self.values).sum(axis=0) >= len(self.values)).tolist()

    def cell(self, row: int, column: int) -> str:
        return "".join(self.dialect.cells(self.lines[row].text)[column : column + 1])

    def fault(self, row: int, column: int) -> ValueError:
        """Why this cell is not the number that it should be."""
        cell, count = self.cell(row, column), int(np.isfinite(self.values[row]).sum())
        if row == len(self.lines) - 1 and np.isnan(self.values[row, column:]).all():
            cause = Message("table.last_row")
        elif not cell and not self.dialect.delimiter:
            cause = Message("table.row_length", count=count, usual=len(self.numeric))
        elif not cell:
            cause = Message("table.empty_cell", column=column + 1)
        elif MISSING.fullmatch(cell) or re.fullmatch(r"[-+]?[\d.]+[Ee]\+?\d{3,}", cell):
            cause = Message("table.missing_value", cell=cell[:20])
        elif has_unit(cell):
            cause = Message("table.unit_in_cell", cell=cell[:40])
        else:
            cause = Message("table.bad_cell", cell=cell[:40], column=column + 1)
        return ValueError(Message("about.line", line=self.lines[row].number, message=cause))


def check_numbers(count: int) -> None:
    if count > MAX_NUMBERS:
        raise ValueError(Message("table.too_many_numbers", most=MAX_NUMBERS))


def has_unit(cell: str) -> bool:
    found = re.fullmatch(r"[-+]?[\d.,]+(?:[Ee][-+]?\d+)?\s*([^\d\s.,:-].{0,20})", cell[:60])
    return bool(found and without_units(found[1]).strip() in ("", "s", "sec", "ms", "秒", "%"))


def not_numbers(line: Line, cure: str = "") -> ValueError:
    cure = cure or Message("table.mend_or_remove")
    return ValueError(Message("table.not_numbers", line=line.number, text=line.text.strip()[:40], cure=cure))


def parse(lines: Sequence[Line], decimal: str | None) -> Grid:
    sample = sample_of(lines)
    rule = _RowRule(dialect := detect(sample, decimal), sample)
    flat, widths, kept = array("d"), array("q"), list[Line]()
    texts: dict[int, list[Line]] = {}
    for line in lines:
        row = dialect.plain(line.text)
        if row is None and not line.text.strip(',;"\t| '):
            continue
        try:
            row = row or rule.row(line.text, within=bool(kept))
        except ValueError as error:
            raise ValueError(Message("about.line", line=line.number, message=error)) from None
        if row is None:
            texts.setdefault(len(kept), []).append(line)
            if (rule.text_lines > _MAX_TEXT_LINES) and len(kept) < rule.text_lines:
                raise NotARecordError(Message("table.mostly_text", line=line.number))
            continue
        flat.extend(row)
        widths.append(len(row))
        kept.append(line)
        check_numbers(len(flat))
    if not kept:
        if damaged := next((line for line in lines if any(map(has_unit, dialect.cells(line.text[:200])[:2]))), None):
            raise not_numbers(damaged, Message("table.units_to_titles"))
        raise NotARecordError(Message("table.no_rows"))
    if len(kept) * max(widths) > 2 * MAX_NUMBERS:
        raise ValueError(Message("table.long_row", line=kept[int(np.argmax(widths))].number))
    values = np.full((len(kept), max(widths)), np.nan)
    values[np.arange(max(widths)) < np.array(widths)[:, None]] = flat
    header, footer = texts.pop(0, []), texts.pop(len(kept), [])
    for line in footer:
        if _is_damaged_row(line, dialect):
            raise not_numbers(line)
    if header and _is_damaged_row(header[-1], dialect):
        raise not_numbers(header[-1], Message("table.skip_title", number=header[-1].number))
    return Grid(header, values, kept, dialect, texts)


def _is_damaged_row(line: Line, dialect: Dialect) -> bool:
    """It starts as a number does, and has no word or date that would make it a remark."""
    if not re.match(r"[\s\",;]*[-+]?\.?\d", line.text):
        return False
    if any(map(has_unit, dialect.cells(line.text[:500])[1:])):
        return True
    return not re.search(r"[^\W\d_]{2}|[\u4e00-\u9fff]|\d[-/:]\d+[-/:]\d|[\d ]s\W*$", line.text[:500])


class _RowRule:
    """Tells a row of the table, which may have notes beside it, from a line of text, which may have numbers in it."""

    def __init__(self, dialect: Dialect, sample: Sequence[str]) -> None:
        self.dialect, self.text_lines = dialect, 0
        rows = [dialect.cells(text) for text in sample[:: len(sample) // 200 + 1]]
        lenient = Dialect(dialect.delimiter, True, True)
        kinds = Counter((i, lenient.value(cell) == WORDS) for row in rows for i, cell in enumerate(row) if cell)
        usual = [kind for kind, count in kinds.items() if 2 * count > len(rows)]
        self.numeric, self.wordy = ({i for i, words in usual if words == wanted} for wanted in (False, True))
        self.clocked = 2 * sum(row[0][:1].isdigit() for row in rows if row) > len(rows)

    def row(self, text: str, within: bool) -> list[float] | None:
        cells = [] if COMMENT.match(text) else self.dialect.cells(text)
        while cells and not cells[-1]:
            cells.pop()
        row = [self.dialect.value(cell) for cell in cells]
        if self._is_row(cells, row, within):
            return row
        self.text_lines += 1
        return None

    def _is_row(self, cells: list[str], row: list[float], within: bool) -> bool:
        words = {i for i, value in enumerate(row) if value == WORDS and not MISSING.fullmatch(cells[i])}
        numbers = {i for i, value in enumerate(row) if math.isfinite(value)}
        if not words:  # unless it only continues the notes beside the table, or underlines a title
            own = any(cells[i] for i in self.numeric or range(len(cells)) if i < len(cells))
            return own and (bool(numbers) or "*" not in cells[0])
        if not (self.numeric and self.numeric <= numbers):  # a damaged row is one still, so that its fault is named
            damaged = min(words) > max(self.numeric, default=0) or (within and min(words) > min(numbers, default=0))
            return bool(damaged and numbers & self.numeric and self.dialect.delimiter)
        if 0 in words & self.wordy and len(self.numeric) < 4:
            return cells[0][:1].isdigit() == self.clocked and not LABELS.search(cells[0])
        if words <= self.wordy:
            return True
        beside = min(words) > min(self.numeric) and (within or len(self.numeric) > 1 or "" in cells[: min(words)])
        return bool(self.dialect.delimiter) and beside
