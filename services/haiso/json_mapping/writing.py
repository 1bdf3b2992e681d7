"""A message to JSON: snake_case names, zeros written out, and text as it was typed."""

import base64
import json
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message
from google.protobuf.timestamp_pb2 import Timestamp

__all__ = ["dumps", "to_dict"]

_CHUNK_ENTRIES = 1 << 15
# A stop or a step fits on one line; a route does not.
_VALUES_ON_A_LINE = 16

_encode = json.JSONEncoder(ensure_ascii=False, default=list).encode
_Integers = Callable[[Sequence[int]], Sequence[int]]


def to_dict(message: Message) -> dict[str, Any]:
    """The message as plain dicts, lists and scalars."""
    return _object(message, list)


def dumps(message: Message, *, one_line: bool = False) -> str:
    """The message as JSON text, indented unless `one_line` is set. It does not end in a newline."""
    return "".join(_pieces(_object(message, lambda integers: integers), "" if one_line else "\n"))


def _object(message: Message, integers: _Integers) -> dict[str, Any]:
    fields: Any = message.DESCRIPTOR.fields
    return {
        field.name: _field(getattr(message, field.name), field, integers)
        for field in fields
        if not field.has_presence or message.HasField(field.name)
    }


def _field(value: Any, field: FieldDescriptor, integers: _Integers) -> Any:
    if not field.is_repeated:
        return _value(value, field, integers)
    if field.message_type and field.message_type.GetOptions().map_entry:
        return {key: _value(value[key], field.message_type.fields_by_name["value"], integers) for key in sorted(value)}
    if field.cpp_type == FieldDescriptor.CPPTYPE_INT32:
        return integers(value)
    return [_value(member, field, integers) for member in value]


def _value(value: Any, field: FieldDescriptor, integers: _Integers) -> Any:
    if field.message_type:
        return value.ToJsonString() if isinstance(value, Timestamp) else _object(value, integers)
    if field.enum_type:
        member = field.enum_type.values_by_number.get(value)
        return member.name if member else value
    if field.cpp_type in (FieldDescriptor.CPPTYPE_INT64, FieldDescriptor.CPPTYPE_UINT64):
        return str(value)
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, float) and not math.isfinite(value):
        return _encode(value)
    return value


def _pieces(value: Any, newline: str) -> Iterator[str]:
    """`newline` is a line break with this depth's indent, or empty for one line."""
    if _count(value) <= _VALUES_ON_A_LINE:
        yield _encode(value)
    elif isinstance(value, dict | list):
        inner = newline and newline + "  "
        opening, closing = "{}" if isinstance(value, dict) else "[]"
        for index, member in enumerate(value):
            yield f",{inner or ' '}" if index else opening + inner
            if isinstance(value, dict):
                yield f"{_encode(member)}: "
            yield from _pieces(value[member] if isinstance(value, dict) else member, inner)
        yield newline + closing
    else:
        # A matrix goes in chunks, so that it is never a Python list and other threads get their turn.
        for start in range(0, len(value), _CHUNK_ENTRIES):
            entries = json.dumps(value[start : start + _CHUNK_ENTRIES], separators=(",", ":"))[1:-1]
            yield ("," if start else "[") + entries
        yield "]"


def _count(value: Any) -> int:
    if isinstance(value, str | int | float):
        return 1
    if isinstance(value, dict):
        return sum(map(_count, value.values()))
    return len(value) if len(value) > _VALUES_ON_A_LINE else sum(map(_count, value))
