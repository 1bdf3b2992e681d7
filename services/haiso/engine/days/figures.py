"""A draft as a whole plan again. Its totals come from the routes' messages, so that no other route is timed."""

import math
from collections.abc import Callable, Iterator, Sequence

from haiso import v1
from haiso.engine.days.catalogue import Catalogue
from haiso.engine.days.draft import Draft
from haiso.engine.days.state import State
from haiso.engine.translate.changes import changes_between
from haiso.engine.translate.plan import add_outcome
from haiso.engine.translate.problem import aspirations_of
from solver_core.aspirations import Measure
from solver_core.scoring.measures import Item, outcome_of, spread, stddev

# A value of a measure, with the route and the stop that it is taken of.
Reading = tuple[float, v1.Route | None, str]


def finished(draft: Draft) -> State:
    """Its `changes` are from the plan that the draft began with."""
    draft.settle_for_good()
    problem, catalogue = draft.problem, draft.catalogue
    routes = [route for route in draft.routes.values() if route.steps or route.stopped or route.return_s]
    turn = {vehicle: number for number, vehicle in enumerate(catalogue.vehicles)}
    routes.sort(key=lambda route: (not _is_used(route), turn[route.vehicle], route.copy))
    _keep_idle(draft)
    rank = {(route.vehicle, route.copy): number for number, route in enumerate(routes)}
    plan = v1.Plan(
        routes=routes,
        unassigned=[
            draft.reasons[stop] for stop in (catalogue.stops if draft.reasons else ()) if stop in draft.reasons
        ],
        violations=sorted(draft.violations, key=lambda each: rank.get((each.vehicle, each.copy), 0)),
        warnings=dict.fromkeys(draft.warnings),
    )
    old = [route for route in draft.before.plan.routes if (route.vehicle, route.copy) in draft.timed]
    new = [route for route in routes if (route.vehicle, route.copy) in draft.timed]
    plan.changes.extend(changes_between(old, new, draft.reasons.keys() & catalogue.stops.keys()))
    used = list(filter(_is_used, routes))
    _add_aspirations(plan, draft, used)
    _add_summary(plan, catalogue, used)
    return State(problem, plan)


def _is_used(route: v1.Route) -> bool:
    return bool(route.steps or route.return_s or route.on_board)


def _keep_idle(draft: Draft) -> None:
    """A plan has no route for an idle vehicle, so the problem remembers that one is late."""
    held = [each for each in draft.routes.values() if not (_is_used(each) or each.stopped)]
    if held or draft.problem.amendments.idle:
        del draft.problem.amendments.idle[:]
        still = (each for each in held if each.position.time_s > (draft.now_s or 0))
        draft.problem.amendments.idle.extend(v1.sent_back(v1.Plan(routes=still)))


def _add_summary(plan: v1.Plan, catalogue: Catalogue, used: Sequence[v1.Route]) -> None:
    def price(stop: str) -> float:
        is_optional = all(catalogue.stops[each].HasField("skip_cost") for each in catalogue.served_with(stop))
        return catalogue.stops[stop].skip_cost * is_optional

    satisfactions = [each.satisfaction for each in plan.aspirations] or [1.0]
    summary = v1.Summary(
        cost=math.fsum([*(route.cost for route in used), *(price(each.stop) for each in plan.unassigned)]),
        duration_s=sum(route.duration_s for route in used),
        distance_m=sum(route.distance_m for route in used),
        vehicles_used=len(used),
        duration_stddev_s=stddev([route.duration_s for route in used]),
        duration_spread_s=spread([route.duration_s for route in used if not route.stopped]),
        satisfaction=math.fsum(satisfactions) / len(satisfactions),
    )
    plan.summary.CopyFrom(summary)


def _add_aspirations(plan: v1.Plan, draft: Draft, used: Sequence[v1.Route]) -> None:
    """A measure that the routes' messages do not give depends only on who serves what, so it seldom changes."""
    stated, before = aspirations_of(draft.problem), draft.before
    others = {each.measure: each for each in before.plan.aspirations}
    unread = stated.keys() - {*_READINGS, Measure.STOPS_MOVED}
    if unread and (plan.changes or draft.is_amended or not unread <= others.keys()):
        others = {each.measure: each for each in draft.part(None).plan(()).aspirations}
    stopped = {(route.vehicle, route.copy) for route in plan.routes if route.stopped}
    moved = [each.before for each in plan.changes if each.HasField("before")]
    for measure, trapezoid in stated.items():
        if measure in unread:
            plan.aspirations.append(others[measure])
            continue
        count: Reading = sum((each.vehicle, each.copy) not in stopped for each in moved), None, ""
        readings = [count] if measure is Measure.STOPS_MOVED else list(_READINGS[measure](draft.catalogue, used))
        outcome = outcome_of(measure, trapezoid, [Item(each[0], None, number) for number, each in enumerate(readings)])
        for miss, item in zip(add_outcome(plan, trapezoid, outcome).misses, outcome.misses, strict=True):
            _, route, miss.stop = readings[item.stop or 0]
            miss.vehicle, miss.copy = (route.vehicle, route.copy) if route else ("", 0)


def _loads(catalogue: Catalogue, used: Sequence[v1.Route]) -> Iterator[Reading]:
    for route in used:
        capacity, steps = catalogue.vehicles[route.vehicle].capacity, list(route.steps)
        peaks = (
            100 * max([_first_load(catalogue, route, unit), *(step.load.get(unit, 0.0) for step in steps)]) / room
            for unit, room in capacity.items()
            if room
        )
        yield max(peaks, default=0.0), route, ""


def _first_load(catalogue: Catalogue, route: v1.Route, unit: str) -> float:
    """What it leaves with, where that may be more than it has after its first step."""
    if not route.steps:
        return round(sum(catalogue.stops[stop].delivery.get(unit, 0.0) for stop in route.on_board), 6)
    step = route.steps[0]
    if not step.stop or step.failed:
        return 0.0
    stop, shipment = catalogue.stops[step.stop], catalogue.shipments.get(step.stop)
    shipped = shipment.load.get(unit, 0.0) if shipment and shipment.pickup == stop.id else 0.0
    return round(step.load.get(unit, 0.0) + stop.delivery.get(unit, 0.0) - stop.pickup.get(unit, 0.0) - shipped, 6)


def _served(route: v1.Route) -> list[v1.Step]:
    return [step for step in route.steps if step.stop and not step.failed]


def _deviations(catalogue: Catalogue, used: Sequence[v1.Route]) -> Iterator[Reading]:
    for route in used:
        yield from (
            (step.deviation_s, route, step.stop) for step in _served(route) if catalogue.stops[step.stop].windows
        )


_READINGS: dict[Measure, Callable[[Catalogue, Sequence[v1.Route]], Iterator[Reading] | list[Reading]]] = {
    Measure.LOAD_PERCENT: _loads,
    Measure.ARRIVAL_DEVIATION: _deviations,
    Measure.VEHICLES_USED: lambda _, used: [(len(used), None, "")],
    Measure.DURATION_STDDEV: lambda _, used: [(stddev([route.duration_s for route in used]), None, "")],
    Measure.ROUTE_DURATION: lambda _, used: [(route.duration_s, route, "") for route in used],
    Measure.STOPS_PER_ROUTE: lambda _, used: [(len(_served(route)), route, "") for route in used],
    Measure.DURATION_SPREAD: lambda _, used: [(spread([r.duration_s for r in used if not r.stopped]), None, "")],
}
