"""Finds the columns of an address. They stay attributes too, since the driver needs them."""

import re

from haiso.formats.numbers import plain
from haiso.formats.sheets.contents import mostly
from haiso.formats.sheets.ends import ENDS, FROM, TO, split_end, without_end
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.places.headers import LINES, PARTS, address_part
from haiso.formats.sheets.table import ATTRIBUTE, IGNORE, Column, Table

_LIKE_AN_ADDRESS = re.compile(
    r"\d.* (?:street|st|road|rd|avenue|ave|lane|ln|drive|dr|way|boulevard|blvd|close|place|square|court)\b"
    r"|\d,? (?:rue|avenue|boulevard|chemin|place)\b|(?:stra(?:ss|ß)e|str\.?|weg|platz|allee|gasse) \d"
    r"|\b(?:calle|avenida|plaza|paseo) .*\d|[市区町村].*\d"
)
_BARE_NUMBER = words("no nr number nummer numero")
_POSITION = ("lat", "lon", "coordinates")


def address_ends(table: Table) -> set[str]:
    """The ends that have an address, where the headers give a row two."""
    ends = {end for end, part in _parts(table).values() if part in LINES}
    return ends if FROM in ends and len(ends) > 1 else set()


def assign_addresses(table: Table) -> None:
    """Gives the table the fields `address`, `town` and so on, with each end's prefix where its rows have two places."""
    parts = _parts(table)
    has_positions = any(without_end(field) in _POSITION for field in table.columns)
    has_two = any(field.startswith(FROM) for field in table.columns) or (not has_positions and address_ends(table))
    if has_two:
        unsaid = TO if any(end == FROM for end, _ in parts.values()) else FROM
        fields = {column: (end or unsaid) + part for column, (end, part) in parts.items()}
    else:
        ends = [end for end, part in parts.values() if part in LINES]
        own = next((end for end in (TO, "", FROM) if end in ends), "")
        fields = {column: part for column, (end, part) in parts.items() if end in (own, "")}
    for column in sorted(fields, key=lambda column: (not column.chosen, not parts[column][0])):
        table.columns.setdefault(fields[column], column)
    # Or --column would be taken to name a unit of load.
    table.unread = [each._replace(name=each.header, chosen=False) if each in parts else each for each in table.unread]
    if not has_positions:
        _take_house_numbers(table)


def address_fields(table: Table) -> list[str]:
    """Those that were assigned."""
    return [field for field in table.columns if without_end(field) in PARTS]


def has_addresses(table: Table) -> bool:
    """Whether some column has the street."""
    return any(without_end(field) in LINES for field in table.columns)


def _parts(table: Table) -> dict[Column, tuple[str, str]]:
    """By the headers. Where no header says which column has the street, its cells may."""
    columns = [column for column in table.all_columns if not (column.chosen and column.name in (ATTRIBUTE, IGNORE))]
    parts = {column: part for column in columns if (part := address_part(column.name))}
    if not any(part in LINES for _, part in parts.values()):
        alike = (column for column in columns if not column.chosen and _holds_addresses(table, column))
        parts |= {column: (split_end(column.name).end, "address") for column in alike}
    return parts


def _holds_addresses(table: Table, column: Column) -> bool:
    return mostly(table, column, lambda text: _LIKE_AN_ADDRESS.search(plain(text[:200])))


def _take_house_numbers(table: Table) -> None:
    """`Nr.` is more often an id, but not straight after streets that have no numbers."""
    for end in ("", *ENDS):
        street = table.columns.get(f"{end}street")
        if street is None or mostly(table, street, re.compile(r"\d").search):
            continue
        for column in table.all_columns:
            if column.position == street.position + 1 and key_of(column.name) in _BARE_NUMBER and not column.chosen:
                if table.columns.get("id") == column:
                    table.release("id")
                table.columns.setdefault(f"{end}house_number", column)
