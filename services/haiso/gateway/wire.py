"""Bytes to a request, refusing what the parser would drop in silence or spend gigabytes on."""

from typing import Any, TypeVar

from google.protobuf.descriptor import Descriptor
from google.protobuf.message import DecodeError, Message

from haiso import sizes
from haiso.errors import Fault, InvalidInputError
from haiso.validation import reject_unknown_fields

__all__ = ["decode"]

MessageT = TypeVar("MessageT", bound=Message)

# Two bytes on the wire make a message of a hundred in memory, so the limit on bytes is not enough.
# This allows 300 values for each of 10,000 stops.
_MAX_FIELDS = 3_000_000
_LIMITS = {"haiso.v1.Stop": sizes.STOPS, "haiso.v1.Location": sizes.LOCATIONS}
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
    count = position = 0
    entries: dict[int, int] = {}
    while position < len(body) and count <= limit:
        tag, position = _varint(body, position)
        count += 1
        if tag & 7 == _VARINT:
            _, position = _varint(body, position)
        elif tag & 7 == _LENGTH_DELIMITED:
            length, position = _varint(body, position)
            field = descriptor.fields_by_number.get(tag >> 3)
            if field and field.message_type:
                entries[tag] = entries.get(tag, 0) + 1
                if (most := _LIMITS.get(field.message_type.full_name)) and entries[tag] > most.most_read:
                    raise InvalidInputError([Fault("", most.passed)])
                count += _count_fields(body[position : position + length], field.message_type, limit - count)
            position += length
        elif tag & 7 in _FIXED_SIZES:
            position += _FIXED_SIZES[tag & 7]
        else:
            raise DecodeError
    return count


def _varint(body: memoryview, start: int) -> tuple[int, int]:
    value = 0
    for index in range(10):
        byte = body[start + index]
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, start + index + 1
    raise DecodeError
