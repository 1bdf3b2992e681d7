"""The places that one route offers a stop: by itself, with a reload beside it, or as a shipment's two ends."""

import math

import numpy as np

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.moves.trips import reload_between
from solver_core.anneal.route.insertion import PRICES, double, follow_pickup, hold_for_release, single
from solver_core.anneal.route.legs import leg
from solver_core.anneal.route.loads import reloads_made
from solver_core.anneal.route.price import least_lateness, position_prices
from solver_core.anneal.route.state import Route
from solver_core.anneal.route.times import near
from solver_core.native import lanes
from solver_core.native.dice import chance
from solver_core.native.jit import inline, jit, wide
from solver_core.native.lanes import Lanes

# Of each vector of positions for a pickup, the cheapest so many have their deliveries priced.
PICKUPS_TRIED = 4


@inline
def offer(draft: Draft, number: int, base: float, first: int, last: int) -> None:
    """Improve the choice with the best of these positions for the insertion, now and then overlooking one."""
    problem, cells, pricing, choice = draft.problem, draft.cells, draft.pricing, draft.choice
    route = draft.routes[number]
    for position in range(first, last + 1, lanes.WIDTH - 1):
        if route.size >= lanes.WIDTH and base + least_lateness(problem, cells, route, pricing, position) > choice.added:
            continue
        added = position_prices(problem, cells, route, pricing, position, choice.added - base) + base
        if pricing.insertion.noting:
            lanes.store(pricing.notes, PRICES, added)
            return
        open_lanes = lanes.first(last + 1 - position) & lanes.below(added, choice.added)
        while open_lanes:
            lowest, lane = lanes.lowest(added, open_lanes)
            if not chance(draft.dice, draft.move.blink):
                choice.added, choice.route = lowest, number
                choice.first, choice.second = pricing.insertion.first, pricing.insertion.second
                choice.position = choice.second_position = position + lane
                break
            open_lanes ^= 1 << lane


@jit
def _offer(draft: Draft, number: int, base: float, first: int, last: int) -> None:
    """The same out of line, as one copy of the prices is enough for all that is less common."""
    offer(draft, number, base, first, last)


@jit
def offer_released(draft: Draft, number: int, base: float) -> None:
    """Offer each trip in turn, as it must wait for the stop's goods."""
    route, insertion, opener = draft.routes[number], draft.pricing.insertion, 0
    for last in range(route.size + 1):
        if draft.cells.node[route.start + last + 1] >= draft.problem.stops:
            if last >= route.locked:
                hold_for_release(draft.problem, draft.cells, route, insertion, opener)
                _offer(draft, number, base, max(opener, route.locked), last)
            opener = last + 1


@jit
def offer_reloads(draft: Draft, number: int, base: float) -> None:
    """Offer the stop with a reload before or after it, at either end of each trip."""
    problem, cells, route = draft.problem, draft.cells, draft.routes[number]
    kind = problem.kinds[route.kind]
    may_start_trip = reloads_made(problem, cells, route) < kind.max_reloads
    opener = 0
    for position in range(route.size + 1 if may_start_trip or kind.unloads else 0):
        ends_trip = cells.node[route.start + position + 1] >= problem.stops
        if position >= route.locked:
            if may_start_trip and (ends_trip or position == 0):
                _offer_reload(draft, number, base, position, opener, True)
            unloads = kind.unloads and position == route.size and (may_start_trip or not 0 < opener == position)
            if unloads or (may_start_trip and position in (0, route.size)):
                _offer_reload(draft, number, base, position, opener, False)
        opener = position + 1 if ends_trip else opener


@jit
def _offer_reload(draft: Draft, number: int, base: float, position: int, opener: int, reload_first: bool) -> None:
    problem, cells, route, insertion = draft.problem, draft.cells, draft.routes[number], draft.pricing.insertion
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
    _offer(draft, number, base, position, position)


@inline
def _least_cost(draft: Draft, route: Route, cell: int, first: int, second: int) -> float:
    """Of two nodes in a row after a cell. It rules out most new trips before their times are looked at."""
    problem, cells = draft.problem, draft.cells
    kind, place = problem.kinds[route.kind], wide(cells.place[cell])
    seconds, metres = -wide(cells.leg_duration[cell]) - route.waiting, -wide(cells.leg_distance[cell])
    for node in (first, second, wide(cells.node[cell + 1])):
        duration, distance = leg(problem.roads, kind.profile, place, problem.nodes[node].place)
        seconds, metres, place = seconds + duration, metres + distance, problem.nodes[node].place
    seconds += problem.nodes[first].service + problem.nodes[second].service
    return kind.per_second * max(seconds, 0) + kind.per_metre * metres


@jit
def offer_shipment(draft: Draft, number: int, base: float) -> None:
    """Offer both ends in a row, and then the most promising places for the pickup, each with every later delivery."""
    problem, route, pricing, choice = draft.problem, draft.routes[number], draft.pricing, draft.choice
    pickup = pricing.insertion.stop
    double(problem, route, pricing.insertion, pickup, problem.nodes[pickup].partner)
    _offer(draft, number, base, route.locked, route.size)
    for first in range(route.locked, route.size, lanes.WIDTH - 1):
        added = _pickup_prices(draft, number, base, first)
        open_lanes = lanes.first(route.size - first)
        for _ in range(PICKUPS_TRIED):
            open_lanes &= lanes.below(added, choice.added)
            if not open_lanes:
                break
            lane, least = lanes.lowest(added, open_lanes)[1], choice.added
            open_lanes ^= 1 << lane
            follow_pickup(problem, draft.cells, route, pricing, first + lane, lane)
            _offer(draft, number, base, first + lane + 1, _last_with_room(draft, route, first + lane))
            if choice.added < least:
                choice.first, choice.position, choice.second = pickup, first + lane, choice.first


@inline
def _pickup_prices(draft: Draft, number: int, base: float, first: int) -> Lanes:
    pricing = draft.pricing
    single(pricing.insertion, pricing.insertion.stop)
    pricing.insertion.noting = True
    lanes.store(pricing.notes, PRICES, lanes.spread(math.inf))
    _offer(draft, number, base, first, first)
    return lanes.load_row(pricing.notes, PRICES, 0)


@inline
def _last_with_room(draft: Draft, route: Route, position: int) -> int:
    """How far a shipment that is picked up after this position can ride."""
    problem, last = draft.problem, route.size
    for unit in range(problem.units):
        load = np.float32(problem.shipped[draft.pricing.insertion.stop, unit])
        for later in range(position, last + 1):
            if load > max(draft.cells.room[unit, route.start + later], 0):
                last = later - 1
                break
    return last
