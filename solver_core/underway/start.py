"""The planned routes, less what a delay has put out of reach."""

import dataclasses
from collections.abc import Iterable, Iterator

from solver_core.editing.pauses import with_best_pauses
from solver_core.model import Problem, Route, Step, StepKind, Window
from solver_core.scoring import Rule, score_route
from solver_core.scoring.driver import next_window
from solver_core.scoring.journey import follow
from solver_core.scoring.path import location_of
from solver_core.scoring.schedule import earliest_end
from solver_core.underway.cargo import stops_in


def still_in_time(problem: Problem, route: Route) -> Route:
    """Delays are usual, and a long route may lose many stops to one. This takes a single pass, where repair takes many.

    It need not be exact, as repair follows it, and the search offers each stop a place again.
    """
    route = with_best_pauses(problem, route)
    violations = score_route(problem, route).violations
    if problem.no_waiting or not any(each.rule in (Rule.WINDOW, Rule.BREAK) for each in violations):
        return route
    route = _without(problem, route, _too_late(problem, route))
    # That pass knows nothing of rests, whose places depend on the stops that stay.
    while problem.vehicles[route.vehicle].rests and (late := _late_and_unlocked(problem, route)):
        route = _without(problem, route, late[:1])
    return route


def _without(problem: Problem, route: Route, stops: Iterable[int]) -> Route:
    gone = {Step(StepKind.STOP, end) for stop in stops for end in problem.served_with(stop)}
    lock, tail = route.steps[: route.locked], route.steps[route.locked :]
    kept = (step for step in tail if step not in gone)
    return with_best_pauses(problem, dataclasses.replace(route, steps=(*lock, *kept)))


def _late_and_unlocked(problem: Problem, route: Route) -> list[int]:
    unlocked = stops_in(route.steps[route.locked :])
    served = follow(problem, route).served
    return [stop for stop, visit in served if visit.deviation > problem.max_lateness and stop in unlocked]


def _too_late(problem: Problem, route: Route) -> Iterator[int]:
    """Each break is put off for as long as it can be, unless a wait has room for it."""
    vehicle = problem.vehicles[route.vehicle]
    place, time, parked = vehicle.start, vehicle.shift.start, False
    owed = [pause for pause in vehicle.breaks if time < earliest_end(pause)]
    for step in (step for step in route.steps if not step.is_pause):
        target = location_of(problem, step)
        leg = problem.travel[vehicle.profile].leg(target if place is None else place, target)
        windows, length = _visit(problem, route, step, is_parked=parked and target == place)
        arrival, left = vehicle.traffic.arrival(time, leg.duration if leg else 0), owed
        while left:
            start, pause = max(arrival, next_window(windows, arrival).start), left[0]
            paused = max(arrival, pause.window.start) + pause.duration
            if start + length <= pause.window.end and paused > start:
                break
            arrival, left = paused, left[1:]
        if arrival > windows[-1].end + problem.max_lateness and step.kind is StepKind.STOP:
            yield step.target
        else:
            time = max(arrival, next_window(windows, arrival).start) + length
            place, owed, parked = target, left, step.kind is StepKind.STOP


def _visit(problem: Problem, route: Route, step: Step, *, is_parked: bool) -> tuple[tuple[Window, ...], int]:
    """A call's windows and its length."""
    if step.kind is StepKind.RELOAD:
        reload = problem.vehicles[route.vehicle].reload
        return (Window(),), reload.duration if reload else 0
    stop = problem.stops[step.target]
    return stop.windows or (Window(),), stop.service + (0 if is_parked else stop.setup)
