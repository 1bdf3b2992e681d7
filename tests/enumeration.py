"""The best plan of a tiny problem, by trying them all.

It leaves out what the scorer allows and a planner would not want: a trip with no stop, and idling, whether by a break
that is not due or by one that is taken where it has to be waited for to no purpose.
"""

import itertools
from collections.abc import Iterator, Sequence

from solver_core.aspirations import Measure
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.scoring import RouteScore, Rule, Score, score_route
from solver_core.scoring.path import load_percent
from solver_core.scoring.plan import combine
from solver_core.scoring.route import is_used

Steps = tuple[Step, ...]
Choices = dict[frozenset[int], list[RouteScore]]


def best_plan(problem: Problem, start: Sequence[Route] = ()) -> Score:
    """The best of all valid plans that keep the locks of `start`."""
    return min(valid_plans(problem, start), key=lambda plan: plan.rank)


def valid_plans(problem: Problem, start: Sequence[Route] = ()) -> Iterator[Score]:
    """Those plans, but for ones that differ from another only in costing more."""
    locks = {(route.vehicle, route.copy): route.steps[: route.locked] for route in start}
    fleet = [
        (kind, locks.get((kind, copy), ())) for kind, each in enumerate(problem.vehicles) for copy in range(each.count)
    ]
    choices = {vehicle: _choices(problem, *vehicle) for vehicle in set(fleet)}
    plans = _plans([(choices[kind, lock], is_used(Route(kind, 0, lock))) for kind, lock in fleet], frozenset())
    return (combine(problem, routes) for routes in plans)


def valid_routes(problem: Problem, vehicle: int, lock: Steps = ()) -> Iterator[RouteScore]:
    """Every valid route of one vehicle that starts with `lock`."""
    free = [stop for stop in range(len(problem.stops)) if Step(StepKind.STOP, stop) not in lock]
    breaks = [Step(StepKind.BREAK, index) for index in range(len(problem.vehicles[vehicle].breaks))]
    for size in range(len(free) + 1):
        for order in itertools.permutations(free, size):
            for steps in _with_reloads(problem, vehicle, lock, order):
                if any(step.kind is StepKind.STOP for step in steps):
                    rested = list(_with_breaks(problem, Route(vehicle, 0, steps, len(lock)), breaks))
                    yield from (route for route in rested if not any(_idles(route, other) for other in rested))


def _idles(route: RouteScore, other: RouteScore) -> bool:
    """Whether the same stops take less time with their breaks elsewhere, and none is further from its window."""
    visits = zip(route.journey.served, other.journey.served, strict=True)
    no_worse = all(abs(theirs.deviation) <= abs(ours.deviation) for (_, ours), (_, theirs) in visits)
    return no_worse and other.journey.schedule.duration < route.journey.schedule.duration


def _with_reloads(problem: Problem, vehicle: int, steps: Steps, order: Sequence[int]) -> Iterator[Steps]:
    if not order:
        yield steps
        return
    reload, stop = problem.vehicles[vehicle].reload, Step(StepKind.STOP, order[0])
    yield from _with_reloads(problem, vehicle, (*steps, stop), order[1:])
    if reload and steps and steps[-1].kind is StepKind.STOP:
        for location in reload.locations:
            yield from _with_reloads(problem, vehicle, (*steps, Step(StepKind.RELOAD, location), stop), order[1:])


def _with_breaks(problem: Problem, route: Route, breaks: Sequence[Step]) -> Iterator[RouteScore]:
    """Add the first break that the route misses at each place in turn, until it misses none."""
    scored = score_route(problem, route)
    missed = scored.journey.missed_breaks()
    if not scored.violations:
        yield scored
    elif len(missed) == len(scored.violations) and scored.violations[0].rule is Rule.BREAK:
        for position in range(route.locked, len(route.steps) + 1):
            steps = (*route.steps[:position], breaks[missed[0]], *route.steps[position:])
            for rested in _with_breaks(problem, Route(route.vehicle, 0, steps, route.locked), breaks):
                if _is_due(rested, missed[0]):
                    yield rested


def _is_due(route: RouteScore, index: int) -> bool:
    times = route.journey.schedule
    return times.departure <= route.journey.vehicle.breaks[index].window.end < times.finish


def _choices(problem: Problem, vehicle: int, lock: Steps) -> Choices:
    """By set of stops, the cheapest of the routes that no aspiration can tell apart."""
    cheapest: dict[tuple[frozenset[int], tuple[object, ...]], RouteScore] = {}
    for route in valid_routes(problem, vehicle, lock):
        key = frozenset(stop for stop, _ in route.journey.served), _as_aspirations_see_it(problem, route)
        if key not in cheapest or route.cost < cheapest[key].cost:
            cheapest[key] = route
    choices: Choices = {}
    for (stops, _), route in cheapest.items():
        choices.setdefault(stops, []).append(route)
    return choices


def _as_aspirations_see_it(problem: Problem, route: RouteScore) -> tuple[object, ...]:
    journey = route.journey
    views = {
        Measure.LOAD_PERCENT: max(load_percent(trip.peak, journey.vehicle.capacity) for trip in journey.trips),
        Measure.ARRIVAL_DEVIATION: tuple(sorted(visit.deviation for _, visit in journey.served)),
        Measure.DURATION_STDDEV: journey.schedule.duration,
        Measure.ROUTE_DURATION: journey.schedule.duration,
    }
    return tuple(views.get(measure) for measure in problem.aspirations)


def _plans(fleet: Sequence[tuple[Choices, bool]], served: frozenset[int]) -> Iterator[list[RouteScore]]:
    if not fleet:
        yield []
        return
    (choices, is_locked), others = fleet[0], fleet[1:]
    if not is_locked:
        yield from _plans(others, served)
    for stops, routes in choices.items():
        if not stops & served:
            for rest in _plans(others, served | stops):
                yield from ([route, *rest] for route in routes)
