"""A sheet of known places, and which of them a row means."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from haiso import sizes
from haiso.formats.faults import Warn, listed, quoted, refusal
from haiso.formats.sheets.book import read_grids
from haiso.formats.sheets.columns import recognised
from haiso.formats.sheets.headers import STOPS
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.places.columns import assign_addresses
from haiso.formats.sheets.places.labels import Label, Labels, match_key, number_key
from haiso.formats.sheets.positions import NOWHERE, Position, has_coordinates, has_place, stop_position
from haiso.formats.sheets.table import Table
from haiso.formats.text import Content
from haiso.geocoding import distance_m
from haiso.geocoding.spelling import numbers

FOUND_BY = "found_by"  # the header under which a saved sheet says how exact a position is

_ONE_PLACE_M = 50.0


class Known(NamedTuple):
    """A row of the sheet. One that is saved for somebody to fill in has no position."""

    label: Label
    position: Position | None
    found_by: str = ""
    note: str = ""


def places_table(content: Content) -> Table:
    """A workbook's first sheet with coordinates."""
    tables = [recognised(Table(grid, STOPS, {}, None)) for grid in read_grids(content, STOPS, [], sizes.PLACES)]
    table = next(filter(has_coordinates, tables), None)
    if table is None:
        raise refusal("--places", f"{content.name} has no columns headed lat and lon, or coordinates")
    table.check_size()
    table.faults.clear()  # they are about columns that a place does not need
    table.check_widths()
    assign_addresses(table)
    return table


class KnownPlaces:
    """One sheet, to be paired with the stops."""

    def __init__(self, content: Content, match: str | None, stops: Labels, warn: Warn) -> None:
        table = places_table(content)
        labels = Labels(table, match, stops)
        self.name, self._match = content.name, match
        self._is_doubtful = labels.has_plain_ids or stops.has_plain_ids
        self.places = list(_read(table, labels, warn))
        self._index: defaultdict[object, list[Known]] = defaultdict(list)
        for place in self.places:
            for key in self._keys(place.label) if place.position else ():
                self._index[key].append(place)

    def find(self, label: Label) -> list[Known]:
        """One place, none, or the several that cannot be told apart."""
        found = list(dict.fromkeys(place for key in self._keys(label) for place in self._index.get(key, ())))
        ways = (self._by_match,) if self._match else (_by_address, self._by_customer, _by_name)
        found = next(filter(None, ([place for place in found if way(label, place.label)] for way in ways)), [])
        for is_like in (_has_its_number, _by_address, _has_its_name):
            found = [place for place in found if is_like(label, place.label)] or found
        points = [place.position for place in found if place.position]
        return found[:1] if all(distance_m(points[0], point) <= _ONE_PLACE_M for point in points) else found

    def lack(self, label: Label) -> str:
        """Why a row that has no place in it has none."""
        if not self._match and (namesakes := self._index.get(("customer", _unpadded(label.customer)))):
            other = namesakes[0].label
            where = other.address if label.address.differs(other.address) else other
            return f"{self.name} has its number, but for {quoted(str(where))}"
        if not self._match and label.address.postcode and not label.address.line:
            return f"it is not in {self.name}; to pair rows by their postcodes, add --match postcode"
        return f"it is not in {self.name}"

    def _keys(self, label: Label) -> Iterable[object]:
        """A spreadsheet drops the zeros before a number."""
        if self._match:
            return [match_key(label.match, self._match).lstrip("0")] if label.match else []
        texts = {"customer": _unpadded(label.customer), "name": key_of(label.name)}
        return [*label.address.keys, *(each for each in texts.items() if each[1])]

    @staticmethod
    def _by_match(_row: Label, _place: Label) -> bool:
        return True

    def _by_customer(self, row: Label, place: Label) -> bool:
        """A plain id may count the day's orders, so it does not pair two rows with different names."""
        one, other = sorted((key_of(row.name), key_of(place.name)), key=len)
        is_another = row.address.differs(place.address) or (self._is_doubtful and one not in other)
        return bool(row.customer) and not is_another and _unpadded(row.customer) == _unpadded(place.customer)


def _by_address(row: Label, place: Label) -> bool:
    """Without a number it may be a whole street or village, and does not pair two different customers."""
    is_another = bool(row.customer and place.customer) and _unpadded(row.customer) != _unpadded(place.customer)
    return row.address.is_same(place.address) and not (is_another and not numbers(row.address.door))


def _by_name(row: Label, place: Label) -> bool:
    """Only for a row that says nothing else, as branches share a name."""
    says_more = row.address.line or row.address.differs(place.address)
    return not says_more and not (row.customer and place.customer) and _has_its_name(row, place)


def _has_its_number(row: Label, place: Label) -> bool:
    return bool(row.customer) and number_key(row.customer) == number_key(place.customer)


def _has_its_name(row: Label, place: Label) -> bool:
    return key_of(row.name) == key_of(place.name) != ""


def _unpadded(number: str) -> str:
    return number_key(number).lstrip("0")


def _read(table: Table, labels: Labels, warn: Warn) -> Iterator[Known]:
    """One bad row among thousands does not hold up the day."""
    found_by, note = ([each for each in table.unread if each.header == header] for header in (FOUND_BY, "note"))
    wrong = []
    for row in table.rows:
        position = stop_position(table, row) if has_place(table, row, "") else None
        if table.faults:
            wrong.append(row.number)
            table.faults.clear()
        texts = ("".join(row.cell(column).text for column in columns) for columns in (found_by, note))
        yield Known(labels.of(row), None if position == NOWHERE else position, *texts)
    if wrong:
        warn(f"{table.grid.name}: these rows were passed over, as their coordinates cannot be read: {listed(wrong)}.")
