"""The drivers' lists as tables, and as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass

from haiso.report.itinerary import Goods, Itinerary, Leftover, Schedule, Terms, Visit
from haiso.report.times import clock, counts_days, day_clock, windows_text
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Location, Problem

# A spreadsheet runs a CSV cell that starts with one of these, quoted or not.
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# The columns that the lists have if a stop has the field.
_TERMS = {
    "priority": "priority",
    "together": "together",
    "allowed_vehicles": "allowed_vehicles",
    "pinned": "pinned",
    "usual_vehicle": "preferred_vehicles",
}


@dataclass(frozen=True, slots=True)
class Instant:
    """A cell that each format shows as a clock time."""

    seconds: int


Cell = str | float | Instant | None
Row = dict[str, Cell]
Drivers = Set[tuple[str, int]] | None  # vehicles and copies, or else all


class DriversLists:
    """The rows that CSV and XLSX share."""

    def __init__(self, problem: Problem, schedule: Schedule, other_columns: Iterable[str] = ()) -> None:
        self._problem = problem
        self._schedule, self._units = schedule, schedule.units
        has_pickups = any(stop.pickup for stop in problem.stops) or any(each.load for each in problem.shipments)
        amounts = ["delivery", "pickup", "load"] if has_pickups else ["delivery", "load"]
        on_plane = any(location.HasField("x") and not location.HasField("lat") for location in problem.locations)
        self._axes = ["x", "y"] if on_plane else ["lat", "lon"]
        stated = {field.name for stop in problem.stops for field, _ in stop.ListFields()}
        self.columns = [
            *["vehicle", "number", "action", "id", "name"],
            *(["when"] if counts_days(problem, (day.route for day in schedule.itineraries)) else []),
            *["arrival", "start", "departure", "window", "late_min"],
            *(["status"] if problem.HasField("now_s") else []),
            *(["retry"] if any(visit.retry for day in schedule.itineraries for visit in day.visits) else []),
            *(["setup_min"] if any(stop.setup_s for stop in problem.stops) else []),
            *(["shipment", "from", "to"] if problem.shipments else []),
            *[f"{kind}_{unit}" for kind in amounts for unit in self._units],
            *(column for column, field in _TERMS.items() if field in stated),
            *["location", *self._axes, "note"],
        ]
        self._headers = _attribute_headers(problem, {*self.columns, *other_columns})
        self.columns += self._headers.values()

    def lists(self, drivers: Drivers) -> list[list[Row]]:
        """Each driver's rows. Lists for only some say so in a last row, as they are then no plan."""
        days = {(day.route.vehicle, day.route.copy): day for day in self._schedule.itineraries}
        lists = [list(self._route_rows(day)) for copy, day in days.items() if drivers is None or copy in drivers]
        if drivers is not None:
            lists += (
                [{"vehicle": self._schedule.label(*copy), "action": "no route"}] for copy in sorted(drivers - set(days))
            )
            if others := len(days.keys() - drivers):
                lists.append([{"action": "unchanged", "name": f"Lists that stay as they were: {others:,}"}])
        return lists

    def _route_rows(self, itinerary: Itinerary) -> Iterator[Row]:
        if not itinerary.visits:
            yield {"vehicle": itinerary.label, "action": "stopped"}
        numbers = {visit.id: visit.number for visit in itinerary.visits if visit.number}
        for visit in itinerary.visits:
            yield {"vehicle": itinerary.label, **self._visit_row(visit), **_goods_cells(visit.goods, numbers)}
        for stop in itinerary.route.on_board:
            yield {"vehicle": itinerary.label, "action": "on board", "id": stop}

    def leftover_row(self, leftover: Leftover) -> Row:
        stop = leftover.stop
        return {
            "action": "unassigned",
            "id": stop.id,
            "window": windows_text(stop.windows, self._clock),
            **_goods_cells(leftover.goods, {}),
            **terms_cells(leftover.terms),
            **self._place_cells(leftover.location),
            "note": f"{leftover.reason}: {leftover.detail}",
            **self.attribute_cells(stop.attributes),
        }

    def attribute_cells(self, attributes: Mapping[str, str]) -> Row:
        return {self._headers[name]: text for name, text in sorted(attributes.items())}

    def _visit_row(self, visit: Visit) -> Row:
        leaves, arrives = visit.action not in ("end", "stopped", "position"), visit.action != "start"
        return {
            "number": visit.number,
            "action": visit.action,
            "id": visit.id,
            "name": str(visit.halt or ""),
            "when": day_clock(visit.start_s, visit.departure_s),
            "arrival": Instant(visit.arrival_s) if arrives else None,
            "start": Instant(visit.start_s) if arrives and leaves else None,
            "departure": Instant(visit.departure_s) if leaves else None,
            "window": windows_text(visit.windows, self._clock),
            "late_min": round(visit.deviation_s / 60, 2) if visit.deviation_s else None,
            "status": visit.status,
            "retry": windows_text(visit.retry, self._clock),
            "setup_min": round(visit.setup_s / 60, 2) or None,
            **{f"load_{unit}": visit.load.get(unit, 0.0) for unit in self._units if leaves},
            **terms_cells(visit.terms),
            **self._place_cells(visit.location),
            **self.attribute_cells(visit.attributes),
        }

    def _place_cells(self, location: Location | None) -> Row:
        if location is None:
            return {}
        axes = {field.name: value for field, value in location.ListFields() if field.name in self._axes}
        return {"name": location.name, "location": location.id, **axes}

    def _clock(self, instant_s: int) -> str:
        return clock(self._problem, instant_s)


def terms_cells(terms: Terms) -> Row:
    """Those that say something."""
    cells: list[Cell] = [terms.priority, terms.together, terms.allowed, terms.pinned, terms.usual]
    return {column: cell for column, cell in zip(_TERMS, cells, strict=True) if cell}


def _goods_cells(goods: Goods, numbers: Mapping[str, int]) -> Row:
    """`numbers` are those of the route's stops, by which a shipment's end points to the other."""
    amounts = {"delivery": goods.delivery, "pickup": goods.pickup}
    row: Row = {f"{kind}_{unit}": amount for kind, load in amounts.items() for unit, amount in load.items()}
    if tie := goods.tie:
        name, number = tie.other_name or tie.other_id, numbers.get(tie.other_id)
        row |= {"shipment": tie.shipment, "to" if tie.is_pickup else "from": f"{number}. {name}" if number else name}
    return row


def _attribute_headers(problem: Problem, taken: set[str]) -> dict[str, str]:
    """The stops' attributes, then the vehicles'. None takes the place of a column of the lists."""
    of_stops = {name for stop in problem.stops for name in stop.attributes}
    of_vehicles = {name for vehicle in problem.vehicles for name in vehicle.attributes}
    headers = {}
    for name in [*sorted(of_stops), *sorted(of_vehicles - of_stops)]:
        headers[name] = name
        while headers[name] in taken:
            headers[name] += " (attribute)"
        taken.add(headers[name])
    return headers


def to_csv(problem: Problem, plan: Plan, drivers: Drivers = None) -> bytes:
    """Every route, then the unassigned stops. Excel reads UTF-8 only after a byte-order mark."""
    schedule = Schedule(problem, plan)
    lists = DriversLists(problem, schedule)
    rows = [row for own in lists.lists(drivers) for row in own]
    rows += map(lists.leftover_row, schedule.leftovers)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([_text(problem, column) for column in lists.columns])
    writer.writerows([_text(problem, row.get(column)) for column in lists.columns] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _text(problem: Problem, cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Instant):
        return clock(problem, cell.seconds)
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
    return f"{cell:.15g}"
