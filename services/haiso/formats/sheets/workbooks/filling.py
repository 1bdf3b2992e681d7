"""Fills a grid from a worksheet. The work goes by the cells that hold something, however far apart they stand."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import islice

from haiso.formats.sheets.grid import Cell, Grid, column_letters
from haiso.sizes import Limit

MOST_COLUMNS = 16_384  # that a spreadsheet has
_MOST_CELLS = 4_000_000
_KEPT_ROWS = 100  # of a sheet that is too large: enough to tell what it holds


class Filling:
    """Takes a worksheet's rows until `grid.excess` says that there are too many."""

    def __init__(self, title: str, limit: Limit) -> None:
        self.grid = Grid(title=title)
        self._limit = limit
        self._cell_count = 0
        self._merged: list[tuple[range, int]] = []

    def add(self, number: int, cells: Mapping[int, Cell], *, times: int = 1, hidden: bool, struck: bool) -> None:
        """A row's cells by their positions. It stands `times` in a run."""
        width = max((position + 1 for position, cell in cells.items() if cell.text), default=0)
        if not width or self.grid.excess:
            return
        self._cell_count += width * times
        if len(self.grid.rows) + times > self._limit.most_read:
            self.grid.excess = self._limit.passed
        elif self._cell_count > _MOST_CELLS:
            corner = f"{column_letters(width - 1)}{number + times - 1}"
            self.grid.excess = f"has more than {_MOST_CELLS:,} cells up to {corner}; delete what is not needed"
        numbers, row = range(number, number + times)[: _KEPT_ROWS if self.grid.excess else None], [Cell()] * width
        for position, cell in cells.items():
            if cell.text:
                row[position] = cell
        self.grid.rows |= {each: row.copy() for each in numbers}
        self.grid.hidden_rows.update(numbers if hidden else ())
        self.grid.struck_rows.update(numbers if struck else ())

    def merge(self, numbers: range, position: int) -> None:
        """In these rows, one column's cells are one."""
        self._merged.append((numbers, position))

    def finished(self) -> Grid:
        """Each row that a merged cell spans gets a copy of it, unless the row is otherwise empty."""
        rows = self.grid.rows = dict(islice(sorted(self.grid.rows.items()), _KEPT_ROWS if self.grid.excess else None))
        numbers = list(rows)
        for span, position in self._merged:
            for top in rows.get(span.start, [])[position : position + 1]:
                below = numbers[bisect_left(numbers, span.start + 1) : bisect_left(numbers, span.stop)]
                for row in map(rows.__getitem__, below if top.text else ()):
                    row += [Cell()] * (position + 1 - len(row))
                    row[position] = top._replace(merged=True)
        return self.grid
