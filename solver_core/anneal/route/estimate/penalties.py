"""What it adds to the energy for a vector of insertions to be late, to overload, or to make a route long."""

from solver_core.anneal.route.energy import Weights, item_term
from solver_core.anneal.route.estimate.insertion import LONGER, Pricing
from solver_core.anneal.route.pay import premiums_ahead
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import ARRIVAL, DURATION, LOAD, OVERLOAD, OVERTIME
from solver_core.native import lanes
from solver_core.native.jit import inline
from solver_core.native.lanes import Lanes

# The weight of a rule for a stop that may break none. Far above any real energy, and within single precision.
PROHIBITIVE = 1e26


@inline
def rule_price(pricing: Pricing, term: int) -> float:
    """The weight of a hard rule, for this insertion."""
    return PROHIBITIVE if pricing.insertion.keeps_rules else float(pricing.weights.of[term])


@inline
def second_price(route: Route, weights: Weights) -> float:
    """The least that each second adds by which the route grows."""
    return route.rate + weights.haste


@inline
def soft_price(problem: Tables, pricing: Pricing, grace: int) -> float:
    """Of a second's deviation from a window, while it only misses an aspiration."""
    return item_term(pricing.weights, ARRIVAL, 1 / problem.aspirations[ARRIVAL].unit, 1 / grace) if grace else 0.0


@inline
def deviation_prices(problem: Tables, route: Route, pricing: Pricing, more: Lanes, grace: int) -> Lanes:
    """Some deviation only misses an aspiration. Whether the route has used up that grace here is a guess."""
    if grace == 0:
        return more * rule_price(pricing, OVERTIME)
    left = max(grace - pricing.insertion.aspiration_share * route.lateness, 0.0)
    return more * soft_price(problem, pricing, grace) + lanes.larger(more - left, 0) * rule_price(pricing, OVERTIME)


@inline
def load_prices(problem: Tables, cells: Cells, route: Route, pricing: Pricing, cell: int) -> Lanes:
    """A delivery takes room in its trip before the position, and a pickup after it."""
    kind, insertion = problem.kinds[route.kind], pricing.insertion
    stop, partner = insertion.stop, problem.nodes[insertion.stop].partner
    overload, fullest = lanes.spread(0), lanes.spread(route.fullest)
    for unit in range(problem.units):
        delivery = problem.deliveries[stop, unit] + (problem.deliveries[partner, unit] if partner >= 0 else 0)
        pickup = problem.pickups[stop, unit] + (problem.pickups[partner, unit] if partner >= 0 else 0)
        before = after = lanes.spread(kind.max_load[unit])
        if not insertion.own_trip:
            before, after = lanes.load_row(cells.room_before, unit, cell), lanes.load_row(cells.room_after, unit, cell)
        over = lanes.larger(delivery - before, pickup - after)
        if partner >= 0:
            over = lanes.larger(over, problem.shipped[stop, unit] - lanes.load_row(cells.room, unit, cell))
        overload += (lanes.larger(over, 0) + lanes.smaller(lanes.smaller(before, after), 0)) * problem.grains[unit]
        if problem.aspirations[LOAD].stated and kind.capacity[unit] > 0:
            fullest = lanes.larger(fullest, (over + kind.max_load[unit]) * (100 / kind.capacity[unit]))
    added = overload * rule_price(pricing, OVERLOAD)
    if problem.aspirations[LOAD].stated:
        added += _above_ideal(problem, route, pricing, LOAD, route.fullest, fullest - route.fullest)
    return added


@inline
def duration_prices(problem: Tables, route: Route, pricing: Pricing, longer: Lanes) -> Lanes:
    """Of the limit on a route's duration, the rises in its pay, and the upper side of its aspiration."""
    kind = problem.kinds[route.kind]
    added = overrun(route.duration, longer, kind.max_duration, route.stops) * rule_price(pricing, OVERTIME)
    if problem.uses.rises:
        added += premiums_ahead(kind, kind.past.duration + route.duration, longer)
    if problem.uses.aspiring:
        lanes.store(pricing.notes, LONGER, longer)
        if problem.aspirations[DURATION].stated:
            added += _above_ideal(problem, route, pricing, DURATION, day_of(problem, route), longer)
    return added


@inline
def day_of(problem: Tables, route: Route) -> float:
    """The duration that an insertion adds to, with the vehicle's past."""
    return route.figures.duration if route.stops else float(route.duration + problem.kinds[route.kind].past.duration)


@inline
def overrun(value: float, growth: Lanes, limit: float, stops: int) -> Lanes:
    """How much further past its limit a value goes. An unused vehicle is past none."""
    return lanes.larger(growth + (value - limit), 0) - (max(value - limit, 0) if stops else 0)


@inline
def _above_ideal(problem: Tables, route: Route, pricing: Pricing, term: int, value: float, growth: Lanes) -> Lanes:
    aspiration = problem.aspirations[term]
    weight = float(pricing.insertion.aspiration_share * pricing.weights.of[term] / aspiration.unit)
    return overrun(value, growth, aspiration.ideal_max, route.stops) * weight
