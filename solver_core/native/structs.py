"""Structs for kernels: records with typed fields, and NamedTuples that travel as one pointer.

numba passes a NamedTuple by value, seven words for each array in it. A kernel therefore takes its state `by_reference`
once, and hands that pointer down. Arrays reached through it take no negative indices, which saves a test at each use.
"""

# mypy: allow-untyped-decorators

import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Protocol, Self, TypeVar, cast, get_args, get_origin

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, models, register_model
from numba.np.arrayobj import load_item, store_item
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Mask = NDArray[np.bool_]
Row = TypeVar("Row")


class Table(Protocol[Row]):
    """An array of records."""

    def __getitem__(self, index: int) -> Row: ...
    def __setitem__(self, index: int, row: Row) -> None: ...
    def __iter__(self) -> Iterator[Row]: ...
    def __len__(self) -> int: ...


class Record:
    """Declares a numpy record by annotations: `int`, `float`, `bool`, a record, or `Annotated[Floats, length]`.

    `Longs` may stand for `Floats`.
    """

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        fields = [(name, _field_type(annotation)) for name, annotation in cls.__annotations__.items()]
        cls.dtype = np.dtype((np.record, np.dtype(fields, align=True)))

    @classmethod
    def table(cls, length: int, **columns: ArrayLike) -> Table[Self]:
        """Records that are zero except in the given columns."""
        rows = np.zeros(length, cls.dtype)
        for name, values in columns.items():
            rows[name] = values
        return cast(Table[Self], rows)

    @classmethod
    def one(cls, **fields: ArrayLike) -> Self:
        """A single record, which kernels can change in place."""
        return cls.table(1, **fields)[0]


def zeros(length: int) -> Ints:
    """Working space, as kernels allocate nothing."""
    return np.zeros(length, np.int32)


def column(table: Table[Row], name: str) -> NDArray[Any]:
    """One field of every record, as a view."""
    return cast(NDArray[Any], cast(Any, table)[name])


def copied(table: Table[Row]) -> Table[Row]:
    """One that can be changed apart from this one."""
    return cast(Table[Row], cast(Any, table).copy())


def _field_type(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        array, length = get_args(annotation)
        return np.int64 if array == Longs else np.float64, (length,)
    return annotation.dtype if issubclass(annotation, Record) else np.dtype(annotation)


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target

    def field(self, name: str) -> Any:
        member = self.target[self.target.fields.index(name)]
        if isinstance(member, types.BaseNamedTuple):
            return _Reference(member)
        if isinstance(member, types.Array):
            return _Forward(member.dtype, member.ndim, member.layout, name=f"forward {member}")
        return member


class _Forward(types.Array):  # type: ignore[misc]
    """An array that has only its shape and its items, and takes no negative index."""


register_model(_Forward)(models.ArrayModel)


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _ReferenceFields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field(name) if name in reference.target.fields else None


@lower_getattr_generic(_Reference)
def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    if isinstance(reference.field(name), _Reference):
        return address
    if not isinstance(reference.field(name), _Forward):
        return _load_invariant(builder, address)
    # Of an array, only what indexing reads: every instruction that is emitted costs time in a cold compile.
    array = address.type.pointee(ir.Undefined)
    for part in map(context.data_model_manager[reference.field(name)].get_field_position, ("data", "shape")):
        array = builder.insert_value(
            array, _load_invariant(builder, cgutils.gep_inbounds(builder, address, 0, part)), part
        )
    return array


def _load_invariant(builder: Any, address: Any) -> Any:
    """A tuple never changes. Told so, LLVM need not fetch an array's address again after every store."""
    kind = address.type.pointee
    if isinstance(kind, ir.Aggregate):
        value = kind(ir.Undefined)
        for index in range(len(kind.elements)):
            member = _load_invariant(builder, cgutils.gep_inbounds(builder, address, 0, index))
            value = builder.insert_value(value, member, index)
        return value
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def address_of(context: Any, builder: Any, array_type: Any, array: Any, index_type: Any, index: Any) -> Any:
    """Emit the address of one element, checked only under `NUMBA_BOUNDSCHECK`."""
    if isinstance(index_type, types.BaseTuple):
        parts = list(zip(cgutils.unpack_tuple(builder, index), index_type, strict=True))
    else:
        parts = [(index, index_type)]
    indices = [context.cast(builder, part, kind, types.intp) for part, kind in parts]
    if len(indices) != array_type.ndim:
        raise TypeError(f"{array_type} needs {array_type.ndim} indices")
    if array_type.layout != "C":
        raise TypeError(f"{array_type} is not contiguous")
    model, offset = context.data_model_manager[array_type], indices[0]
    for axis, position in enumerate(indices):
        if axis or context.enable_boundscheck:
            length = builder.extract_value(array, [model.get_field_position("shape"), axis])
            offset = builder.add(builder.mul(offset, length), position) if axis else offset
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, position, length, axis)
    return builder.gep(builder.extract_value(array, model.get_field_position("data")), [offset])


@lower_builtin(operator.getitem, _Forward, types.Integer)
@lower_builtin(operator.getitem, _Forward, types.BaseTuple)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array_type, index_type = signature.args
    return load_item(
        context, builder, array_type, address_of(context, builder, array_type, values[0], index_type, values[1])
    )


@lower_builtin(operator.setitem, _Forward, types.Integer, types.Any)
@lower_builtin(operator.setitem, _Forward, types.BaseTuple, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array_type, index_type, item_type = signature.args
    item = context.cast(builder, values[2], item_type, array_type.dtype)
    store_item(
        context, builder, array_type, item, address_of(context, builder, array_type, values[0], index_type, values[1])
    )
    return context.get_dummy_value()


if TYPE_CHECKING:

    def by_reference(struct: Row) -> Row: ...

else:

    @intrinsic
    def by_reference(_typing: Any, struct: Any) -> Any:
        """A pointer to a NamedTuple, good until the calling kernel returns."""

        def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            pointer = cgutils.alloca_once_value(builder, values[0])
            # An empty barrier, so that no invariant load moves above the store that fills the tuple.
            return builder.asm(ir.FunctionType(pointer.type, [pointer.type]), "", "=r,0,~{memory}", [pointer], True)

        return _Reference(struct)(struct), generate
