"""A sheet as rows of cells, whatever file it came from."""

from dataclasses import dataclass
from typing import NamedTuple


class Cell(NamedTuple):
    """A cell's text, and its value where a workbook holds it as a number."""

    text: str = ""
    number: float | None = None
    merged: bool = False  # a copy of the cell above, with which it is merged
    is_time: bool = False  # a spreadsheet has made a time of what was typed


@dataclass(frozen=True)
class Grid:
    """One sheet. Rows are numbered from 1, as a spreadsheet shows them."""

    name: str
    rows: list[list[Cell]]
    title: str = ""
    delimiter: str = ""
    hidden_rows: frozenset[int] = frozenset()
    struck_rows: frozenset[int] = frozenset()
    is_cut: bool = False  # it is far too long, and only its first rows were read


def column_letters(index: int) -> str:
    """A spreadsheet's name for the column at this index."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
