"""The rows for which nothing gave a position: they are refused, or else left out and listed."""

from collections.abc import Sequence

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import is_blank
from haiso.formats.reading import Reading, Remark
from haiso.formats.sheets.ends import FROM
from haiso.formats.sheets.places.needs import Need
from haiso.formats.sheets.shipments.pairs import read_pairs
from haiso.formats.sheets.table import Row, Table

Unplaced = Sequence[tuple[Need, str]]  # each with its reason

FLAG = "--places"
_MOST_FAULTS = 20


def refusals(table: Table, unplaced: Unplaced) -> list[Remark]:
    """The first few by row, and then the count."""
    faults = [_remark(table, need, "", reason) for need, reason in unplaced[:_MOST_FAULTS]]
    if rest := [need.row.number for need, _ in unplaced[_MOST_FAULTS:]]:
        cause = f"{len(unplaced):,} rows in all have no coordinates; the others are {listed(rest)}"
        faults.append(Remark(table.grid.name, cause, table.vocabulary.table, flag=FLAG))
    return faults


def only_addresses(table: Table) -> Remark:
    """One fault for a sheet in which every row would have the same."""
    headers = listed([quoted(text, 30) for text in table.header.texts if text])
    cause = (
        f"has addresses, and no column for lat or lon; row {table.header.number} has {headers}. "
        "Add --places FILE with their positions, or --geocoder URL to look them up. "
        "If it has coordinates under other headers, add --column lat=HEADER --column lon=HEADER"
    )
    return Remark(table.grid.name, cause, table.vocabulary.table, flag=FLAG)


def leave_out(table: Table, unplaced: Unplaced, reading: Reading) -> None:
    """A shipment that is two rows is left out whole."""
    table.skipped = {need.row.number for need, _ in unplaced}
    for pair in read_pairs(table).values():
        if len(others := [row for row in pair if row.number not in table.skipped]) == 1:
            table.warn_of_row(others[0], None, "this was left out, as its shipment's other end has no position.")
            table.skipped.add(others[0].number)
    reading.warnings += [_remark(table, need, " and was left out", reason) for need, reason in unplaced]
    reading.left_out = {row.number: name_of(table, row) for row in table.rows if row.number in table.skipped}


def name_of(table: Table, row: Row, own: str = "") -> str:
    """What a person knows the row by."""
    texts = (own, table.text(row, "name"), table.text(row, "id"), *row.texts)
    return next((text for text in texts if not is_blank(text)), str(row.number))


def _remark(table: Table, need: Need, fate: str, reason: str) -> Remark:
    row, end, label = need
    fields = (end + field for field in ("lat", "coordinates", "address", "street"))
    column = next((table.columns[field] for field in fields if field in table.columns), None)
    where = f"{table.grid.name}, row {row.number}" + (f", column {column}" if column else "")
    whose = f" for its {'pickup' if end == FROM else 'delivery'}" if end and label.address.line else ""
    text = f"{quoted(name_of(table, row, label.name))} has no coordinates{whose}{fate}{reason and f': {reason}'}"
    return Remark(where, text, table.vocabulary.table, (row.number,), column.letters if column else "", FLAG)
