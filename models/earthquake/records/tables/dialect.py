"""How a table parts its cells and writes its numbers."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from wallquake.models.earthquake.records.channel import NUMBER, Line, number
from wallquake.models.messages import Message

EMPTY, WORDS = math.nan, math.inf  # what stands for a cell that is no number
_NUMBER = re.compile(NUMBER)
_NUMERAL = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:[EeDd][-+]?\d+)?")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in (",", ".", " '")}
_REMARK = re.compile(r"(?<=[\d,;])\s+(?:#(?![A-Z/0]+[!?A])|//|!).*")
_STARTS_WITH_NUMBER = re.compile(r"[\s\"',;|=]*[-+]?[.,]?\d")


@dataclass(frozen=True)
class Dialect:
    delimiter: str | None  # None for spaces
    points: bool  # whether points are seen to be decimal marks
    commas: bool
    strict: bool = False  # whether the user named the mark, so that the other is never one

    def plain(self, text: str) -> list[float] | None:
        """The numbers of a line that has nothing else and needs no thought, as nearly all lines do."""
        if "n" in text or "N" in text or "_" in text or ("." in text and self.commas and not self.points):
            return None
        if self.commas and self.delimiter != ",":
            text = text.replace(",", ".")
        try:
            return list(map(float, text.rstrip(" \t;|,").split(self.delimiter))) or None
        except ValueError:
            return None

    def split(self, text: str) -> list[str]:
        """A line's cells as they stand, the empty ones too."""
        if not self.delimiter:
            return [cell for word in text.split() if (cell := word.strip("\"';|").rstrip(","))]
        try:
            cells = next(csv.reader([text], delimiter=self.delimiter, skipinitialspace=True)) if '"' in text else None
        except csv.Error:
            cells = None
        return [cell.strip(" \t\"';|").removeprefix('="') for cell in cells or text.split(self.delimiter)]

    def cells(self, text: str) -> list[str]:
        """With numbers that share a cell, or run together, parted."""
        cells = [piece for cell in self.split(_REMARK.sub("", text)) for piece in self._parted(cell)]
        if not self.delimiter and len(cells) > 5 and cells[0][0].isalpha():  # a row's title may have several words
            start = next((i for i, cell in enumerate(cells) if _NUMERAL.fullmatch(cell)), 1)
            cells[:start] = [" ".join(cells[:start])]
        return cells

    def _parted(self, cell: str) -> list[str]:
        if not cell or _NUMBER.fullmatch(cell) or not _STARTS_WITH_NUMBER.match(cell):
            return [cell]
        if _GROUPED[" '"].fullmatch(re.sub(r"[.,]\d+$", "", cell)):
            return [re.sub("[ ']", "", cell)]
        pieces = re.split(r",?\s+|;" + "|," * (not self.commas and _has_stray_comma(cell)), cell)
        if not re.search(r"\d{4}-\d\d?-\d\d?\b|\b\d\d?-\d\d?-\d{2,4}\b", cell):  # a date
            apart = re.sub(r"(?<=[\d.])(?=[-+])", " ", " ".join(pieces))
            pieces = re.sub(r"([EeDd][-+]\d\d)(?=\d?\.)", r"\1 ", apart).split()
        return pieces if len(pieces) > 1 and all(map(_NUMERAL.fullmatch, pieces)) else [cell]

    def value(self, cell: str) -> float:
        """ValueError for a number that could be read in two ways."""
        if not cell:
            return EMPTY
        if not _NUMERAL.fullmatch(cell):
            return WORDS
        if "," in cell and "." in cell:
            grouping, mark = sorted(",.", key=cell.rindex)
            whole, _, fraction = cell.partition(mark)
            cell = f"{whole.replace(grouping, '')}.{fraction}" if _GROUPED[grouping].fullmatch(whole) else ""
        elif _GROUPED[","].fullmatch(cell) and not self.commas:
            if not self.points and cell.count(",") == 1:
                raise _two_ways(cell)
            cell = cell.replace(",", "")
        elif _GROUPED["."].fullmatch(cell) and self.commas and not self.points:
            cell = cell.replace(".", "")
        elif self.strict and ("." if self.commas else ",") in cell:
            raise ValueError(Message("table.decimal_contradicts", cell=cell))
        return number(cell) if _NUMBER.fullmatch(cell := cell.replace(",", ".")) else WORDS


def _has_stray_comma(cell: str) -> bool:
    """One that marks neither decimals nor thousands."""
    return "." in cell and not (
        _GROUPED[","].fullmatch(cell.partition(".")[0]) or _GROUPED["."].fullmatch(cell.partition(",")[0])
    )


def sample_of(lines: Sequence[Line]) -> list[str]:
    """Lines that look like data, from the top and from all along."""
    stride = len(lines) // 1500 | 1
    texts = [_shortened(line.text) for line in (*lines[:200], *lines[200::stride])]
    leading = [text for text in texts if _STARTS_WITH_NUMBER.match(text)]
    labelled = re.compile(r"[^#%!=\d][^=]{0,40}?[\t;,| ]\"?[-+]?\.?\d[-+\d.,;|eE\s\"]*")
    after_words = [text for text in texts[len(texts) // 4 :] if labelled.fullmatch(text) and text not in leading[:200]]
    if sum(len(re.findall(NUMBER, text)) for text in after_words) > sum(
        len(re.findall(NUMBER, text)) for text in leading
    ):
        longest = max(map(len, after_words))
        return [text for text in texts if 3 * len(text) > longest and labelled.fullmatch(text)]
    return [_REMARK.sub("", text) for text in leading]


def _shortened(text: str) -> str:
    return text if len(text) <= 2000 else re.sub(r"[\s;|][^\s;|]{0,40}$|,[^,]{0,40}$", "", text[:2000])


def detect(sample: Sequence[str], decimal: str | None) -> Dialect:
    delimiter = _delimiter(sample, decimal)
    if decimal:
        return Dialect(delimiter, decimal == "point", decimal == "comma", strict=True)
    columns: dict[int, set[str]] = defaultdict(set)
    for text in sample:
        for column, cell in enumerate(Dialect(delimiter, False, False).cells(text)):
            columns[column].update([cell] if _NUMERAL.fullmatch(cell) else [])
    points, commas = (any(_shows_decimal(mark, cells) for cells in columns.values()) for mark in ".,")
    for cells in columns.values() if commas and len(sample) > 8 >= len(columns) else ():
        grouped = sorted(filter(_GROUPED[","].fullmatch, cells))
        if grouped and not _shows_decimal(",", cells) and sum(len(cell) > 1 for cell in cells if cell.isdecimal()) > 2:
            raise _two_ways(grouped[0])  # as 62 and 1,358 are, beside a column with decimal commas
    return Dialect(delimiter, points, commas)


def _shows_decimal(mark: str, numerals: set[str]) -> bool:
    last = (cell for cell in numerals if cell.count(mark) == 1 and max(",.", key=cell.rfind) == mark)
    return any(not _GROUPED[mark].fullmatch(cell) for cell in last)


def _two_ways(cell: str) -> ValueError:
    return ValueError(Message("table.ambiguous_comma", cell=cell))


def _delimiter(sample: Sequence[str], decimal: str | None) -> str | None:
    for mark in "\t;|":
        inside = [text for text in sample if mark in text.strip(f" {mark}")]
        if 2 * len(inside) >= len(sample) or any(re.search(rf"[{mark}]\"?[^\W\d]", text) for text in inside):
            uneven = mark == "\t" and len({text.rstrip().count(mark) for text in inside[-20:]}) > 1
            aligned = uneven and len({len(text.split()) for text in sample}) == 1
            return None if aligned else mark
    return "," if _has_commas_between(sample, decimal) else None


def _has_commas_between(sample: Sequence[str], decimal: str | None) -> bool:
    """Whether commas part the cells, rather than stand within numbers."""
    rows = sample[len(sample) // 2 :]  # clear of the header
    words = [word.strip(";|") for text in rows for word in text.split() if re.search(r"\d\"?,|,\"?[-+.\d]", word)]
    if any(",," in text for text in sample) or not all(map(_is_one_number, words)):
        return True
    if len(words) < len(rows) or any(len(text.split()) > 1 for text in rows) or decimal == "comma" or not rows:
        return False
    # 0,0123 is one number, unless what stands first counts upward as time does
    wholes = [
        float(whole) for word in words if _NUMBER.fullmatch(whole := word.split(",")[0]) and "D" not in whole.upper()
    ]
    grouped = all(map(_GROUPED[","].match, words))
    return all(a < b for a, b in pairwise(wholes)) or (decimal == "point" and not grouped)


def _is_one_number(word: str) -> bool:
    pieces = re.split(r"(?<=\d)(?=[-+])", word)
    return all(piece[-1:] != "," and Dialect(None, True, False).value(piece) != WORDS for piece in pieces)
