"""--like: each stop prefers the vehicles that served it on an earlier day."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from haiso.formats.faults import Warn, listed, quoted, refusal
from haiso.formats.numbers import is_blank, parse_degrees, readings
from haiso.formats.reading import Sheet
from haiso.formats.sheets.ends import without_end
from haiso.formats.sheets.headers import LISTS
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.places.labels import is_alike, match_key
from haiso.formats.sheets.plans.lists import served_rows
from haiso.formats.sheets.plans.names import Fleet, loose_id
from haiso.formats.sheets.positions import Position, own_position
from haiso.formats.sheets.table import Row, Table
from haiso.geocoding import distance_m
from haiso.v1.problem_pb2 import Location, Problem, Stop, VehicleReference

SPEND_PERCENT = 5

_ONE_DOOR_M = 15.0  # so that coordinates may have been rounded
_MOST_USUAL = 5  # vehicles, past which a place has no usual one
_SQUARE_DEGREES = 0.001  # wider than a door, but for near the poles


class Call(NamedTuple):
    """A stop that was served on the earlier day."""

    vehicle: str  # as that day called it
    cells: Mapping[str, str]  # by header
    position: Position | None = None
    is_listed: bool = True  # by haiso, under the fleet's own name for the vehicle


def calls_in(table: Table) -> list[Call]:
    """From the drivers' lists, or from any sheet with a column of vehicles."""

    def call(row: Row, vehicle: str) -> Call:
        cells = {column.header: row.cell(column).text for column in table.all_columns}
        cells |= {field: table.text(row, field) for field in ("id", "name") if field in table.columns}
        if table.vocabulary is LISTS:
            return Call(vehicle, cells, _listed_position(cells))
        return Call(vehicle, cells, own_position(table, row) or own_position(table, row, "to_"), is_listed=False)

    if table.vocabulary is LISTS:
        return [call(row, vehicle) for row, vehicle in served_rows(table)]
    return [call(row, vehicle) for row in table.rows if not is_blank(vehicle := table.text(row, "vehicle"))]


def _listed_position(cells: Mapping[str, str]) -> Position | None:
    with suppress(ValueError):
        return parse_degrees(cells.get("lat", ""), "lat"), parse_degrees(cells.get("lon", ""), "lon")
    return None


def prefer(problem: Problem, sheet: Sheet | None, name: str, calls: list[Call], match: str | None, warn: Warn) -> None:
    """`sheet` is the one that the stops were read from. A stop that has preferences of its own keeps them."""
    earlier = _by_column(problem, sheet, name, calls, match) if match else _by_place(problem, calls)
    vehicles = _vehicles(Fleet(problem), name, calls, warn)
    found = 0
    for stop, own in earlier:
        found += bool(own)
        if not stop.preferred_vehicles and len(own) <= _MOST_USUAL:
            stop.preferred_vehicles.extend(each for text in own for each in vehicles[text])
    if problem.stops and not found:
        fix = "" if match else " To pair them by a column, such as a customer's number, add --match COLUMN."
        warn(f"{name} served none of these stops, so none has a usual vehicle.{fix}")
    if not problem.HasField("max_extra_cost_percent"):
        problem.max_extra_cost_percent = SPEND_PERCENT


def _vehicles(fleet: Fleet, name: str, calls: list[Call], warn: Warn) -> dict[str, list[VehicleReference]]:
    """What was the only `van` is now `van #1`, if there are more."""
    texts = list(dict.fromkeys(call.vehicle for call in calls))
    copies = {text: copy for text in texts if (copy := fleet.find(text) or fleet.find(f"{text} #1"))}
    if not copies and not any(call.is_listed for call in calls) and (told := fleet.told(copies := fleet.dealt(texts))):
        warn(f"{name}: {told}")
    if gone := [quoted(text, 30) for text in texts if text not in copies]:
        warn(f"{name} has vehicles that the fleet no longer has, so their stops may go to any: {listed(gone)}.")
    return {text: [fleet.reference(copies[text])] if text in copies else [] for text in texts}


def _by_place(problem: Problem, calls: list[Call]) -> Iterator[tuple[Stop, Collection[str]]]:
    """Each stop, with the vehicles that called at its door. Those that called for its name count, if any did."""
    doors = defaultdict[object, defaultdict[str, dict[str, None]]](lambda: defaultdict(dict))
    squares = defaultdict[tuple[int, int], set[Position]](set)
    for call in calls:
        if call.position and _is_on_globe(call.position):
            squares[_square(call.position)].add(call.position)
        for name in ("", key_of(call.cells.get("name", ""))):
            doors[call.position or _plain_place(call)][name][call.vehicle] = None

    def door_of(location: Location) -> object:
        if not location.HasField("lat"):
            return (location.x, location.y) if location.HasField("x") else loose_id(location.id)
        return point if (point := (location.lat, location.lon)) in doors else _nearest(squares, point)

    locations = {location.id: location for location in problem.locations}
    for stop in (stop for stop in problem.stops if stop.location in locations):
        door = doors[door_of(locations[stop.location])]
        yield stop, door[key_of(_name_of(stop, locations[stop.location]))] or door[""]


def _is_on_globe(position: Position) -> bool:
    return abs(position[0]) <= 90 and abs(position[1]) <= 180


def _square(position: Position) -> tuple[int, int]:
    return int(position[0] // _SQUARE_DEGREES), int(position[1] // _SQUARE_DEGREES)


def _plain_place(call: Call) -> object:
    """A point on a plane, or a row of a matrix."""
    axes = tuple(readings(call.cells.get(axis, "")).get(".") for axis in "xy")
    return loose_id(call.cells.get("location", "")) if None in axes else axes


def _nearest(squares: Mapping[tuple[int, int], set[Position]], point: Position) -> Position | None:
    if not _is_on_globe(point):  # which validation names
        return None
    north, east = _square(point)
    around = ((north + up, east + right) for up, right in itertools.product((-1, 0, 1), repeat=2))
    near = ((distance_m(point, each), each) for square in around for each in squares.get(square, ()))
    return min((each for each in near if each[0] <= _ONE_DOOR_M), default=(0, None))[1]


def _name_of(stop: Stop, location: Location) -> str:
    return location.name or stop.attributes.get("name", "")


def _by_column(
    problem: Problem, sheet: Sheet | None, name: str, calls: list[Call], header: str
) -> Iterator[tuple[Stop, Collection[str]]]:
    """A customer's number is an attribute in the lists of a day on which it repeats, and the id in those of another."""

    def key(text: str) -> str:
        return "" if is_blank(text) else match_key(loose_id(text), header)

    texts, field = _texts_of_stops(problem, sheet, header)
    headers = list(dict.fromkeys(each for call in calls for each in call.cells))
    theirs = _header_among(headers, f"{header} (attribute)") or _header_among(headers, header)
    if theirs is None and (field in ("id", "name") or is_alike(header, "customer no")):
        theirs = "name" if field == "name" else "id"
    if calls and theirs not in headers:
        raise refusal("--match", f"{name} has no column {quoted(header)}; it has {listed(list(map(quoted, headers)))}")
    index = defaultdict[str, dict[str, None]](dict)
    for call in calls:
        index[key(call.cells.get(theirs or "", ""))][call.vehicle] = None
    index.pop("", None)
    return ((stop, index.get(key(texts.get(stop.id, "")), ())) for stop in problem.stops)


def _texts_of_stops(problem: Problem, sheet: Sheet | None, header: str) -> tuple[dict[str, str], str]:
    """Each stop's cell in the column, by its id, and the field that the column was read as."""
    locations = {location.id: location for location in problem.locations}
    fields = {each.header: without_end(each.field) for each in sheet.columns} if sheet else {}
    fields = {each: each for each in ("id", "name", "location")} | fields
    fields |= {each: "attribute" for stop in problem.stops for each in stop.attributes}
    usable = [each for each, field in fields.items() if field in ("id", "name", "location", "attribute")]
    if (own := _header_among(usable, header)) is None:
        raise refusal(
            "--match", f"the stops have no id, name or attribute {quoted(header)}; they have {listed(usable)}"
        )

    def text(stop: Stop) -> str:
        name = _name_of(stop, locations.get(stop.location, Location()))
        return {"id": stop.id, "name": name, "location": stop.location}.get(fields[own]) or stop.attributes.get(own, "")

    return {stop.id: text(stop) for stop in problem.stops}, fields[own]


def _header_among(headers: list[str], header: str) -> str | None:
    exact = (each for each in headers if key_of(each) == key_of(header))
    return next(exact, None) or next((each for each in headers if is_alike(each, header)), None)
