"""A whole plan's figures, and its rank among plans."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver_core.model import Problem, Route
from solver_core.scoring.journey import idle
from solver_core.scoring.measures import Outcome, judge
from solver_core.scoring.route import RouteScore, is_used, score_route
from solver_core.scoring.rules import Rule, Violation

# Satisfactions that differ only by the order of a sum must not decide between plans.
_SATISFACTION_DECIMALS = 9


class Rank(NamedTuple):
    """Lower is better, field by field."""

    violations: int
    required_unassigned: int
    aspirations_past_limit: int
    negated_satisfaction: float
    steps_past_limits: int
    cost: float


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
    rank = Rank(
        violations=len(violations),
        required_unassigned=prices.count(None),
        aspirations_past_limit=sum(outcome.steps_past_limit > 0 for outcome in outcomes),
        negated_satisfaction=-round(satisfaction, _SATISFACTION_DECIMALS),
        steps_past_limits=sum(outcome.steps_past_limit for outcome in outcomes),
        cost=cost,
    )
    return Score(routes, unassigned, outcomes, violations, cost, satisfaction, rank)
