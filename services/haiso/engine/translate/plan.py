"""Scores and progress as messages."""

from collections.abc import Sequence

from haiso import v1
from solver_core import search
from solver_core.aspirations import Trapezoid
from solver_core.model import ENDLESS, LOAD_SCALE, Problem, Step, StepKind
from solver_core.scoring import Outcome, RouteScore, Violation
from solver_core.scoring.journey import legs_driven
from solver_core.scoring.measures import duration_spread, duration_stddev
from solver_core.travel import Leg
from solver_core.underway import Result, Status

_LONGEST = 2**31 - 1


def to_plan(problem: Problem, result: Result) -> v1.Plan:
    """All that follows from the routes. What only a search knows (weights, effort) is left at 0."""
    score, explanations, proofs, warnings, statuses = result
    journeys = [route.journey for route in score.routes]
    plan = v1.Plan(
        summary=v1.Summary(
            cost=score.cost,
            duration_s=sum(journey.schedule.duration for journey in journeys),
            distance_m=sum(journey.path.distance for journey in journeys),
            vehicles_used=len(journeys),
            duration_stddev_s=duration_stddev(journeys),
            duration_spread_s=duration_spread(journeys),
            satisfaction=score.satisfaction,
        ),
        violations=[_violation(problem, violation) for violation in score.violations],
        warnings=warnings,
    )
    routes = {
        (each.journey.route.vehicle, each.journey.route.copy): _add_route(plan, problem, each) for each in score.routes
    }
    for journey, (member, route) in zip(journeys, routes.items(), strict=False):
        _add_legs(route, statuses[member].legs if member in statuses else legs_driven(problem, journey))
    for (vehicle, copy), status in statuses.items():
        if (vehicle, copy) not in routes:
            routes[vehicle, copy] = plan.routes.add(vehicle=problem.vehicles[vehicle].id, copy=copy)
        _add_status(routes[vehicle, copy], problem, status)
    for stop in score.unassigned:
        reason, detail = explanations[stop]
        plan.unassigned.add(stop=problem.stops[stop].id, reason=f"UNASSIGNED_REASON_{reason.name}", detail=detail)
    for outcome in score.outcomes:
        _add_named_outcome(plan, problem, outcome, proofs.get(outcome.measure, ""))
    return plan


def to_progress(progress: search.Progress, elapsed_s: float) -> v1.Progress:
    """One report of a search."""
    return v1.Progress(
        fraction_done=progress.fraction_done,
        temperature=progress.temperature,
        satisfaction=progress.satisfaction,
        satisfaction_target=progress.satisfaction_target,
        terms=[
            v1.Term(measure=measure.value, satisfaction=term.satisfaction, weight=term.weight)
            for measure, term in progress.terms.items()
        ],
        best_cost=progress.best_cost,
        best_satisfaction=progress.best_satisfaction,
        iterations=progress.iterations,
        elapsed_s=elapsed_s,
    )


def _add_route(plan: v1.Plan, problem: Problem, route: RouteScore) -> v1.Route:
    """Times stop at the last instant that a message can hold. A route that passes it breaks its shift."""
    journey = route.journey
    message = plan.routes.add(
        vehicle=journey.vehicle.id,
        copy=journey.route.copy,
        departure_s=min(journey.schedule.departure, ENDLESS),
        return_s=min(journey.schedule.finish, ENDLESS),
        duration_s=min(journey.schedule.duration, ENDLESS),
        distance_m=journey.path.distance,
        cost=route.cost,
    )
    for (kind, target), visit, load in zip(journey.route.steps, journey.schedule.visits, journey.loads, strict=True):
        step = message.steps.add(
            arrival_s=min(visit.arrival, ENDLESS),
            start_s=min(visit.start, ENDLESS),
            departure_s=min(visit.departure, ENDLESS),
            deviation_s=visit.deviation,
        )
        if kind is StepKind.STOP or kind is StepKind.FAILED:
            step.stop, step.failed = problem.stops[target].id, kind is StepKind.FAILED
        elif kind is StepKind.COLLECT:
            step.collect = problem.stops[target].id
        elif kind is StepKind.RELOAD:
            step.reload = problem.location_ids[target]
        else:
            step.break_id = journey.vehicle.pause(Step(kind, target)).id
        for unit, held in zip(problem.units, load, strict=True):
            step.load[unit] = held / LOAD_SCALE
    return message


def _add_legs(route: v1.Route, legs: Sequence[Leg]) -> None:
    """One leg leads to each step that has a place, and the last to the route's end."""
    trip, ahead = 1, iter(legs)
    for step in route.steps:
        step.trip = trip
        trip += step.HasField("reload")
        if not step.HasField("break_id"):
            seconds, step.leg_distance_m = next(ahead)
            step.leg_driving_s = min(seconds, ENDLESS)
    seconds, route.return_distance_m = next(ahead)
    route.return_driving_s = min(seconds, ENDLESS)


def _add_status(route: v1.Route, problem: Problem, status: Status) -> None:
    route.done, route.stopped = status.done, status.stopped
    route.on_board.extend(problem.stops[stop].id for stop in status.on_board)
    if status.position:
        route.position.location = problem.location_ids[status.position.location]
        route.position.time_s = min(status.position.time, ENDLESS)
        route.position.detour_s, route.position.detour_m = (min(each, _LONGEST) for each in status.position.detour)
    for number, location in status.collected_at.items():
        route.steps[number].location = problem.location_ids[location]


def add_outcome(plan: v1.Plan, trapezoid: Trapezoid, outcome: Outcome) -> v1.AspirationResult:
    """Its misses are yet to be given their vehicles and stops."""
    result = plan.aspirations.add(
        measure=outcome.measure.value, satisfaction=outcome.satisfaction, achieved=outcome.achieved
    )
    for value, _, _ in outcome.misses:
        result.misses.add(value=value, by=trapezoid.miss(value), past_limit=trapezoid.past_limit(value) > 0)
    return result


def _add_named_outcome(plan: v1.Plan, problem: Problem, outcome: Outcome, proof: str) -> None:
    result = add_outcome(plan, problem.aspirations[outcome.measure], outcome)
    result.proof = proof
    for miss, (_, route, stop) in zip(result.misses, outcome.misses, strict=True):
        if route is not None:
            miss.vehicle, miss.copy = problem.vehicles[route.vehicle].id, route.copy
        if stop is not None:
            miss.stop = problem.stops[stop].id


def _violation(problem: Problem, violation: Violation) -> v1.Violation:
    return v1.Violation(
        rule=f"RULE_{violation.rule.name}",
        vehicle=problem.vehicles[violation.route.vehicle].id,
        copy=violation.route.copy,
        stop="" if violation.stop is None else problem.stops[violation.stop].id,
        detail=violation.detail,
    )
