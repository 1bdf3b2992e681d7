"""The vehicles that a row allows, is pinned to, or is used to."""

import re
from collections.abc import Callable, Iterable, Sequence

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import plain
from haiso.formats.sheets.flags import holds_flags, says_yes
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.plans.names import Fleet
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.terms.columns import named_column, read_cells
from haiso.v1.problem_pb2 import Stop, VehicleReference

References = list[VehicleReference]

_ANY = words(
    "any all either anyone 指定なし 指定無し 全車 全て すべて 不問 alle beliebig egal tous toutes todos cualquiera"
)
_BETWEEN = re.compile(r"\s*(?:[,;|/、，；／・\n]| (?:or|oder|ou|o) |または)\s*")
_NUMBERED = re.compile(r"(?:truck|van|vehicle|route|run|lkw|tour|camion|ruta)? ?#?\d+ ?(?:号車)?")
_DRIVER = re.compile("driver|fahrer|chauffeur|livreur|conduct|repartidor|ドライバー|運転手|担当")


def read_vehicle_terms(table: Table, fleet: Fleet) -> dict[int, Stop]:
    """For each row, a stop with only these three fields."""
    allowed, pinned, preferred = (
        named_column(table, each) for each in ("allowed_vehicles", "pinned", "preferred_vehicles")
    )
    stops = {row.number: Stop() for row in table.rows}
    if not (allowed or pinned or preferred):
        return stops
    is_ticked = pinned is not None and holds_flags(table, pinned)
    own = _own_vehicle_column(table)
    names = _Names(table, fleet, allowed, [own if is_ticked else pinned, preferred])
    for field, column in (("allowed_vehicles", allowed), ("preferred_vehicles", preferred)):
        for number, references in names.read(field, column).items() if column else ():
            getattr(stops[number], field).extend(references)

    def pin(row: Row, cell: Cell) -> VehicleReference | None:
        if pinned and is_ticked:
            if not says_yes(row, pinned):
                return None
            if (beside := own or preferred) is None or not (cell := row.cell(beside)).text:
                raise ValueError("names no vehicle, and neither does another column of its row")
        return _pin(names.find(cell.text), stops[row.number].allowed_vehicles, fleet)

    for number, reference in read_cells(table, "pinned", pinned, pin).items() if pinned else ():
        if reference:
            stops[number].pinned.CopyFrom(reference)
    names.tell()
    return stops


def references_in(text: str, find: Callable[[str], References]) -> tuple[References, list[str]]:
    """Those that a cell lists, and the names in it that stand for no vehicle."""
    parts = [text] if find(text) else list(filter(None, _BETWEEN.split(text)))
    found = {(each.vehicle, each.copy, each.HasField("copy")): each for part in parts for each in find(part)}
    return list(found.values()), [part for part in parts if not find(part)]


def _own_vehicle_column(table: Table) -> Column | None:
    meanings = ((column, table.vocabulary.meaning(column.name)) for column in table.unread)
    unread = (column for column, meaning in meanings if meaning and meaning.field == "vehicle")
    return table.columns.get("vehicle") or next(unread, None)


def _pin(references: References, allowed: Sequence[VehicleReference], fleet: Fleet) -> VehicleReference | None:
    if len(references) > 1:
        raise ValueError("names several vehicles; for a choice of them, head the column allowed_vehicles")
    if references and allowed and fleet.copies(references).isdisjoint(fleet.copies(allowed)):
        raise ValueError("is not among the vehicles that its row allows")
    return references[0] if references else None


class _Names:
    """A sheet may have names of its own for the vehicles, as `2号車` or a driver's, if it uses none of the fleet's."""

    def __init__(self, table: Table, fleet: Fleet, allowed: Column | None, others: Iterable[Column | None]) -> None:
        self._table, self._fleet = table, fleet
        # The routes' own column comes first, so that a name stands for one vehicle in all of them.
        texts = table.values(table.columns["vehicle"]) if "vehicle" in table.columns else []
        self._columns = []
        for column in filter(None, (*others, allowed)):
            parts = [part for text in table.values(column) for part in _BETWEEN.split(text) if _is_a_name(part)]
            is_of_drivers = column != allowed and (column.chosen or _DRIVER.search(key_of(column.header)))
            if is_of_drivers or all(_NUMBERED.fullmatch(plain(part)) for part in parts):
                texts += parts
                self._columns.append(column)
        texts = list(dict.fromkeys(texts))
        self._dealt = {} if any(map(fleet.references, texts)) else fleet.dealt(texts)

    def find(self, text: str) -> References:
        """The vehicles in a cell, of which there are none if it says that any will do."""
        references, unknown = references_in(text, self._one) if _is_a_name(text) else ([], [])
        if unknown:
            raise ValueError(self._fleet.unknown if not references else "lists a vehicle that the fleet lacks")
        return references

    def read(self, field: str, column: Column) -> dict[int, References]:
        """A list with one name that is not known still holds for the others, as that vehicle may have a day off."""
        in_part = []

        def parse(row: Row, cell: Cell) -> References:
            references, unknown = references_in(cell.text, self._one)
            if references and unknown and not column.chosen:
                in_part.append((row.number, unknown))
                return references
            return self.find(cell.text)

        found = read_cells(self._table, field, column, parse)
        if in_part:
            names = dict.fromkeys(quoted(name, 30) for _, unknown in in_part for name in unknown)
            cause = (
                f"column {column} lists vehicles that the fleet lacks, so only the others count: {listed(list(names))}."
            )
            self._table.warn(cause, column, (number for number, _ in in_part))
        return found

    def tell(self) -> None:
        """The drivers' lists have the fleet's names, so they keep the sheet's own too."""
        if self._dealt and self._columns:
            if told := self._fleet.told(self._dealt):
                self._table.warn(told)
            for column in self._columns:
                self._table.keep_as_attribute(column)

    def _one(self, text: str) -> References:
        return [self._fleet.reference(self._dealt[text])] if text in self._dealt else self._fleet.references(text)


def _is_a_name(text: str) -> bool:
    return bool(text) and key_of(text) not in _ANY
