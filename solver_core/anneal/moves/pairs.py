"""The places that one route offers two nodes at once: a stop with a reload beside it, or a shipment's two ends."""

import math

import numpy as np

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.moves.offers import STRIDE, free_lanes, offer_vector, open_positions
from solver_core.anneal.moves.trips import reload_between
from solver_core.anneal.route.estimate.bound import least_prices, seek
from solver_core.anneal.route.estimate.insertion import PRICES, double, follow_pickup, hold_for_release, single
from solver_core.anneal.route.estimate.penalties import second_price
from solver_core.anneal.route.estimate.times import near
from solver_core.anneal.route.legs import leg
from solver_core.anneal.route.loads import reloads_made
from solver_core.anneal.route.state import Route
from solver_core.native import lanes
from solver_core.native.jit import inline, jit, wide

# Of each vector of positions for a pickup, the cheapest so many have their deliveries priced.
PICKUPS_TRIED = 4


@jit
def offer_reloads(draft: Draft, route: Route, base: float) -> None:
    """Offer the stop with a reload before or after it, at either end of each trip."""
    problem, cells = draft.problem, draft.cells
    kind, node = problem.kinds[route.kind], problem.nodes[draft.pricing.insertion.stop]
    least = base + node.trip_cost + kind.per_second * (node.service - route.waiting)
    if problem.uses.rises:
        dearer = second_price(route, draft.pricing.weights) - kind.per_second
        least += dearer * max(node.trip_time + node.service - route.waiting, 0.0)
    if problem.uses.bounded and not kind.unloads and least >= draft.choice.added:
        return
    may_start_trip = reloads_made(problem, cells, route) < kind.max_reloads
    first, opener = open_positions(draft, route)[0], 0
    for position in range(route.size + 1 if may_start_trip or kind.unloads else 0):
        ends_trip = cells.node[route.start + position + 1] >= problem.stops
        # A reload before a trip under way would leave its goods behind.
        leads = position == 0 and not kind.past.has_left
        if position >= route.locked and may_start_trip and (ends_trip or leads) and not node.before_reload:
            _offer_reload(draft, route, base, position, opener, True)
        unloads = kind.unloads and position == route.size and (may_start_trip or not 0 < opener == position)
        if position >= first and (unloads or (may_start_trip and (leads or position == route.size))):
            _offer_reload(draft, route, base, position, opener, False)
        opener = position + 1 if ends_trip else opener


@jit
def _offer_reload(draft: Draft, route: Route, base: float, position: int, opener: int, reload_first: bool) -> None:
    problem, cells, insertion = draft.problem, draft.cells, draft.pricing.insertion
    kind, stop, cell = problem.kinds[route.kind], insertion.stop, route.start + position
    before, here, after = wide(cells.place[cell]), problem.nodes[stop].place, wide(cells.place[cell + 1])
    reload = reload_between(draft, route, before, here) if reload_first else reload_between(draft, route, here, after)
    first, second = (reload, stop) if reload_first else (stop, reload)
    if not problem.uses.gaps and base + _least_cost(draft, route, cell, first, second) >= draft.choice.added:
        return
    double(problem, route, insertion, first, second)
    release, dwell = near(problem.nodes[stop].release), problem.nodes[reload].service
    if reload_first:
        insertion.own_trip, insertion.reload_opens = cells.node[cell + 1] >= problem.stops, release - dwell
    else:
        insertion.own_trip = position == opener
        if problem.uses.releases:
            hold_for_release(problem, cells, route, insertion, opener)
    if position == 0 and problem.uses.releases:
        # The first trip's release passes to the reload.
        insertion.reload_opens = max(insertion.reload_opens, cells.opens[cell] - dwell)
        insertion.sooner = max(cells.ready[0, cell] - kind.shift_start, 0)
        if reload_first:
            insertion.held = True
            for taken in range(kind.breaks + 1):
                insertion.floors[taken] = near(kind.shift_start)
    offer_vector(draft, route, base, position, 1)


@inline
def _least_cost(draft: Draft, route: Route, cell: int, first: int, second: int) -> float:
    """Of two nodes in a row after a cell. It rules out most new trips before their times are looked at."""
    problem, cells = draft.problem, draft.cells
    kind, place = problem.kinds[route.kind], wide(cells.place[cell])
    seconds, metres = -wide(cells.free_duration[cell]) - route.waiting, -wide(cells.leg_distance[cell])
    for node in (first, second, wide(cells.node[cell + 1])):
        duration, distance = leg(problem.roads, kind.profile, place, problem.nodes[node].place)
        seconds, metres, place = seconds + duration, metres + distance, problem.nodes[node].place
    seconds += problem.nodes[first].service + problem.nodes[second].service
    return second_price(route, draft.pricing.weights) * max(seconds, 0) + kind.per_metre * metres


@jit
def offer_shipment(draft: Draft, route: Route, base: float, first: int, last: int) -> None:
    """Offer both ends in a row, and then the most promising places for the pickup, each with every later delivery."""
    problem, pricing, choice = draft.problem, draft.pricing, draft.choice
    pickup = pricing.insertion.stop
    least, soonest, last = _survey_delivery(draft, route, choice.added - base, first, last)
    sought, delivery = seek(problem, pricing, pickup), problem.nodes[pickup].partner
    service = second_price(route, pricing.weights) * max(problem.nodes[delivery].service - route.waiting, 0)
    for position in range(first, last + 1, STRIDE):
        added = least_prices(problem, draft.cells, route, pricing, sought, position, -math.inf)
        open_lanes = free_lanes(draft, route, position, last) & lanes.below(added, choice.added - base)
        in_a_row = (
            open_lanes & ~lanes.first(max(soonest - position, 0)) & lanes.below(added, choice.added - base - service)
        )
        if in_a_row:
            double(problem, route, pricing.insertion, pickup, delivery)
            offer_vector(draft, route, base, position, in_a_row)
        open_lanes &= lanes.first(last - position) & lanes.below(added, choice.added - base - least)
        if open_lanes:
            _offer_apart(draft, route, base, position, open_lanes, (least, soonest, last))


# The least that a shipment's delivery adds to a route by itself, and the first and last positions worth trying.
Prospect = tuple[float, int, int]


@inline
def _survey_delivery(draft: Draft, route: Route, bound: float, first: int, last: int) -> Prospect:
    problem, pricing = draft.problem, draft.pricing
    sought = seek(problem, pricing, problem.nodes[pricing.insertion.stop].partner)
    least, soonest, latest = math.inf, last + 1, -1
    for position in range(first, last + 1, STRIDE):
        added = least_prices(problem, draft.cells, route, pricing, sought, position, -math.inf)
        open_lanes = lanes.first(last + 1 - position) & lanes.below(added, bound)
        if open_lanes:
            least = min(least, lanes.lowest(added, open_lanes)[0])
            soonest, latest = min(soonest, position + lanes.ends(open_lanes)[0]), position + lanes.ends(open_lanes)[1]
    return least, soonest, latest


@jit
def _offer_apart(draft: Draft, route: Route, base: float, first: int, open_lanes: int, delivery: Prospect) -> None:
    pricing, choice, (least, soonest, latest) = draft.pricing, draft.choice, delivery
    pickup = pricing.insertion.stop
    single(pricing.insertion, pickup)
    pricing.insertion.noting = True
    offer_vector(draft, route, base, first, open_lanes)
    added = lanes.load_row(pricing.notes, PRICES, 0)
    for _ in range(PICKUPS_TRIED):
        open_lanes &= lanes.below(added, choice.added - base - least)
        if not open_lanes:
            return
        lane, before = lanes.lowest(added, open_lanes)[1], choice.added
        open_lanes ^= 1 << lane
        follow_pickup(draft.problem, draft.cells, route, pricing, first + lane, lane)
        last = _last_with_room(draft, route, first + lane, latest)
        for position in range(max(first + lane + 1, soonest), last + 1, STRIDE):
            offer_vector(draft, route, base, position, free_lanes(draft, route, position, last))
        if choice.added < before:
            choice.first, choice.position, choice.second = pickup, first + lane, choice.first


@inline
def _last_with_room(draft: Draft, route: Route, position: int, last: int) -> int:
    """How far a shipment that is picked up after this position can ride."""
    problem = draft.problem
    for unit in range(problem.units):
        load = np.float32(problem.shipped[draft.pricing.insertion.stop, unit])
        for later in range(position, last + 1):
            if load > max(draft.cells.room[unit, route.start + later], 0):
                last = later - 1
                break
    return last
