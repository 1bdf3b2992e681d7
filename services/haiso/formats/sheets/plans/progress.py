"""What the drivers' lists say of a day under way: the times, what is done, and where vehicles and goods are."""

from collections.abc import Iterable, Sequence

from haiso.formats.instants import parse_instant, parse_windows
from haiso.formats.numbers import plain
from haiso.formats.sheets.plans.names import Ids
from haiso.formats.sheets.table import Row, Table
from haiso.v1.problem_pb2 import InitialRoute, Problem, Step

# The rows that are about a route, and are none of its steps.
ACTIONS = ("start", "end", "position", "on board", "stopped")
_STATUSES = {
    word: status
    for status, words in {
        "done": "done delivered completed 完了 済",
        "failed": "failed 不在 持ち戻り 失敗",
        "pending": "pending 未 未完了",
        "": "new",
    }.items()
    for word in words.split()
}


class Progress:
    """Reads them into routes whose steps are known."""

    def __init__(self, table: Table, problem: Problem) -> None:
        self._table, self._problem = table, problem
        self._stops = Ids(stop.id for stop in problem.stops)
        self._own_statuses = {stop.id: stop.attributes.get("status") for stop in problem.stops}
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

    def obey_statuses(self, route: InitialRoute, rows: Sequence[Row]) -> None:
        """Each step has its row. One that is pending loses its times, as do those after it that are not done."""
        steps = [Step.FromString(step.SerializeToString()) for step in route.steps]
        statuses = [self._status(step, row) for step, row in zip(steps, rows, strict=True)]
        last = max((number for number, each in enumerate(statuses) if each in ("done", "failed")), default=-1)
        done, to_do, is_behind = [], [], False
        for number, (step, row, status) in enumerate(zip(steps, rows, statuses, strict=True)):
            is_behind |= status == "pending"
            if status in ("done", "failed") or (not status and number < last and step.start_s):
                self._mark(step, row, is_failed=status == "failed")
                done.append((step, row))
                continue
            if is_behind:
                step.arrival_s = step.start_s = step.departure_s = 0
            to_do.append(step)
        self._bring_forward(route, done)
        del route.steps[:]
        route.steps.extend([*(step for step, _ in done), *to_do])
        route.done = len(done)

    def _status(self, step: Step, row: Row) -> str:
        """A column of this name may be one of the orders' own, which the lists repeat."""
        text = self._table.text(row, "status")
        if plain(self._table.text(row, "action")) == "failed":
            return _STATUSES.get(plain(text)) or "failed"
        if not text or text == self._own_statuses.get(step.stop):
            return ""
        if plain(text) not in _STATUSES or (_STATUSES[plain(text)] == "failed" and not step.stop):
            self._table.warn_of_row(row, "status", "this is not done, pending or, for a stop, failed, and was ignored.")
            return ""
        return _STATUSES[plain(text)]

    def _mark(self, step: Step, row: Row, *, is_failed: bool) -> None:
        if not (step.start_s or step.departure_s or self._table.text(row, "start")):
            self._table.cell_fault(row, "status", "needs a time in the column start")
        step.failed = is_failed
        if is_failed:
            windows = self._table.read(row, "retry", lambda cell, _: parse_windows(cell.text, self._problem))
            step.retry_windows.extend(windows or ())

    def _bring_forward(self, route: InitialRoute, done: Sequence[tuple[Step, Row]]) -> None:
        """A driver who is ahead of the plan ticks off rows whose times are yet to come."""
        now_s = self._problem.now_s
        if not (early := [row for step, row in done if (step.arrival_s or step.start_s) > now_s]):
            return
        for row in early:
            self._table.warn_of_row(
                row, "status", "this is done before its time, and is taken to have been done just now."
            )
        route.departure_s = min(route.departure_s, now_s)
        for step, _ in done:
            step.arrival_s, step.start_s, step.departure_s = (
                min(each, now_s) for each in (step.arrival_s, step.start_s, step.departure_s)
            )

    def _has_end(self, route: InitialRoute) -> bool:
        return any(vehicle.end for vehicle in self._problem.vehicles if vehicle.id == route.vehicle)

    def _instant(self, row: Row, field: str) -> int | None:
        return self._table.read(row, field, lambda cell, _: parse_instant(cell.text, self._problem))
