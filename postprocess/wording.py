"""Numbers and cases in words, the same in the terminal, in figures and in reports."""

import math
import re

from wallquake.models.case import Case
from wallquake.models.messages import Label


def number(value: float | None, digits: int = 3) -> str:
    if value is None:
        return "-"
    if math.isinf(value):
        return Label("unbounded")
    if abs(value) < 5e-6:
        return "0"
    if abs(value) >= 10 ** (digits - 1):
        return f"{value:.0f}"
    return f"{round(value, 5) + 0.0:.5f}" if abs(value) < 0.02 else f"{value:#.{digits}g}"


def raised(text: str) -> str:
    """With m2, m3 and s2 as they are printed."""
    return re.sub(r"(?<=[ /\d][ms])[23](?![\w.]\w|\d)", lambda digit: "²³"[int(digit[0]) - 2], text)


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def region_title(name: str) -> str:
    """Of a key of `Case.materials`, with a capital."""
    kind, _, number = name.partition(" ")
    if not number:
        return name.capitalize()
    return Label("Layer {number}", number=number) if kind == "layer" else Label("Fill {number}", number=number)


def margin(value: float) -> str:
    return Label("unbounded demand") if math.isinf(value) else Label("margin {value:+.0%}", value=value)


def case_title(case: Case, pga: float) -> str:
    title = f"{case.wall.height:g} m wall on {case.foundation.name}, {pga:.3g} g"
    return f"{case.name}: {title}" if case.name else title
