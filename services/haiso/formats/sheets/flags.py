"""Cells that say yes or no."""

from haiso.formats.numbers import plain
from haiso.formats.sheets.keys import words
from haiso.formats.sheets.table import Column, Row, Table

_CIRCLES = words("○ ◯ 〇 ● ◎")
_YES = _CIRCLES | words(
    "1 1.0 1,0 y yes true x ✓ ✔ ☑ required 有 有り あり 要 必要 はい 可 ja j wahr oui o vrai si sí verdadero"
)
_NO = words("0 0.0 0,0 n no false × ✕ ✗ ☐ 無 不要 いいえ 不可 nein falsch non faux falso")


def holds_flags(table: Table, column: Column) -> bool:
    """Whether the column has values, and each is a yes or a no. Beside circles, an x would mean the opposite."""
    values = set(map(plain, table.values(column)))
    return bool(values) and values <= _YES | _NO and not ("x" in values and values & {"o", *_CIRCLES})


def parse_flag(text: str) -> bool:
    """A cell that must be one or the other."""
    if plain(text) not in _YES | _NO:
        raise ValueError("is neither yes nor no")
    return plain(text) in _YES


def says_yes(row: Row, column: Column) -> bool:
    """For a column that holds flags."""
    return plain(row.cell(column).text) in _YES
