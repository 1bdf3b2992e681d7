"""The depots, before the fleet is read: a geocoder's matches are judged by how far from them they are."""

import re
import statistics
from contextlib import suppress

from haiso.formats.sheets.kinds import DEPOT, Kinds
from haiso.formats.sheets.places.labels import Label
from haiso.formats.sheets.positions import NOWHERE, Position, checked_position, own_position
from haiso.formats.sheets.table import Column, Row, Table
from haiso.geocoding import Address


class Bases:
    """What --depot and the fleet's sheet say: each text is a point, a row of the stops, or else an address."""

    def __init__(self, stops: Table, fleet: Table | None, depot: str | None) -> None:
        self._stops, self._kinds = stops, Kinds(stops)
        self._texts: dict[str, Column | None] = {depot: None} if depot else {}
        self._starts: list[Position | None] = []
        if fleet and not depot:
            columns = [fleet.columns[field] for field in ("depot", "end_depot") if field in fleet.columns]
            self._texts = {text: column for column in columns for text in fleet.values(column)}
            self._starts = [own_position(fleet, row, "start_") for row in fleet.rows]

    def has_row(self, row: Row) -> bool:
        """Whether a row of the stops is a depot."""
        return self._kinds.of(row) == DEPOT or not self._texts.keys().isdisjoint(self._names(row))

    def positions(self) -> list[Position]:
        """Those that are given by their coordinates."""
        rows = (own_position(self._stops, row) for row in self._stops.rows if self.has_row(row))
        return [each for each in (*map(self._point, self._texts), *self._starts, *rows) if each and each != NOWHERE]

    def middle(self) -> list[Position]:
        """While there is no depot, the middle of the rows that have coordinates stands in for one."""
        points = [each for row in self._stops.rows if (each := own_position(self._stops, row)) and each != NOWHERE]
        if not points:
            return []
        return [(statistics.median(lat for lat, _ in points), statistics.median(lon for _, lon in points))]

    def labels(self) -> dict[str, Label]:
        """Those that have to be found. One word is taken as what a sheet of places calls it."""
        names = {name for row in self._stops.rows for name in self._names(row)}
        texts = (text for text in self._texts if text not in names and not self._point(text))
        return {
            text: Label(text, text) if re.fullmatch(r"[!-~]+", text) else Label(name=text, address=Address(text))
            for text in texts
            if re.search(r"[^\W\d]{2}", text)
        }

    def _names(self, row: Row) -> list[str]:
        return [self._stops.text(row, field) for field in ("id", "name")]

    def _point(self, text: str) -> Position | None:
        with suppress(ValueError):
            return checked_position(text, self._texts[text])
        return None
