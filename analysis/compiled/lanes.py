"""Several motions side by side, one in each lane of a vector register.

An array of lanes has one vector for each entry. Inside a kernel it is indexed like any other, and its entries take
arithmetic, comparisons, `abs`, `max`, `min` and `math.sqrt`, alone or with plain numbers. So a kernel is written once,
for one motion or for many: it uses `where` in place of a branch, and `anywhere` to skip work that no lane needs. With
one motion the arrays are plain floats, and `anywhere` is an ordinary branch.
"""

import inspect
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, lower_cast, models, register_model, typeof_impl

from wallquake.analysis.compiled.calls import allow_calls
from wallquake.analysis.compiled.simd import aligned
from wallquake.models.value import Floats

Number = Any  # in a kernel: a float, or a vector of them


class _LaneArray(np.ndarray):
    __numba_array_subtype_dispatch__ = True


def as_lanes(values: Floats) -> Floats:
    """A view that has the last axis as its lanes."""
    values, width = np.ascontiguousarray(values, dtype=float), values.shape[-1]
    return values[..., 0] if width == 1 else values.view(_dtype(width))[..., 0].view(_LaneArray)


def by_lane(values: Floats) -> Floats:
    """The inverse of `as_lanes`: a view with the lanes as its last axis."""
    return np.asarray(values)["lanes"] if isinstance(values, _LaneArray) else values[..., None]


def in_every_lane(values: Floats, width: int) -> Floats:
    """A copy of one motion's values for each of `width`."""
    room = aligned(values.size * width).reshape(*values.shape, width)
    room[:] = values[..., None]
    return as_lanes(room)


def zeros(shape: int | tuple[int, ...], width: int) -> Floats:
    return in_every_lane(np.broadcast_to(0.0, shape), width)


def where(condition: Number, chosen: Number, otherwise: Number) -> Number:
    return chosen if condition else otherwise


def anywhere(condition: Number) -> bool:
    return bool(condition)


def by_width(one: Callable[..., None], many: Callable[..., None]) -> Callable[..., None]:
    """A kernel with two bodies, chosen when compiling by whether any argument is an array of lanes."""

    def either(*arguments: Any) -> None:
        (many if any(isinstance(each, _LaneArray) for each in arguments) else one)(*arguments)

    def body_for(kinds: Sequence[Any]) -> Callable[..., None]:
        return inspect.unwrap(many if any(isinstance(getattr(each, "dtype", 0), _Lanes) for each in kinds) else one)

    allow_calls(either, body_for, inlined=False)
    return either


_DTYPES: dict[int, np.dtype] = {}


def _dtype(width: int) -> np.dtype:
    """Always the same object: numba tells such types apart by identity."""
    return _DTYPES.setdefault(width, np.dtype([("lanes", float, (width,))]))


class _Lanes(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(name=f"wallquake_lanes{width}")

    def can_convert_from(self, typing: Any, other: Any) -> Any:
        return typing.can_convert(other, types.float64)

    def unify(self, _typing: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


class _Flags(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(name=f"wallquake_flags{width}")


@register_model(_Lanes)
@register_model(_Flags)
class _Vector(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        entry = ir.DoubleType() if isinstance(kind, _Lanes) else ir.IntType(1)
        super().__init__(manager, kind, ir.VectorType(entry, kind.width))


@typeof_impl.register(_LaneArray)
def _array_type(values: _LaneArray, _context: Any) -> Any:
    layout: Any = "C" if values.flags.c_contiguous else "A"
    return types.Array(_Lanes(values.itemsize // 8), values.ndim, layout, aligned=False)


@lower_cast(types.Number, _Lanes)
def _broadcast(context: Any, builder: Any, source: Any, target: _Lanes, value: Any) -> Any:
    empty, first = ir.Constant(context.get_value_type(target), ir.Undefined), ir.Constant(ir.IntType(32), 0)
    vector = builder.insert_element(empty, context.cast(builder, value, source, types.float64), first)
    return builder.shuffle_vector(vector, empty, ir.Constant(ir.VectorType(first.type, target.width), None))


def _define(function: Any, typed: Callable[..., Any], arity: int, generate: Callable[..., Any]) -> None:
    """`typed` gives the signature for the arguments' types, or None if it is not ours."""

    class Template(AbstractTemplate):
        def generic(self, arguments: Any, _keywords: Any) -> Any:
            return typed(*arguments) if len(arguments) == arity else None

    infer_global(function)(Template)
    for first in (_Lanes, _Flags, *[types.Boolean] * (function in (where, anywhere))):
        lower_builtin(function, first, *[types.Any] * (arity - 1))(
            lambda _c, builder, _s, args: generate(builder, *args)
        )


def _lanes_among(*arguments: Any) -> _Lanes | None:
    return next((each for each in arguments if isinstance(each, _Lanes)), None)


def _arithmetic(*arguments: Any) -> Any:
    return (kind := _lanes_among(*arguments)) and kind(*[kind] * len(arguments))


def _comparison(*arguments: Any) -> Any:
    return (kind := _lanes_among(*arguments)) and _Flags(kind.width)(kind, kind)


def _logic(first: Any, second: Any) -> Any:
    return first(first, first) if isinstance(first, _Flags) and first == second else None


def _choice(condition: Any, *options: Any) -> Any:
    kind = _Lanes(condition.width) if isinstance(condition, _Flags) else _lanes_among(*options) or types.float64
    return kind(types.unliteral(condition), kind, kind)


def _intrinsic(name: str) -> Callable[..., Any]:
    def generate(builder: Any, value: Any) -> Any:
        kind, full_name = ir.FunctionType(value.type, [value.type]), f"llvm.{name}.v{value.type.count}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [value])

    return generate


def _compare(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: (builder.fcmp_unordered if sign == "!=" else builder.fcmp_ordered)(sign, a, b)


def _any_flag(builder: Any, flags: Any) -> Any:
    bits = builder.bitcast(flags, ir.IntType(getattr(flags.type, "count", 1)))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    for _prefix in ("", "i"):
        _define(getattr(operator, _prefix + _name), _arithmetic, 2, getattr(ir.IRBuilder, _instruction))
for _name, _sign in (("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("eq", "=="), ("ne", "!=")):
    _define(getattr(operator, _name), _comparison, 2, _compare(_sign))
_define(operator.neg, _arithmetic, 1, ir.IRBuilder.fneg)
_define(abs, _arithmetic, 1, _intrinsic("fabs"))
_define(math.sqrt, _arithmetic, 1, _intrinsic("sqrt"))
_define(max, _arithmetic, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", b, a), b, a))
_define(min, _arithmetic, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", b, a), b, a))
_define(operator.and_, _logic, 2, ir.IRBuilder.and_)
_define(operator.or_, _logic, 2, ir.IRBuilder.or_)
_define(where, _choice, 3, ir.IRBuilder.select)
_define(anywhere, lambda condition: types.boolean(types.unliteral(condition)), 1, _any_flag)
