"""Finds a list of stops or locations that is far too long, without parsing the JSON around it."""

import re
from itertools import islice

from haiso import sizes
from haiso.errors import Fault, InvalidInputError

__all__ = ["refuse_long_lists"]

_NEXT_BRACKET = re.compile(rb'(?:[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+")*+([\[\]{}]|"|\Z)', re.S)
_BRACKETS_FOR_AN_ENTRY = 40
# VROOM's stops are its jobs and its shipments.
_LIMITS = {b"stops": sizes.STOPS, b"locations": sizes.LOCATIONS, b"jobs": sizes.STOPS, b"shipments": sizes.STOPS}


def refuse_long_lists(data: bytes | bytearray) -> None:
    """Takes JSON in UTF-8, or only the start of it."""
    for key, limit in _LIMITS.items():
        start = re.search(rb'"%b"\s*:\s*\[(?=\s*\{)' % key, data)
        if start and _has_more_objects(data, start.end(), limit.most_read):
            raise InvalidInputError([Fault("", limit.passed)])


def _has_more_objects(data: bytes | bytearray, start: int, most: int) -> bool:
    count = depth = 0
    for token in islice(_NEXT_BRACKET.finditer(data, start), most * _BRACKETS_FOR_AN_ENTRY):
        if token[1] in (b"{", b"["):
            count += depth == 0
            depth += 1
        elif token[1] in (b"}", b"]") and depth:
            depth -= 1
        else:  # the list has ended, or the text has
            break
        if count > most:
            return True
    return False
