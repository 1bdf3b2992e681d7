"""A day under way. Its past is held to no rule, but it may not contradict itself."""

from collections.abc import Collection

from haiso import v1
from haiso.engine.translate.day import collected_at, has_left
from haiso.engine.validation.faults import Faults, in_order, known, quote, under
from haiso.engine.validation.limits import MAX_WINDOWS
from haiso.errors import Fault

_NEEDS_NOW = "needs now_s, the present of a day under way"


def day_faults(problem: v1.Problem) -> Faults:
    """For routes whose references are valid."""
    day = _Day(problem) if problem.HasField("now_s") else None
    for index, route in enumerate(problem.initial_routes):
        path = f"initial_routes[{index}]"
        yield from under(path, "vehicle", route.vehicle, day.faults(path, route) if day else _without_now(route))


def _stated(route: v1.InitialRoute, *names: str) -> list[str]:
    return [field.name for field, _ in route.ListFields() if field.name in names]


def _without_now(route: v1.InitialRoute) -> Faults:
    yield from (Fault(name, _NEEDS_NOW) for name in _stated(route, "done", "position", "stopped", "on_board"))
    for index, step in enumerate(route.steps):
        if step.HasField("collect"):
            yield Fault(f"steps[{index}].collect", _NEEDS_NOW)
        if step.failed:
            yield Fault(f"steps[{index}].failed", _NEEDS_NOW)


def _failed_calls(route: v1.InitialRoute) -> Faults:
    for index, step in enumerate(route.steps):
        if step.failed and not (step.HasField("stop") and index < route.done):
            yield Fault(f"steps[{index}].failed", "only a step that is a stop, and is done, can have failed")
        if not step.retry_windows:
            continue
        if not step.failed or len(step.retry_windows) > MAX_WINDOWS:
            yield Fault(f"steps[{index}].retry_windows", f"only a failed call has them, and at most {MAX_WINDOWS}")
        for number, window in enumerate(step.retry_windows[:MAX_WINDOWS]):
            yield from in_order(f"steps[{index}].retry_windows[{number}]", window)


class _Day:
    def __init__(self, problem: v1.Problem) -> None:
        self._problem, self._now_s = problem, problem.now_s
        self._stops = {stop.id: stop for stop in problem.stops}
        self._places: Collection[str] = {location.id for location in problem.locations}
        self._starts = {vehicle.id: vehicle.start for vehicle in problem.vehicles}
        served = {
            step.stop for route in problem.initial_routes for step in route.steps[: route.done] if not step.failed
        }
        self._not_picked_up = {each.delivery: each for each in problem.shipments if each.pickup not in served}
        self._done: dict[str, str] = {}
        self._on_board: dict[str, str] = {}

    def faults(self, path: str, route: v1.InitialRoute) -> Faults:
        yield from _failed_calls(route)
        if route.HasField("position"):
            yield from known("position.location", route.position.location, "location", self._places)
        if not has_left(route, self._now_s):
            yield from self._not_left(route)
            return
        if route.done > len(route.steps):
            yield Fault("done", f"is {route.done}, but the route has {len(route.steps)} steps")
        yield from self._done_steps(path, route)
        for index, stop in enumerate(route.on_board):
            yield from self._goods(path, f"on_board[{index}]", stop)

    def _goods(self, path: str, at: str, stop: str) -> Faults:
        yield from known(at, stop, "stop", self._stops)
        if (other := self._on_board.setdefault(stop, path)) != path:
            yield Fault(at, f"the goods of stop {quote(stop)} are on board in {other} already")
        shipment = self._not_picked_up.get(stop)
        if shipment and not any(self._stops[stop].delivery.values()):
            cause = f"the pickup of its shipment {quote(shipment.id)}, stop {quote(shipment.pickup)}, is not done"
            yield Fault(at, f"the goods of stop {quote(stop)} cannot be on board: {cause}")

    def _not_left(self, route: v1.InitialRoute) -> Faults:
        cause = "departure_s is not set"
        if route.HasField("departure_s"):
            cause = f"departure_s is {route.departure_s}, after now_s at {self._now_s}"
        for name in _stated(route, "done", "on_board"):
            yield Fault(name, f"is set, but the route has not left: {cause}")
        start = self._starts[route.vehicle]
        if start and route.HasField("position") and route.position.location != start:
            yield Fault("position.location", f"is not the start, {quote(start)}, but the route has not left: {cause}")

    def _done_steps(self, path: str, route: v1.InitialRoute) -> Faults:
        latest = "the route's departure_s", route.departure_s
        for index, step in enumerate(route.steps[: route.done]):
            at = f"steps[{index}]"
            is_service = step.HasField("stop") and not step.failed
            if is_service and (first := self._done.setdefault(step.stop, f"{path}.{at}")) != f"{path}.{at}":
                yield Fault(f"{at}.stop", f"stop {quote(step.stop)} is done twice: also in {first}")
            if step.HasField("collect"):
                yield from known(f"{at}.location", collected_at(self._problem, step), "location", self._places)
            if not step.start_s and not self._starts_at_zero(route, step, latest[1]):
                yield Fault(f"{at}.start_s", "a done step needs its times: arrival_s, start_s and departure_s")
                continue
            if (begun_s := step.arrival_s or step.start_s) > self._now_s:
                yield Fault(f"{at}.start_s", f"the step is done, but begins at {begun_s}, after now_s at {self._now_s}")
            for name in ("arrival_s", "start_s", "departure_s"):
                if 0 < (time_s := getattr(step, name)) < latest[1]:
                    yield Fault(f"{at}.{name}", f"is {time_s}, before {latest[0]} at {latest[1]}")
                    break
                latest = (f"{at}.{name}", time_s) if time_s else latest

    def _starts_at_zero(self, route: v1.InitialRoute, step: v1.Step, latest_s: int) -> bool:
        """0 is also an instant, at which a day can begin with a step that needs no driving."""
        stop, start = self._stops.get(step.stop), self._starts[route.vehicle]
        is_timed = route.HasField("return_s")  # as a plan's route is, whose first leg may take no time
        is_instant = (
            stop is not None and (step.failed or not stop.service_s) and (is_timed or start in ("", stop.location))
        )
        return not latest_s and bool(step.departure_s or is_instant or (stop is None and step.load))
