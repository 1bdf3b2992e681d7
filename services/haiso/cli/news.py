"""A plan and the news since, as the routes of a day under way."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from haiso.engine.translate.day import has_left
from haiso.v1.problem_pb2 import InitialRoute, Position, Problem, Step

Copy = tuple[str, int]  # a vehicle's id, and which of its count


@dataclass(frozen=True)
class News:
    """By how many seconds vehicles are behind their plan, and which have broken down."""

    late: Mapping[Copy, int] = field(default_factory=dict)
    broken: Set[Copy] = frozenset()


def as_they_stand(problem: Problem, planned: Iterable[InitialRoute], news: News) -> list[InitialRoute]:
    """The routes at the problem's `now_s`: the steps begun by then are done, and those of removed orders are gone."""
    day, routes = _Day(problem), {}
    for each in planned:
        routes[each.vehicle, each.copy] = route = InitialRoute()
        route.CopyFrom(each)
    for vehicle, copy in sorted({*news.late, *news.broken} - routes.keys()):
        routes[vehicle, copy] = InitialRoute(vehicle=vehicle, copy=copy)
    for who, route in routes.items():
        day.bring_up_to_date(route, news.late.get(who, 0), is_broken=who in news.broken)
    return list(routes.values())


def order_of(step: Step) -> str:
    """The id of the stop that a step serves or collects for, if any."""
    return step.stop or step.collect


class _Day:
    def __init__(self, problem: Problem) -> None:
        self._now_s = problem.now_s
        self._vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self._location_of = {stop.id: stop.location for stop in problem.stops}

    def bring_up_to_date(self, route: InitialRoute, late_s: int, *, is_broken: bool) -> None:
        if route.vehicle not in self._vehicles:  # which validation reports
            return
        if has_left(route, self._now_s):
            self._mark_done(route)
            if is_broken and not route.stopped:
                self._break_down(route)
            elif not route.stopped and (late_s or self._has_lost_its_way(route)):
                self._place(route, late_s)
        elif late_s:
            self._hold_back(route, late_s)
        route.stopped |= is_broken
        self._remove_orders(route)

    def _mark_done(self, route: InitialRoute) -> None:
        """A step that was put in by hand has no times, and is still to do."""
        steps = [Step.FromString(step.SerializeToString()) for step in route.steps]
        timed = [number for number, step in enumerate(steps) if step.start_s or step.departure_s]
        at_zero = range(min(timed, default=len(steps)) if route.departure_s == 0 else 0)
        begun = {*range(route.done), *at_zero, *(number for number in timed if steps[number].start_s <= self._now_s)}
        del route.steps[:]
        route.steps.extend(steps[number] for number in sorted(range(len(steps)), key=lambda each: each not in begun))
        route.done = len(begun)

    def _break_down(self, route: InitialRoute) -> None:
        end = self._vehicles[route.vehicle].end
        if end and route.done == len(route.steps) and 0 < route.return_s <= self._now_s:
            route.position.CopyFrom(Position(location=end, time_s=route.return_s))
        elif route.position.time_s > self._now_s:
            route.ClearField("position")

    def _hold_back(self, route: InitialRoute, late_s: int) -> None:
        vehicle = self._vehicles[route.vehicle]
        if start := vehicle.start or next(filter(None, map(self._place_of, route.steps)), ""):
            due_s = route.departure_s or max(vehicle.shift.start_s, self._now_s)
            route.position.CopyFrom(Position(location=start, time_s=due_s + late_s))

    def _has_lost_its_way(self, route: InitialRoute) -> bool:
        """Whether the leg that it is on begins or ends at a removed order, so that only the plan can time it."""
        done, ahead = (_calls(steps) for steps in (route.steps[: route.done], route.steps[route.done :]))
        is_at_a_call = bool(done) and done[-1].departure_s >= self._now_s
        ends = [*done[-1:], *([] if is_at_a_call else ahead[:1])]
        is_back = not ahead and 0 < route.return_s <= self._now_s
        return not is_back and any(map(self._is_removed, ends))

    def _place(self, route: InitialRoute, late_s: int) -> None:
        """At the call under way, or else at the next place of its route, which it then keeps to."""
        done, end = _calls(route.steps[: route.done]), self._vehicles[route.vehicle].end
        here = self._place_of(done[-1]) if done else ""
        if here and done[-1].departure_s >= self._now_s:
            route.position.CopyFrom(Position(location=here, time_s=done[-1].departure_s + late_s))
            return
        target, due_s = (end, route.return_s) if end else (here, done[-1].departure_s if done else self._now_s)
        spared_s = 0  # Pauses are still to be taken, and a removed order needs no service.
        for number, step in enumerate(route.steps[route.done :], route.done):
            if self._place_of(step):
                target, due_s = self._place_of(step), step.arrival_s
                route.locked = max(route.locked, number + 1 if order_of(step) else 0)
                break
            spared_s += step.departure_s - ((step.break_id and step.arrival_s) or step.start_s)
            step.arrival_s = step.start_s = step.departure_s = 0
        if target:
            last_s = route.steps[route.done - 1].departure_s if route.done else route.departure_s
            route.position.CopyFrom(Position(location=target, time_s=max(due_s - spared_s, last_s) + late_s))

    def _remove_orders(self, route: InitialRoute) -> None:
        for number in reversed(range(len(route.steps))):
            if self._is_removed(route.steps[number]):
                del route.steps[number]
                route.done -= number < route.done
                route.locked -= number < route.locked
        route.on_board[:] = [stop for stop in route.on_board if stop in self._location_of]

    def _is_removed(self, step: Step) -> bool:
        return bool(order_of(step)) and order_of(step) not in self._location_of

    def _place_of(self, step: Step) -> str:
        """Empty for a pause, and for a removed order."""
        return "" if self._is_removed(step) else self._location_of.get(step.stop) or step.reload or step.location


def _calls(steps: Iterable[Step]) -> list[Step]:
    return [step for step in steps if not step.HasField("break_id")]
