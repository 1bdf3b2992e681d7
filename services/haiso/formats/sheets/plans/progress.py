"""What the drivers' lists say of a day under way: the times, and where vehicles and goods are."""

from collections.abc import Iterable

from haiso.formats.instants import parse_instant
from haiso.formats.sheets.plans.names import Ids
from haiso.formats.sheets.table import Row, Table
from haiso.v1.problem_pb2 import InitialRoute, Problem, Step

# The rows that are about a route, and are none of its steps.
ACTIONS = ("start", "end", "position", "on board", "stopped")


class Progress:
    """Reads them into routes whose steps are known."""

    def __init__(self, table: Table, problem: Problem) -> None:
        self._table, self._problem = table, problem
        self._stops = Ids(stop.id for stop in problem.stops)
        self._places = Ids(location.id for location in problem.locations)

    def add_to_step(self, step: Step, row: Row) -> None:
        """Its times, and where a collect takes place."""
        for field in ("arrival", "start", "departure"):
            setattr(step, f"{field}_s", self._instant(row, field) or 0)
        if step.HasField("collect"):
            step.location = self._places.find(self._table.text(row, "location")) or ""

    def add_to_route(self, route: InitialRoute, rows: Iterable[tuple[str, Row]]) -> None:
        """From its rows that have one of `ACTIONS`."""
        for action, row in rows:
            name, time_s = (
                self._table.text(row, "id"),
                self._instant(row, "departure" if action == "start" else "arrival"),
            )
            route.stopped |= action == "stopped"
            if action == "on board":
                route.on_board.append(self._stops.find(name) or name)
            elif time_s is None:
                continue
            elif action == "start":
                route.departure_s = time_s
            elif action == "end":
                route.return_s = time_s
            elif name:
                route.position.location, route.position.time_s = self._places.find(name) or name, time_s
        if route.steps and not route.HasField("return_s") and not self._has_end(route):
            route.return_s = route.steps[-1].departure_s

    def _has_end(self, route: InitialRoute) -> bool:
        return any(vehicle.end for vehicle in self._problem.vehicles if vehicle.id == route.vehicle)

    def _instant(self, row: Row, field: str) -> int | None:
        return self._table.read(row, field, lambda cell, _: parse_instant(cell.text, self._problem))
