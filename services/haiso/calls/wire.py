"""Bytes to a request, refusing what the parser would drop in silence or spend gigabytes on."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from google.protobuf.descriptor import Descriptor
from google.protobuf.message import DecodeError, Message

from haiso import sizes, v1
from haiso.engine.validation import reject_unknown_fields
from haiso.errors import Fault, InvalidInputError

__all__ = ["decode"]

MessageT = TypeVar("MessageT", bound=Message)

# Two bytes on the wire make a message of a hundred in memory, so the limit on bytes is not enough.
# This allows 300 values for each of 10,000 stops.
_MAX_FIELDS = 3_000_000
_LIMITS: dict[object, sizes.Limit] = {v1.Stop.DESCRIPTOR: sizes.STOPS, v1.Location.DESCRIPTOR: sizes.LOCATIONS}
_VARINT, _LENGTH_DELIMITED = 0, 2
_FIXED_SIZES = {1: 8, 5: 4}


def decode(body: bytes, message_class: type[MessageT]) -> MessageT:
    descriptor: Any = message_class.DESCRIPTOR
    try:
        if len(body) > 2 * _MAX_FIELDS and _count_fields(memoryview(body), descriptor, _MAX_FIELDS) > _MAX_FIELDS:
            sentence = f"the request holds more than {_MAX_FIELDS:,} values outside its packed matrices"
            raise InvalidInputError([Fault("", sentence)])
        message = message_class.FromString(body)
    except (DecodeError, IndexError):
        raise InvalidInputError([Fault("", f"the bytes are not a {descriptor.full_name}")]) from None
    reject_unknown_fields(message)
    return message


def _count_fields(body: memoryview, descriptor: Descriptor, limit: int) -> int:
    """Counts at every depth, and stops once past `limit`. A packed list counts as one."""
    if descriptor.full_name == "haiso.v1.Problem":
        _refuse_long_lists(islice(_fields(body, descriptor), limit))
    count = 0
    for kind, content in _fields(body, descriptor):
        count += 1 + (_count_fields(content, kind, limit - count - 1) if kind else 0)
        if count > limit:
            break
    return count


def _refuse_long_lists(fields: Iterator[tuple[Descriptor | None, memoryview]]) -> None:
    """Before any entry is looked into, which takes several times as long."""
    entries = dict.fromkeys(_LIMITS, 0)
    for kind, _ in fields:
        if kind in entries:
            entries[kind] += 1
            if entries[kind] > _LIMITS[kind].most_read:
                raise InvalidInputError([Fault("", _LIMITS[kind].passed)])


@cache
def _message_types(descriptor: Descriptor) -> dict[int, Descriptor | None]:
    return {field.number: field.message_type for field in descriptor.fields}


def _fields(body: memoryview, descriptor: Descriptor) -> Iterator[tuple[Descriptor | None, memoryview]]:
    """Each field of one message; with its type and its bytes, if it is a message too."""
    position, kinds = 0, _message_types(descriptor)
    while position < len(body):
        tag, position = _varint(body, position)
        if tag & 7 == _LENGTH_DELIMITED:
            length, position = _varint(body, position)
            yield kinds.get(tag >> 3), body[position : position + length]
            position += length
        elif tag & 7 == _VARINT:
            _, position = _varint(body, position)
            yield None, body
        elif tag & 7 in _FIXED_SIZES:
            position += _FIXED_SIZES[tag & 7]
            yield None, body
        else:
            raise DecodeError


def _varint(body: memoryview, start: int) -> tuple[int, int]:
    if body[start] < 0x80:
        return body[start], start + 1
    value = 0
    for index in range(10):
        byte = body[start + index]
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, start + index + 1
    raise DecodeError
