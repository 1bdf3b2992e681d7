"""A planner's own routes: a sheet with a vehicle and a place in its sequence for each stop."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from haiso.errors import InvalidInputError
from haiso.formats.faults import quoted
from haiso.formats.numbers import is_blank, readings
from haiso.formats.sheets.durations import settle_service_units
from haiso.formats.sheets.ends import ENDS, FROM, TO, without_end
from haiso.formats.sheets.ids import choose_id_column, id_columns
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.kinds import Kinds, assign_type
from haiso.formats.sheets.plans.names import Copy, Ids, match_vehicles
from haiso.formats.sheets.plans.pauses import pause_step
from haiso.formats.sheets.positions import has_coordinates, has_place, own_position, stop_position
from haiso.formats.sheets.shipments.columns import field_for, has_ends
from haiso.formats.sheets.table import Column, Row, Table
from haiso.v1.problem_pb2 import InitialRoute, Problem, Step, Vehicle

# Each of these is more often an id, but is a sequence where it counts up from the start for each vehicle.
_MAY_BE_SEQUENCE = words(
    "no nr number stop stopno stopnumber drop stopp stoppnr lfdnr order position pos ordre rang arret orden parada 番号"
)


class _Visit(NamedTuple):
    row: Row
    name: str  # of a stop or a depot; a pause has none
    sequence: str  # the field that has its place


def assign_route_columns(table: Table) -> None:
    """Finds a sequence under a header such as `Stop #`. A vehicle or a sequence alone is no plan."""
    if "vehicle" in table.columns and not _sequences(table):
        _assign_sequence(table)
    fields = [field for field in ("vehicle", *_sequences(table)) if field in table.columns]
    if "vehicle" not in fields or len(fields) == 1 or not all(table.values(table.columns[field]) for field in fields):
        vehicles = table.columns.get("vehicle")
        for field in fields:
            table.release(field)
        if vehicles and vehicles.chosen and "preferred_vehicles" not in table.columns:
            table.assign("preferred_vehicles", [vehicles])
            fix = f"To bind the stops to them, add --column {quoted(f'pinned={table.header_for_flag(vehicles)}')}."
            table.warn(f"column {vehicles} has no sequence, so it gives usual vehicles and no routes. {fix}", vehicles)


def _sequences(table: Table) -> list[str]:
    return [field for field in table.columns if without_end(field) == "sequence"]


def _assign_sequence(table: Table) -> None:
    labels = {table.columns[field]: field for field in ("id", "name") if field in table.columns}
    for column in [*table.unread, *labels]:
        if key_of(column.name) in _MAY_BE_SEQUENCE and not column.chosen and _counts_for_each_vehicle(table, column):
            if field := labels.get(column):
                table.release(field)
            table.assign("sequence", [column])
            meanings = ((each, table.vocabulary.meaning(each.name)) for each in table.unread)
            if others := [each for each, meaning in meanings if meaning and meaning.field == field]:
                table.assign(field or "", others[:1])
            return


def _counts_for_each_vehicle(table: Table, column: Column) -> bool:
    """Two orders at one door may share a number, where each vehicle's count from 1."""
    rows = [(table.text(row, "vehicle"), text, row) for row in table.rows if (text := row.cell(column).text)]
    numbers, pairs = [text for _, text, _ in rows], {(vehicle, text) for vehicle, text, _ in rows}
    if not all(map(readings, numbers)) or len(set(numbers)) == len(numbers):
        return False
    doors = {(vehicle, text, own_position(table, row) or row.number) for vehicle, text, row in rows}
    counts = Counter(vehicle for vehicle, _ in pairs)
    are_counted = all(sequence_number(text) <= counts[vehicle] for vehicle, text in pairs)
    return len(pairs) == len(rows) or (len(pairs) == len(doors) and are_counted)


def add_own_routes(table: Table, problem: Problem) -> None:
    """Makes the stops' own routes the problem's initial ones. The stops are still a problem if they cannot be read."""
    if "vehicle" not in table.columns:
        for row in table.pauses:
            table.warn_of_row(row, None, "this pause was left out, as the sheet has no routes.")
        return
    try:
        problem.initial_routes.extend(_routes(table, table.ids, problem))
    except InvalidInputError as error:
        table.faults.clear()
        columns = " and ".join(str(table.columns[field]) for field in ("vehicle", *_sequences(table)))
        table.warn(
            f"the routes in columns {columns} were not used: {error.faults[0].description}.", table.columns["vehicle"]
        )


def read_own_routes(table: Table, problem: Problem) -> list[InitialRoute]:
    """The routes in a sheet that may name its stops by id, by name or only by their coordinates."""
    if not _sequences(table):
        _assign_sequence(table)
    if not _sequences(table):
        table.warn("no column gives a sequence, so each vehicle's stops were taken in the order of their rows.")
    if table.pauses:
        settle_service_units(table)
    if problem.shipments:
        choose_id_column(table)
        assign_type(table)
    return _routes(table, _stop_ids(table, problem), problem)


def _stop_ids(table: Table, problem: Problem) -> dict[int, str]:
    locations = {location.id: location for location in problem.locations}
    ids = Ids([*(stop.id for stop in problem.stops), *locations, *(each.id for each in problem.shipments)])
    names: dict[str, str | None] = {}
    at: dict[tuple[float, float], list[str]] = {}
    for stop in (stop for stop in problem.stops if stop.location in locations):
        location = locations[stop.location]
        names[location.name] = None if location.name in names else stop.id
        at.setdefault((location.lat, location.lon), []).append(stop.id)
    ways: list[tuple[Column, Callable[[str], str | None]]] = [(column, ids.find) for column in id_columns(table)]
    if "name" in table.columns:
        ways += [(table.columns["name"], names.get), (table.columns["name"], ids.find)]
    column, find = max(
        ways, key=lambda way: len({*map(way[1], table.values(way[0]))} - {None}), default=(None, ids.find)
    )
    found = {}
    for ordinal, row in enumerate(table.rows, start=1):
        if is_blank(table.text(row, "vehicle")):
            continue
        text = row.cell(column).text if column else str(ordinal) * has_ends(table)
        name = find(text) if text else None
        if not name and not table.text(row, "id") and has_coordinates(table) and not has_ends(table):
            here = at.get(stop_position(table, row) or (0, 0))
            name = here.pop(0) if here else None
        if name:
            found[row.number] = name
        else:
            table.fault(
                row, None, f"the problem has no stop {quoted(text)}" if text else "names no stop of the problem"
            )
    return found


def _routes(table: Table, ids: Mapping[int, str], problem: Problem) -> list[InitialRoute]:
    """A row with no vehicle is on no route. A depot's row is a reload if it stands between stops."""
    stops = {stop.id for stop in problem.stops}
    rows = [row for row in table.rows if row.number in ids and not is_blank(table.text(row, "vehicle"))]
    visits = list(_visits(table, rows, ids, problem))
    vehicles = match_vehicles(table, [visit.row for visit in visits if visit.name in stops], problem)
    visits_of: dict[Copy, list[_Visit]] = {}
    visits += (_Visit(row, "", next(iter(_sequences(table)), "")) for row in table.pauses)
    label = ""
    for visit in sorted(visits, key=lambda visit: visit.row.number):
        label = table.text(visit.row, "vehicle") or label  # a pause may leave it to the row above
        if owner := vehicles.get(label):
            visits_of.setdefault(owner, []).append(visit)
        elif not visit.name:
            table.warn_of_row(visit.row, None, "this pause was left out, as it is on no route.")
    fleet = {vehicle.id: vehicle for vehicle in problem.vehicles}
    points = {location.id: (location.lat, location.lon) for location in problem.locations if location.HasField("lat")}
    doors = {stop.id: points.get(stop.location, stop.location) for stop in problem.stops}
    routes = [
        InitialRoute(vehicle=name, copy=copy, steps=_steps(table, _in_sequence(table, own, doors), fleet[name], stops))
        for (name, copy), own in visits_of.items()
    ]
    table.raise_faults()
    return routes


def _steps(table: Table, visits: list[_Visit], vehicle: Vehicle, stops: set[str]) -> list[Step]:
    served = [place for place, visit in enumerate(visits) if visit.name in stops]
    steps: list[Step] = []
    for place, (row, name, _) in enumerate(visits):
        if name in stops:
            steps.append(Step(stop=name))
        elif name and served[0] < place < served[-1]:
            steps.append(Step(reload=name))
        elif not name and (pause := pause_step(table, row, vehicle, steps)):
            steps.append(pause)
    return steps


def _visits(table: Table, rows: list[Row], ids: Mapping[int, str], problem: Problem) -> Iterator[_Visit]:
    """A shipment in one row is both its ends, and in two rows the end that each row's type names."""
    stops = {stop.id for stop in problem.stops}
    shipments = {each.id: each for each in problem.shipments if has_ends(table) or each.id not in stops}
    kinds, counts = Kinds(table), Counter(ids.values())
    fields = {end: field_for(table, end, "sequence") for end in ENDS}
    fields = {
        end: field if field in table.columns else next(iter(_sequences(table)), "") for end, field in fields.items()
    }
    for row in rows:
        if (shipment := shipments.get(name := ids[row.number])) is None:
            yield _Visit(row, name, fields[FROM if has_place(table, row, FROM) else TO])
            continue
        if counts[name] == 1 or kinds.is_pickup(row):
            yield _Visit(row, shipment.pickup, fields[FROM])
        if counts[name] == 1 or not kinds.is_pickup(row):
            yield _Visit(row, shipment.delivery, fields[TO])


def _in_sequence(table: Table, visits: list[_Visit], doors: Mapping[str, object]) -> list[_Visit]:
    """The rows break ties, so a shipment with one number is not parted. A row with none follows the row above."""
    if not _sequences(table):
        return visits
    numbers = [table.read(row, field, lambda cell, _: sequence_number(cell.text)) for row, _, field in visits]
    cells = {
        (row.number, field): (at, doors.get(name))
        for (row, name, field), at in zip(visits, numbers, strict=True)
        if name
    }
    known = [each for each in cells.values() if each[0] is not None]
    is_shared = len(set(known)) > len({number for number, _ in known})  # by different places
    restarts = is_shared and _restarts([number or 0 for number, _ in known])
    if is_shared or len(known) < len(cells):
        row, _, field = visits[0]
        doubt = "starts anew" if restarts else "has a number twice, or none"
        taken = "its stops were" if restarts else "those stops were"
        cause = f"the sequence of {quoted(table.text(row, 'vehicle'))} {doubt}"
        rows = dict.fromkeys(number for number, _ in cells)
        table.warn(f"{cause}, so {taken} taken in the order of their rows.", table.columns[field], rows)
    places, place = [], -math.inf
    for number in numbers:
        places.append(place := place if number is None or restarts else number)
    return [visit for _, visit in sorted(zip(places, visits, strict=True), key=lambda pair: pair[0])]


def _restarts(numbers: list[float]) -> bool:
    """Whether they count up, and then again from the start, as for a second trip."""
    falls = [later for earlier, later in pairwise(numbers) if later < earlier]
    return set(falls) == {numbers[0]}


def sequence_number(text: str) -> float:
    """A place in a sequence, such as `3`, `3rd`, or `2.5` for between two others."""
    if found := readings(re.sub(r"^#|(?<=\d)(?:st|nd|rd|th|番目?|件目)$", "", text)):
        return min(found.values())
    raise ValueError("is not a number")
