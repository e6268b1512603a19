"""The closed-form methods as the public API offers them: they take what a Python user would pass, and check it."""

import functools
import inspect
import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from wallquake.analysis import closed_form
from wallquake.analysis.closed_form import FiniteFill, Wedge
from wallquake.analysis.design_check import pseudo_static as by_code
from wallquake.models.errors import InputError
from wallquake.models.files.case_file import make_case
from wallquake.models.files.toml import validate
from wallquake.models.files.typos import number_hint
from wallquake.models.messages import Message

T = TypeVar("T")
Check = Callable[[str, Any], Any]


def _numbers(name: str, given: Any, low: float = -math.inf, high: float = math.inf, unit: str = "") -> np.ndarray:
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        hint = number_hint(str(given)) or Message("argument.give_numbers")
        raise InputError(Message("argument.not_a_number", name=name, given=repr(given)[:60], hint=hint)) from None
    if (wrong := values[~(np.isfinite(values) & (values >= low) & (values <= high))]).size:
        least = Message("argument.least", least=low) if math.isfinite(low) else ""
        most = Message("argument.most", most=high) if math.isfinite(high) else ""
        unit = unit and Message("argument.unit", unit=unit)
        raise InputError(Message("argument.out_of_range", name=name, given=wrong[0], low=least, high=most, unit=unit))
    return values


def _number(low: float = -math.inf, high: float = math.inf, unit: str = "", many: bool = False) -> Check:
    def check(name: str, given: Any) -> Any:
        values = _numbers(name, given, low, high, unit)
        if values.ndim and not many:
            raise InputError(Message("argument.one_number", name=name))
        return values if values.ndim else float(values)

    return check


def _series(name: str, given: Any) -> np.ndarray:
    values = _numbers(name, given, unit="g")
    if values.ndim != 1 or not values.size:
        raise InputError(Message("argument.not_a_series", name=name, shape=str(values.shape)))
    return values


def _checked(function: Callable[..., T], **checks: Check) -> Callable[..., T]:
    """`function`, after each of these arguments has gone through its check. None stays where it is the default."""
    signature = inspect.signature(function)

    @functools.wraps(function)
    def public(*arguments: Any, **keywords: Any) -> T:
        bound = signature.bind(*arguments, **keywords)
        for name in checks.keys() & bound.arguments.keys():
            if bound.arguments[name] is not None or signature.parameters[name].default is not None:
                bound.arguments[name] = checks[name](name, bound.arguments[name])
        return function(*bound.args, **bound.kwargs)

    public.__module__ = __name__  # so that it can be pickled, and sent to other processes
    return public


def _case(_name: str, given: Any) -> Any:
    return make_case(given)


_ANY, _ANGLE = _number(), _number(-90, 90, "degrees")
_INCREMENT = {
    "unit_weight": _number(0, unit="kN/m3", many=True),
    "height": _number(0, unit="m", many=True),
    "kh": _number(unit="g", many=True),
}

pseudo_static = _checked(
    by_code.pseudo_static, case=_case, pga=_number(0, unit="g"), delta=_ANY, soil_factor=_ANY, r=_ANY
)
yield_acceleration = _checked(by_code.yield_acceleration, case=_case, delta=_number(0, 90, "degrees"))
mononobe_okabe = _checked(
    closed_form.mononobe_okabe,
    phi=_number(0, 90, "degrees"),
    delta=_ANGLE,
    kh=_ANY,
    kv=_number(-1, 1, "g"),
    batter=_ANGLE,
    slope=_ANGLE,
)
seed_whitman = _checked(closed_form.seed_whitman, **_INCREMENT)
wood = _checked(closed_form.wood, **_INCREMENT)
newmark_displacement = _checked(
    closed_form.newmark_displacement, acceleration=_series, dt=_number(1e-6, 1, "s"), ky=_ANY
)
culmann = _checked(closed_form.culmann, wedge=lambda name, given: validate(Wedge, given, name))
upper_bound_sliding = _checked(
    closed_form.upper_bound_sliding, fill=lambda name, given: validate(FiniteFill, given, name)
)
