"""A sheet as rows of cells, whatever file it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Cell(NamedTuple):
    """A cell's text, and its value where a workbook holds it as a number."""

    text: str = ""
    number: float | None = None
    merged: bool = False  # a copy of the cell above, with which it is merged
    is_time: bool = False  # a spreadsheet has made a time of what was typed


@dataclass
class Grid:
    """One sheet. `rows` has only those that are not empty, in order, under the numbers that a spreadsheet shows."""

    name: str = ""
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    title: str = ""
    delimiter: str = ""
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)  # of positions, which count from 0
    excess: str = ""  # why only its first rows were kept


def column_letters(index: int) -> str:
    """A spreadsheet's name for the column at this index."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
