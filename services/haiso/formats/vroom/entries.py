"""A request's objects, read a field at a time. Each knows which fields were never asked for, so none is lost."""

from collections.abc import Iterator
from typing import Any

from haiso.errors import InvalidInputError
from haiso.formats.faults import refusal
from haiso.formats.times import MOST_SECONDS
from haiso.json_mapping import LongArray, Pairs, show

_MOST_ID = 2**64 - 1
_MOST_NUMBERS = 100_000  # in one list, and so in a matrix's row


class Notes:
    """The warnings about one file. A sentence that fits many fields is said once."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.entries: list[Entry] = []
        self._paths: dict[str, list[str]] = {}

    def add(self, path: str, sentence: str) -> None:
        """Keeps a sentence about the field at this path."""
        self._paths.setdefault(sentence, []).append(path)

    def warnings(self) -> Iterator[str]:
        """The sentences, after those about the fields that nothing has read."""
        unread: dict[str, list[str]] = {}
        for entry in self.entries:
            for key in entry.unread():
                unread.setdefault(key, []).append(entry.path_of(key))
        for paths in unread.values():
            yield f"{self.place(*paths)}: is not a field that VROOM reads there, and is ignored."
        for sentence, paths in self._paths.items():
            yield f"{self.place(*paths)}: {sentence}."

    def place(self, path: str, *others: str) -> str:
        """Such as `day.json, jobs[3].setup and 2 more`."""
        return ", ".join(filter(None, [self._name, path])) + (f" and {len(others):,} more" if others else "")


class Entry:
    """A JSON object. A field that is null is absent."""

    def __init__(self, value: Any, path: str, notes: Notes) -> None:
        self.path, self._notes = path, notes
        if not isinstance(value, Pairs):
            raise refusal(notes.place(path), f"expected an object, got {show(value)}")
        self._fields: dict[str, Any] = {}
        self._asked: set[str] = set()
        for key, member in value:
            if key in self._fields:
                raise self.refusal(key, "is given twice")
            if member is not None:
                self._fields[key] = member
        notes.entries.append(self)

    def __contains__(self, key: str) -> bool:
        return key in self._fields

    def unread(self) -> list[str]:
        """The keys that were never asked for."""
        return [key for key in self._fields if key not in self._asked]

    def path_of(self, key: str) -> str:
        """Such as `jobs[3].service`."""
        return ".".join(filter(None, [self.path, show(key).strip('"')]))

    def refusal(self, key: str, cause: str) -> InvalidInputError:
        """The error for a fault of one field."""
        return refusal(self._notes.place(self.path_of(key)), cause)

    def note(self, key: str, sentence: str) -> None:
        """Warns about one field."""
        self._asked.add(key)
        self._notes.add(self.path_of(key), sentence)

    def id(self, key: str = "id") -> str:
        """A whole number that must be there."""
        if key not in self:
            raise self.refusal(key, "is missing")
        return str(self.whole(key, most=_MOST_ID))

    def whole(self, key: str, default: int = 0, most: int = MOST_SECONDS) -> int:
        """A number that counts something."""
        return self._whole(key, self._get(key, default), most)

    def wholes(self, key: str, most: int = MOST_SECONDS) -> list[int]:
        """A list of such numbers."""
        return [self._whole(key, value, most) for value in self.listed(key, self._get(key, []))]

    def real(self, key: str, default: float, least: float, most: float) -> float:
        """Any number in a range."""
        value = self._get(key, default)
        if type(value) not in (int, float) or not least <= value <= most:
            raise self.refusal(key, f"expected a number from {least:,} to {most:,}, got {show(value)}")
        return float(value)

    def text(self, key: str, default: str = "") -> str:
        """A string."""
        value = self._get(key, default)
        if not isinstance(value, str):
            raise self.refusal(key, f"expected a string, got {show(value)}")
        return value.encode(errors="replace").decode()  # JSON can hold half a character

    def point(self, key: str) -> tuple[float, float] | None:
        """A longitude and a latitude, in that order. What follows them, such as an altitude, is passed over."""
        match self.listed(key, self._get(key, [])):
            case [int() | float() as lon, int() | float() as lat, *_] if abs(lon) <= 180 and abs(lat) <= 90:
                return float(lon), float(lat)
            case [int() | float() as lon, int() | float() as lat, *_]:
                raise self.refusal(key, f"[{show(lon)}, {show(lat)}] is not on the globe; the order is [lon, lat]")
        if key in self:
            raise self.refusal(key, "expected two numbers, [lon, lat]")
        return None

    def span(self, key: str) -> tuple[int, int] | None:
        """A start and an end."""
        return self._span(key, self._get(key)) if key in self else None

    def spans(self, key: str) -> list[tuple[int, int]]:
        """A list of starts and ends."""
        return [self._span(key, value) for value in self.values(key)]

    def entry(self, key: str) -> "Entry":
        """An object, which is empty if it is absent."""
        return Entry(self._get(key, Pairs()), self.path_of(key), self._notes)

    def entries(self, key: str) -> list["Entry"]:
        """A list of objects."""
        path = self.path_of(key)
        return [Entry(value, f"{path}[{index}]", self._notes) for index, value in enumerate(self.values(key))]

    def values(self, key: str) -> list[Any]:
        """A list, with its members as they are."""
        return self.listed(key, self._get(key, []))

    def listed(self, key: str, value: Any) -> list[Any]:
        """A list that is this field, or lies inside it."""
        if isinstance(value, list):
            return value
        if not isinstance(value, LongArray):
            raise self.refusal(key, f"expected a list, got {show(value)}")
        values: list[Any] = []
        for chunk in value.chunks():
            values += chunk
            if len(values) > _MOST_NUMBERS:
                raise self.refusal(key, f"has a list of more than {_MOST_NUMBERS:,} numbers")
        return values

    def _get(self, key: str, default: Any = None) -> Any:
        self._asked.add(key)
        return self._fields.get(key, default)

    def _whole(self, key: str, value: Any, most: int) -> int:
        if type(value) not in (int, float) or not 0 <= value <= most or value != int(value):
            raise self.refusal(key, f"expected a whole number from 0 to {most:,}, got {show(value)}")
        return int(value)

    def _span(self, key: str, value: Any) -> tuple[int, int]:
        if not isinstance(value, list | LongArray) or len(ends := self.listed(key, value)) != 2:
            raise self.refusal(key, "a time window is two numbers, [start, end]")
        start, end = (self._whole(key, each, MOST_SECONDS) for each in ends)
        if end < start:
            raise self.refusal(key, f"[{start}, {end}] ends before it starts")
        return start, end
