"""An address as a sheet has it, whether two are the same, and how to ask a geocoder for one."""

import itertools
import re
from dataclasses import dataclass
from functools import cached_property

from haiso.geocoding.spelling import is_japanese, letters, may_abbreviate, numbers, tidy

# British, Canadian and Japanese ones, and five digits that do not begin the text, where they are a house's number.
_POSTCODE = re.compile(
    r"\b[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}\b|\b[a-z]\d[a-z] ?\d[a-z]\d\b|〒 ?\d{7}|〒? ?(?<![\d-])\d{3}-\d{4}(?![\d-])"
    r"|(?<=[, ])(?:[a-z]-)?\d{5}(?:-\d{4})?(?![\d-])(?=$|,| \D*$)",
    re.I | re.A,
)
# A flat or a floor, which no map has.
_INDOORS = re.compile(
    r"\b(?:flat|apt|apartment|appt|unit|suite|ste|room|floor|level|etage|étage|stock|whg|wohnung|piso|planta)\b"
    r"\.? ?#?(?:\d+[a-z]?|[a-z]\d*)\b"
    r"|\b\d+(?:st|nd|rd|th|er?|[èe]me|[.oa])? ?(?:floor|fl|og|etage|étage|stock|piso)\b\.?"
    r"|\b(?:ground|first|second|third|top) floor\b|(?<=[^\W\d] )#\d+[a-z]?\b(?=,|$)",
    re.I,
)
_JAPANESE_BUILDING = re.compile(r"^(.*?\d+(?:丁目|番地?|-)\d+(?:(?:番地?|-)\d+)?号?).*")

Key = tuple[tuple[str, ...], str]


@dataclass(frozen=True)
class Address:
    """`line` has the street and the house, and all the rest if the sheet has no columns for that."""

    line: str = ""
    town: str = ""
    region: str = ""
    postcode: str = ""
    country: str = ""

    def __str__(self) -> str:
        return self._joined(tidy(self.line), self.town, self.region, self.postcode, self.country)

    @cached_property
    def code(self) -> str:
        """The postcode, wherever it stands, as `postcode_key` has it."""
        found = _POSTCODE.findall(tidy(self.line))
        return postcode_key(self.postcode or (found[-1] if found else ""))

    @cached_property
    def door(self) -> str:
        """The line without a postcode, a flat or a floor."""
        return _outdoors(_POSTCODE.sub("", tidy(self.line)))

    @cached_property
    def keys(self) -> frozenset[Key]:
        """The ways in which another sheet may have it in one cell. Two that are the same have one in common."""
        line = _POSTCODE.sub("", tidy(self.line))
        choices = itertools.product([line], *({"", part} for part in (self.town, self.region, self.country)))
        texts = (self._joined(*parts) for parts in choices if line.strip())
        return frozenset((numbers(text), letters(text)) for text in texts)

    def is_same(self, other: "Address") -> bool:
        return not self.keys.isdisjoint(other.keys) and not self._is_elsewhere(other)

    def differs(self, other: "Address") -> bool:
        """One that lacks a line differs only by its town or its postcode."""
        return not self.is_same(other) if self.keys and other.keys else self._is_elsewhere(other)

    def queries(self) -> list[str]:
        """What to ask a geocoder, and then what to ask if that finds nothing, as a company's name makes it."""
        line = _outdoors(tidy(self.line))
        parts = line.split(", ")
        street = next((at for at, part in enumerate(parts) if numbers(part)), 0)
        rest = _POSTCODE.sub("", f", {parts[street]}")
        end = street + 1 if self.town or self.postcode else None  # or else the town is in the line
        lines = dict.fromkeys([line, ", ".join(parts[street:end])] if numbers(rest) and letters(rest) else [line])
        return [self._joined(each, self.town, self.region, self.postcode, self.country) for each in lines]

    def _is_elsewhere(self, other: "Address") -> bool:
        if self.code and other.code:
            return not same_postcode(self.code, other.code)
        towns, regions = (letters(self.town), letters(other.town)), (letters(self.region), letters(other.region))
        is_other_region = all(regions) and not may_abbreviate(*sorted(regions, key=len))
        return (all(towns) and towns[0] != towns[1]) or is_other_region

    def _joined(self, line: str, *wider: str) -> str:
        parts = [part for part in (line, *wider) if part]
        return " ".join(reversed(parts)) if is_japanese(line) else ", ".join(parts)


def _outdoors(line: str) -> str:
    return tidy(_JAPANESE_BUILDING.sub(r"\1", line) if is_japanese(line) else _INDOORS.sub("", line))


def postcode_key(text: str) -> str:
    """`D-36251` as `36251`, and `cv47 1aa` as `CV471AA`."""
    return re.sub(r"^[A-Z]-|[\W_]", "", tidy(text).upper())


def same_postcode(one: str, other: str) -> bool:
    """One may be only the start of the other, or have lost its first zero to a spreadsheet."""
    short, long = sorted((one, other), key=len)
    return long.startswith(short) or long.lstrip("0") == short
