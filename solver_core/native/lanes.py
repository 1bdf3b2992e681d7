"""Sixteen floats at a time: the vector instructions of the position scan.

Routes are too short for LLVM's loop vectoriser, which spends them on its prologue and remainder. These operations are
portable LLVM vectors: one register with AVX-512, two with AVX2, four with NEON. A number beside lanes fills them all.
"""

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from solver_core.native.jit import inline
from solver_core.native.structs import address_of

WIDTH = 16

_INT = ir.IntType(32)
_INTS = ir.VectorType(_INT, WIDTH)
_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_BITS = ir.IntType(WIDTH)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, lanes: _LanesType) -> None:
        super().__init__(manager, lanes, _FLOATS)


def _spread(builder: Any, value: Any) -> Any:
    vector = ir.VectorType(value.type, WIDTH)(ir.Undefined)
    return builder.shuffle_vector(builder.insert_element(vector, value, _INT(0)), vector, _INTS([0] * WIDTH))


def _call(builder: Any, name: str, result: Any, *values: Any, fastmath: tuple[str, ...] = ()) -> Any:
    signature = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values, fastmath=fastmath)


def _generator(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code for an operation whose operands are lanes or numbers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = [
            value if kind == _LANES else _spread(builder, context.cast(builder, value, kind, types.float32))
            for value, kind in zip(values, signature.args, strict=True)
        ]
        return emit(builder, *operands)

    return generate


def _lanewise(emit: Callable[..., Any], arity: int, result: Any = _LANES) -> Any:
    typings = {
        1: lambda _typing, first: (result(first), _generator(emit)),
        2: lambda _typing, first, second: (result(first, second), _generator(emit)),
        3: lambda _typing, first, second, third: (result(first, second, third), _generator(emit)),
    }
    return intrinsic(typings[arity])


def _define_operator(symbol: Any, instruction: str) -> None:
    type_callable(symbol)(lambda _typing: lambda left, right: _LANES if _LANES in (left, right) else None)
    generate = _generator(lambda builder, left, right: getattr(builder, instruction)(left, right))
    for operands in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(symbol, *operands)(generate)


for _symbols, _instruction in (
    ((operator.add, operator.iadd), "fadd"),
    ((operator.sub, operator.isub), "fsub"),
    ((operator.mul, operator.imul), "fmul"),
):
    for _symbol in _symbols:
        _define_operator(_symbol, _instruction)


def _vector_at(context: Any, builder: Any, array_type: Any, array: Any, *start: Any) -> Any:
    def address(*indices: Any) -> Any:
        kind = types.UniTuple(types.intp, len(indices))
        return address_of(context, builder, array_type, array, kind, context.make_tuple(builder, kind, indices))

    address(*start[:-1], builder.add(start[-1], start[-1].type(WIDTH - 1)))  # only for its bounds check
    return builder.bitcast(address(*start), ir.VectorType(context.get_data_type(array_type.dtype), WIDTH).as_pointer())


def _loader(array: Any, indices: int) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        vector = builder.load(_vector_at(context, builder, array, *values), align=4)
        return vector if array.dtype == types.float32 else builder.sitofp(vector, _FLOATS)

    return _LANES(array, *[types.intp] * indices), generate


def _store(_typing: Any, array: Any, row: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        builder.store(values[2], _vector_at(context, builder, array, *values[:2], values[1].type(0)), align=4)
        return context.get_dummy_value()

    return types.none(array, types.intp, lanes), generate


def _copy(_typing: Any, array: Any, source: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        vector = builder.load(_vector_at(context, builder, array, values[0], values[1]), align=4)
        builder.store(vector, _vector_at(context, builder, array, values[0], values[2]), align=4)
        return context.get_dummy_value()

    return types.none(array, types.intp, types.intp), generate


def _gather(_typing: Any, table: Any, base: Any, stride: Any, indices: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        entries, origin, step, index_array, offset = values
        vector = _INTS(ir.Undefined)
        for lane in range(WIDTH):
            slot = address_of(
                context, builder, indices, index_array, types.intp, builder.add(offset, offset.type(lane))
            )
            index = builder.add(origin, builder.mul(step, builder.sext(builder.load(slot), step.type)))
            entry = builder.load(address_of(context, builder, table, entries, types.intp, index))
            vector = builder.insert_element(vector, entry, _INT(lane))
        return builder.sitofp(vector, _FLOATS)

    return _LANES(table, types.intp, types.intp, indices, types.intp), generate


def _keep(_typing: Any, lanes: Any, bits: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        mask = builder.bitcast(builder.trunc(values[1], _BITS), ir.VectorType(ir.IntType(1), WIDTH))
        return builder.select(mask, values[0], _FLOATS([float("inf")] * WIDTH))

    return _LANES(lanes, types.intp), generate


def _compare(symbol: str) -> Any:
    def emit(builder: Any, left: Any, right: Any) -> Any:
        return builder.zext(builder.bitcast(builder.fcmp_ordered(symbol, left, right), _BITS), ir.IntType(64))

    return _lanewise(emit, 2, types.int64)


def _pick(symbol: str) -> Any:
    return _lanewise(
        lambda builder, left, right: builder.select(builder.fcmp_ordered(symbol, left, right), left, right), 2
    )


if TYPE_CHECKING:

    class Lanes:
        def __add__(self, other: "Lanes | float") -> "Lanes": ...
        def __radd__(self, other: float) -> "Lanes": ...
        def __sub__(self, other: "Lanes | float") -> "Lanes": ...
        def __rsub__(self, other: float) -> "Lanes": ...
        def __mul__(self, other: "Lanes | float") -> "Lanes": ...
        def __rmul__(self, other: float) -> "Lanes": ...

else:
    Lanes = _LanesType

# load(array, start): the entries from `start` on.
load: Callable[[Any, int], Lanes] = intrinsic(lambda _typing, array, start: _loader(array, 1))
# load_row(array, row, start): the same, in one row of a table.
load_row: Callable[[Any, int, int], Lanes] = intrinsic(lambda _typing, array, row, start: _loader(array, 2))
# store(array, row, lanes): fill a row that is one vector long.
store: Callable[[Any, int, Lanes], None] = intrinsic(_store)
# The same number in every lane.
spread: Callable[[float], Lanes] = _lanewise(lambda _builder, x: x, 1)
# where_negative(key, this, otherwise): `this` in each lane whose key is below 0.
where_negative: Callable[[Lanes, Lanes | float, Lanes | float], Lanes] = _lanewise(
    lambda builder, key, this, other: builder.select(builder.fcmp_ordered("<", key, _FLOATS(None)), this, other), 3
)
# copy(array, source, target): one vector's worth of entries.
copy: Callable[[Any, int, int], None] = intrinsic(_copy)
# gather(table, base, stride, indices, start): table[base + stride * index] for the indices from `start` on.
gather: Callable[[Any, int, int, Any, int], Lanes] = intrinsic(_gather)
# keep(lanes, bits): infinity in each lane whose bit is clear.
keep: Callable[[Lanes, int], Lanes] = intrinsic(_keep)
# One bit for each lane that is below, or equal to, a number.
below: Callable[[Lanes, float], int] = _compare("<")
equal: Callable[[Lanes, float], int] = _compare("==")
# Where the left operand is NaN, these give the right.
larger: Callable[[Lanes, Lanes | float], Lanes] = _pick(">")
smaller: Callable[[Lanes, Lanes | float], Lanes] = _pick("<")
sqrt: Callable[[Lanes], Lanes] = _lanewise(lambda builder, x: _call(builder, f"llvm.sqrt.v{WIDTH}f32", _FLOATS, x), 1)
floor: Callable[[Lanes], Lanes] = _lanewise(lambda builder, x: _call(builder, f"llvm.floor.v{WIDTH}f32", _FLOATS, x), 1)
# Each lane takes the value of the one after it; the last keeps its own.
following: Callable[[Lanes], Lanes] = _lanewise(
    lambda builder, x: builder.shuffle_vector(x, x, _INTS([*range(1, WIDTH), WIDTH - 1])), 1
)
# The lowest of lanes that hold no NaN.
least: Callable[[Lanes], float] = _lanewise(
    lambda builder, x: _call(
        builder, f"llvm.vector.reduce.fmin.v{WIDTH}f32", ir.FloatType(), x, fastmath=("nnan", "nsz")
    ),
    1,
    types.float32,
)


@inline
def first(count: int) -> int:
    """The bits of the first so many lanes. The last lane is never among them, as it has no lane after it."""
    return (1 << min(count, WIDTH - 1)) - 1


@inline
def lowest(values: Lanes, bits: int) -> tuple[float, int]:
    """The lowest value among these lanes, and its lane."""
    value = least(keep(values, bits))
    return value, trailing_zeros(equal(values, value) & bits)


@inline
def ends(bits: int) -> tuple[int, int]:
    """The first and the last of these lanes."""
    return trailing_zeros(bits), 63 - leading_zeros(bits)
