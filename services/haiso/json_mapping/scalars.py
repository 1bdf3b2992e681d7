"""One JSON value to one field value, or a sentence on why it does not fit."""

import base64
import difflib
import json
import math
import re
from collections.abc import Collection, Mapping
from typing import Any

from google.protobuf.descriptor import FieldDescriptor

from haiso.json_mapping.syntax import LongArray, Pairs

__all__ = ["INTEGER_RANGES", "MisfitError", "convert", "show", "suggestion"]

INTEGER_RANGES = {
    FieldDescriptor.CPPTYPE_INT32: range(-(2**31), 2**31),
    FieldDescriptor.CPPTYPE_UINT32: range(2**32),
    FieldDescriptor.CPPTYPE_INT64: range(-(2**63), 2**63),
    FieldDescriptor.CPPTYPE_UINT64: range(2**64),
}
_NUMBER = re.compile(r"-?[0-9]{1,40}(?P<fraction>(\.[0-9]+)?([eE][-+]?[0-9]+)?)")
_CLOCK = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?")
_SHOWN_CHARACTERS = 60


class MisfitError(Exception):
    """The value does not fit its field."""


def convert(value: Any, field: FieldDescriptor) -> Any:
    if field.cpp_type in INTEGER_RANGES:
        return _integer(value, field)
    if field.type == FieldDescriptor.TYPE_BYTES:
        return _bytes(value)
    if field.cpp_type == FieldDescriptor.CPPTYPE_STRING:
        return _string(value)
    if field.cpp_type == FieldDescriptor.CPPTYPE_ENUM:
        return _enum(value, field)
    if field.cpp_type == FieldDescriptor.CPPTYPE_BOOL:
        if not isinstance(value, bool):
            raise MisfitError(f"expected true or false, got {show(value)}")
        return value
    return _double(value)


def show(value: Any) -> str:
    """The value as its author wrote it, short and safe to print."""
    if isinstance(value, Pairs | Mapping):
        return "an object"
    if isinstance(value, list | tuple | LongArray):
        return "a list"
    if isinstance(value, str):
        value = value[: _SHOWN_CHARACTERS + 1]
    text = json.dumps(value, ensure_ascii=False, default=repr).encode(errors="backslashreplace").decode()
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…"


def suggestion(name: str, known: Collection[str]) -> str:
    """The end of a sentence about an unknown name."""
    name = name[:_SHOWN_CHARACTERS].casefold()
    folded = {candidate.casefold(): candidate for candidate in known}
    nearest = (
        difflib.get_close_matches(name, folded, n=1, cutoff=0.75)
        or [candidate for candidate in folded if len(name) > 2 and (name in candidate or name.startswith(candidate))]
        or difflib.get_close_matches(name, folded, n=1)
    )
    if nearest:
        return f'did you mean "{folded[nearest[0]]}"?'
    return f"the known names are {', '.join(known)}" if known else "this object takes no fields"


def _number(value: Any) -> int | float | None:
    if isinstance(value, str) and (match := _NUMBER.fullmatch(value)):
        return float(value) if match["fraction"] else int(value)
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def _integer(value: Any, field: FieldDescriptor) -> int:
    number = _number(value)
    if number is None or (isinstance(number, float) and not number.is_integer()):
        raise MisfitError(f"expected a whole number, got {show(value)}{_integer_hint(value, field)}")
    whole, allowed = int(number), INTEGER_RANGES[field.cpp_type]
    if whole in allowed:
        return whole
    sentence = f"{show(value)} is outside {allowed[0]} to {allowed[-1]}"
    if field.name.endswith("_s") and whole > 0 and whole // 1000 in allowed:
        sentence += f"; it looks like milliseconds, and times are in seconds ({whole // 1000})"
    raise MisfitError(sentence)


def _integer_hint(value: Any, field: FieldDescriptor) -> str:
    if field.is_repeated and isinstance(value, list | LongArray):
        return "; a matrix is one flat list, row after row"
    if field.is_repeated and value is None:
        return "; write -1 where there is no road"
    if not field.name.endswith("_s"):
        return ""
    if isinstance(value, str) and (clock := _CLOCK.fullmatch(value)):
        hours, minutes, seconds = map(int, clock.groups("0"))
        return f"; times are in seconds, so write {hours * 3600 + minutes * 60 + seconds}"
    return "; times are in whole seconds"


def _double(value: Any) -> float:
    if value in ("Infinity", "-Infinity"):
        return float(value)
    number = _number(value)
    try:
        if number is not None and math.isfinite(number):
            return float(number)
    except OverflowError:
        pass
    raise MisfitError(f"expected a finite number, got {show(value)}")


def _string(value: Any) -> str:
    if not isinstance(value, str):
        raise MisfitError(f"expected a string, got {show(value)}" + ("" if _number(value) is None else "; quote it"))
    try:
        value.encode()
    except UnicodeEncodeError:
        raise MisfitError(f"{show(value)} is not valid Unicode") from None
    return value


def _bytes(value: Any) -> bytes:
    """Base64 in either alphabet, padded or not."""
    text = _string(value).rstrip("=")
    try:
        return base64.b64decode(text + "=" * (-len(text) % 4), altchars="-_", validate=True)
    except ValueError:
        raise MisfitError(f"expected base64, got {show(value)}") from None


def _enum(value: Any, field: FieldDescriptor) -> int:
    assert field.enum_type is not None
    numbers: dict[str, int] = {member.name: member.number for member in field.enum_type.values}
    if isinstance(value, str) and value in numbers:
        return numbers[value]
    if type(value) is int and value in numbers.values():
        return value
    hint = suggestion(value.replace("-", "_") if isinstance(value, str) else "", numbers)
    raise MisfitError(f"{show(value)} is not known; {hint}")
