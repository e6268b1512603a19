"""Delimited text to a header and rows of numbers."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from wallquake.models.records.channel import MAX_SAMPLES, Line, check_size, numbers

_COMMENT = re.compile(r"\s*\"?(#|%|!|//)")


class Grid(NamedTuple):
    header: list[Line]
    rows: list[list[float]]
    lines: list[int]  # of each row


def parse(lines: Sequence[Line]) -> Grid:
    """Text may stand before and after the numbers, but only comments among them."""
    lines = [line for line in lines if line.text.strip(',;"\t| ')]
    decimal_commas = _has_decimal_commas([line.text for line in lines if re.match(r"[\s\",;]*[-+.,]?\d", line.text)])
    grid, stray, count = Grid([], [], []), None, 0
    for line in lines:
        row = numbers(Line(line.number, _spaced(line.text, decimal_commas)))
        if row is None and not grid.rows:
            grid.header.append(line)
        elif row is None and not _COMMENT.match(line.text) or re.match(r'"?#[A-Z/0]+[!?A]', line.text):
            stray = stray or line
            if re.match(r"[\s\"]*[-+.]?\d", line.text):
                raise _not_numbers(line)
        elif row is not None:
            if stray:
                raise _not_numbers(stray)
            grid.rows.append(row)
            grid.lines.append(line.number)
            count += len(row)
            check_size(len(grid.rows) if count < 4 * MAX_SAMPLES else count)
    return grid


def titles(line: Line, count: int) -> list[str] | None:
    """A header line's `count` column titles, if it has that many."""
    text = _COMMENT.sub("", line.text, count=1) if _COMMENT.match(line.text) else line.text
    splits = [next(csv.reader([text[:2000]], delimiter=delimiter)) for delimiter in "\t;,|"]
    for cells in (*splits, re.split(r"\s{2,}", text), re.sub(r"\s+(?=[(\[])", "", text).split()):
        if len(named := [cell.strip() for cell in cells if cell.strip()]) == count:
            return named
    return None


def _not_numbers(line: Line) -> ValueError:
    return ValueError(f"line {line.number}: {line.text.strip()[:40]!r} is not a row of numbers; mend or remove it")


def _has_decimal_commas(rows: list[str]) -> bool:
    sample = rows[len(rows) // 2 :][:2000]
    if any("." in row for row in sample) or not any(re.search(r"\d,\d", row) for row in sample):
        return False
    if any(re.search(r'[;"\t]|\d\s+[-+\d]', row.strip()) for row in sample):
        return True
    if any(row.count(",") > 1 or re.search(r",\s*[-+]", row) for row in sample):
        return False
    wholes = [row.split(",")[0] for row in sample]  # 0,0123: one number, unless what stands first counts upward
    return len(set(wholes)) < len(wholes)


def _spaced(text: str, decimal_commas: bool) -> str:
    if decimal_commas:
        text = re.sub(r'(?<=["\s]),|,(?=["\s])', " ", text).replace(",", ".")
    return re.sub(r"[,;\"'|]", " ", text)
