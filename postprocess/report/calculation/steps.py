"""A hand calculation in print: what is given, then each formula, the numbers put into it, and its result."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from wallquake.models.results.working import Step
from wallquake.postprocess.report.calculation.document import Content, Document, own, tag
from wallquake.postprocess.report.notation import figure, formula_html, symbol_html

DIGITS = 5  # so that a difference of two moments still gives the eccentricity to three
_UNITS = {"deg": "°", "deg/g": "°/g", "m2": " m²", "kN/m3": " kN/m³", "kN m/m": " kN·m/m", "%": "%", "": ""}


def unit_text(unit: str) -> str:
    return _UNITS.get(unit, f" {unit}")


def symbol(name: str) -> Markup:
    return Markup(symbol_html(name))


def formula(name: str, expression: str) -> Markup:
    return Markup(f"{symbol_html(name)} = {formula_html(expression)}")


def write_steps(page: Document, steps: Sequence[Step], earlier: Mapping[str, float] | None = None) -> None:
    """The formulas may use `earlier` values, which are printed elsewhere."""
    numbers = {name: figure(value, DIGITS) for name, value in (earlier or {}).items()}
    given: list[tuple[Content, Content]] = []
    worked: list[tuple[Content, ...]] = []
    for step in steps:
        value = tag("b", printed := figure(step.value, DIGITS)) + own(unit_text(step.unit))
        if step.formula:
            put_in = formula_html(step.formula, numbers)
            plain = put_in == formula_html(step.formula)
            working = formula(step.symbol, step.formula), "" if plain else (" ", tag("span", f"= {put_in}", "numbers"))
            worked.append((step.meaning, working, value))
        else:
            given.append((step.meaning, (symbol(step.symbol), " = ", value)))
        numbers[step.symbol] = printed
    if given:
        page.pairs(given, "given")
    if worked:
        page.table((), worked, "mfv", "steps")
