"""What a route's length is worth to the aspirations that a longer day can help.

They choose between routes, and never between the places in one, or they would pay for detours.
"""

import math

from solver_core.anneal.route.energy import deviation, plan_term, plan_value
from solver_core.anneal.route.estimate.insertion import Pricing
from solver_core.anneal.route.estimate.penalties import day_of
from solver_core.anneal.route.state import Route
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import BALANCE, DURATION, LOAD, SPREAD
from solver_core.native.jit import inline, jit


@inline
def least_length_price(problem: Tables, route: Route, pricing: Pricing) -> float:
    """The least that the route adds by growing, which is negative if it is too short."""
    day, totals = route.figures.duration, pricing.totals
    if route.figures.used:
        now = _energy(problem, route, pricing, day, day)
    else:
        now = plan_term(problem, pricing.weights, BALANCE, plan_value(problem, totals, BALANCE))
    return _energy(problem, route, pricing, day_of(problem, route), math.inf) - now


@inline
def further_length_price(problem: Tables, route: Route, pricing: Pricing, longer: float) -> float:
    """What it adds beyond that least, by growing this much."""
    day = day_of(problem, route)
    least = _energy(problem, route, pricing, day, math.inf)
    return _energy(problem, route, pricing, day + longer, day + longer) - least


@inline
def gains_by_padding(problem: Tables, route: Route, pricing: Pricing) -> bool:
    """Whether some aspiration would be worse off if the route were a stop's time shorter, or less full."""
    least_apart = max(problem.aspirations[SPREAD].ideal_min, problem.aspirations[BALANCE].ideal_min)
    if least_apart > 0 or (problem.uses.trips and problem.aspirations[LOAD].ideal_min > 0):
        return True
    day = route.figures.duration
    shorter = day - problem.aspirations[DURATION].unit
    return _energy(problem, route, pricing, shorter, shorter) > _energy(problem, route, pricing, day, day)


@jit
def _energy(problem: Tables, route: Route, pricing: Pricing, shortest: float, longest: float) -> float:
    """The least of their terms, if the route lasts between these."""
    totals, weights, figures = pricing.totals, pricing.weights, route.figures
    unit = problem.aspirations[DURATION].unit
    energy = weights.of[DURATION] * max(problem.aspirations[DURATION].ideal_min - longest, 0.0) / unit
    if problem.aspirations[BALANCE].stated:
        others, total = totals.used - figures.used, totals.duration - figures.duration
        day = min(max(total / max(others, 1.0), shortest), longest)
        squares = totals.duration_squared - figures.duration_squared + day**2
        energy += plan_term(problem, weights, BALANCE, deviation(others + 1, total + day, squares))
    if problem.aspirations[SPREAD].stated:
        apart = max(shortest - totals.middle, totals.middle - longest)
        energy += weights.of[SPREAD] * max(apart - weights.band / 2, 0.0) / unit
    return float(energy)
