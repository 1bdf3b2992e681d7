"""The best plan of a tiny problem, by trying them all.

Breaks are tried in every place, and kept where they give the least lateness and then the least duration. It leaves out
what the scorer allows and a planner would not want: a trip with no stop that only passes the time. With rests or
traffic the scorer places the pauses, as `scoring/test_stopwatch.py` holds that to an enumeration of its own.
"""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence

from solver_core.aspirations import Measure, Trapezoid
from solver_core.editing.pauses import with_best_pauses
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.scoring import RouteScore, Rule, Score, score_route
from solver_core.scoring.measures import judge
from solver_core.scoring.path import parted_visits
from solver_core.scoring.plan import combine
from solver_core.scoring.route import is_used

Steps = tuple[Step, ...]
Choices = dict[frozenset[int], list[RouteScore]]


def best_plan(problem: Problem, start: Sequence[Route] = ()) -> Score:
    """The best of all valid plans that keep the locks of `start`, and pad no route."""
    return min(valid_plans(problem, start), key=lambda plan: plan.rank)


def valid_plans(problem: Problem, start: Sequence[Route] = ()) -> Iterator[Score]:
    """Those plans."""
    locks = {(route.vehicle, route.copy): route.steps[: route.locked] for route in start}
    is_named = bool(problem.roster.numbers) or Measure.STOPS_MOVED in problem.aspirations
    fleet = [
        (kind, locks.get((kind, copy), ()), copy * is_named)
        for kind, each in enumerate(problem.vehicles)
        for copy in range(each.count)
    ]
    choices = {vehicle: _choices(problem, *vehicle) for vehicle in set(fleet)}
    plans = _plans([(choices[each], is_used(Route(0, 0, each[1]))) for each in fleet], frozenset())
    return (combine(problem, routes) for routes in plans)


def valid_routes(problem: Problem, vehicle: int, lock: Steps = (), copy: int = 0) -> Iterator[RouteScore]:
    """Every valid route of one vehicle that starts with `lock`."""
    skills, member = problem.vehicles[vehicle].skills, problem.vehicles[vehicle].member(copy)
    free = [stop for stop in range(len(problem.stops)) if Step(StepKind.STOP, stop) not in lock]
    free = [stop for stop in free if problem.needs_of([stop]).are_met(skills, member)]
    for size in range(len(free) + 1):
        for order in itertools.permutations(free, size):
            if any(parted_visits(problem, Route(vehicle, copy, (*lock, *(Step(StepKind.STOP, at) for at in order))))):
                continue
            routes = (Route(vehicle, copy, steps, len(lock)) for steps in _with_reloads(problem, vehicle, lock, order))
            valid = {route.steps: best_paused(problem, route) for route in routes if is_used(route)}
            for steps, scored in valid.items():
                if scored and not any(_idles(scored, valid.get(other)) for other in _less_an_end(steps, len(lock))):
                    yield scored


def best_paused(problem: Problem, route: Route) -> RouteScore | None:
    """The best valid way to add breaks and rests to a route."""
    timeless = {Rule.CAPACITY, Rule.SKILL, Rule.NO_ROAD, Rule.MAX_DISTANCE, Rule.MAX_STOPS, Rule.RELOAD, Rule.SHIPMENT}
    timeless |= {Rule.ALLOWED_VEHICLES, Rule.PINNED, Rule.TOGETHER}
    if any(violation.rule in timeless for violation in score_route(problem, route).violations):
        return None
    if problem.vehicles[route.vehicle].is_clocked:
        placed = score_route(problem, with_best_pauses(problem, route))
        return None if placed.violations else placed
    orders = {route.steps}
    for step in (Step(StepKind.BREAK, index) for index in range(len(problem.vehicles[route.vehicle].breaks))):
        places = [] if step in route.steps else range(route.locked, len(route.steps) + 3)
        orders |= {(*steps[:place], step, *steps[place:]) for steps in orders for place in places}
    scored = (score_route(problem, dataclasses.replace(route, steps=steps)) for steps in orders)
    return min((each for each in scored if not each.violations), key=lambda each: merit(problem, each), default=None)


def merit(problem: Problem, route: RouteScore) -> tuple[float, int, int]:
    deviations = (visit.deviation for _, visit in route.journey.served)
    lateness = sum(max(deviation, -deviation - problem.ideal_earliness, 0) for deviation in deviations)
    return lateness, route.journey.schedule.duration, route.journey.schedule.departure


def _less_an_end(steps: Steps, locked: int) -> Iterator[Steps]:
    """The steps without a reload that has no stop on one side."""
    kinds = [StepKind.RELOAD, *(step.kind for step in steps), StepKind.RELOAD]
    for position in range(locked, len(steps)):
        before = [kind for kind in kinds[: position + 1] if kind in (StepKind.STOP, StepKind.RELOAD)][-1]
        if steps[position].kind is StepKind.RELOAD and StepKind.RELOAD in (before, kinds[position + 2]):
            yield steps[:position] + steps[position + 1 :]


def _idles(route: RouteScore, shorter: RouteScore | None) -> bool:
    return shorter is not None and shorter.cost <= route.cost


def _with_reloads(problem: Problem, vehicle: int, steps: Steps, order: Sequence[int]) -> Iterator[Steps]:
    reload = problem.vehicles[vehicle].reload
    for between in [(), *((Step(StepKind.RELOAD, place),) for place in (reload.locations if reload else ()))]:
        if order:
            yield from _with_reloads(problem, vehicle, (*steps, *between, Step(StepKind.STOP, order[0])), order[1:])
        else:
            yield (*steps, *between)


def is_padded(problem: Problem, route: RouteScore, rivals: Iterable[RouteScore]) -> bool:
    """Whether another way to serve its stops is no worse in any of its own aspirations, and better all in all."""
    *misses, cost, duration = _own_merit(problem, route)
    for *other_misses, other_cost, other_duration in (_own_merit(problem, each) for each in rivals):
        is_no_worse = all(other <= own for other, own in zip(other_misses, misses, strict=True))
        is_affordable = problem.cost_cap is None or other_cost <= cost
        if is_no_worse and is_affordable and (other_misses, other_cost, other_duration) < (misses, cost, duration):
            return True
    return False


def routes_by_stops(problem: Problem, vehicle: int, lock: Steps, copy: int) -> Choices:
    routes: Choices = {}
    for route in valid_routes(problem, vehicle, lock, copy):
        routes.setdefault(frozenset(stop for stop, _ in route.journey.served), []).append(route)
    return routes


def _own_merit(problem: Problem, route: RouteScore) -> tuple[float, ...]:
    """How it misses lateness and the upper sides of load and duration, and then its cost and its duration."""
    own = {
        measure: Trapezoid(ideal_max=levels.ideal_max, limit_max=levels.limit_max)
        for measure, levels in problem.aspirations.items()
        if measure in (Measure.LOAD_PERCENT, Measure.ROUTE_DURATION)
    }
    own |= {each: levels for each, levels in problem.aspirations.items() if each is Measure.ARRIVAL_DEVIATION}
    outcomes = [judge(dataclasses.replace(problem, aspirations=own), measure, [route.journey]) for measure in own]
    misses = [figure for each in outcomes for figure in (round(1 - each.satisfaction, 9), each.steps_past_limit)]
    return *misses, round(route.cost, 6), route.journey.duration


def _choices(problem: Problem, vehicle: int, lock: Steps, copy: int) -> Choices:
    """By set of stops, the routes that are not padded: of those that are as good as each other, the least full."""
    choices: Choices = {}
    for stops, routes in routes_by_stops(problem, vehicle, lock, copy).items():
        fullest_first = sorted(routes, key=lambda each: -each.journey.load_percent)
        distinct = {_own_merit(problem, each): each for each in fullest_first}.values()
        choices[stops] = [each for each in distinct if not is_padded(problem, each, distinct)]
    return choices


def _plans(fleet: Sequence[tuple[Choices, bool]], served: frozenset[int]) -> Iterator[list[RouteScore]]:
    if not fleet:
        yield []
        return
    (choices, is_locked), others = fleet[0], fleet[1:]
    if not is_locked:
        yield from _plans(others, served)
    for stops, routes in choices.items():
        if not stops & served:
            for plan in _plans(others, served | stops):
                yield from ([route, *plan] for route in routes)
