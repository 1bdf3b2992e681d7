"""What a sheet holds besides its fields: columns that become attributes, and rows that someone has marked."""

import re

from haiso import sizes
from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import plain
from haiso.formats.sheets.contents import holds_clock_times, holds_positions
from haiso.formats.sheets.ends import split_end
from haiso.formats.sheets.flags import holds_flags
from haiso.formats.sheets.headers import LAT, STOPS
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.kinds import names_pickups
from haiso.formats.sheets.shipments.columns import end_shown, has_ends
from haiso.formats.sheets.table import ATTRIBUTE, IGNORE, Column, Row, Table

# Nobody expects these to change a plan, so they get no warning.
_FOR_PEOPLE = words(
    "address street city town zip postcode postalcode phone tel telephone mobile email contact notes note comment "
    "comments remarks instructions driver 住所 所在地 郵便番号 電話 電話番号 担当者 備考 メモ adresse anschrift straße "
    "strasse plz ort telefon bemerkung hinweis fahrer ville codepostal commentaire direccion ciudad telefono notas"
)
_CALLED_OFF = words(
    "cancelled canceled void deleted onhold outofservice inrepair unavailable "
    "キャンセル 取消 取り消し 中止 保留 休車 修理中 "
    "storniert storno defekt annule annulee enpanne cancelado cancelada anulado averiado"
)


class Attributes:
    """The columns that no field reads, kept as text for the drivers."""

    def __init__(self, table: Table) -> None:
        self._table = table
        asked = [column for column in table.all_columns if column.chosen and column.name == ATTRIBUTE]
        columns = [*asked, *filter(table.has_values, table.unread)]
        if dropped := columns[sizes.ATTRIBUTES :]:
            table.warn(f"only {sizes.ATTRIBUTES} columns are kept as attributes; left out: {listed(dropped)}.")
        self._columns: dict[str, Column] = {}
        for column in columns[: sizes.ATTRIBUTES]:
            name = " ".join(column.header.split())[: sizes.ID_LENGTH - 10] or f"column {column.letters}"
            self._columns[f"{name} ({column.letters})" if name in self._columns else name] = column
        self._ends = {name: end_shown(table, column) for name, column in self._columns.items()}

    def of(self, row: Row, end: str = "") -> dict[str, str]:
        """A row's cells that are not empty; for an end of a shipment, without those about the other."""
        names = (name for name, shown in self._ends.items() if not end or shown in ("", end))
        texts = {name: text for name in names if (text := row.cell(self._columns[name]).text)}
        if any(len(text) > sizes.ATTRIBUTE_LENGTH for text in texts.values()):
            self._table.warn_of_row(row, None, f"a cell was cut to {sizes.ATTRIBUTE_LENGTH:,} characters.")
        return {name: text[: sizes.ATTRIBUTE_LENGTH] for name, text in texts.items()}


def warn_of_leftovers(table: Table) -> None:
    """Names what the plan takes no account of, though someone may expect it to."""
    unused = [column for column in table.unread if table.has_values(column)]
    if named := [str(column) for column in unused if not _is_for_people(table, column)]:
        fix = "They are kept as attributes; to plan with one, add --column FIELD=HEADER."
        table.warn(f"columns not used: {', '.join(named)}. {fix}")
    for column in unused:
        if rule := _possible_rule(table, column):
            content, fields = rule
            flags = " or ".join(quoted(f"{field}={table.header_for_flag(column)}") for field in fields)
            table.warn(
                f"column {column} holds {content}, which the plan ignores. To obey it: --column {flags}.", column
            )
        if rows := [row for row in table.rows if key_of(row.cell(column).text) in _CALLED_OFF]:
            numbers = [row.number for row in rows]
            cause = f"rows that say {quoted(rows[0].cell(column).text)} in column {column} were read too"
            table.warn(f"{cause}: {listed(numbers)}. Delete them to leave them out.", column, numbers)
    warn_of_marks(table)


def _is_for_people(table: Table, column: Column) -> bool:
    meaning = table.vocabulary.meaning(column.name)
    if meaning is not None and meaning.field in ("id", "name"):
        return True
    return key_of(column.header) in _FOR_PEOPLE or key_of(split_end(column.header).rest) in _FOR_PEOPLE


def _possible_rule(table: Table, column: Column) -> tuple[str, list[str]] | None:
    """What the column holds, and the fields that it may be meant as."""
    if holds_clock_times(table, column):
        span = "window" if table.vocabulary is STOPS else "shift"
        span = split_end(column.header).end + span if has_ends(table) else span
        return "clock times", [span, f"{span}_start", f"{span}_end"]
    if table.vocabulary is not STOPS:
        return None
    may_be_a_pickup = not has_ends(table) and "depot" not in key_of(column.header)
    if may_be_a_pickup and holds_positions(table, column):
        return "places, as of a shipment's pickup", ["from_coordinates"]
    if may_be_a_pickup and words(LAT) & set(re.split(r"[\W\d_]+|(?=緯度)", plain(column.header))):
        return "latitudes, as of a shipment's pickup", ["from_lat"]
    if holds_flags(table, column):
        return "yes or no, as for a skill", ["skills"]
    return ("types of stop", ["type"]) if names_pickups(table, column) else None


def warn_of_marks(table: Table) -> None:
    """Names the columns and rows that were read though they are out of sight or crossed out."""
    for column in filter(table.has_values, table.all_columns):
        is_ignored = column.chosen and column.name == IGNORE
        if not is_ignored and any(column.position in hidden for hidden in table.grid.hidden_columns):
            fix = f"To leave it out, add --column {quoted(f'{IGNORE}={table.header_for_flag(column)}')}."
            table.warn(f"column {column} is hidden, and was read too. {fix}", column)
    if hidden := [row.number for row in table.rows if row.number in table.grid.hidden_rows]:
        table.warn(f"hidden or filtered rows were read too: {listed(hidden)}.", rows=hidden)
    if struck := [row.number for row in table.rows if row.number in table.grid.struck_rows]:
        named = [f"{row} (id {quoted(table.ids[row], 30)})" if row in table.ids else row for row in struck]
        table.warn(f"struck-through rows were read too: {listed(named)}. Delete them to leave them out.", rows=struck)
