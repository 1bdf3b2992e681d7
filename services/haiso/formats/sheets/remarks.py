"""Rows that are neither stops nor vehicles: totals and notes."""

import math
import re
from collections.abc import Callable

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import plain, readings
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.units import split_unit

_TOTAL = (
    r"(?:grand |sub-? ?|sous-)?tota(?:ls?|les?|ux|al)(?: g[ée]n[ée]ral)?|sum|somme|suma|overall|all vehicles|average"
    r"|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt|(?:gesamt)?ergebnis|Σ|σ"
)
_JAPANESE_TOTAL = "総?合 ?計|小 ?計|総 ?計|累計|集計|平均"
_ONLY_TOTAL = re.compile(rf"\W*(?:{_TOTAL}|{_JAPANESE_TOTAL}|計)\W*")
_WITH_TOTAL = re.compile(rf"^\W*(?:{_TOTAL})\b|\b(?:{_TOTAL})\W*$|{_JAPANESE_TOTAL}|^計\W|計\W*$|^gesamt")
_NOTE = re.compile(
    r"(?:#|//|\*|※|--)(?! ?\S*\d\S*$)|注(?!文)|備考|メモ|以上$"
    r"|(?:notes?|nb|n\.b|remarks?|comments?|source|hinweise?|anmerkung|bemerkung|stand|remarques?|notas?)\b"
)
# A sum in these columns is no sign of a row of totals, and a number in them is no sign of a stop or a vehicle.
_LABELS = ("id", "name", "sequence", "vehicle")
_MOST_SUMS_TRIED = 50


def drop_remarks(table: Table, is_sure: Callable[[Row], bool] | None = None) -> None:
    """Leaves out totals and notes, with a warning. `is_sure` tells a stop by its place; a fleet has none."""
    judge = _Judge(table)
    remarks = judge.among_stops(is_sure) if is_sure else judge.among_vehicles()
    if remarks:
        numbers = [row.number for row in remarks]
        left_out = set(numbers)
        table.rows = [row for row in table.rows if row.number not in left_out]
        shown = [f"{row.number} ({quoted(next(filter(None, row.texts)), 30)})" for row in remarks]
        table.warn(f"rows left out as totals or notes: {listed(shown)}.", rows=numbers)


class _Judge:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._labels = {table.columns[field].position for field in _LABELS if field in table.columns}
        self._sums_tried = 0

    def among_stops(self, is_placed: Callable[[Row], bool]) -> list[Row]:
        """Any other row without coordinates is a stop that lacks them."""
        table = self._table
        placed = {row.number: row for row in table.rows if is_placed(row)}
        last = max(placed, default=len(table.grid.rows))
        shapes = {_shape(table.text(row, "id")) for row in placed.values()}

        def is_remark(row: Row) -> bool:
            if row.number in placed:  # a row of totals may add up the coordinates too; a customer called Total does not
                return (
                    _says(row, _ONLY_TOTAL)
                    and "lat" in table.columns
                    and table.columns["lat"].position in self._sums(row)
                )
            if _says(row, _ONLY_TOTAL):
                return True
            name = table.text(row, "id")
            if re.search(r"\d", name) and _shape(name) in shapes:
                return False
            if self._amounts(row):
                is_unnamed = not name and not table.text(row, "name") and row.number > last
                return (_says(row, _WITH_TOTAL) and not self._is_named_twice(row)) or (is_unnamed and self._is_sum(row))
            return _is_note(row) or _says(row, _WITH_TOTAL) or (row.number > last and len(_texts(row)) == 1)

        return list(filter(is_remark, table.rows))

    def among_vehicles(self) -> list[Row]:
        """Each row would make a vehicle, so one that only looks like a total is kept with a warning."""
        table = self._table
        described = [row for row in table.rows if self._amounts(row) and not _says(row, _WITH_TOTAL)]
        last = described[-1].number if described else len(table.grid.rows)

        def is_remark(row: Row) -> bool:
            if _says(row, _ONLY_TOTAL):
                return True
            if not self._amounts(row):
                is_sentence = len(_texts(row)) == 1 and bool(re.search(r"\S \S+ \S|[:。]", _texts(row)[0]))
                return (
                    _is_note(row) or is_sentence or (bool(described) and (len(_texts(row)) == 1 or row.number > last))
                )
            if _says(row, _WITH_TOTAL):
                if self._sums(row) or (row.number > last and not table.text(row, "id")):
                    return True
            elif row.number != last or len(described) < 3 or not self._is_sum(row):
                return False
            elif "id" in table.columns and not table.text(row, "id"):
                return True
            elif len(self._amounts(row)) < 2 and "id" in table.columns:
                return False
            table.warn_of_row(row, None, "this looks like a row of totals, but was read as vehicles.")
            return False

        return list(filter(is_remark, table.rows))

    def _is_named_twice(self, row: Row) -> bool:
        """An order of "Total Energies" has an id beside that name."""
        return bool(self._table.text(row, "id") and self._table.text(row, "name")) and not self._sums(row)

    def _amounts(self, row: Row) -> dict[int, float]:
        found = {place: readings(split_unit(text)[0]) for place, text in enumerate(row.texts) if text}
        return {place: max(each.values()) for place, each in found.items() if each and place not in self._labels}

    def _is_sum(self, row: Row) -> bool:
        return self._sums(row) == self._amounts(row).keys()

    def _sums(self, row: Row) -> set[int]:
        """The columns in which the row has the sum of those above, as they stand or times the count of each."""
        self._sums_tried += 1
        if self._sums_tried > _MOST_SUMS_TRIED:
            return set()
        rows = (each for each in self._table.rows if each.number < row.number and not _says(each, _ONLY_TOTAL))
        above = list(map(self._amounts, rows))
        count = self._table.columns["count"].position if "count" in self._table.columns else -1
        return {
            place
            for place, own in self._amounts(row).items()
            for times in (-1, count)
            if above and math.isclose(own, sum(each.get(place, 0) * each.get(times, 1) for each in above), abs_tol=0.01)
        }


def _texts(row: Row) -> list[str]:
    return [plain(text) for text in row.texts if text]


def _says(row: Row, total: re.Pattern[str]) -> bool:
    return any(map(total.fullmatch if total is _ONLY_TOTAL else total.search, _texts(row)[:2]))


def _is_note(row: Row) -> bool:
    return bool(_NOTE.match(_texts(row)[0]))


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]{1,3}", "a", plain(text)))
