"""Where a row is: in two columns, or in one."""

import math
import re
import statistics
from contextlib import suppress

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import check_position, is_blank, parse_degrees, parse_position, plain
from haiso.formats.sheets.ends import ENDS
from haiso.formats.sheets.headers import LAT, LON
from haiso.formats.sheets.keys import key_of, split_brackets
from haiso.formats.sheets.places.columns import has_addresses
from haiso.formats.sheets.shipments.columns import has_ends
from haiso.formats.sheets.table import Column, Row, Table

Position = tuple[float, float]

NOWHERE = (0.0, 0.0)  # which programs write for a place that they could not find

_FIELDS = [end + field for end in ("", *ENDS) for field in ("lat", "lon", "coordinates")]
_LAT, _LON = ("|".join(names.split()) for names in (LAT, LON))
_LON_FIRST = re.compile(f"(?:{_LON}|lange).*(?:{_LAT})|xy$|geojson|(?:east|ost).*nor[dt]")
_LAT_FIRST = re.compile(f"(?:{_LAT}).*(?:{_LON}|lange)|yx$")
_FAR_DEGREES = 3


def has_coordinates(table: Table) -> bool:
    """Whether the header is that of a sheet of stops."""
    return not _missing_axes(table)


def _missing_axes(table: Table) -> list[str]:
    ends = [end for end in (ENDS if has_ends(table) else [""]) if f"{end}coordinates" not in table.columns]
    return [end + axis for end in ends for axis in ("lat", "lon") if end + axis not in table.columns]


def require_places(table: Table, has_known_places: bool) -> None:
    """Refuses a sheet that has no columns that say where its rows are, or whose header is a stop."""
    missing = _missing_axes(table)
    has_one_axis = len(missing) % 2 == 1
    if has_one_axis or (missing and not has_addresses(table) and not has_known_places):
        headers = listed([quoted(text, 30) for text in table.header.texts if text])
        fix = " ".join(f"--column {axis}=HEADER" for axis in missing)
        raise table.refusal(
            f"has no column for {' or '.join(missing)}; row {table.header.number} has {headers}. "
            f"Each stop needs coordinates, an address or a known place. If they have other headers, add {fix}"
        )
    if any(re.match(r"-?\d+[.,]\d", table.text(table.header, field)) for field in _FIELDS):
        raise table.refusal(f"row {table.header.number} is a stop; put a row of headers above it")


def is_placed(table: Table, row: Row) -> bool:
    """Whether a row of the stops has some coordinate, right or wrong."""
    return any(re.search(r"\d", table.text(row, field)) for field in _FIELDS)


def has_address(table: Table, row: Row) -> bool:
    """Whether a row has what may be a house's address, and is more than a note in that column."""
    fields = [end + field for end in ("", *ENDS) for field in ("address", "street", "house_number")]
    return any(re.search(r"\d", table.text(row, field)) for field in fields) and sum(map(bool, row.texts)) > 1


def read_position(table: Table, row: Row, prefix: str = "") -> Position | None:
    """The point in the columns `lat` and `lon`, with this prefix; None where both are empty."""
    fields = (f"{prefix}lat", f"{prefix}lon")
    empty = [field for field in fields if is_blank(table.text(row, field))]
    if len(empty) == 1:
        table.fault(row, empty[0], "has no value, though the other coordinate has")
    lat = table.read(row, fields[0], lambda cell, _: parse_degrees(cell.text, "lat"))
    lon = table.read(row, fields[1], lambda cell, _: parse_degrees(cell.text, "lon"))
    if lat is None or lon is None:
        return None
    try:
        check_position(lat, lon)
    except ValueError as error:
        table.cell_fault(row, fields[abs(lat) <= 90], str(error))
        return None
    return lat, lon


def checked_position(text: str, column: Column | None = None) -> Position:
    """A point on the globe from one text, in the order that its column's header gives."""
    position = parse_position(text, lon_first=column is not None and _stated_order(column) is _LON_FIRST)
    check_position(*position)
    return position


def _stated_order(column: Column) -> re.Pattern[str] | None:
    if split_brackets(column.header)[1] == "en":  # east, north
        return _LON_FIRST
    names = (key_of(column.name), key_of(column.header))
    return next((order for name in names for order in (_LON_FIRST, _LAT_FIRST) if order.search(name)), None)


def has_place(table: Table, row: Row, end: str) -> bool:
    """Whether a row says anything of where that end is."""
    is_filled = (not is_blank(table.text(row, end + field)) for field in ("lat", "lon", "coordinates"))
    return (row.number, end) in table.located or any(is_filled)


def own_position(table: Table, row: Row, prefix: str = "") -> Position | None:
    """A look ahead at a row's coordinates, which keeps no fault."""
    lat, lon, both = (table.text(row, prefix + field) for field in ("lat", "lon", "coordinates"))
    with suppress(ValueError):
        if is_blank(lat):
            return checked_position(both, table.columns.get(f"{prefix}coordinates"))
        return parse_degrees(lat, "lat"), parse_degrees(lon, "lon")
    return None


def stop_position(table: Table, row: Row, end: str = "") -> Position | None:
    """None stands for a fault, which is kept."""
    if (row.number, end) in table.located:
        return table.located[row.number, end]
    lat, lon, both = (end + field for field in ("lat", "lon", "coordinates"))
    if not is_blank(table.text(row, lat)) or not is_blank(table.text(row, lon)):
        return read_position(table, row, end)
    text = table.text(row, both)
    if is_blank(text):
        label = next(filter(None, row.texts))
        table.fault(row, lat if lat in table.columns else both, f"{quoted(label)} has no coordinates")
    elif plain(text).startswith("[") and not _stated_order(table.columns[both]):
        fix = "If it is the longitude, as in GeoJSON, head the column lon_lat."
        table.warn_of_row(row, both, f"the first number was read as the latitude. {fix}")
    return table.read(row, both, lambda cell, column: checked_position(cell.text, column))


def warn_if_swapped(table: Table, points: list[Position], depots: list[Position], noun: str) -> None:
    """Where both are under 90°, only the depot can show that latitude and longitude have changed places."""
    if not points or not depots:
        return
    lat, lon = (statistics.median(axis) for axis in zip(*points, strict=True))
    as_read, swapped = (min(math.dist(point, depot) for depot in depots) for point in ((lat, lon), (lon, lat)))
    if as_read > _FAR_DEGREES > swapped:
        table.warn(f"the {noun} are far from the depot, and would be near it with latitude and longitude swapped.")
