"""The planned routes, less what a delay has put out of reach."""

import dataclasses
from collections.abc import Iterable, Iterator

from solver_core.editing.pauses import with_best_pauses
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.scoring import Rule, score_route
from solver_core.scoring.driver import Driver
from solver_core.scoring.journey import follow
from solver_core.scoring.path import location_of, trace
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
    vehicle, bare = dataclasses.replace(problem.vehicles[route.vehicle], rests=()), route.bare
    driver, place = Driver(problem, vehicle, vehicle.shift.start), vehicle.start
    owed = [pause for pause in vehicle.breaks if driver.now < earliest_end(pause)]
    for step, length in zip(bare.steps, trace(problem, bare).lengths, strict=True):
        target, onward, left = location_of(problem, step), driver.twin(), owed
        leg = problem.travel[vehicle.profile].leg(target if place is None else place, target)
        windows = problem.stops[step.target].windows if step.kind is StepKind.STOP else ()
        onward.left += leg.duration if leg else 0
        while left:
            direct, paused = onward.twin().serve(windows, length), onward.twin()
            paused.take_break(left[0])
            if direct.departure <= left[0].window.end and paused.twin().serve(windows, length).start > direct.start:
                break
            onward, left = paused, left[1:]
        if onward.serve(windows, length).deviation > problem.max_lateness:
            yield step.target
        else:
            driver, place, owed = onward, target, left
