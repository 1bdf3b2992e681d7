"""How a header is read as a field and a unit."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from haiso.formats.sheets.ends import split_end
from haiso.formats.sheets.keys import key_of, split_brackets
from haiso.formats.sheets.places.headers import address_part
from haiso.formats.sheets.units import LOAD_UNITS
from haiso.formats.times import SECONDS_IN

WEAK = 3  # the rank of a name that often means something else
DOUBTFUL = 4  # and of one that counts only over cells that hold clock times

# Each way to write a duration with colons, by the unit of its first part.
CLOCK_FORMATS = {
    **dict.fromkeys(("hhmm", "hmm", "hhmmss", "hmmss", "hmin", "stdmin", "時分", "時分秒"), "hhmm"),
    **dict.fromkeys(("mmss", "mss", "minsec", "minsek", "minss", "mns", "minseg", "分秒"), "mmss"),
}
_UNITS = sorted([*SECONDS_IN, *CLOCK_FORMATS, "km", "mi", "miles", "deg", "degrees", "dd", "wgs84"], key=len)[::-1]
_LABELS = ("id", "name", "type", "skills", "vehicle", "sequence", "shipment")
_NUMBERED = ("window", "hours")


class Meaning(NamedTuple):
    """The field that a header names. Of two columns for one field, the lower rank is read."""

    field: str
    unit: str
    rank: int


def is_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit."""
    return key_of(text) in LOAD_UNITS or key_of(text) in _UNITS or "°" in text


def _names_and_units(header: str) -> Iterator[tuple[str, str]]:
    """Each way to read a header as a name and a unit, the likeliest first."""
    key, (stem, bracketed) = key_of(header), split_brackets(header)
    yield key, ""
    yield stem, bracketed
    for unit in filter(key.endswith, _UNITS):
        # The s of "Services" is no unit: a single letter must stand apart.
        if len(unit) > 1 or not re.search(r"[a-z]{2}$|[A-Z]{2}$", header):
            yield key.removesuffix(unit), unit
            yield key.removesuffix(f"in{unit}"), unit
            yield key.removesuffix(f"en{unit}"), unit
    yield bracketed, ""


class Vocabulary:
    """A sheet's fields. Each has its common names, after a `/` its weak ones, and after another the doubtful."""

    def __init__(self, table: str, subjects: str, terms: "Vocabulary | None" = None, **fields: str) -> None:
        self.table, self._terms = table, terms
        self.fields: list[str] = list(dict.fromkeys([*fields, *(terms.fields if terms else ())]))
        self._subjects = ["", *subjects.split()]
        self._names: dict[str, tuple[str, int]] = {}
        for field, names in fields.items():
            for rank, tier in zip((1, WEAK, DOUBTFUL), names.split("/"), strict=False):
                self._names |= dict.fromkeys(tier.split(), (field, rank))
            self._names.setdefault(key_of(field), (field, 0))

    def meaning(self, header: str) -> Meaning | None:
        """Reads a header as an optional subject, a name and an optional unit: `Customer service time (min)`."""
        stem = split_brackets(header)[0]
        for name, unit in _names_and_units(header):
            for subject in self._subjects:
                if name.startswith(subject) and (found := self._lookup(name.removeprefix(subject))):
                    field, rank = found
                    if not unit or name == stem or field not in _LABELS:
                        return Meaning(field, CLOCK_FORMATS.get(unit, unit), max(rank, 2) if subject else rank)
        return None

    def term(self, header: str) -> Meaning | None:
        """As `meaning`, for the terms of business. They are looked for last, among the columns that nothing reads."""
        return self._terms.meaning(header) if self._terms else None

    def _lookup(self, name: str) -> tuple[str, int] | None:
        """A digit in a window's name tells a stop's windows apart: `window2_start` is the field `window_start2`."""
        if name in self._names:
            return self._names[name]
        digits = re.findall(r"\d", name)
        field, rank = self._names.get(re.sub(r"\d", "", name), ("", 0))
        if len(digits) != 1 or not field.startswith(_NUMBERED):
            return None
        return field + digits[0].replace("1", ""), rank

    def count(self, headers: list[str]) -> int:
        """How many different fields a row would name, were it the header."""
        meanings = (self.meaning(header) or self.meaning(split_end(header).rest) for header in set(headers) - {""})
        parts = {address_part(header) for header in set(headers)} - {None} if self.table == "stops" else ()
        return len({meaning.field for meaning in meanings if meaning}) + len(parts)
