"""The text of a VRPLIB or Solomon file, split into keys and sections of numbers."""

import math
import re
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from haiso.errors import InvalidInputError
from haiso.formats.faults import quoted, refusal

_VRPLIB = re.compile(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b|^[ \t]*DIMENSION[ \t]*:", re.I | re.M)
_SOLOMON = re.compile(r"^[ \t]*NUMBER[ \t]+CAPACITY[ \t]*$", re.I | re.M)
_SECTION = re.compile(r"(\w+)_SECTION\s*:?", re.I)
_DIMENSION = re.compile(r"DIMENSION[ \t]*:[ \t]*(\d{1,18})")
_NODE_TABLE = re.compile(r"NODE_COORD_SECTION|DEMAND_SECTION|CUST NO")
_ROW = re.compile(r"\n[ \t]*\d")
_LINE_OF_WORDS = re.compile(r"\n[ \t]*[A-Z]")
_NUMBER_START = re.compile(r"[-+.\d]")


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

    def has(self, key: str) -> bool:
        """Whether the file states this, in either way."""
        return key in self.keys or key in self.sections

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


def is_benchmark(text: str) -> bool:
    """Whether the text is in either format."""
    return bool(_VRPLIB.search(text) or _SOLOMON.search(text))


def has_more_nodes(head: str, most: int) -> bool:
    """Whether the start of a file states more nodes than this, or has a longer table of them."""
    head = head.upper()
    if (stated := _DIMENSION.search(head)) and int(stated[1]) > most:
        return True
    if (table := _NODE_TABLE.search(head)) is None:
        return False
    end = _LINE_OF_WORDS.search(head, table.end())
    return any(islice(_ROW.finditer(head, table.end(), end.start() if end else len(head)), most, None))


def parse(text: str, name: str) -> Instance:
    """Reads either format."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), start=1)]
    lines = [(number, line) for number, line in lines if line and not line.startswith("#")]
    return (_parse_solomon if _SOLOMON.search(text) else _parse_vrplib)(Instance(name), lines)


def _parse_vrplib(instance: Instance, lines: list[tuple[int, str]]) -> Instance:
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


def _parse_solomon(instance: Instance, lines: list[tuple[int, str]]) -> Instance:
    """A name, the fleet's number and capacity, then a table of nodes with the depot first."""
    heading = next(position for position, (_, line) in enumerate(lines) if _SOLOMON.fullmatch(line))
    body = [(number, line) for number, line in lines[heading + 1 :] if not line.upper().startswith(("CUST", "EOF"))]
    rows = [Row(number, instance.numbers(number, line.split())) for number, line in body]
    if len(rows) < 2 or len(rows[0].values) != 2:
        raise instance.refusal(lines[heading][0], "two numbers must follow this line, and then the customers")
    fleet, *nodes = rows
    for row in nodes:
        if len(row.values) != 7:
            columns = "number, x, y, demand, ready time, due date and service time"
            raise instance.refusal(row.line, f"has {len(row.values)} numbers; a customer has 7: {columns}")
    instance.keys = {"TYPE": "VRPTW", "VEHICLES": str(fleet.values[0]), "CAPACITY": str(fleet.values[1])}
    if heading > 1:
        instance.keys["NAME"] = lines[0][1]
    for section, first, last in (("NODE_COORD", 1, 3), ("DEMAND", 3, 4), ("TIME_WINDOW", 4, 6), ("SERVICE_TIME", 6, 7)):
        instance.sections[section] = [Row(row.line, [row.values[0], *row.values[first:last]]) for row in nodes]
    return instance
