"""Editing a route's cells. Position 0 is its start, 1 to `size` are its visits, and `size + 1` is its end.

After edits, its times and loads are stale until `refresh`.
"""

from solver_core.anneal.route.estimate.pacing import pace_legs
from solver_core.anneal.route.estimate.times import refresh_times
from solver_core.anneal.route.legs import leg
from solver_core.anneal.route.loads import refresh_loads
from solver_core.anneal.route.pay import rate_at
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.visits import setup_at
from solver_core.anneal.tables.layout import HORIZON, NO_ROAD, Tables
from solver_core.native import lanes
from solver_core.native.jit import inline, jit, wide


@jit
def insert(problem: Tables, cells: Cells, route: Route, after: int, node: int) -> None:
    """Visit a node after this position."""
    if route.size == route.room:
        relocate(cells, route)
    cell = route.start + after
    _spoil(problem, route, after, after + 1)
    _count_leg(problem, cells, route, cell, -1)
    _copy(cells, cell + 1, cell + 2, route.size + 1 - after)
    _fill(problem, cells, route, cell + 1, node)
    _count_visit(problem, route, node, 1)
    _link(problem, cells, route, cell)
    _link(problem, cells, route, cell + 1)


@jit
def cut(problem: Tables, cells: Cells, route: Route, first: int, count: int) -> None:
    """Take out `count` visits from this position on."""
    cell = route.start + first
    _spoil(problem, route, first - 1, first + count)
    _count_leg(problem, cells, route, cell - 1, -1)
    for gone in range(cell, cell + count):
        _count_leg(problem, cells, route, gone, -1)
        _count_visit(problem, route, cells.node[gone], -1)
    _copy(cells, cell + count, cell, route.size + 2 - first)
    _link(problem, cells, route, cell - 1)


@jit
def rewrite(problem: Tables, cells: Cells, route: Route, first: int, count: int) -> None:
    """Give the route fresh cells that hold `count` visits from `cells.sequence[first:]`."""
    kind = problem.kinds[route.kind]
    _allocate(cells, route, count)
    route.size = route.stops = route.windowed = route.driving = route.distance = route.service = route.forbidden = 0
    route.kept = route.preferred = route.fresh_head = route.fresh_tail = 0
    for unit in range(problem.units):
        route.load[unit] = 0
    for position in range(count + 2):
        if 0 < position <= count:
            node = wide(cells.sequence[first + position - 1])
            _count_visit(problem, route, node, 1)
        else:
            node = kind.end if position else kind.start
        _fill(problem, cells, route, route.start + position, node)
        if position:
            _link(problem, cells, route, route.start + position - 1)


@jit
def refresh(problem: Tables, cells: Cells, route: Route) -> None:
    """Bring up to date all that the price of an insertion reads."""
    refresh_loads(problem, cells, route)
    if problem.uses.clocked:
        pace_legs(problem, cells, route)
    route.duration = route.driving + route.service + route.resting
    if problem.uses.timed:
        refresh_times(problem, cells, route)
    kind = problem.kinds[route.kind]
    route.rate = rate_at(kind, kind.past.duration + route.duration) if problem.uses.rises else kind.per_second


@inline
def position_of(cells: Cells, route: Route, stop: int) -> int:
    """Where the route visits a stop that it holds."""
    position = 1
    while cells.node[route.start + position] != stop:
        position += 1
    return position


@jit
def relocate(cells: Cells, route: Route) -> None:
    """Move the route to fresh cells with room to grow, and leave the old ones as they are."""
    source = route.start
    _allocate(cells, route, route.size)
    _copy(cells, source, route.start, route.size + 2)


@inline
def _spoil(problem: Tables, route: Route, before: int, after: int) -> None:
    """Note that what lies between two positions is about to change. That can change the set-up at the second."""
    route.fresh_head = min(route.fresh_head, before + 1)
    route.fresh_tail = min(route.fresh_tail, route.size + 2 - after - problem.uses.setups)


@inline
def _copy(cells: Cells, source: int, target: int, count: int) -> None:
    """Copy cells, which may overlap. Up to a vector more are overwritten after them."""
    flat, columns = cells.flat, cells.moving
    chunks = (count + lanes.WIDTH - 1) // lanes.WIDTH
    for chunk in range(chunks):
        offset = lanes.WIDTH * (chunk if target < source else chunks - 1 - chunk)
        for index in range(len(columns)):
            lanes.copy(flat, columns[index] + source + offset, columns[index] + target + offset)


@inline
def _allocate(cells: Cells, route: Route, size: int) -> None:
    vectors = (size + size // 4 + 6) // lanes.WIDTH + 1
    route.start = cells.space.top
    route.room = vectors * lanes.WIDTH - 2
    cells.space.top += (vectors + 1) * lanes.WIDTH


@inline
def _fill(problem: Tables, cells: Cells, route: Route, cell: int, index: int) -> None:
    node, spots, profile = problem.nodes[index], problem.roads.spots, problem.kinds[route.kind].profile
    cells.node[cell] = index
    cells.place[cell] = node.place
    cells.x[cell] = spots[profile, node.place, 0]
    cells.y[cell] = spots[profile, node.place, 1]
    cells.z[cell] = spots[profile, node.place, 2]
    if problem.uses.timed:
        cells.opens[cell], cells.closes[cell], cells.dwell[cell] = node.opens, node.closes, min(node.service, HORIZON)


@inline
def _link(problem: Tables, cells: Cells, route: Route, cell: int) -> None:
    """Join a cell to the next. A missing road adds nothing to the route but a gap."""
    duration, distance = leg(problem.roads, problem.kinds[route.kind].profile, cells.place[cell], cells.place[cell + 1])
    if problem.uses.visits:
        cells.joint[cell] = 0 <= problem.nodes[cells.node[cell]].visit == problem.nodes[cells.node[cell + 1]].visit
    if problem.uses.gaps:
        cells.gap[cell] = duration == NO_ROAD
        if duration == NO_ROAD:
            duration = distance = 0
    cells.leg_duration[cell] = cells.free_duration[cell] = duration
    cells.leg_distance[cell] = distance
    if problem.uses.setups:
        node, paid = problem.nodes[cells.node[cell + 1]], setup_at(problem, cells, cell + 1)
        cells.setup[cell + 1], cells.setup_paid[cell + 1] = min(node.setup, HORIZON), min(paid, HORIZON)
        cells.dwell[cell + 1] = min(node.service + paid, HORIZON)
    _count_leg(problem, cells, route, cell, 1)


@inline
def _count_leg(problem: Tables, cells: Cells, route: Route, cell: int, sign: int) -> None:
    route.driving += sign * cells.leg_duration[cell]
    route.distance += sign * cells.leg_distance[cell]
    if problem.uses.gaps:
        route.forbidden += sign * cells.gap[cell]
    if problem.uses.setups:
        route.service += sign * setup_at(problem, cells, cell + 1)


@inline
def _count_visit(problem: Tables, route: Route, index: int, sign: int) -> None:
    node = problem.nodes[index]
    route.size += sign
    route.stops += sign * (index < problem.stops)
    route.windowed += sign * (node.windows > 0)
    route.kept += sign * (node.former == route.number)
    route.service += sign * node.service
    if problem.uses.selective:
        route.forbidden += sign * (not problem.allowed[route.kind, node.needs])
    if problem.uses.preferences:
        route.preferred += sign * problem.preferred[route.kind, node.wish]
    for unit in range(problem.units):
        route.load[unit] += sign * problem.deliveries[index, unit]
