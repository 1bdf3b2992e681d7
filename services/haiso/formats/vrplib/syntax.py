"""The text of a VRPLIB file, split into keys and sections of numbers."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from haiso.errors import InvalidInputError
from haiso.formats.faults import quoted, refusal

_SECTION = re.compile(r"(\w+)_SECTION\s*:?", re.I)
_NUMBER_START = re.compile(r"[-+.\d]")

Lines = list[tuple[int, str]]  # each with its number


class Row(NamedTuple):
    """A line of numbers."""

    line: int
    values: list[float]


@dataclass
class Instance:
    """A file's `KEY : value` lines, and its sections under their names without `_SECTION`."""

    name: str
    keys: dict[str, str] = field(default_factory=dict)
    sections: dict[str, list[Row]] = field(default_factory=dict)
    on_globe: bool = False  # its coordinates are latitudes and longitudes

    def has(self, key: str) -> bool:
        """Whether the file states this, in either way."""
        return key in self.keys or key in self.sections

    def divide(self, rows: list[Row], **widths: int) -> None:
        """Makes sections of the columns that follow the rows' numbers, with so many columns for each."""
        first = 1
        for section, width in widths.items():
            if self.has(section):
                raise self.refusal(section, "is stated both alone and in the table of nodes")
            self.sections[section] = [
                Row(row.line, [row.values[0], *row.values[first : first + width]]) for row in rows
            ]
            first += width

    def refusal(self, where: str | int, cause: str) -> InvalidInputError:
        """The error for a fault at a key, a section or a line."""
        return refusal(f"{self.name}, line {where}" if isinstance(where, int) else f"{self.name}, {where}", cause)

    def number(self, key: str) -> float:
        """A key's value."""
        return self.numbers(key, [self.keys[key]])[0]

    def count(self, key: str) -> int:
        """A key's value, which counts something."""
        value = self.number(key)
        if not value.is_integer() or value < 1:
            raise self.refusal(key, f"{quoted(self.keys[key])} is not a whole number of at least 1")
        return int(value)

    def numbers(self, where: str | int, words: list[str]) -> list[float]:
        """Words as finite numbers."""
        values = []
        for word in words:
            try:
                values.append(float(word))
            except ValueError:
                values.append(math.nan)
            if not math.isfinite(values[-1]):
                hint = "; VRPLIB has a decimal point, and no thousands separator" if "," in word else ""
                raise self.refusal(where, f"{quoted(word)} is not a number{hint}")
        return values


def parse_vrplib(instance: Instance, lines: Lines) -> Instance:
    """Fills the instance from the lines that are not blank."""
    rows: list[Row] | None = None
    for position, (number, line) in enumerate(lines):
        if rows is not None and _NUMBER_START.match(line):
            rows.append(Row(number, instance.numbers(number, line.split())))
        elif line.upper() == "EOF":
            if any(rest.upper() != "EOF" for _, rest in lines[position:]):
                raise instance.refusal(number, "the file goes on after EOF")
        elif section := _SECTION.fullmatch(line):
            if section[1].upper() in instance.sections:
                raise instance.refusal(number, f"{line} is there twice")
            rows = instance.sections[section[1].upper()] = []
        else:
            _add_key(instance, number, line)
            rows = None
    return instance


def _add_key(instance: Instance, number: int, line: str) -> None:
    key, colon, value = line.partition(":")
    key = key.strip().upper()
    if not colon or not re.fullmatch(r"\w+", key):
        raise instance.refusal(number, f"{quoted(line)} has no colon after its key; expected KEY : value, or a section")
    if key in instance.keys and key != "COMMENT":
        raise instance.refusal(number, f"{key} is there twice")
    instance.keys[key] = value.strip().strip('"')
