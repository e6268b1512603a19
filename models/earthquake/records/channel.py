"""What every reader gives, and the pieces that they share. A reader refuses a file by raising ValueError."""

import math
import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np

from wallquake.models.earthquake.records.quantities import ACCELERATION, described
from wallquake.models.messages import Message, ours
from wallquake.models.parts.motion import DecimalMark, Layout
from wallquake.models.value import Floats

MAX_SAMPLES = 2_000_000
NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[EeDd][-+]?\d+)?"
Direction = Literal["up", "down", "north", "east", "level"]  # north and east are axes; level is any other horizontal


class NotARecordError(ValueError):
    """The file holds something else, such as velocity, a spectrum or prose. A folder or an archive may have those."""


class Line(NamedTuple):
    number: int
    text: str


@dataclass(frozen=True)
class Hints:
    """What the user says of a file. The fields are the arguments of read_record."""

    dt: float | None = None
    channel: str | int | None = None
    skip_rows: int | None = None
    layout: str | None = None
    sheet: str | int | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        for flag, given, kind in (("layout", self.layout, Layout), ("decimal", self.decimal, DecimalMark)):
            if given not in (None, *get_args(kind)):
                raise ValueError(Message("record.unknown_hint", flag=flag, given=given, choices=get_args(kind)))
        if (self.skip_rows or 0) < 0:
            raise ValueError(Message("record.negative_skip"))


@dataclass(frozen=True, eq=False)
class Channel:
    """One component as the file has it. None stands for what the file does not state."""

    values: Floats
    unit: str | None = None
    dt: float | None = None
    times: Floats | None = None
    label: str = ""
    direction: Direction | None = None  # where something other than the label gives it
    peak: float | None = None  # as the header states it
    usual_unit: str | None = None  # the format's convention, where the file itself is silent
    within: bool = False  # from a borehole
    doubt: str = ""  # why it is read only if the user chooses it
    format: str = ""
    warnings: tuple[Message, ...] = ()


def require_acceleration(line: Line) -> None:
    """Of a line that is known to describe the data."""
    if (quantity := described(line.text[:500])) not in (ACCELERATION, None):
        raise holds(line, quantity)


def holds(line: Line, quantity: str | None) -> NotARecordError:
    return NotARecordError(Message("record.other_quantity", line=line.number, quantity=ours(quantity or "")))


def evidence(text: str, quantity: str, by_word: bool) -> Message:
    if by_word:
        return Message("record.by_title", quantity=ours(quantity), text=text)
    return Message("record.by_unit", quantity=ours(quantity), text=text)


def find(lines: Iterable[Line], pattern: str) -> tuple[Line, re.Match[str]] | None:
    """The first line that has the pattern, in any letter case."""
    compiled = re.compile(pattern, re.IGNORECASE)
    return next(((line, match) for line in lines if (match := compiled.search(line.text[:500]))), None)


def stated(lines: Iterable[Line], pattern: str) -> str | None:
    """The first group of the pattern, on the first line that has it."""
    found = find(lines, pattern)
    return found[1][1].strip() if found else None


def stated_number(lines: Iterable[Line], label: str) -> float | None:
    """The number that follows a label."""
    text = stated(lines, rf"(?:{label})[\s:=]*([-+]?\d+,\d+(?![\d.,])|{NUMBER})")
    return None if text is None else number(text.replace(",", "."))


def number(token: str) -> float:
    """Also with Fortran's D exponent."""
    try:
        return float(token.replace("D", "E").replace("d", "e").replace("_", "?"))
    except ValueError:
        raise ValueError(Message("record.not_a_number", token=token[:40])) from None


def numbers(line: Line, width: int = 0) -> list[float] | None:
    """A line's numbers, also where they run together in fields of `width`; None if it has anything else."""
    text = line.text.rstrip()
    text = text.replace(",", " " if "." in text else ".").replace(";", " ")
    splits = [lambda: text.split(), lambda: re.sub(r"(?<=[\d.])(?=[-+])", " ", text).split()]
    if width:
        padded = text.rjust(-(-len(text) // width) * width)
        splits.append(lambda: [padded[i : i + width] for i in range(0, len(padded), width)])
    else:
        splits.append(lambda: re.sub(r"([EeDd][-+]\d\d)(?=\d?\.)", r"\1 ", " ".join(splits[1]())).split())
    for split in splits:
        try:
            values = [number(token) for token in split()]
        except ValueError:
            continue
        if not all(map(math.isfinite, values)):
            raise ValueError(Message("record.non_finite", line=line.number))
        return values or None
    return None


def block(lines: Sequence[Line], count: float | None, width: int = 0) -> tuple[Floats, tuple[Message, ...]]:
    """The numbers up to the first line of text, and warnings. `count` is how many the header promises."""
    if count is not None and not 0 < count <= MAX_SAMPLES:
        raise ValueError(Message("record.bad_count", count=count, most=MAX_SAMPLES))
    values, rows = array("d"), 0
    for line in lines:
        row = numbers(line, width)
        if row is None:
            if len(values) < (count or 0) or (count is None and re.match(r"\s*[-+.\d]", line.text)):
                text = line.text.strip()[:40]
                raise ValueError(Message("record.damaged", line=line.number, text=text, sample=len(values) + 1))
            break
        values.extend(row)
        rows += 1
        check_size(len(values))
    if count and count == rows < len(values):
        raise ValueError(Message("record.counts_rows", count=count))
    return counted(np.array(values), count, lines[-1].number if lines else 0)


def counted(values: Floats, count: float | None, last_line: int) -> tuple[Floats, tuple[Message, ...]]:
    if count is None or len(values) == count:
        return values, ()
    if len(values) < count:
        message = Message("record.truncated", found=len(values), count=count)
        raise ValueError(Message("about.line", line=last_line, message=message) if last_line else message)
    if values[int(count) :].any():
        return values, (Message("record.more_samples", count=count, found=len(values)),)
    return values[: int(count)], (Message("record.trailing_zeros", zeros=len(values) - count, count=count),)


def check_size(count: int) -> None:
    if count > MAX_SAMPLES:
        raise ValueError(Message("record.too_long", most=MAX_SAMPLES))


def after(lines: Sequence[Line], line: Line) -> Sequence[Line]:
    return lines[lines.index(line) + 1 :]


def sections(lines: Sequence[Line], start: str) -> list[Sequence[Line]]:
    """The file split at each line that matches `start`."""
    pattern = re.compile(start, re.IGNORECASE)
    starts = [i for i, line in enumerate(lines) if pattern.search(line.text[:200])]
    return [lines[a:b] for a, b in zip(starts, [*starts[1:], len(lines)], strict=False)]


def from_data(lines: Sequence[Line]) -> tuple[Sequence[Line], Sequence[Line]]:
    """The lines before the first that is all numbers, and the rest."""
    first = next((i for i, line in enumerate(lines) if numbers(line)), len(lines))
    return lines[:first], lines[first:]


def is_one_series(data: Sequence[Line], count: float | None) -> bool:
    """Whether these rows may be samples read across: not time and acceleration, nor a row for each sample."""
    rows = [row for line in data[:20] if (row := numbers(line))]
    if not rows or len(rows[0]) == 1:
        return True
    gaps = np.diff([row[0] for row in rows])
    timed = len(rows) > 3 and rows[0][0] >= 0 and 1e-5 <= gaps.min() > 0.7 * gaps.max()
    return not timed and not (count and count <= len(data) < count + 3)


def field_width(text: str, default: int = 0) -> int:
    """From a Fortran format such as (8F10.5)."""
    match = re.search(r"\(\s*(?:\dP,?)?\d*[A-Z]{1,2}([1-9]\d?)(?:\.\d+)?\s*\)", text, re.IGNORECASE)
    return int(match[1]) if match else default
