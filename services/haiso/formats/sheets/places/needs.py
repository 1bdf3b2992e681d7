"""The rows that have no coordinates."""

import hashlib
import re
from collections.abc import Iterator
from typing import NamedTuple

from haiso.formats.sheets.ends import ENDS
from haiso.formats.sheets.places.labels import Label, Labels
from haiso.formats.sheets.positions import NOWHERE, has_place, own_position
from haiso.formats.sheets.shipments.columns import has_ends
from haiso.formats.sheets.table import Row, Table


class Need(NamedTuple):
    """A row, or one end of it."""

    row: Row
    end: str
    label: Label

    @property
    def key(self) -> str:
        """A click is kept by it, and so stays with its customer when the file's rows change."""
        said = self.label if str(self.label) else (self.row.texts, self.end)
        return hashlib.sha256(ascii(said).encode()).hexdigest()[:16]


def needs_of(table: Table, labels: Labels, has_source: bool, may_skip: bool) -> Iterator[Need]:
    """A row with one place of two is a plain delivery or pickup, unless the other has an address to be found by."""
    ends = ENDS if has_ends(table) else ("",)

    def lacks(row: Row, end: str) -> bool:
        return not has_place(table, row, end) or ((has_source or may_skip) and _was_not_found(table, row, end))

    for row in table.rows:
        needs = [Need(row, end, labels.of(row, end)) for end in ends if lacks(row, end)]
        meant = [need for need in needs if need.label.address.line or need.label.match]
        if len(needs) == len(ends):
            yield from meant or needs[-1:]
        else:
            yield from (need for need in needs if has_place(table, row, need.end) or (has_source and need in meant))


def _was_not_found(table: Table, row: Row, end: str) -> bool:
    """A search for its position has left 0, 0 or a text such as `#N/A`, or only half of it."""
    fields = ("lat", "lon") if table.text(row, f"{end}lat") or table.text(row, f"{end}lon") else ("coordinates",)
    has_figures = all(re.search(r"(?<!#DIV/)\d", table.text(row, end + field)) for field in fields)
    return not has_figures or own_position(table, row, end) == NOWHERE
