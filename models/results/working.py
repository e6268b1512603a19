"""A hand calculation as data, so that it can be printed in any language and done again with a calculator."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import CodeType
from typing import NamedTuple

from wallquake.models.value import Point

FUNCTIONS = {
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "min": min,
    "max": max,
    "abs": abs,
    "pi": math.pi,
}
_GLOBALS = {"__builtins__": {}, **FUNCTIONS}


class Step(NamedTuple):
    """A quantity that is given, or that its formula makes from the symbols of earlier steps."""

    symbol: str  # an identifier, such as phi_d or gamma_1; what follows the underscore is a subscript
    value: float
    unit: str
    meaning: str
    formula: str = ""  # Python's arithmetic with FUNCTIONS, in degrees; empty if the value is given


class Force(NamedTuple):
    """On the wall in kN/m, with any load factor in it. The toe is the origin; x points into the fill and y up."""

    symbol: str
    meaning: str
    outward: float
    downward: float
    x: float
    y: float


@dataclass(frozen=True)
class LoadCase:
    """One set of loads on the wall. Its steps end with their sums, from which the checks go on."""

    situation: str  # static or seismic
    name: str
    kh: float  # on the wall
    kv: float  # upward
    steps: tuple[Step, ...] = ()
    forces: tuple[Force, ...] = ()
    back: tuple[Point, ...] = ()  # on which the thrust acts, real or virtual, from the heel up
    carried: tuple[tuple[Point, ...], ...] = ()  # the soil between the wall and a virtual back, as polygons
    plane: tuple[Point, ...] = ()  # the ends of the critical wedge's slip plane
    note: str = ""  # why there are no forces, if there are none
    level: float | None = None  # y of a cut, if these are the loads above it; its front edge is then their origin
    # For each part of the back: heights over the heel with the thrust down to each, and the share that is outward.
    growth: tuple[tuple[tuple[Point, ...], float], ...] = ()


class Sheet:
    """Steps being written. Each value comes from evaluating its formula, so the two cannot differ."""

    def __init__(self, known: Mapping[str, float] | None = None) -> None:
        self.values = dict(known or {})
        self.steps: list[Step] = []

    def __getitem__(self, symbol: str) -> float:
        return self.values[symbol]

    def __contains__(self, symbol: str) -> bool:
        return symbol in self.values

    def given(self, symbol: str, value: float, unit: str, meaning: str, formula: str = "") -> float:
        self.values[symbol] = value = float(value)
        self.steps.append(Step(symbol, value, unit, meaning, formula))
        return value

    def let(self, symbol: str, formula: str, unit: str, meaning: str) -> float:
        return self.given(symbol, self.evaluate(formula), unit, meaning, formula)

    def put(self, symbol: str, either: str | float, unit: str, meaning: str) -> float:
        """A formula or a value."""
        if isinstance(either, str):
            return self.let(symbol, either, unit, meaning)
        return self.given(symbol, either, unit, meaning)

    def evaluate(self, formula: str) -> float:
        """The formula is one of this package's own, never a user's text."""
        return float(eval(_compiled(formula), _GLOBALS, self.values))


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, "<formula>", "eval")
