"""A whole plan's figures, and its rank among plans."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver_core.model import Problem, Route
from solver_core.ranking import Rank
from solver_core.scoring.journey import idle
from solver_core.scoring.measures import Outcome, judge
from solver_core.scoring.route import RouteScore, is_used, score_route
from solver_core.scoring.rules import Rule, Violation

# Figures that differ only by the order of a sum must not decide between plans.
_DECIMALS = 9


@dataclass(frozen=True, slots=True)
class Score:
    """A plan as driven and judged. `routes` are the used ones, and `unassigned` indexes the problem's stops."""

    routes: Sequence[RouteScore]
    unassigned: Sequence[int]
    outcomes: Sequence[Outcome]
    violations: Sequence[Violation]
    cost: float
    satisfaction: float
    rank: Rank


def score(problem: Problem, routes: Iterable[Route]) -> Score:
    """Schedule, price, check and rank routes as they stand."""
    scored = [score_route(problem, route) for route in routes if is_used(route)]
    busy = {each.journey.route.vehicle for each in scored}
    out = (idle(problem, index) for index, each in enumerate(problem.vehicles) if each.past and index not in busy)
    return combine(problem, [*scored, *(RouteScore(journey, journey.cost, []) for journey in out)])


def combine(problem: Problem, routes: Sequence[RouteScore]) -> Score:
    """The score of a plan whose used routes are scored already."""
    journeys = [route.journey for route in routes]
    violations = [violation for route in routes for violation in route.violations]
    served: set[int] = set()
    for journey in journeys:
        for stop, _ in journey.served:
            if stop in served:
                detail = f'Stop "{problem.stops[stop].id}" is served more than once.'
                violations.append(Violation(Rule.REPEATED_STOP, journey.route, stop, detail))
            served.add(stop)
    unassigned = [stop for stop in range(len(problem.stops)) if stop not in served]
    prices = [problem.stops[stop].skip_cost for stop in unassigned]
    cost = math.fsum([*(route.cost for route in routes), *(price for price in prices if price)])
    outcomes = [judge(problem, measure, journeys) for measure in problem.aspirations]
    satisfaction = math.fsum(outcome.satisfaction for outcome in outcomes) / len(outcomes) if outcomes else 1.0
    priority, unserved = sum(problem.stops[stop].priority for stop in unassigned), prices.count(None)
    rank = Rank(
        violations=len(violations),
        priority=priority,
        unserved=unserved,
        overspend=round(problem.cost_cap.overspend(cost, priority, unserved), _DECIMALS) if problem.cost_cap else 0.0,
        past_limit=sum(outcome.steps_past_limit > 0 for outcome in outcomes),
        shortfall=round(math.fsum(1 - outcome.satisfaction for outcome in outcomes), _DECIMALS),
        steps=sum(outcome.steps_past_limit for outcome in outcomes),
        cost=round(cost, _DECIMALS) if problem.pays_for_idling else cost,
        duration=sum(journey.duration for journey in journeys) * problem.pays_for_idling,
    )
    return Score(routes, unassigned, outcomes, violations, cost, satisfaction, rank)
