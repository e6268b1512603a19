"""Four doubles in one register, for numba. Its own vectoriser gives up on loops as short as a sparse factor's.

Indices count doubles from the start of a contiguous array and are not checked. LLVM lowers the vectors to whatever the
processor has.
"""

import itertools
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from wallquake.models.value import Floats

_PAGE = 4096  # bytes
_LINES = itertools.count(0, 5 * 64)
_DOUBLES = {count: ir.VectorType(ir.DoubleType(), count) for count in (2, 4)}


def aligned(count: int) -> Floats:
    """An empty array that starts on a cache line, so that no vector straddles two.

    Each starts on another line of its page. Large arrays that are walked together would otherwise all compete for
    the same few places in the cache.
    """
    room = np.empty(count + _PAGE // 8)
    return room[(next(_LINES) - room.ctypes.data) % _PAGE // 8 :][:count]


class _Four(types.Type):
    def __init__(self) -> None:
        super().__init__(name="wallquake_float64x4")


@register_model(_Four)
class _FourModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _DOUBLES[4])


_FOUR = _Four()


def _address(context: Any, builder: Any, signature: Any, args: Any, count: int) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    index = context.cast(builder, args[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(data, [index]), _DOUBLES[count].as_pointer())


def _pick(builder: Any, vector: Any, lanes: tuple[int, ...]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), list(lanes)))


def _loader(count: int, lanes: tuple[int, ...]) -> Any:
    @intrinsic
    def load(_typing: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return _pick(builder, builder.load(_address(context, builder, signature, args, count), align=8), lanes)

        return _FOUR(array, index), generate

    return load


def _folder(first: tuple[int, int], second: tuple[int, int], accumulate: bool) -> Any:
    @intrinsic
    def fold(_typing: Any, array: Any, index: Any, vector: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
            address = _address(context, builder, signature, args, 2)
            pair = builder.fadd(_pick(builder, args[2], first), _pick(builder, args[2], second))
            builder.store(builder.fadd(pair, builder.load(address, align=8)) if accumulate else pair, address, align=8)

        return types.void(array, index, vector), generate

    return fold


load = _loader(4, (0, 1, 2, 3))  # a b c d
repeat = _loader(2, (0, 1, 0, 1))  # a b a b
spread = _loader(2, (0, 0, 1, 1))  # a a b b
add_halves = _folder((0, 1), (2, 3), accumulate=True)  # += a + c, b + d
store_sums = _folder((0, 2), (1, 3), accumulate=False)  # = a + b, c + d


def _fill(_typing: Any, value: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        first = builder.insert_element(ir.Constant(_DOUBLES[4], ir.Undefined), args[0], ir.IntType(32)(0))
        return _pick(builder, first, (0, 0, 0, 0))

    return _FOUR(types.float64), generate


def _store(_typing: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args, 4), align=8)

    return types.void(array, index, vector), generate


def _multiply_add(_typing: Any, a: Any, b: Any, c: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(_DOUBLES[4], [_DOUBLES[4]] * 3)
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.fmuladd.v4f64"), args)

    return _FOUR(a, b, c), generate


fill: Any = intrinsic(_fill)
store: Any = intrinsic(_store)
multiply_add: Any = intrinsic(_multiply_add)  # a b + c


def _prefetch(_typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = builder.bitcast(_address(context, builder, signature, args, 2), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        read_data_soon = [cgutils.int32_t(each) for each in (0, 3, 1)]
        builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), [address, *read_data_soon]
        )

    return types.void(array, index), generate


prefetch: Any = intrinsic(_prefetch)  # asks for a cache line; an index beyond the array does no harm
