"""Symbols, numbers and formulas as they are printed."""

import ast
import math
import re
from collections.abc import Mapping
from html import escape

_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_GREEK = dict(zip(_NAMES.split(), "αβγδεζηθκλμνξπρστφχψω", strict=True)) | {"Delta": "Δ", "Sigma": "Σ"}
_SIGNS = {
    ast.Add: (" + ", 1),
    ast.Sub: (" − ", 1),
    ast.Mult: ("·", 2),
    ast.Div: (" / ", 2),
}  # and how tightly each binds
_RAISED: dict[object, str] = {2: "²", 3: "³"}
_OF_ANGLES, _ATOM = ("sin", "cos", "tan"), 4


def symbol_parts(symbol: str) -> tuple[str, str]:
    """The letter, and its subscript."""
    parted = re.sub(r"(?<=[^_])lim$|(?<=^mu)k$", r"_\g<0>", symbol)
    letter, *below = (_GREEK.get(part, part) for part in parted.split("_"))
    return letter, ",".join(below)


def force_symbol(name: str) -> str:
    """A force's name is a subscript in the steps. By itself, all but its first letter is."""
    return f"{name[0]}_{name[1:]}".rstrip("_")


def symbol_html(symbol: str) -> str:
    letter, below = map(escape, symbol_parts(symbol))
    return f"<i>{letter}</i><sub>{below}</sub>" if below else f"<i>{letter}</i>"


def figure(value: float | None, digits: int = 4) -> str:
    """To this many significant digits, with no exponent and no needless zeros."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if abs(value) > 1e-9 else 0
    text = fixed(value, decimals)
    return text.rstrip("0").rstrip(".") if decimals else text


def fixed(value: float | None, decimals: int) -> str:
    if value is None or not math.isfinite(value):
        return figure(value)
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def formula_html(formula: str, numbers: Mapping[str, str] | None = None) -> str:
    """As an engineer writes it: in symbols, or with `numbers` in their places."""

    def within(node: ast.expr, least: int) -> str:
        text, binding = written(node)
        return text if binding >= least else f"({text})"

    def written(node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(id="pi"):
                return "π", _ATOM
            case ast.Name(id=name) if numbers is None:
                return symbol_html(name), _ATOM
            case ast.Name(id=name) if numbers:
                return numbers[name], 1 if numbers[name].startswith("−") else _ATOM
            case ast.Constant(value=int(value) | float(value)):
                return figure(value, 8), _ATOM
            case ast.UnaryOp(operand=operand):
                return "−" + within(operand, 2), 1
            case ast.BinOp(ast.Call(ast.Name(id=name), [angle]), ast.Pow(), ast.Constant(2 | 3 as power)) if (
                name in _OF_ANGLES
            ):
                return of_angle(name + _RAISED[power], angle), 3
            case ast.BinOp(base, ast.Pow(), power):
                plain = _RAISED.get(getattr(power, "value", None))
                return within(base, _ATOM) + (plain or f"<sup>{written(power)[0]}</sup>"), 3
            case ast.BinOp(left, operator, right):
                sign, binding = _SIGNS[type(operator)]
                sign = " × " if numbers and sign == "·" else sign
                return within(left, binding) + sign + within(right, binding + 1), binding
            case ast.Call(ast.Name(id="abs"), [value]):
                return f"|{written(value)[0]}|", _ATOM
            case ast.Call(ast.Name(id="sqrt"), [value]):
                return f"√({written(value)[0]})", 3
            case ast.Call(ast.Name(id=name), [angle]) if name in _OF_ANGLES:
                return of_angle(name, angle), 3
            case ast.Call(ast.Name(id=name), values):
                return f"{name.replace('atan', 'arctan')}({', '.join(written(each)[0] for each in values)})", _ATOM
        raise ValueError(formula)

    def of_angle(name: str, angle: ast.expr) -> str:
        if isinstance(angle, ast.Name) and written(angle)[1] == _ATOM:
            return f"{name}\N{NARROW NO-BREAK SPACE}{written(angle)[0]}{'°' * bool(numbers)}"
        return f"{name}({written(angle)[0]})"

    return written(ast.parse(formula, mode="eval").body)[0]
