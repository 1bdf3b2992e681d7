"""Which row of a sheet is its header."""

import re
from collections.abc import Callable
from itertools import zip_longest

from haiso.formats.numbers import is_blank, readings
from haiso.formats.sheets.keys import split_brackets
from haiso.formats.sheets.units import split_unit
from haiso.formats.sheets.vocabulary import is_unit

HEAD_ROWS = 50  # among which it is looked for

_SURE_NAMES = 3  # that no entry has by chance


def header_index(rows: list[list[str]], known_names: Callable[[list[str]], int]) -> int:
    """The row with the most known names, or else the fullest. A vehicle called `Van` does not make its row one."""

    def fit(index: int) -> tuple[int, int]:
        row, below = rows[index], rows[index + 1] if index + 1 < len(rows) else []
        count = known_names(row)
        if (count < _SURE_NAMES and is_entry(row, below)) or (count == 1 and _is_like_an_entry(rows, index)):
            count = 0
        return count, 0 if count else sum(map(bool, row))

    return max(range(min(len(rows), HEAD_ROWS)), key=fit)


def _is_like_an_entry(rows: list[list[str]], index: int) -> bool:
    """A row of words above it is as full, and it has a code such as `X3`, or a cell down to it recurs."""
    row, others = rows[index], [each for each in rows[1:] if each != rows[index]]
    columns = [list(filter(None, cells)) for cells in zip(row, *others, strict=False)]
    recurs = any(cells.count(text) > 1 for cells in columns for text in cells[:index])
    is_headed = any(sum(map(bool, each)) >= sum(map(bool, row)) > 1 and not _has_digits(each) for each in rows[:index])
    return is_headed and (recurs or _has_digits(row))


def _has_digits(row: list[str]) -> bool:
    return any(re.search(r"\d", text) and not is_unit(split_brackets(text)[1] or text) for text in row)


def is_entry(row: list[str], below: list[str]) -> bool:
    """A header may have a number among its names, such as a year, but then it has words above other numbers."""
    pairs = list(zip_longest(row, below, fillvalue=""))
    heads_a_number = any(not is_blank(own) and not _is_number(own) and _is_number(other) for own, other in pairs)
    return any(map(_is_number, row)) and not heads_a_number


def _is_number(text: str) -> bool:
    return bool(readings(split_unit(text)[0]))
