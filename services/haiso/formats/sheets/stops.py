"""The rows of a sheet as stops and their locations."""

import re
import statistics
from typing import NamedTuple

from haiso.formats.faults import Warn, quoted
from haiso.formats.numbers import check_position, is_blank, parse_degrees, parse_position, plain, readings, unguarded
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.headers import key_of
from haiso.formats.sheets.loads import read_loads
from haiso.formats.sheets.table import Column, Row, Table, listed
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.times import SECONDS_IN
from haiso.v1.problem_pb2 import Location, Stop

_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt|合 ?計|小計|総計|計)\W*$")
_REMARK = re.compile(r"#|//|\*|※|注|備考|notes?\b|source\b")
_DEPOT = {"depot", "warehouse", "デポ", "倉庫", "拠点", "配送センター", "物流センター"}


class Place(NamedTuple):
    """A row, which is a stop unless it turns out to be a depot."""

    location: Location
    stop: Stop
    is_depot: bool


def has_coordinates(table: Table) -> bool:
    """Whether the header is that of a sheet of stops."""
    return {"lat", "lon"} <= table.columns.keys() or "coordinates" in table.columns


def drop_remarks(table: Table, warn: Warn) -> None:
    """Leaves out totals and notes. Any other row without coordinates is a stop that lacks them."""
    fields = ("lat", "lon", "coordinates")
    placed = {row.number for row in table.rows if any(re.search(r"\d", table.text(row, field)) for field in fields)}
    last = max(placed, default=len(table.grid.rows))
    remarks = [
        row.number
        for row in table.rows
        if (_is_sum(table, row) if row.number in placed else _is_remark(row, row.number > last))
    ]
    if remarks:
        table.rows = [row for row in table.rows if row.number not in remarks]
        warn(f"{table.grid.name}: rows left out as totals or notes: {listed(remarks)}.")


def _says_total(row: Row) -> bool:
    return any(_TOTAL.match(plain(cell.text)) for cell in [cell for cell in row.cells if cell.text][:2])


def _is_remark(row: Row, is_below_stops: bool) -> bool:
    texts = [plain(cell.text) for cell in row.cells if cell.text]
    return _says_total(row) or bool(_REMARK.match(texts[0])) or (is_below_stops and len(texts) == 1)


def _is_sum(table: Table, row: Row) -> bool:
    """A row of totals may add up the coordinates too. A customer called Total does not."""
    if not _says_total(row):
        return False
    *above, own = (
        min(readings(table.text(each, "lat")).values(), key=abs, default=0)
        for each in table.rows[: table.rows.index(row) + 1]
    )
    return bool(above) and abs(sum(above) - own) < 0.01


def read_places(table: Table, timeline: Timeline, warn: Warn) -> list[Place]:
    """Every row, in order."""
    _settle_service_unit(table, warn)
    window_suffixes = sorted({re.sub(r"\D", "", field) for field in table.columns if field.startswith("window")})
    places, rows_by_id = [], dict[str, int]()
    for ordinal, row in enumerate(table.rows, start=1):
        stop_id = read_id(table, row, rows_by_id, f"row-{row.number}" if "id" in table.columns else str(ordinal))
        stop = Stop(
            id=stop_id,
            location=stop_id,
            delivery={unit: load for unit, load in read_loads(table, row, "delivery").items() if load},
            pickup={unit: load for unit, load in read_loads(table, row, "pickup").items() if load},
            service_s=table.read(row, "service", lambda cell, column: _service(table, cell, column)),
            windows=[window for suffix in window_suffixes for window in timeline.spans(table, row, "window", suffix)],
            skills=parse_skills(table.text(row, "skills")),
            release_s=timeline.instant(table, row, "release"),
            skip_cost=table.read(row, "skip_cost", table.amount),
        )
        lat, lon = _position(table, row) or (0, 0)
        location = Location(id=stop_id, name=table.text(row, "name"), lat=lat, lon=lon)
        labelled = any(key_of(table.text(row, field)) in _DEPOT for field in ("id", "name", "type"))
        places.append(Place(location, stop, labelled and not stop.delivery and not stop.pickup))
    if "type" in table.columns and not any(place.is_depot for place in places):
        table.unread.append(table.columns.pop("type"))
    return places


def read_id(table: Table, row: Row, rows_by_id: dict[str, int], otherwise: str) -> str:
    """A row's id as typed, but for full-width digits and the `.0` that a data frame adds to whole numbers."""
    text = re.sub(r"^(\d+)\.0$", r"\1", unguarded(table.text(row, "id")))
    text = plain(text) if text.isdecimal() else text or otherwise
    if rows_by_id.setdefault(text, row.number) != row.number:
        table.fault(row, "id", f"{quoted(text)} is also the id in row {rows_by_id[text]}; each row needs its own")
    return text


def parse_skills(text: str) -> list[str]:
    """A list such as `Fridge; tail lift`, in lower case so that two sheets agree."""
    skills = (plain(skill).rstrip(".。") for skill in re.split(r"[,;|/、，；／・\n]", text))
    return [] if is_blank(text) else list(dict.fromkeys(filter(None, skills)))


def read_position(table: Table, row: Row, prefix: str = "") -> tuple[float, float] | None:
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
    return lat, lon


def checked_position(text: str) -> tuple[float, float]:
    """A point on the globe, from one text."""
    position = parse_position(text)
    check_position(*position)
    return position


def _position(table: Table, row: Row) -> tuple[float, float] | None:
    if not is_blank(table.text(row, "lat")) or not is_blank(table.text(row, "lon")):
        return read_position(table, row)
    if is_blank(table.text(row, "coordinates")):
        label = next(cell.text for cell in row.cells if cell.text)
        table.fault(row, "lat" if "lat" in table.columns else "coordinates", f"{quoted(label)} has no coordinates")
    return table.read(row, "coordinates", lambda cell, _: checked_position(cell.text))


def _settle_service_unit(table: Table, warn: Warn) -> None:
    """A header such as `ServiceTime` names no unit: minutes, unless the values are as likely to be seconds."""
    column = table.columns.get("service")
    if column is None or column.unit in SECONDS_IN:
        return
    bare = [(min(found.values()), row) for row in table.rows if (found := readings(row.cell(column).text))]
    if bare := [(value, row) for value, row in bare if value]:
        if statistics.median(value for value, _ in bare) >= 120:
            fix = f"--column {quoted(f'service_s={column.header}')} or {quoted(f'service_min={column.header}')}"
            table.cell_fault(bare[0][1], "service", f"could be seconds or minutes; say which with {fix}")
        warn(f"{table.grid.name}: column {column} names no unit, and was read as minutes.")
    table.columns["service"] = column._replace(unit="min")


def _service(table: Table, cell: Cell, column: Column) -> int:
    clock = re.fullmatch(r"(\d+):\d\d", plain(cell.text))
    if clock and int(clock[1]) >= 3:
        raise ValueError("could be hours and minutes, or minutes and seconds; write 10min or 0:10:00")
    return table.duration(cell, column)
