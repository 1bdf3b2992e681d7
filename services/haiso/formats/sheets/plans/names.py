"""From what a sheet calls vehicles and stops to those of the problem."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from haiso import sizes
from haiso.engine.translate.problem import count_of
from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import plain
from haiso.formats.sheets.ids import tidy_id
from haiso.formats.sheets.table import Row, Table
from haiso.v1.problem_pb2 import Problem, Vehicle, VehicleReference

Copy = tuple[str, int]  # a vehicle's id, and which of its count

_GUARDED = re.compile(r"^'(?=\s*[-=+@＝＋－＠])")
# What a file or a spreadsheet drops, or has U+FFFD for.
_UNWRITTEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufeff\ufffd-\uffff]")


class Ids:
    """Finds an id that has been through a CSV and a spreadsheet, which guard `=a` as `'=a` and turn `007` into `7`."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._exact = set(ids)
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            self._loose[loose_id(name)] = None if loose_id(name) in self._loose else name

    def find(self, text: str) -> str | None:
        """The one id that the text can stand for."""
        spellings = (text, _GUARDED.sub("", text), tidy_id(text))
        return next((each for each in spellings if each in self._exact), None) or self._loose.get(loose_id(text))


def loose_id(text: str) -> str:
    """What is left of an id whatever a spreadsheet has done to it."""
    text = plain(tidy_id(_GUARDED.sub("", _UNWRITTEN.sub("", text).strip()).strip()))
    return (text.lstrip("0") or "0") if text.isdecimal() else text


def label_key(text: str) -> str:
    """`Van #2` and `van 2` are one vehicle."""
    return re.sub(r"[\s#_-]+|\.$", " ", re.sub(r"(?<=[^\d\s])(?=\d)", " ", loose_id(text))).strip()


class Fleet:
    """Finds a vehicle by what people call it."""

    def __init__(self, problem: Problem) -> None:
        self.labels = {_label(each, copy): (each.id, copy) for each in problem.vehicles for copy in range(_count(each))}
        self._ids, self._aliases = Ids(self.labels), _aliases(problem, self.labels)
        self._counts = {each.id: _count(each) for each in problem.vehicles}
        self._kinds = _kinds(problem)

    def find(self, text: str) -> Copy | None:
        """The one vehicle that the text can stand for."""
        return self.labels.get(self._ids.find(text) or "") or self._aliases.get(label_key(text))

    def references(self, text: str) -> list[VehicleReference]:
        """`van #2` is one vehicle, `van` any of its kind, and `Reefer` any with that attribute."""
        if label := self._ids.find(text):
            return [self.reference(self.labels[label])]
        if kinds := self._kinds.get(label_key(text)):
            return [VehicleReference(vehicle=each) for each in kinds]
        return [self.reference(copy)] if (copy := self.find(text)) else []

    def reference(self, copy: Copy) -> VehicleReference:
        """To one vehicle. The only one of its kind needs no number."""
        return VehicleReference(vehicle=copy[0], copy=copy[1] if self._counts[copy[0]] > 1 else None)

    def copies(self, references: Iterable[VehicleReference]) -> set[Copy]:
        """All that they stand for."""
        return {
            (each.vehicle, copy)
            for each in references
            for copy in ([each.copy] if each.HasField("copy") else range(self._counts[each.vehicle]))
        }

    def dealt(self, texts: Sequence[str]) -> dict[str, Copy]:
        """A sheet has its own names, as `1`, `Truck 2` or `North`. Among vehicles that are alike, any match will do."""
        keys, copies = list(dict.fromkeys(map(label_key, texts))), list(self.labels.values())
        numbers = [int(found[1]) if (found := re.fullmatch(r"\D*(\d{1,9})\D*", key)) else 0 for key in keys]
        is_numbered = len(set(numbers)) == len(keys) and all(1 <= number <= len(copies) for number in numbers)
        if len(keys) > len(copies) or not (is_numbered or len(self._counts) == 1):
            return {}
        copy_of = {key: copies[numbers[place] - 1 if is_numbered else place] for place, key in enumerate(keys)}
        return {text: copy_of[label_key(text)] for text in texts}

    def told(self, dealt: Mapping[str, Copy]) -> str:
        """What a warning says of those; nothing if they only number vehicles that are alike."""
        are_numbers = (re.fullmatch(rf"\D*0*{copy + 1}\D*", label_key(text)) for text, (_, copy) in dealt.items())
        if not dealt or (len(self._counts) == 1 and all(are_numbers)):
            return ""
        label_of = {copy: label for label, copy in self.labels.items()}
        pairs = [f"{quoted(text, 30)} as {label_of[copy]}" for text, copy in dealt.items()]
        return f"the fleet has other names for its vehicles, so these were taken: {listed(pairs)}."

    @cached_property
    def unknown(self) -> str:
        """What is wrong with a text that stands for none."""
        labels = [quoted(each) for each in self.labels]
        return f"is not a vehicle of the problem, which has {len(labels):,}: {listed(labels)}"


def match_vehicles(table: Table, rows: Sequence[Row], problem: Problem) -> dict[str, Copy]:
    """The vehicle for each text in the column `vehicle`. One that has none leaves a fault."""
    fleet = Fleet(problem)
    first_rows: dict[str, Row] = {}
    for row in rows:
        first_rows.setdefault(table.text(row, "vehicle"), row)
    first_rows.pop("", None)
    found = {text: fleet.find(text) for text in first_rows}
    is_ours = any(re.sub(r" #\d+$", "", text) in {each.id for each in problem.vehicles} for text in found)
    if not is_ours and not any(found.values()):
        if (count := len(set(map(label_key, found)))) > len(fleet.labels):
            column = table.columns["vehicle"]
            cause = f"column {column} names {count:,} vehicles, but the fleet has {len(fleet.labels):,}"
            raise table.refusal(cause, column)
        if dealt := fleet.dealt(list(found)):
            if told := fleet.told(dealt):
                table.warn(told)
            return dealt
    for text in (text for text, copy in found.items() if copy is None):
        table.cell_fault(first_rows[text], "vehicle", fleet.unknown)
    return {text: copy for text, copy in found.items() if copy}


def _count(vehicle: Vehicle) -> int:
    return min(count_of(vehicle), sizes.VEHICLES.most)


def _label(vehicle: Vehicle, copy: int) -> str:
    return f"{vehicle.id} #{copy + 1}" if vehicle.count > 1 else vehicle.id


def _aliases(problem: Problem, fleet: dict[str, Copy]) -> dict[str, Copy | None]:
    """Other names that stand for one vehicle alone: another spelling, or an attribute such as its driver or plate."""
    names = list(fleet.items())
    for vehicle in (vehicle for vehicle in problem.vehicles if _count(vehicle) == 1):
        texts = [text for text in vehicle.attributes.values() if not text.isdecimal()]
        names += [(text, (vehicle.id, 0)) for text in (f"{vehicle.id} #1", *texts)]
    aliases: dict[str, Copy | None] = {}
    for name, copy in names:
        aliases[label_key(name)] = copy if aliases.get(label_key(name), copy) == copy else None
    return aliases


def _kinds(problem: Problem) -> dict[str, list[str]]:
    """The vehicles with each id, and else with each text among their attributes."""
    kinds: dict[str, list[str]] = {}
    for vehicle in problem.vehicles:
        for key in {label_key(text) for text in vehicle.attributes.values() if not text.isdecimal()}:
            kinds.setdefault(key, []).append(vehicle.id)
    return kinds | {label_key(vehicle.id): [vehicle.id] for vehicle in problem.vehicles}
