"""The request's own tables of times, distances and costs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from haiso.formats.vroom.entries import Entry
from haiso.json_mapping import show

DEFAULT_PROFILE = "car"
_LONGEST_LEG = 2**31 - 2
_NO_ROAD = -1


class Table(NamedTuple):
    """One matrix, still as the request's rows."""

    entry: Entry
    key: str

    @property
    def size(self) -> int:
        """The number of its rows."""
        return len(self.entry.values(self.key))

    def legs(self, rows: list[int], factor: float = 1) -> list[int]:
        """The entries between these rows, flat, divided by a speed factor."""
        values = self.entry.values(self.key)
        square = np.array([self._row(values[row], row, len(values))[rows] for row in rows]).reshape(-1, len(rows) or 1)
        if square.diagonal().any():
            self.entry.note(self.key, "has a diagonal that is not 0; in haiso, staying at one place is free")
        # VROOM keeps the factor's inverse to two decimals.
        square = np.floor(square * int(100 / factor + 0.5) / 100 + 0.5)
        if (too_long := square > _LONGEST_LEG).any():
            self.entry.note(self.key, f"an entry above {_LONGEST_LEG:,} is read as no road")
        legs: list[int] = np.where(too_long, _NO_ROAD, square).astype(np.int32).ravel().tolist()
        return legs

    def _row(self, value: object, row: int, size: int) -> NDArray[np.float64]:
        where = f"{self.key}[{row}]"
        numbers = self.entry.listed(where, value)
        if len(numbers) != size:
            raise self.entry.refusal(where, f"has {len(numbers):,} entries, but the matrix has {size:,} rows")
        if set(map(type, numbers)) != {int} or min(numbers) < 0 or max(numbers) >= 2**64:
            for column, number in enumerate(numbers):
                if type(number) not in (int, float) or not 0 <= number < 2**64:
                    raise self.entry.refusal(f"{where}[{column}]", f"expected 0 or more, got {show(number)}")
        return np.array(numbers, np.float64)


def tables_of(request: Entry, profiles: set[str]) -> dict[str, dict[str, Table]]:
    """The `durations`, `distances` and `costs` of each profile that has any, and that some vehicle drives by."""
    matrices, tables = request.entry("matrices"), {}
    for profile in matrices.unread():
        if profile not in profiles:
            matrices.note(profile, "is the profile of no vehicle, and is ignored")
            continue
        entry = matrices.entry(profile)
        if "durations" not in entry:
            raise entry.refusal("durations", "is missing; haiso cannot join other matrices to a server's times")
        tables[profile] = {key: Table(entry, key) for key in ("durations", "distances", "costs") if key in entry}
    if "matrix" in request:
        if "matrices" in request or DEFAULT_PROFILE not in profiles:
            request.note("matrix", f'is ignored: it serves the profile "{DEFAULT_PROFILE}" where there are no matrices')
        else:
            tables[DEFAULT_PROFILE] = {"durations": Table(request, "matrix")}
    return tables
