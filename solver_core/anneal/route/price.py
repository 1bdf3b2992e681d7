"""The energy that an insertion adds, in constant time: once for the route, and then for a vector of positions.

Prices only rank places. They are exact for loads and for whether the times fit, and bound waiting from below.
"""

import math

from solver_core.anneal.route.energy import deviation, item_term, plan_term
from solver_core.anneal.route.fit import Detour, fit
from solver_core.anneal.route.insertion import GAPS, LATENESS, METRES, SECONDS, Pricing
from solver_core.anneal.route.legs import legs_around
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.tables.layout import NO_ROAD, Tables
from solver_core.anneal.tables.terms import (
    ARRIVAL,
    BALANCE,
    DURATION,
    FORBIDDEN,
    LOAD,
    OVERLOAD,
    OVERRANGE,
    OVERTIME,
    STOPS,
    VEHICLES,
)
from solver_core.native import lanes
from solver_core.native.jit import inline, jit
from solver_core.native.lanes import Lanes

# The weight of a rule for a stop that may break none. Far above any real energy, and within single precision.
PROHIBITIVE = 1e26


@inline
def route_price(problem: Tables, route: Route, pricing: Pricing) -> float:
    """What the stop adds wherever it goes in this route; infinite where it may not."""
    stop = pricing.insertion.stop
    kind, node = problem.kinds[route.kind], problem.nodes[stop]
    stops = route.stops + 1 + (node.partner >= 0)
    if stops > kind.max_stops or (problem.uses.selective and not problem.allowed[route.kind, node.needs]):
        return math.inf
    added = 0.0
    if not problem.uses.trips:
        for unit in range(problem.units):
            size = problem.deliveries[stop, unit]
            added += problem.grains[unit] * min(max(route.load[unit] + size - kind.max_load[unit], 0), size)
        added *= rule_price(pricing, OVERLOAD)
    if route.stops == 0:
        added += kind.fixed + kind.per_second * route.duration + kind.per_metre * route.distance
    if problem.uses.aspiring:
        added += pricing.insertion.foresight * _route_aspirations(problem, route, pricing, stops)
    return added


@jit
def _route_aspirations(problem: Tables, route: Route, pricing: Pricing, stops: int) -> float:
    """The change in the aspirations that position does not affect, less all that those it affects could gain."""
    figures, totals, weights, kind = route.figures, pricing.totals, pricing.weights, problem.kinds[route.kind]
    added = -item_term(weights, DURATION, figures.excess[DURATION], 0.0)
    if problem.aspirations[BALANCE].stated:
        added -= plan_term(problem, weights, BALANCE, deviation(totals))
    if route.stops == 0:
        added += plan_term(problem, weights, VEHICLES, totals.used + 1)
        added -= plan_term(problem, weights, VEHICLES, totals.used)
    if problem.aspirations[STOPS].stated:
        added += _change(problem, route, pricing, STOPS, stops)
    if problem.aspirations[LOAD].stated and problem.uses.trips:
        added -= item_term(weights, LOAD, figures.excess[LOAD], 0.0)
    elif problem.aspirations[LOAD].stated:
        fullest = 0.0
        for unit in range(problem.units):
            if kind.capacity[unit] > 0:
                load = route.load[unit] + problem.deliveries[pricing.insertion.stop, unit]
                fullest = max(fullest, 100.0 * load / kind.capacity[unit])
        added += _change(problem, route, pricing, LOAD, fullest)
    return added


@inline
def _change(problem: Tables, route: Route, pricing: Pricing, term: int, value: float) -> float:
    excess, shortfall, _ = judge(problem.aspirations[term], value)
    figures = route.figures
    return item_term(pricing.weights, term, excess - figures.excess[term], shortfall - figures.shortfall[term])


@inline
def least_lateness(problem: Tables, cells: Cells, route: Route, pricing: Pricing, first: int) -> float:
    """The least that lateness adds in the vector of positions from `first`. It rules out most of a long route."""
    if not problem.uses.timed or route.lateness:
        return 0.0
    node, last = problem.nodes[pricing.insertion.first], route.start + min(first + lanes.WIDTH - 1, route.size + 1)
    too_late = cells.ready[0, route.start + first] - pricing.insertion.sooner - node.closes
    too_early = node.opens + node.service - cells.latest[problem.kinds[route.kind].breaks, last]
    late, grace = max(too_late, too_early, 0), problem.max_lateness - problem.ideal_lateness
    return late * _soft_price(problem, pricing, grace) + max(late - grace, 0) * rule_price(pricing, OVERTIME)


@inline
def position_prices(problem: Tables, cells: Cells, route: Route, pricing: Pricing, first: int, bound: float) -> Lanes:
    """What the insertion adds beyond `route_price` after each position from `first`, wherever that is below `bound`.

    The last lane means nothing.
    """
    kind, insertion, cell = problem.kinds[route.kind], pricing.insertion, route.start + first
    detour, metres, gaps = _detour(problem, cells, route, pricing, cell)
    longer = detour.inward + detour.dwell + detour.onward - lanes.load(cells.leg_duration, cell)
    longer += insertion.between + detour.second_dwell + insertion.seconds
    farther = metres + insertion.metres - lanes.load(cells.leg_distance, cell)
    if insertion.noting:
        lanes.store(pricing.notes, SECONDS, longer)
        lanes.store(pricing.notes, METRES, farther)
        lanes.store(pricing.notes, GAPS, gaps)
    added = farther * kind.per_metre
    if problem.uses.gaps or kind.unloads:
        added += (gaps + _ends_loaded(problem, cells, route, pricing, first)) * rule_price(pricing, FORBIDDEN)
    if problem.uses.trips:
        added += _load_terms(problem, cells, route, pricing, cell)
    if problem.uses.timed:
        least = added + lanes.smaller(longer, lanes.larger(longer - route.waiting, 0)) * kind.per_second
        if not lanes.below(least, bound) & lanes.first(route.size + 1 - first) and not problem.uses.no_waiting:
            return least
        lateness, longer = _clock_terms(problem, cells, route, pricing, cell, detour, longer)
        added += lateness
    added += longer * kind.per_second
    if problem.uses.durations:
        added += _duration_terms(problem, route, pricing, longer)
    if problem.uses.ranged:
        added += _overrun(route.distance, farther, kind.max_distance, route.stops) * rule_price(pricing, OVERRANGE)
    return added


@inline
def _detour(problem: Tables, cells: Cells, route: Route, pricing: Pricing, cell: int) -> tuple[Detour, Lanes, Lanes]:
    """The insertion's seconds, the metres to and from it, and the missing roads that it adds."""
    insertion = pricing.insertion
    first, last = (
        problem.nodes[insertion.first],
        problem.nodes[insertion.second if insertion.second >= 0 else insertion.first],
    )
    inward, metres_in, onward, metres_on = legs_around(
        problem.roads, cells, problem.kinds[route.kind].profile, first.place, last.place, cell
    )
    gaps = lanes.spread(insertion.gaps)
    if problem.uses.gaps:
        road_in, road_on = lanes.where_negative(inward - NO_ROAD, 1, 0), lanes.where_negative(onward - NO_ROAD, 1, 0)
        inward, metres_in, onward, metres_on = (
            inward * road_in,
            metres_in * road_in,
            onward * road_on,
            metres_on * road_on,
        )
        gaps += (2 + (route.forbidden if route.stops == 0 else 0)) - road_in - road_on - lanes.load(cells.gap, cell)
    dwell, second_dwell = lanes.spread(first.service), float(last.service if insertion.second >= 0 else 0)
    if problem.uses.setups:
        places, is_stop = lanes.load(cells.place, cell), lanes.load(cells.node, cell) - problem.stops
        dwell += lanes.where_negative(is_stop, _elsewhere(places, first.place), 1) * first.setup
        if insertion.second >= 0 and (insertion.first >= problem.stops or first.place != last.place):
            second_dwell += last.setup
        # The change in the next stop's set-up counts as part of the way there.
        moves_on = _elsewhere(places, -1 if insertion.second >= problem.stops else last.place)
        onward += lanes.following(moves_on * lanes.load(cells.setup, cell) - lanes.load(cells.setup_paid, cell))
    return Detour(inward, dwell, second_dwell, onward), metres_in + metres_on, gaps


@inline
def _elsewhere(places: Lanes, place: int) -> Lanes:
    return lanes.smaller((places - place) * (places - place), 1)


@jit
def _ends_loaded(problem: Tables, cells: Cells, route: Route, pricing: Pricing, first: int) -> Lanes:
    """1 where the stop's pickup would stay on board to the end of a route that must unload."""
    insertion, collects = pricing.insertion, False
    for unit in range(problem.units):
        collects |= problem.pickups[insertion.stop, unit] > 0
    if not (collects and problem.kinds[route.kind].unloads) or insertion.second >= problem.stops:
        return lanes.spread(0)
    opener = route.size
    while cells.node[route.start + opener] < problem.stops:
        opener -= 1
    return lanes.where_negative(lanes.keep(lanes.spread(-1), lanes.first(max(opener - first, 0))), 0, 1)


@inline
def _load_terms(problem: Tables, cells: Cells, route: Route, pricing: Pricing, cell: int) -> Lanes:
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
    return added + _miss(problem, pricing, LOAD, fullest) if problem.aspirations[LOAD].stated else added


@inline
def _clock_terms(
    problem: Tables, cells: Cells, route: Route, pricing: Pricing, cell: int, detour: Detour, busier: Lanes
) -> tuple[Lanes, Lanes]:
    """The price of the lateness that is added, and the seconds that are added to the duration."""
    kind, insertion = problem.kinds[route.kind], pricing.insertion
    late, finish, leave_by = fit(problem, cells, route, pricing, cell, detour)
    late = lanes.larger(late - (route.lateness if route.stops else 0), 0) + insertion.lateness
    if insertion.noting:
        lanes.store(pricing.notes, LATENESS, late)
    added = _deviation_terms(problem, route, pricing, late, problem.max_lateness - problem.ideal_lateness)
    if not problem.uses.durations:
        return added, busier
    busy = busier + (route.driving + route.service)
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        rest = problem.breaks[index]
        on_route = lanes.larger(rest.closes - finish, leave_by - (rest.opens + rest.duration))
        busy += lanes.where_negative(on_route, rest.duration, 0)
    if not problem.uses.no_waiting:
        return added, lanes.larger(busy, finish - leave_by) - route.duration
    # A vehicle that never waits is early by as much as it would have waited.
    early = lanes.larger(finish - busy - route.leave_by, 0) - (route.waiting if route.stops else 0)
    early = lanes.larger(early, 0) if insertion.picky else early
    added += _deviation_terms(problem, route, pricing, early, problem.max_earliness - problem.ideal_earliness)
    return added, busy - route.duration


@inline
def _deviation_terms(problem: Tables, route: Route, pricing: Pricing, more: Lanes, grace: int) -> Lanes:
    """Some deviation only misses an aspiration. Whether the route has used up that grace here is a guess."""
    if grace == 0:
        return more * rule_price(pricing, OVERTIME)
    left = max(grace - pricing.insertion.foresight * route.lateness, 0.0)
    return more * _soft_price(problem, pricing, grace) + lanes.larger(more - left, 0) * rule_price(pricing, OVERTIME)


@inline
def _soft_price(problem: Tables, pricing: Pricing, grace: int) -> float:
    return item_term(pricing.weights, ARRIVAL, 1 / problem.aspirations[ARRIVAL].unit, 1 / grace) if grace else 0.0


@inline
def _duration_terms(problem: Tables, route: Route, pricing: Pricing, longer: Lanes) -> Lanes:
    totals, limit = pricing.totals, problem.kinds[route.kind].max_duration
    added = _overrun(route.duration, longer, limit, route.stops) * rule_price(pricing, OVERTIME)
    if not problem.uses.aspiring:
        return added
    before = route.figures.duration
    after = longer + (before if route.stops else route.duration)
    if problem.aspirations[DURATION].stated:
        added += _miss(problem, pricing, DURATION, after)
    if problem.aspirations[BALANCE].stated:
        # Measured from the old mean, so that single precision is enough.
        used = totals.used + (route.stops == 0)
        mean = totals.duration / max(totals.used, 1.0)
        own = before - mean if route.stops else 0.0
        shift = (after - mean - own) * (1 / used)
        squares = (after - mean) * (after - mean) + (totals.duration_squared - totals.duration * mean - own * own)
        added += _miss(problem, pricing, BALANCE, lanes.sqrt(lanes.larger(squares * (1 / used) - shift * shift, 0)))
    return added


@inline
def _miss(problem: Tables, pricing: Pricing, term: int, values: Lanes) -> Lanes:
    weights = pricing.weights
    weight = float(pricing.insertion.foresight * weights.of[term] / problem.aspirations[term].unit)
    return lanes.larger(lanes.larger(weights.aim_min[term] - values, values - weights.aim_max[term]), 0) * weight


@inline
def _overrun(value: float, growth: Lanes, limit: float, stops: int) -> Lanes:
    """How much further past its limit a value goes. An unused vehicle is past none."""
    return lanes.larger(growth + (value - limit), 0) - (max(value - limit, 0) if stops else 0)


@inline
def rule_price(pricing: Pricing, term: int) -> float:
    """The weight of a hard rule, for this insertion."""
    return PROHIBITIVE if pricing.insertion.picky else float(pricing.weights.of[term])
