"""A table as what was understood of it."""

import re

from haiso.formats.reading import Sheet, SheetColumn, SheetRow
from haiso.formats.sheets.ends import ENDS, FROM, without_end
from haiso.formats.sheets.places.headers import PARTS
from haiso.formats.sheets.shipments.columns import PER_END, has_ends
from haiso.formats.sheets.table import ATTRIBUTE, IGNORE, Column, Table
from haiso.formats.sheets.units import canonical
from haiso.formats.times import SECONDS_IN

_ROLES = {"stops": ("delivery", "pickup"), "fleet": ("capacity",)}
_DURATIONS = re.compile(r"service|setup|reload|max_driving|overtime_after|min_paid|\w+_duration|\w+_after_\w+")
_DURATION_UNITS = {1: "s", 60: "min", 3600: "h"}


def summary(table: Table, units: list[str]) -> Sheet:
    """It may be made at any point, so that a sheet that is refused can be shown as far as it was read."""
    fields = {column.position: field for field, column in table.columns.items()}
    columns = [_column(table, column, fields.get(column.position)) for column in table.all_columns]
    columns = [
        each for each, column in zip(columns, table.all_columns, strict=True) if each.header or table.has_values(column)
    ]
    rows = [
        SheetRow(number, [cell.text for cell in cells], table.ids.get(number, ""), table.positions.get(number))
        for number, cells in table.grid.rows.items()
        if number > table.header.number
    ]
    choices = [
        *(choice for field in _fields(table) for choice in _spellings(field)),
        *(f"{role}_{unit}" for role in _ROLES[table.vocabulary.table] for unit in units or ["kg"]),
        *(column.field for column in columns if column.field not in (ATTRIBUTE, IGNORE)),
    ]
    return Sheet(table.grid.name, table.header.number, columns, rows, [*dict.fromkeys(choices), ATTRIBUTE, IGNORE])


def _fields(table: Table) -> list[str]:
    fields = [*table.vocabulary.fields, *(PARTS if table.vocabulary.table == "stops" else ())]
    if has_ends(table):
        return fields + [end + field for end in ENDS for field in fields if field.startswith(PER_END + PARTS)]
    return fields + [FROM + field for field in fields if field in ("lat", "lon", "coordinates")]


def _spellings(field: str) -> list[str]:
    if _DURATIONS.fullmatch(without_end(field)):
        return [f"{field}_{unit}" for unit in _DURATION_UNITS.values()]
    return [f"{field}_km"] if field == "max_distance" else [field]


def _column(table: Table, column: Column, field: str | None) -> SheetColumn:
    if field is None:
        is_ignored = column.chosen and column.name == IGNORE
        return SheetColumn(column.letters, column.header, IGNORE if is_ignored else ATTRIBUTE)
    written, total = table.columns[field].unit, table.totals.get(field)
    role, _, unit = field.partition(" ")
    if role in ("delivery", "pickup", "capacity"):
        converted = written if written != canonical(unit) else ""
        return SheetColumn(column.letters, column.header, f"{role}_{unit}", unit, converted, total and round(total, 6))
    if _DURATIONS.fullmatch(without_end(field)):
        written = _DURATION_UNITS[SECONDS_IN.get(written, 60)]
        return SheetColumn(
            column.letters, column.header, f"{field}_{written}", "min", written * (written != "min"), total
        )
    return SheetColumn(column.letters, column.header, "skills" if role == "skill" else _spellings(role)[0], total=total)
