"""How urgent each row is, from words, ticks, ranks or numbers."""

import re
from collections.abc import Collection
from contextlib import suppress

from haiso.formats.faults import quoted
from haiso.formats.numbers import plain, readings
from haiso.formats.sheets.clues import is_for_people, may_be_a_rule
from haiso.formats.sheets.flags import holds_flags, says_yes
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.keys import key_of, unaccented, words
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.terms.columns import named_column, read_cells

URGENT = 100

# These are about haste under any header. `Express` may be a product, and `Critical` a level of stock.
_HASTE = (
    "urgent emergency asap rush 至急 大至急 緊急 急ぎ 最優先 dringend eilig eilt notfall urgente urgence emergencia"
)
# Priorities are summed, so each level is worth several of the next.
_WORDS = {
    URGENT: _HASTE + " critical express immediate highest veryhigh top mosturgent 特急 最高 "
    "sofort kritisch sehrhoch hochste critique immediat treshaute critico critica inmediato muyalta maxima",
    25: "high h important priority vip 高 高い 優先 重要 hoch hohe wichtig "
    "haute haut elevee eleve prioritaire alta alto importante prioritario prioritaria",
    5: "medium med m mid moderate 中 mittel mittlere moyenne moyen media medio",
    0: "normal standard std regular routine economy low l lowest verylow noturgent nonurgent leasturgent "
    "通常 普通 標準 低 低い 最低 niedrig niedrigste gering normale basse bas faible baja bajo estandar",
}
_LEVELS = {word: level for level, text in _WORDS.items() for word in words(text)}
_NOUN = re.compile(r"priority|prioritat|priorite|prioridad|prio|優先度|[便位]$")
_RANK = re.compile(r"(?:p|prio|priority) ?(\d)|(\d+)(?:st|nd|rd|th|位|番)|([a-e])")
_LEGEND = re.compile(r"(\d+) ?(?:[=:→が]|is) ?([^\W\d]+(?: urgent)?)")
_FIELDS = ("priority", "priority_rank")  # larger is more urgent; 1 is the most urgent
_FEW_RANKS = 5


def read_priorities(table: Table) -> tuple[Column, dict[int, int]] | None:
    """The column, and a priority for each row that says something."""
    named = [(field, column) for field in _FIELDS if (column := named_column(table, field))]
    field, column = max(named, key=lambda each: each[1].chosen, default=("priority", _guessed_column(table, named)))
    if column is None:
        return None
    if holds_flags(table, column):
        return column, read_cells(table, field, column, lambda row, _: URGENT * says_yes(row, column))
    numbers = set(_numbers(table, column))
    is_first_urgent = bool(numbers) and _is_first_urgent(table, field, column, numbers)
    levels = _levels(numbers, is_first_urgent)

    def parse(_: Row, cell: Cell) -> int:
        return level if (level := _level_of(cell.text)) is not None else levels[_number(cell.text)]

    if numbers and not column.chosen:
        field, other = _FIELDS[is_first_urgent], _FIELDS[not is_first_urgent]
        first = (min if is_first_urgent else max)(numbers)
        text = next(text for text in table.values(column) if _level_of(text) is None and _is(text, first))
        fix = f"If it is the least urgent, add --column {quoted(f'{other}={table.header_for_flag(column)}')}."
        table.warn(f"in column {column}, {quoted(text, 30)} was taken as the most urgent. {fix}", column)
    return column, read_cells(table, field, column, parse)


def is_urgent(text: str) -> bool:
    """Whether a cell says no more than `Urgent` or the like."""
    return key_of(text) in _HASTE.split()


def _guessed_column(table: Table, named: Collection[object]) -> Column | None:
    """Under any header, one with nothing but such words. `High` and `Low` alone may be about anything."""
    for column in () if named else table.unread:
        texts = set(table.values(column))
        is_about_it = any(map(is_urgent, texts)) and None not in map(_level_of, texts)
        if is_about_it and may_be_a_rule(column) and not is_for_people(table, column):
            table.guess("priority", column, "how urgent each order is")
            return column
    return None


def _level_of(text: str) -> int | None:
    """Of a word, as in `High`, `high priority` or `1 - High`."""
    key = re.sub(r"^p?\d+|p?\d+$", "", key_of(text))
    return _LEVELS.get(key_of(text), _LEVELS.get(_NOUN.sub("", key)))


def _number(text: str) -> float:
    if rank := _RANK.fullmatch(plain(text)):
        return int(rank[1] or rank[2]) if rank[3] is None else "abcde".index(rank[3]) + 1
    if not (found := readings(text)) or min(found.values()) < 0:
        raise ValueError("is not a priority such as Urgent, High, Normal, or a number from 0")
    return min(found.values())


def _is(text: str, number: float) -> bool:
    with suppress(ValueError):
        return _number(text) == number
    return False


def _numbers(table: Table, column: Column) -> list[float]:
    numbers = []
    for text in set(table.values(column)):
        with suppress(ValueError):
            numbers += [_number(text)] if _level_of(text) is None else []
    return numbers


def _is_first_urgent(table: Table, field: str, column: Column, numbers: set[float]) -> bool:
    """As --column says, or a header such as `Priority (5 = high)`, or else as people mean 1, 2, 3 and A, B, C."""
    if column.chosen:
        return field == "priority_rank"
    for number, word in _LEGEND.findall(unaccented(plain(column.header))):
        if (level := _level_of(word)) in (0, 25, URGENT):
            return (int(number) <= 1) == (level > 0)
    is_lettered = any(_RANK.fullmatch(plain(text)) for text in table.values(column))
    return field == "priority_rank" or is_lettered or _are_ranks(numbers)


def _are_ranks(numbers: set[float]) -> bool:
    """They count from 1, with few gaps."""
    is_dense = min(numbers) == 1 and 2 * len(numbers) >= max(numbers)
    return min(numbers) >= 1 and (max(numbers) <= _FEW_RANKS or is_dense)


def _levels(numbers: set[float], is_first_urgent: bool) -> dict[float, int]:
    """Numbers that can be haiso's own stay as they are. Ranks run from 100 to 0, each a like multiple of the next."""
    is_own_scale = all(number <= URGENT and number % 1 == 0 for number in numbers)
    if not numbers or (is_own_scale and not is_first_urgent and not _are_ranks(numbers)):
        return {number: int(number) for number in numbers}
    if len(numbers) == 1:  # beside blanks
        return {number: URGENT * (number <= 1 or not is_first_urgent) for number in numbers}
    ranked = enumerate(sorted(numbers, reverse=is_first_urgent))
    return {number: round(URGENT ** (rank / (len(numbers) - 1))) if rank else 0 for rank, number in ranked}
