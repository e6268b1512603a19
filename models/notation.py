"""Numbers as an engineer writes them, and the values that have two forms."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wallquake.models.messages import Message

GRAVITY = 9.80665  # m/s2
_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*"


class _Form(NamedTuple):
    key: str
    low: float
    high: float
    to_key: Callable[[float], float] = lambda weight: 1000 * weight / GRAVITY
    from_key: Callable[[float], float] = lambda density: density * GRAVITY / 1000


_CONVERTED = {
    "unit_weight": _Form("density", 1, 100),
    "saturated_unit_weight": _Form("saturated_density", 10.5, 100),
    "friction_angle": _Form(
        "friction", 0, 56, lambda angle: math.tan(math.radians(angle)), lambda mu: math.degrees(math.atan(mu))
    ),
}
_FORMS = [
    *((form.key, name) for name, form in _CONVERTED.items()),
    ("young_mpa", "vs"),
    ("allowable_pressure", "static_pressure"),
    ("tg", "site_class"),
    ("tg", "group"),
]


def other_forms_of(key: str) -> set[str]:
    """The keys that cannot stand beside this one, as they give the same value."""
    return {other for pair in _FORMS if key in pair for other in pair} - {key}


def two_numbers(text: Any, sign: str) -> tuple[float, float] | None:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("∶", ":") if isinstance(text, str) else ""
    found = re.fullmatch(_NUMBER + sign + _NUMBER, plain)
    return found and (float(found[1]), float(found[2]))


def as_fraction(given: Any) -> Any:
    """1/6 as a number. Here and below, anything else stays as it is."""
    return parts[0] / parts[1] if (parts := two_numbers(given, "[/⁄]")) and parts[1] else given


def as_batter(given: Any) -> Any:
    """1:0.25, rise to run, as run per rise."""
    return parts[1] / parts[0] if (parts := two_numbers(given, ":")) and parts[0] else given


def as_gradient(given: Any) -> Any:
    """0.2:1 or 1:5, rise to run, as rise per run."""
    return parts[0] / parts[1] if (parts := two_numbers(given, ":")) and parts[1] else given


def as_degrees(given: Any) -> Any:
    """A slope of 1:1.5, rise to run."""
    return given if (gradient := as_gradient(given)) is given else math.degrees(math.atan(gradient))


def converted(given: Mapping[str, Any], *forms: str) -> dict[str, Any]:
    """A table with each of these keys turned into the one that the models hold."""
    values = dict(given)
    for name in forms:
        if (typed := values.pop(name, None)) is None:
            continue
        form = _CONVERTED[name]
        refuse_both(given, form.key, name)
        try:
            number = math.nan if isinstance(typed, bool) else float(as_fraction(typed))
        except (TypeError, ValueError):
            number = math.nan
        if not form.low <= number <= form.high:
            raise ValueError(Message("value.outside", given=repr(typed)[:60], low=form.low, high=form.high).about(name))
        values[form.key] = form.to_key(number)
    return values


def shortest(value: Any) -> Any:
    """Tables with each long number in the form that it was typed in, where one gives it to the last digit."""
    if isinstance(value, dict):
        return dict(_as_typed(key, shortest(item)) for key, item in value.items())
    return tuple(map(shortest, value)) if isinstance(value, tuple) else value


def _as_typed(key: str, value: Any) -> tuple[str, Any]:
    if not isinstance(value, float) or value == round(value, 6):
        return key, value
    for name, form in _CONVERTED.items():
        if form.key == key and form.to_key(short := round(form.from_key(value), 3)) == value:
            return name, short
    if key in ("slope", "front_slope") and as_degrees(ratio := f"1:{1 / math.tan(math.radians(value)):.4g}") == value:
        return key, ratio
    return key, f"1/{1 / value:.0f}" if key.endswith("eccentricity") and 1 / round(1 / value) == value else value


def refuse_both(given: Mapping[str, Any], key: str, form: str) -> None:
    if given.get(key) is not None and given.get(form) is not None:
        raise ValueError(Message("value.two_forms", first=key, second=form))
