"""From the routes that a planner has to routes that a search can start from."""

import dataclasses
from collections.abc import Iterable, Sequence

from solver_core.editing.pauses import with_best_pauses
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.scoring.path import parted_visits, pickups_left, runs_of
from solver_core.scoring.route import RouteScore, is_used, score_route
from solver_core.scoring.rules import Rule
from solver_core.scoring.wording import counted, names, vehicle_name

_MOST_WARNINGS = 50


def repair(problem: Problem, routes: Iterable[Route]) -> tuple[list[Route], list[str]]:
    """Routes that break no rule, and warnings that say what was changed. Valid routes stay as they are.

    A lock that ends inside a visit comes to cover all of it.
    """
    repaired, warnings = [], []
    distinct, repeats = _without_repeats(problem, [route for route in routes if is_used(route)])
    for route in filter(is_used, distinct):
        violations = score_route(problem, route).violations
        lacks_rests = any(each.rule is Rule.REST for each in violations)
        mended = _mend(problem, _with_rests_in_lock(problem, route) if lacks_rests else route) if violations else route
        if violations:
            what = f"The initial route of {vehicle_name(problem, route)} breaks a hard rule."
            warnings.append(f"{what} {violations[0].detail} {_changes(problem, route, mended)}")
        if is_used(mended):
            repaired.append(_with_whole_visit_locked(problem, mended))
    warnings = repeats + warnings
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS:,} more initial routes were repaired."]
    return repaired, warnings


def without_needless_end(problem: Problem, route: Route) -> Route:
    """A valid route, less the unlocked reloads and pauses after its last stop that it can do without."""
    last_stop = max((place for place, step in enumerate(route.steps) if step.kind is StepKind.STOP), default=-1)
    for length in range(max(last_stop + 1, route.locked), len(route.steps)):
        shorter = completed(problem, dataclasses.replace(route, steps=route.steps[:length]))
        if not shorter.violations:
            return shorter.journey.route
    return route


def without_empty_trips(problem: Problem, route: Route) -> Route:
    """Less the unlocked reloads that no stop follows, or that would come first for a vehicle that has not left."""
    calls = [(position, step.kind) for position, step in enumerate(route.steps) if not step.is_pause]
    first = None if problem.vehicles[route.vehicle].past else StepKind.RELOAD
    kinds = [first, *(kind for _, kind in calls), StepKind.RELOAD]
    empty = {
        position
        for number, (position, kind) in enumerate(calls, 1)
        if kind is StepKind.RELOAD and (kinds[number + 1] is kind or set(kinds[:number]) == {kind})
    }
    kept = (step for position, step in enumerate(route.steps) if position < route.locked or position not in empty)
    return dataclasses.replace(route, steps=tuple(kept))


def completed(problem: Problem, route: Route) -> RouteScore:
    """The route's score, once it has the last unloading that it needs, and its unlocked pauses in their best places."""
    reload = problem.vehicles[route.vehicle].reload
    endings = [route]
    if reload and reload.before_end and any(pickups_left(problem, route)):
        endings = [inserted(route, len(route.steps), Step(StepKind.RELOAD, place)) for place in reload.locations]
    scored = (score_route(problem, with_best_pauses(problem, each)) for each in endings)
    return min(scored, key=lambda each: (len(each.violations), each.cost))


def inserted(route: Route, position: int, *steps: Step) -> Route:
    """The route with more steps before the one at `position`."""
    return dataclasses.replace(route, steps=(*route.steps[:position], *steps, *route.steps[position:]))


def _without_repeats(problem: Problem, routes: Sequence[Route]) -> tuple[list[Route], list[str]]:
    """Each stop keeps its first locked visit, or else its first."""
    visits = [
        (position >= route.locked, number, position, step.target)
        for number, route in enumerate(routes)
        for position, step in enumerate(route.steps)
        if step.kind is StepKind.STOP
    ]
    seen: set[int] = set()
    repeated: dict[int, list[int]] = {}
    for _, number, position, stop in sorted(visits):
        if stop in seen:
            repeated.setdefault(number, []).append(position)
        seen.add(stop)
    distinct, warnings = list(routes), []
    for number, positions in repeated.items():
        route, dropped = routes[number], set(positions)
        released = min(positions) < route.locked
        steps = tuple(step for position, step in enumerate(route.steps) if position not in dropped)
        distinct[number] = dataclasses.replace(route, steps=steps, locked=0 if released else route.locked)
        stops = names([problem.stops[route.steps[position].target].id for position in positions])
        warnings.append(
            f"The initial route of {vehicle_name(problem, route)} repeats stops, which were taken out: {stops}."
            + (" Its lock was released." if released else "")
        )
    return distinct, warnings


def _with_whole_visit_locked(problem: Problem, route: Route) -> Route:
    ends = [route.steps.index(step) + 1 for step in _rest_of_visit(problem, route)]
    return dataclasses.replace(route, locked=max(ends)) if ends else route


def _rest_of_visit(problem: Problem, route: Route) -> list[Step]:
    """The stops that must follow the lock at once."""
    lock = [step for step in route.steps[: route.locked] if not step.is_pause]
    visit = problem.visit_of(lock[-1].target) if lock and lock[-1].kind is StepKind.STOP else ()
    return [step for step in (Step(StepKind.STOP, stop) for stop in visit) if step not in lock]


def _with_rests_in_lock(problem: Problem, route: Route) -> Route:
    """If no valid route starts with the lock, its pauses are placed anew, and it keeps the same calls."""
    lock = dataclasses.replace(route, steps=route.steps[: route.locked])
    locked_calls = sum(not step.is_pause for step in lock.steps)
    if not locked_calls or _can_go_on(problem, inserted(lock, route.locked, *_rest_of_visit(problem, route))):
        return route
    rested = with_best_pauses(problem, dataclasses.replace(route, locked=0))
    calls = [position for position, step in enumerate(rested.steps) if not step.is_pause]
    return dataclasses.replace(rested, locked=calls[locked_calls - 1] + 1)


def _mend(problem: Problem, route: Route) -> Route:
    """Keep the lock if some valid route starts with it, and then as many of the other steps as will go."""
    owed = [step for step in route.steps[route.locked :] if step in _rest_of_visit(problem, route)]
    lock = dataclasses.replace(route, steps=(*route.steps[: route.locked], *owed))
    runs = runs_of(problem, (step for step in route.steps[route.locked :] if step not in owed))
    kept = _extended(problem, lock, runs)
    while stranded := [run for run in runs if _undelivered(problem, kept).keys() & run]:
        runs = [run for run in runs if run not in stranded]
        kept = _extended(problem, lock, runs)
    for delivery in _undelivered(problem, kept).values():
        tried = (inserted(kept, position, delivery) for position in range(kept.locked, len(kept.steps) + 1))
        kept = next((each for each in tried if _can_go_on(problem, each)), kept)
    scored = completed(problem, kept)
    if is_used(kept) and not scored.violations:
        return without_needless_end(problem, scored.journey.route)
    if route.locked:
        return _mend(problem, dataclasses.replace(route, locked=0))
    return dataclasses.replace(route, steps=())


def _extended(problem: Problem, route: Route, runs: Sequence[tuple[Step, ...]]) -> Route:
    """Append all the steps if that is valid, and else each half in turn, so that a few faults cost a few tries."""
    whole = inserted(route, len(route.steps), *(step for run in runs for step in run))
    if _can_go_on(problem, whole):
        return whole
    if len(runs) <= 1:
        return route
    half = len(runs) // 2
    return _extended(problem, _extended(problem, route, runs[:half]), runs[half:])


def _can_go_on(problem: Problem, route: Route) -> bool:
    """Whether the route breaks no rule, but for the shipments that it has yet to deliver."""
    return len(completed(problem, route).violations) == len(_undelivered(problem, route))


def _undelivered(problem: Problem, route: Route) -> dict[Step, Step]:
    """By pickup on the route, each delivery that is not on it."""
    steps = set(route.steps)
    shipments = (problem.shipment_of.get(step.target) for step in route.steps if step.kind is StepKind.STOP)
    ends = ((Step(StepKind.STOP, each.pickup), Step(StepKind.STOP, each.delivery)) for each in shipments if each)
    return {pickup: delivery for pickup, delivery in ends if delivery not in steps}


def _changes(problem: Problem, route: Route, mended: Route) -> str:
    kept = set(mended.steps)
    stops = [problem.stops[step.target].id for step in route.steps if step.kind is StepKind.STOP and step not in kept]
    released = "Its lock was released. " if route.locked and not mended.locked else ""
    if stops:
        return f"{released}It was repaired by taking out these stops, to be planned anew: {names(stops)}."
    if added := [problem.stops[step.target].id for step in kept - set(route.steps) if step.kind is StepKind.STOP]:
        return f"It was repaired by adding the deliveries of its locked pickups: {names(sorted(added))}."
    if next(parted_visits(problem, route), None):
        return f"{released}It was repaired by bringing the stops of that visit together."
    before, after = (sum(step.kind is StepKind.REST for step in each.steps) for each in (route, mended))
    if after > before:
        return f"{released}It was repaired by adding {counted(after - before, 'rest')}."
    return f"{released}It was repaired by changing its {'breaks, rests' if before else 'breaks'} or reloads."
