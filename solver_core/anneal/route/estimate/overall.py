"""The energy that a stop adds to a route wherever in it it goes."""

import math

from solver_core.anneal.route.energy import item_term, plan_term
from solver_core.anneal.route.estimate.insertion import Pricing
from solver_core.anneal.route.estimate.length import least_length_price
from solver_core.anneal.route.estimate.penalties import rule_price
from solver_core.anneal.route.pay import premium
from solver_core.anneal.route.state import Route
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.tables.layout import UNASSIGNED, Tables
from solver_core.anneal.tables.terms import LOAD, MOVED, OVERLOAD, PREFERENCES, STOPS, VEHICLES
from solver_core.native.jit import inline, jit


@inline
def route_price(problem: Tables, route: Route, pricing: Pricing) -> float:
    """What the stop adds wherever it goes in this route; infinite where it may not."""
    stop = pricing.insertion.stop
    kind, node = problem.kinds[route.kind], problem.nodes[stop]
    stops = route.stops + node.stops
    if stops > kind.max_stops or (problem.uses.selective and not problem.allowed[route.kind, node.needs]):
        return math.inf
    added = 0.0
    if not problem.uses.trips:
        for unit in range(problem.units):
            size = problem.deliveries[stop, unit]
            added += problem.grains[unit] * min(max(route.load[unit] + size - kind.max_load[unit], 0), size)
        added *= rule_price(pricing, OVERLOAD)
    if route.stops == 0:
        added += kind.fixed + kind.per_second * route.duration + kind.per_metre * route.distance - route.figures.cost
        if problem.uses.rises:
            day = kind.past.duration + route.duration
            added += premium(kind, day) + pricing.weights.haste * (day - route.figures.duration)
    if problem.uses.aspiring:
        added += pricing.insertion.aspiration_share * _route_aspirations(problem, route, pricing, stops)
    return added


@jit
def _route_aspirations(problem: Tables, route: Route, pricing: Pricing, stops: int) -> float:
    """The change in the aspirations that do not choose the position; in those on its length, the least change."""
    figures, totals, weights, kind = route.figures, pricing.totals, pricing.weights, problem.kinds[route.kind]
    added = least_length_price(problem, route, pricing) if problem.uses.rewards_padding else 0.0
    if problem.aspirations[MOVED].stated:
        added += weights.of[MOVED] * _moves(problem, route, pricing.insertion.stop)
    if problem.uses.preferences:
        added += weights.of[PREFERENCES] * _strangers(problem, route, pricing.insertion.stop)
    if not figures.used:
        added += plan_term(problem, weights, VEHICLES, totals.used + 1)
        added -= plan_term(problem, weights, VEHICLES, totals.used)
    if problem.aspirations[STOPS].stated:
        added += _change(problem, route, pricing, STOPS, stops + kind.past.stops)
    if problem.aspirations[LOAD].stated:
        added += _change(problem, route, pricing, LOAD, _fullest(problem, route, pricing.insertion.stop))
    return added


@inline
def _fullest(problem: Tables, route: Route, stop: int) -> float:
    """The route's load with the stop. Where position matters, only its rise to the lower level, at the most."""
    capacity, fullest, enough = problem.kinds[route.kind].capacity, route.fullest, problem.aspirations[LOAD].ideal_min
    for unit in range(problem.units):
        if capacity[unit] > 0 and problem.uses.trips:
            size = max(problem.deliveries[stop, unit], problem.pickups[stop, unit], problem.shipped[stop, unit])
            fullest = max(fullest, min(route.fullest + 100.0 * size / capacity[unit], enough))
        elif capacity[unit] > 0:
            fullest = max(fullest, 100.0 * (route.load[unit] + problem.deliveries[stop, unit]) / capacity[unit])
    return fullest


@inline
def _moves(problem: Tables, route: Route, stop: int) -> int:
    """Whether the route is another than the stop's former one; once for each stop that moves with it."""
    node = problem.nodes[stop]
    return (node.former not in (UNASSIGNED, route.number)) * node.stops


@inline
def _strangers(problem: Tables, route: Route, stop: int) -> int:
    """Of the stop and those that move with it, how many would rather have another vehicle."""
    count, member = 0, problem.nodes[stop].lead
    while member >= 0:
        node = problem.nodes[member]
        count, member = count + (node.wish > 0 and not problem.preferred[route.kind, node.wish]), node.next
    return count


@inline
def _change(problem: Tables, route: Route, pricing: Pricing, term: int, value: float) -> float:
    excess, shortfall, _ = judge(problem.aspirations[term], value)
    figures = route.figures
    return item_term(pricing.weights, term, excess - figures.excess[term], shortfall - figures.shortfall[term])
