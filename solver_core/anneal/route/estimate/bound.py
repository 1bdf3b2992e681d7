"""The least that one stop can add at each of a vector of positions. It rules out most, at a fraction of their price.

It leaves out breaks and the gaps between windows. Where a problem is `simple`, it is the price.
"""

import math
from typing import NamedTuple

from solver_core.anneal.route.estimate.insertion import Pricing
from solver_core.anneal.route.estimate.pacing import paced
from solver_core.anneal.route.estimate.penalties import (
    duration_prices,
    load_prices,
    rule_price,
    second_price,
    soft_price,
)
from solver_core.anneal.route.legs import elsewhere, legs_around
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import OVERTIME
from solver_core.native import lanes
from solver_core.native.jit import inline, narrow
from solver_core.native.lanes import Lanes


class Sought(NamedTuple):
    """What the bound needs of a stop, fetched once for all routes."""

    place: int
    opens: float
    closes: float
    service: float
    setup: float
    grace: float  # the lateness that only misses an aspiration
    soft: float  # the price of each second late
    hard: float  # and of each beyond the grace


@inline
def seek(problem: Tables, pricing: Pricing, stop: int) -> Sought:
    """Get ready to bound a stop."""
    node, grace = problem.nodes[stop], problem.max_lateness - problem.ideal_lateness
    soft, hard = narrow(soft_price(problem, pricing, grace)), narrow(rule_price(pricing, OVERTIME))
    opens, closes, service, setup = narrow(node.opens), narrow(node.closes), narrow(node.service), narrow(node.setup)
    return Sought(node.place, opens, closes, service, setup, narrow(grace), soft, hard)


@inline
def least_prices(
    problem: Tables, cells: Cells, route: Route, pricing: Pricing, stop: Sought, first: int, bound: float
) -> Lanes:
    """No more than `position_prices`, and nearer to them if any is below `bound`."""
    if not problem.uses.bounded:
        return lanes.spread(-math.inf)
    kind, cell = problem.kinds[route.kind], route.start + first
    if problem.uses.timed and route.size >= lanes.WIDTH and not route.lateness:
        # A glance at the vector's two ends rules out most of a long route.
        last = route.start + min(first + lanes.WIDTH - 1, route.size + 1)
        least = max(cells.ready[0, cell] - stop.closes, stop.opens + stop.service - cells.latest[kind.breaks, last])
        if least > stop.grace and (least - stop.grace) * stop.hard > max(bound, 0):
            return lanes.spread(float(least - stop.grace) * stop.hard)
    inward, metres_in, onward, metres_on = legs_around(problem.roads, cells, kind.profile, stop.place, stop.place, cell)
    if problem.uses.clocked:
        inward, onward = paced(cells, cell, stop.opens, inward, onward)
    if problem.uses.setups:
        moves = elsewhere(lanes.load(cells.place, cell), stop.place)
        onward += moves * stop.setup - lanes.following((1 - moves) * lanes.load(cells.setup_paid, cell))
    direct = lanes.load(cells.leg_duration, cell)
    longer = inward + stop.service + onward - direct
    added = (metres_in + metres_on - lanes.load(cells.leg_distance, cell)) * kind.per_metre
    if problem.uses.timed:
        ready, latest = lanes.load_row(cells.ready, 0, cell), lanes.load_row(cells.latest, kind.breaks, cell + 1)
        start = lanes.larger(ready + inward, stop.opens)
        arrival = lanes.smaller(start, stop.closes) + stop.service + onward
        late = lanes.larger(start - stop.closes, 0) + lanes.larger(arrival - latest, 0)
        if route.lateness:
            late = lanes.larger(late - lanes.larger(ready + direct - latest, 0), 0)
        added += late * stop.soft + lanes.larger(late - stop.grace, 0) * stop.hard if stop.grace else late * stop.hard
        if problem.uses.durations:
            longer = lanes.smaller(longer, lanes.larger(longer - route.waiting, 0))
    added += longer * second_price(route, pricing.weights)
    if (problem.uses.trips or problem.uses.durations) and lanes.below(added, bound) & lanes.first(
        route.size + 1 - first
    ):
        if problem.uses.trips:
            added += load_prices(problem, cells, route, pricing, cell)
        if problem.uses.durations:
            added += duration_prices(problem, route, pricing, longer)
    return added
