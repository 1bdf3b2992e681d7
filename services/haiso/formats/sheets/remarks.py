"""Rows that are neither stops nor vehicles: totals and notes."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

from haiso.formats.faults import listed
from haiso.formats.numbers import plain, readings
from haiso.formats.sheets.ends import without_end
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.units import split_unit

_TOTAL = (
    r"(?:grand |sub-? ?|sous-)?tota(?:ls?|les?|ux|al)(?: g[ée]n[ée]ral)?|sum|somme|suma|overall|all vehicles"
    r"|altogether|combined|average|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt|zusammen|(?:gesamt)?ergebnis|σ"
)
_JAPANESE_TOTAL = "総?合 ?計|小 ?計|総 ?計|累計|集計|平均"
_ONLY_TOTAL = re.compile(rf"^\W*(?:{_TOTAL}|{_JAPANESE_TOTAL}|計|all)(?: ?\(.*\))?\W*$")
# These are totals only where the figures agree.
_THE_WHOLE = re.compile(
    r"^(?:tot|ttl|insg|ges|cumul|ensemble|all|alle|tous|toutes?|todos?|todas?|whole|entire|fleet|flotte|flota|fuhrpark"
    r"|\d+ (?:vehicles|trucks|vans|fahrzeuge|lkw|v[ée]hicules|camions|veh[íi]culos|camiones))\b(?! ?#?\d)"
    r"|^(?:全[車体部]|総[数量台]|トータル|\d+台$)"
)
_WITH_TOTAL = re.compile(rf"^\W*(?:{_TOTAL})\b|\b(?:{_TOTAL})\W*$|{_JAPANESE_TOTAL}|^計\W|計\W*$|^gesamt")
_NOTE_WORD = r"(?:notes?|nb|remarks?|comments?|source|hinweise?|anmerkung|bemerkung|remarques?|notas?|注意?|備考|メモ)"
# What follows a mark may be an id, as in #1002, and a word may begin a name.
_SURE_NOTE = re.compile(rf"※|(?:[#*]+|//)(?! ?\S*\d\S*$)|{_NOTE_WORD} ?[:)]")
_NOTE = re.compile(rf"{_SURE_NOTE.pattern}|{_NOTE_WORD}\b|注(?!文)|以上$")
_ORDER_NUMBER = re.compile(r"[#*] ?\S*\d\S*|[a-z]+[-_./]?\d+")
_SENTENCE = re.compile(r"(?:\S+ ){4}|[:。]")
_LABELS = ("id", "name", "sequence", "vehicle")


def drop_remarks_among_stops(table: Table, is_stop: Callable[[Row], bool]) -> None:
    """`is_stop` knows a stop by its place. A row that has none, and is no remark, is a stop that lacks one."""
    figures = _Figures(table)
    stops = {row.number: row for row in table.rows if is_stop(row)}
    last = max(stops, default=math.inf)
    latitudes = {column.position for field, column in table.columns.items() if without_end(field) == "lat"}
    shapes = {_shape(table.text(row, "id")) for row in stops.values()}

    def is_remark(row: Row) -> bool:
        if row.number in stops:  # a row of totals may add up the coordinates too; a customer called Total does not
            return _says(row, _ONLY_TOTAL) and not latitudes.isdisjoint(figures.sums(row))
        name = table.text(row, "id")
        if _says(row, _ONLY_TOTAL) or _is_stray(table, row):
            return True
        if (re.search(r"\d", name) and _shape(name) in shapes) or _ORDER_NUMBER.fullmatch(plain(name)):
            return False
        if not figures.of(row):
            return _begins(row, _NOTE) or _says(row, _WITH_TOTAL) or (row.number > last and len(_texts(row)) == 1)
        is_unnamed = not name and not table.text(row, "name") and row.number > last
        may_be_total = is_unnamed or _says(row, _THE_WHOLE)
        is_total = figures.has_subtotal(row) if _says(row, _WITH_TOTAL) else may_be_total and figures.is_sum(row)
        return is_total or _begins(row, _SURE_NOTE)

    _drop(table, list(filter(is_remark, table.rows)))


def drop_remarks_among_vehicles(table: Table) -> None:
    """Any row can make a vehicle, so one that only may be a total is kept with a warning."""
    figures = _Figures(table)
    described = [row for row in table.rows if figures.of(row) and not _says(row, _WITH_TOTAL)]
    last = described[-1].number if described else math.inf
    # Where vehicles have capacities and the like, a name alone is no vehicle. A count or a flag may be left empty.
    needs_figures = any(
        figure > 1 for row in described for at, figure in figures.of(row).items() if at != figures.count
    )

    def is_remark(row: Row) -> bool:
        if _ONLY_TOTAL.match(plain(table.text(row, "id")) or _texts(row)[0]) or _is_stray(table, row):
            return True
        if not figures.of(row):
            is_alone = len(_texts(row)) == 1
            return _begins(row, _NOTE) or (is_alone and (needs_figures or bool(_SENTENCE.search(_texts(row)[0]))))
        is_unnamed = "id" in table.columns and not table.text(row, "id")
        if _says(row, _WITH_TOTAL):
            is_total, may_be_total = figures.has_subtotal(row) or is_unnamed, True
        else:
            adds_up = row.number == last and len(described) > 2 and figures.is_sum(row)
            is_total, may_be_total = adds_up and (is_unnamed or _says(row, _THE_WHOLE)), adds_up
        if may_be_total and not is_total:
            table.warn_of_row(row, None, "this looks like a row of totals, but was read as vehicles.")
        return is_total

    _drop(table, list(filter(is_remark, table.rows)))


def _is_stray(table: Table, row: Row) -> bool:
    """Whether it has nothing but a cell to the right of all the headers."""
    return len(_texts(row)) == 1 and not any(row.texts[: len(table.header.cells)])


def _drop(table: Table, remarks: list[Row]) -> None:
    if numbers := {row.number: row for row in remarks}:
        table.rows = [row for row in table.rows if row.number not in numbers]
        table.warn(f"rows left out as totals or notes: {listed(remarks)}.", rows=numbers)


class _Figures:
    """The numbers in each row, by their column's position, and whether they add up those above."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._labels = {table.columns[field].position for field in _LABELS if field in table.columns}
        self.count = table.columns["count"].position if "count" in table.columns else -1

    def of(self, row: Row) -> dict[int, float]:
        found = {at: readings(split_unit(text)[0]) for at, text in enumerate(row.texts) if text}
        found = {at: each for at, each in found.items() if each and at not in self._labels}
        return {at: each.get(self._marks.get(at) or "", max(each.values())) for at, each in found.items()}

    @cached_property
    def _marks(self) -> dict[int, str | None]:
        table = self._table
        return {each.position: table.mark(each) if table.grid.delimiter else "." for each in table.all_columns}

    def sums(self, row: Row) -> set[int]:
        """The columns in which the row has the sum of all above."""
        return {at for at, _, rest in self._rests(row) if abs(rest) < 0.01}

    def is_sum(self, row: Row) -> bool:
        return self.sums(row) == self.of(row).keys()

    def has_subtotal(self, row: Row) -> bool:
        """Whether some figure, other than a count of 1, is the sum of a run of rows just above."""
        _, passed = self._running
        rests = (each for each in self._rests(row) if self.of(row)[each[0]] > 1)
        return any(abs(rest) < 0.01 or (at, way, round(rest, 2)) in passed for at, way, rest in rests)

    def _rests(self, row: Row) -> list[tuple[int, int, float]]:
        above = self._running[0][row.number]
        return [
            (at, way, above[at, way] - own) for at, own in self.of(row).items() for way in (0, 1) if (at, way) in above
        ]

    @cached_property
    def _running(self) -> tuple[dict[int, dict[tuple[int, int], float]], set[tuple[int, int, float]]]:
        """Each column's sum above each row, and all the sums passed on the way: plain (0), and times the count (1)."""
        sums, above, passed = defaultdict[tuple[int, int], float](float), {}, set()
        for row in self._table.rows:
            above[row.number] = dict(sums)
            figures = {} if _says(row, _WITH_TOTAL) else self.of(row)
            for at, figure in figures.items():
                for way, times in enumerate((1, figures.get(self.count, 1))):
                    sums[at, way] += figure * times
                    passed.add((at, way, round(sums[at, way], 2)))
        return above, passed


def _texts(row: Row) -> list[str]:
    return [plain(text) for text in row.texts if text]


def _says(row: Row, total: re.Pattern[str]) -> bool:
    return any(map(total.search, _texts(row)[:2]))


def _begins(row: Row, note: re.Pattern[str]) -> bool:
    return bool(note.match(_texts(row)[0]))


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]{1,3}", "a", plain(text)))
