"""Quick estimates of the energy that an insertion adds: once for the route, and then for a vector of positions.

They only rank places. Where they cannot see a rule they err low, so that measuring the best few finds the true best.
"""

import math

from solver_core.anneal import lanes
from solver_core.anneal.energy import deviation, item_term, plan_term, rule_energy
from solver_core.anneal.lanes import Lanes
from solver_core.anneal.legs import leg, legs_around
from solver_core.anneal.state import NOW, Chain, Route
from solver_core.anneal.terms import (
    ARRIVAL,
    BALANCE,
    DURATION,
    LOAD,
    OVERLOAD,
    OVERRANGE,
    OVERTIME,
    STOPS,
    VEHICLES,
)
from solver_core.anneal.trapezoid import judge
from solver_core.jit import inline, jit

# The weight of a rule for a stop that may break none. Far above any real energy, and within single precision.
PROHIBITIVE = 1e26


@inline
def route_estimate(chain: Chain, route: Route, stop: int) -> float:
    """What the stop adds wherever it goes in this route; infinite where it may not."""
    problem = chain.problem
    kind, node = problem.kinds[route.kind], problem.nodes[stop]
    if route.stops >= kind.max_stops or (problem.uses.selective and not problem.allowed[route.kind, node.needs]):
        return math.inf
    added = kind.per_second * node.service
    if kind.reloads == 0:
        overload = 0.0
        for unit in range(problem.units):
            size = problem.deliveries[stop, unit]
            overload += problem.grains[unit] * min(max(route.load[unit] + size - kind.max_load[unit], 0.0), size)
        added += _rule_weight(chain, OVERLOAD) * overload
    if route.stops == 0:
        added += kind.fixed + kind.per_second * route.driving + kind.per_metre * route.distance
    if problem.uses.aspiring:
        added += chain.move.foresight * _route_aspirations(chain, route, stop)
    if chain.move.careful and kind.reloads:
        added -= rule_energy(chain, route.figures)  # a reload may put it all right
    return float(added)


@jit
def _route_aspirations(chain: Chain, route: Route, stop: int) -> float:
    """The change in the aspirations that position does not affect, less all that those it affects could gain."""
    problem, figures, totals = chain.problem, route.figures, chain.totals[NOW]
    kind = problem.kinds[route.kind]
    added = -item_term(chain, DURATION, figures.excess[DURATION], figures.shortfall[DURATION])
    if problem.aspirations[BALANCE].stated:
        added -= plan_term(chain, BALANCE, deviation(totals))
    if route.stops == 0:
        added += plan_term(chain, VEHICLES, totals.used + 1) - plan_term(chain, VEHICLES, totals.used)
    if problem.aspirations[STOPS].stated:
        added += _change(chain, route, STOPS, route.stops + 1.0)
    if problem.aspirations[LOAD].stated:
        fullest = 0.0
        for unit in range(problem.units):
            if kind.capacity[unit] > 0:
                fullest = max(fullest, 100 * (route.load[unit] + problem.deliveries[stop, unit]) / kind.capacity[unit])
        if problem.uses.pickups or kind.reloads:
            added -= item_term(chain, LOAD, figures.excess[LOAD], figures.shortfall[LOAD])
        else:
            added += _change(chain, route, LOAD, fullest)
    return added


@inline
def _change(chain: Chain, route: Route, term: int, value: float) -> float:
    excess, shortfall, _ = judge(chain.problem.aspirations[term], value)
    return item_term(chain, term, excess - route.figures.excess[term], shortfall - route.figures.shortfall[term])


@inline
def least_lateness(chain: Chain, route: Route, stop: int, first: int) -> float:
    """The least that lateness adds in the vector of positions from `first`. It rules out most of a long route."""
    if not chain.problem.uses.timed:
        return 0.0
    cells, span = chain.cells, chain.problem.spans[stop]
    last = route.start + min(first + lanes.WIDTH - 1, route.size + 1)
    late = max(cells.ready[route.start + first] - span.closes, span.opens + span.service - cells.latest[last], 0.0)
    return float(late * _lateness_weight(chain))


@inline
def position_estimates(chain: Chain, route: Route, stop: int, cell: int) -> Lanes:
    """What the stop adds beyond `route_estimate`, after each cell from this one on. The last lane means nothing."""
    problem, cells = chain.problem, chain.cells
    kind, span = problem.kinds[route.kind], problem.spans[stop]
    inward, onward, metres = legs_around(chain, kind.profile, problem.nodes[stop].place, cell)
    direct = lanes.load(cells.leg_duration, cell)
    longer = inward + onward - direct
    farther = metres - lanes.load(cells.leg_distance, cell)
    added = farther * kind.per_metre
    if problem.uses.timed:
        ready, latest = lanes.load(cells.ready, cell), lanes.load(cells.latest, cell + 1)
        start = lanes.larger(ready + inward, span.opens)
        arrival = lanes.smaller(start, span.closes) + span.service + onward
        late = lanes.larger(start - span.closes, 0) + lanes.larger(arrival - latest, 0)
        added += (late - lanes.larger(ready + direct - latest, 0)) * _lateness_weight(chain)
        if problem.uses.durations:
            to_stop = lanes.load(cells.busy, cell) + inward
            to_next = to_stop + span.service + onward
            no_wait = lanes.larger(lanes.load(cells.unhurried, cell + 1), arrival) - to_next
            leave_by = lanes.smaller(lanes.load(cells.leave_by, cell), span.closes - to_stop)
            leave_by = lanes.larger(lanes.smaller(leave_by, latest - to_next), kind.shift_start)
            longer += lanes.larger(no_wait - leave_by, 0) - route.waiting
    added += longer * kind.per_second
    if problem.uses.durations:
        added += _duration_terms(chain, route, longer + span.service)
    if problem.uses.ranged:
        added += _overrun(route.distance, farther, kind.max_distance, route.stops) * _rule_weight(chain, OVERRANGE)
    return added


@jit
def trip_estimate(chain: Chain, route: Route, cell: int, stop: int) -> float:
    """What the stop adds by joining the trip that leaves or passes this cell: its load, and its release."""
    problem, cells = chain.problem, chain.cells
    kind = problem.kinds[route.kind]
    if kind.reloads == 0:
        return 0.0
    first, last = cell + 1, cell
    while cells.node[first - 1] < problem.stops:
        first -= 1
    while cells.node[last + 1] < problem.stops:
        last += 1
    overload = 0.0
    for unit in range(problem.units):
        load = problem.deliveries[stop, unit]
        for visit in range(first, last + 1):
            load += problem.deliveries[cells.node[visit], unit]
        overload += problem.grains[unit] * max(load - kind.max_load[unit], 0.0)
    late = 0.0
    if problem.uses.releases and first <= cell:
        late = max(problem.nodes[stop].release + cells.leg_duration[first - 1] - cells.latest[first], 0.0)
    return float(_rule_weight(chain, OVERLOAD) * overload + _lateness_weight(chain) * late)


@jit
def pair_estimate(chain: Chain, route: Route, cell: int, first: int, second: int) -> float:
    """What a stop and a reload add beyond `route_estimate`, visited in this order after a cell."""
    problem, cells = chain.problem, chain.cells
    kind = problem.kinds[route.kind]
    duration, distance = -cells.leg_duration[cell] - route.waiting, -float(cells.leg_distance[cell])
    now, late, place = float(cells.ready[cell]), 0.0, cells.place[cell] + 0
    for node in (first, second, cells.node[cell + 1] + 0):
        seconds, metres = leg(chain, kind.profile, place, problem.nodes[node].place)
        duration, distance, place = duration + seconds, distance + metres, problem.nodes[node].place
        span = problem.spans[node]
        closes = span.closes if node in (first, second) else cells.latest[cell + 1]
        start = max(max(now, problem.nodes[node].release if node == second else 0) + seconds, span.opens)
        late += max(start - closes, 0.0)
        now = min(start, closes) + span.service
    late = late * _lateness_weight(chain) if problem.uses.timed else 0.0
    return float(kind.per_second * duration + kind.per_metre * distance + late)


@inline
def _duration_terms(chain: Chain, route: Route, longer: Lanes) -> Lanes:
    problem, totals, steering = chain.problem, chain.totals[NOW], chain.steering
    duration = route.driving + route.service + route.waiting
    limit = problem.kinds[route.kind].max_duration
    added = _overrun(duration, longer, limit, route.stops) * _rule_weight(chain, OVERTIME)
    if not problem.uses.aspiring:
        return added
    before = route.figures.duration
    after = longer + (before if route.stops else duration)
    if problem.aspirations[DURATION].stated:
        aspiration = problem.aspirations[DURATION]
        added += _miss(chain, DURATION, after, aspiration.ideal_min, aspiration.ideal_max)
    if problem.aspirations[BALANCE].stated:
        # Measured from the old mean, so that single precision is enough.
        used = totals.used + (route.stops == 0)
        mean = totals.duration / max(totals.used, 1.0)
        own = before - mean if route.stops else 0.0
        shift = (after - mean - own) * (1 / used)
        squares = (after - mean) * (after - mean) + (totals.duration_squared - totals.duration * mean - own * own)
        spread = lanes.sqrt(lanes.larger(squares * (1 / used) - shift * shift, 0))
        added += _miss(chain, BALANCE, spread, steering.aim_min[BALANCE], steering.aim_max[BALANCE])
    return added


@inline
def _miss(chain: Chain, term: int, values: Lanes, low: float, high: float) -> Lanes:
    weight = float(chain.move.foresight * chain.steering.weights[term] / chain.problem.aspirations[term].unit)
    return lanes.larger(lanes.larger(low - values, values - high), 0) * weight


@inline
def _overrun(value: float, growth: Lanes, limit: float, stops: int) -> Lanes:
    """How much further past its limit a value goes. An unused vehicle is past none."""
    return lanes.larger(growth + (value - limit), 0) - (max(value - limit, 0) if stops else 0)


@inline
def _rule_weight(chain: Chain, term: int) -> float:
    return PROHIBITIVE if chain.move.picky else float(chain.steering.weights[term])


@inline
def _lateness_weight(chain: Chain) -> float:
    """Estimates cannot tell lateness that misses an aspiration from lateness that breaks a rule."""
    hard = _rule_weight(chain, OVERTIME)
    if chain.problem.max_lateness == 0:
        return hard
    soft = float(chain.steering.weights[ARRIVAL] / chain.problem.aspirations[ARRIVAL].unit)
    return min(soft * chain.move.foresight, hard) if chain.move.careful else max(soft, hard)
