"""A valid problem message as a day: not begun, or under way."""

import dataclasses
import math
from collections.abc import Iterator, Sequence

from haiso import v1
from haiso.engine.translate.problem import former_of, to_load, to_model, to_windows
from solver_core import model
from solver_core.travel import Leg
from solver_core.underway import Day, DayUnderWay, Position, Record, Times


def to_day(problem: v1.Problem, former: Sequence[v1.InitialRoute] | None = None, *, to_search: bool = False) -> Day:
    """Stops count as moved from the routes in `former`, or else from the problem's own.

    What remains of a day `to_search` lacks the routes of silent vehicles.
    """
    whole = to_model(problem)
    if former is not None:
        whole = dataclasses.replace(whole, former=former_of(whole, former))
    if not problem.HasField("now_s"):
        return Day(whole)
    whole = _after_failed_calls(whole, problem.initial_routes)
    records = list(map(_Reader(problem, whole).record, problem.initial_routes, whole.initial_routes))
    return DayUnderWay(whole, records, problem.now_s, to_search=to_search)


def _after_failed_calls(whole: model.Problem, routes: Sequence[v1.InitialRoute]) -> model.Problem:
    """Such a stop has the windows of its last retry, and is no longer part of a visit."""
    calls = sorted(
        (step for route in routes for step in route.steps[: route.done] if step.failed), key=lambda step: step.start_s
    )
    if not calls:
        return whole
    failed, retries = (
        {step.stop for step in calls},
        {each.stop: to_windows(each.retry_windows) for each in calls if each.retry_windows},
    )
    stops = (
        dataclasses.replace(stop, windows=retries.get(stop.id, stop.windows), together="")
        if stop.id in failed
        else stop
        for stop in whole.stops
    )
    return dataclasses.replace(whole, stops=tuple(stops))


def has_left(route: v1.InitialRoute, now_s: int) -> bool:
    """A plan says that a vehicle stopped before it left by a route with nothing else in it."""
    never_left = route.stopped and not (route.departure_s or route.steps or route.on_board or route.position.location)
    return route.HasField("departure_s") and route.departure_s <= now_s and not never_left


def collected_at(problem: v1.Problem, step: v1.Step) -> str:
    """The location of a done collect: its own, or else that of the stopped vehicle that names its stop, if any."""
    if step.location:
        return step.location
    stopped = [route for route in problem.initial_routes if route.stopped]
    for route in stopped:
        if len(stopped) == 1 or step.collect in (*route.on_board, *(each.stop for each in route.steps)):
            calls = [each for each in route.steps[: route.done] if not each.HasField("break_id")]
            if route.position.location or not calls:
                return route.position.location or next(v.start for v in problem.vehicles if v.id == route.vehicle)
            places = (stop.location for stop in problem.stops if stop.id == calls[-1].stop)
            return next(places, calls[-1].reload or calls[-1].location)
    return ""


class _Reader:
    def __init__(self, problem: v1.Problem, whole: model.Problem) -> None:
        self._problem, self._whole = problem, whole
        self._places = {name: index for index, name in enumerate(whole.location_ids)}
        self._stops = {stop.id: index for index, stop in enumerate(whole.stops)}

    def record(self, message: v1.InitialRoute, route: model.Route) -> Record:
        now_s, position = self._problem.now_s, message.position
        time_s = position.time_s if position.HasField("time_s") else now_s
        detour = Leg(position.detour_s, position.detour_m)
        return Record(
            route=route,
            times=tuple(self._times(message, route)),
            departure=message.departure_s if has_left(message, now_s) else None,
            finish=message.return_s if message.HasField("return_s") else None,
            done=message.done,
            position=Position(self._places[position.location], time_s, detour)
            if message.HasField("position")
            else None,
            stopped=message.stopped,
            on_board=tuple(self._stops[stop] for stop in message.on_board),
            collected_at={
                number: self._places[collected_at(self._problem, step)]
                for number, step in enumerate(message.steps[: message.done])
                if step.HasField("collect")
            },
            retried=frozenset(number for number, step in enumerate(message.steps) if step.retry_windows),
            silent=message.silent and not message.stopped and has_left(message, now_s),
        )

    def _times(self, message: v1.InitialRoute, route: model.Route) -> Iterator[Times]:
        """A done step that gives only its start began on arrival, and takes as long as planned."""
        done = message.steps[: message.done]
        for number, step in enumerate(done):
            following = next((each.arrival_s or each.start_s for each in done[number + 1 : number + 2]), model.ENDLESS)
            departure_s = step.departure_s or min(step.start_s + self._length(route, number), following)
            arrival_s = step.arrival_s or (step.start_s if message.departure_s else 0)
            yield Times(arrival_s, step.start_s, departure_s, self._load(step))
        yield from (Times(step.arrival_s, step.start_s, step.departure_s) for step in message.steps[message.done :])

    def _length(self, route: model.Route, number: int) -> int:
        step, vehicle = route.steps[number], self._whole.vehicles[route.vehicle]
        if step.is_pause:
            return vehicle.pause(step).duration
        if step.kind is model.StepKind.RELOAD:
            return vehicle.reload.duration if vehicle.reload else 0
        return 0 if step.kind is model.StepKind.FAILED else self._whole.stops[step.target].service

    def _load(self, step: v1.Step) -> model.Load | None:
        is_given = step.load and all(math.isfinite(amount * model.LOAD_SCALE**2) for amount in step.load.values())
        return to_load(step.load, self._whole.units) if is_given else None
