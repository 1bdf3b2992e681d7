"""The energy that an insertion adds at each of a vector of positions, in constant time.

Prices only rank places. They are exact for loads and for whether the times fit, and bound waiting from below.
"""

from solver_core.anneal.route.estimate.fit import Detour, fit
from solver_core.anneal.route.estimate.insertion import GAPS, LATENESS, METRES, SECONDS, Pricing
from solver_core.anneal.route.estimate.pacing import paced
from solver_core.anneal.route.estimate.penalties import (
    deviation_prices,
    duration_prices,
    load_prices,
    overrun,
    rule_price,
    second_price,
)
from solver_core.anneal.route.legs import elsewhere, legs_around
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.visits import is_reload
from solver_core.anneal.tables.layout import NO_ROAD, Tables
from solver_core.anneal.tables.terms import FORBIDDEN, OVERRANGE, OVERTIME
from solver_core.native import lanes
from solver_core.native.jit import inline, jit
from solver_core.native.lanes import Lanes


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
    added, per_second = farther * kind.per_metre, second_price(route, pricing.weights)
    if problem.uses.gaps or kind.unloads:
        added += (gaps + _ends_loaded(problem, cells, route, pricing, first)) * rule_price(pricing, FORBIDDEN)
    if problem.uses.trips:
        added += load_prices(problem, cells, route, pricing, cell)
    if problem.uses.ranged:
        added += _range_prices(problem, route, pricing, longer - detour.dwell - detour.second_dwell, farther)
    if problem.uses.timed:
        least = added + lanes.smaller(longer, lanes.larger(longer - route.waiting, 0)) * per_second
        if not lanes.below(least, bound) & lanes.first(route.size + 1 - first) and not problem.uses.no_waiting:
            return least
        lateness, longer = _clock_prices(problem, cells, route, pricing, cell, detour, longer)
        added += lateness
    added += longer * per_second
    if problem.uses.durations:
        added += duration_prices(problem, route, pricing, longer)
    return added


@inline
def _range_prices(problem: Tables, route: Route, pricing: Pricing, driving: Lanes, farther: Lanes) -> Lanes:
    """Of the limits on distance and on driving."""
    kind, insertion = problem.kinds[route.kind], pricing.insertion
    if insertion.seconds:
        driving -= problem.nodes[insertion.stop].service  # that of a shipment's pickup
    added = overrun(route.distance, farther, kind.max_distance, route.stops) * rule_price(pricing, OVERRANGE)
    past = overrun(route.driving - route.paused, driving, kind.max_driving, route.stops)
    return added + past * rule_price(pricing, OVERTIME)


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
    if problem.uses.clocked:
        inward, onward = paced(cells, cell, first.opens, inward, onward)
    dwell, second_dwell = lanes.spread(first.service), float(last.service if insertion.second >= 0 else 0)
    if problem.uses.setups:
        places, is_stop = lanes.load(cells.place, cell), lanes.load(cells.node, cell) - problem.stops
        dwell += lanes.where_negative(is_stop, elsewhere(places, first.place), 1) * first.setup
        if insertion.second >= 0 and (is_reload(problem, insertion.first) or first.place != last.place):
            second_dwell += last.setup
        # The change in the next stop's set-up counts as part of the way there.
        moves_on = elsewhere(places, -1 if is_reload(problem, insertion.second) else last.place)
        onward += lanes.following(moves_on * lanes.load(cells.setup, cell) - lanes.load(cells.setup_paid, cell))
    return Detour(inward, dwell, second_dwell, onward), metres_in + metres_on, gaps


@jit
def _ends_loaded(problem: Tables, cells: Cells, route: Route, pricing: Pricing, first: int) -> Lanes:
    """1 where the stop's pickup would stay on board to the end of a route that must unload."""
    insertion, collects = pricing.insertion, False
    for unit in range(problem.units):
        collects |= problem.pickups[insertion.stop, unit] > 0
        collects |= route.size == 0 and problem.kinds[route.kind].past.collected[unit] > 0
    if not (collects and problem.kinds[route.kind].unloads) or is_reload(problem, insertion.second):
        return lanes.spread(0)
    opener = route.size
    while cells.node[route.start + opener] < problem.stops:
        opener -= 1
    return lanes.where_negative(lanes.keep(lanes.spread(-1), lanes.first(max(opener - first, 0))), 0, 1)


@inline
def _clock_prices(
    problem: Tables, cells: Cells, route: Route, pricing: Pricing, cell: int, detour: Detour, busier: Lanes
) -> tuple[Lanes, Lanes]:
    """The price of the lateness that is added, and the seconds that are added to the duration."""
    kind, insertion = problem.kinds[route.kind], pricing.insertion
    late, finish, leave_by = fit(problem, cells, route, pricing, cell, detour)
    late = lanes.larger(late - (route.lateness if route.stops else 0), 0) + insertion.lateness
    if insertion.noting:
        lanes.store(pricing.notes, LATENESS, late)
    added = deviation_prices(problem, route, pricing, late, problem.max_lateness - problem.ideal_lateness)
    if not problem.uses.durations:
        return added, busier
    busy = busier + (route.driving + route.service + route.resting)
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        pause = problem.breaks[index]
        on_route = lanes.larger(pause.closes - finish, leave_by - (pause.opens + pause.duration))
        busy += lanes.where_negative(on_route, pause.duration, 0)
    if not problem.uses.no_waiting:
        return added, lanes.larger(busy, finish - leave_by) - route.duration
    # A vehicle that never waits is early by as much as it would have waited.
    early = lanes.larger(finish - busy - route.leave_by, 0) - (route.waiting if route.stops else 0)
    early = lanes.larger(early, 0) if insertion.keeps_rules else early
    added += deviation_prices(problem, route, pricing, early, problem.max_earliness - problem.ideal_earliness)
    return added, busy - route.duration
