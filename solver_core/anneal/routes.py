"""Editing a route's cells. Position 0 is its start, 1 to `size` are its visits, and `size + 1` is its end."""

from solver_core.anneal import lanes
from solver_core.anneal.legs import leg
from solver_core.anneal.state import Chain, Route
from solver_core.jit import inline, jit


@jit
def insert(chain: Chain, route: Route, after: int, node: int) -> None:
    """Visit a node after this position. The time columns are stale until `refresh_times`."""
    if route.size == route.room:
        relocate(chain, route)
    cell = route.start + after
    _count_leg(chain, route, cell, -1)
    copy_cells(chain, cell + 1, cell + 2, route.size + 1 - after)
    _fill(chain, route, cell + 1, node)
    _count_visit(chain, route, node, 1)
    _link(chain, route, cell)
    _link(chain, route, cell + 1)


@jit
def cut(chain: Chain, route: Route, first: int, count: int) -> None:
    """Take out `count` visits from this position on."""
    cell = route.start + first
    _count_leg(chain, route, cell - 1, -1)
    for gone in range(cell, cell + count):
        _count_leg(chain, route, gone, -1)
        _count_visit(chain, route, chain.cells.node[gone], -1)
    copy_cells(chain, cell + count, cell, route.size + 2 - first)
    _link(chain, route, cell - 1)
    if chain.problem.uses.timed:
        refresh_times(chain, route, first, first - 1)


@jit
def rewrite(chain: Chain, route: Route, first: int, count: int) -> None:
    """Give the route fresh cells that hold `count` visits from `chain.sequence[first:]`."""
    kind = chain.problem.kinds[route.kind]
    _allocate(chain, route, count)
    route.size = route.stops = route.driving = route.distance = route.service = 0
    for unit in range(chain.problem.units):
        route.load[unit] = 0
    _fill(chain, route, route.start, kind.start)
    for index in range(count):
        _fill(chain, route, route.start + 1 + index, chain.sequence[first + index])
        _count_visit(chain, route, chain.sequence[first + index], 1)
    _fill(chain, route, route.start + 1 + count, kind.end)
    for cell in range(route.start, route.start + count + 1):
        _link(chain, route, cell)
    if chain.problem.uses.timed:
        cells, end = chain.cells, route.start + count + 1
        cells.ready[route.start] = cells.unhurried[end] = kind.shift_start
        cells.leave_by[route.start] = cells.latest[end] = kind.shift_end
        cells.busy[route.start] = 0
        refresh_times(chain, route, 1, count)


@jit
def drop_empty_trips(chain: Chain, route: Route) -> None:
    """Take out each reload that does not stand between two stops."""
    stops = chain.problem.stops
    for position in range(route.size, route.locked, -1):
        cell = route.start + position
        if chain.cells.node[cell] >= stops and max(chain.cells.node[cell - 1], chain.cells.node[cell + 1]) >= stops:
            cut(chain, route, position, 1)


@inline
def position_of(chain: Chain, route: Route, stop: int) -> int:
    """Where the route visits a stop that it holds."""
    position = 1
    while chain.cells.node[route.start + position] != stop:
        position += 1
    return position


@jit
def relocate(chain: Chain, route: Route) -> None:
    """Move the route to fresh cells with room to grow, and leave the old ones as they are."""
    source = route.start
    _allocate(chain, route, route.size)
    copy_cells(chain, source, route.start, route.size + 2)


@inline
def copy_cells(chain: Chain, source: int, target: int, count: int) -> None:
    """Copy cells, which may overlap. Up to a vector more are overwritten after them."""
    flat, columns = chain.cells.flat, chain.cells.columns
    chunks = (count + lanes.WIDTH - 1) // lanes.WIDTH
    for chunk in range(chunks):
        offset = lanes.WIDTH * (chunk if target < source else chunks - 1 - chunk)
        for index in range(len(columns)):
            lanes.copy(flat, columns[index] + source + offset, columns[index] + target + offset)


@inline
def _allocate(chain: Chain, route: Route, size: int) -> None:
    vectors = (size + size // 4 + 6) // lanes.WIDTH + 1
    route.start = chain.counters.top
    route.room = vectors * lanes.WIDTH - 2
    chain.counters.top += (vectors + 1) * lanes.WIDTH


@inline
def _fill(chain: Chain, route: Route, cell: int, node: int) -> None:
    cells, spots = chain.cells, chain.problem.roads.spots
    profile, place = chain.problem.kinds[route.kind].profile, chain.problem.nodes[node].place
    cells.node[cell] = node
    cells.place[cell] = place
    cells.x[cell] = spots[profile, place, 0]
    cells.y[cell] = spots[profile, place, 1]
    cells.z[cell] = spots[profile, place, 2]


@inline
def _link(chain: Chain, route: Route, cell: int) -> None:
    cells, profile = chain.cells, chain.problem.kinds[route.kind].profile
    cells.leg_duration[cell], cells.leg_distance[cell] = leg(chain, profile, cells.place[cell], cells.place[cell + 1])
    _count_leg(chain, route, cell, 1)


@inline
def _count_leg(chain: Chain, route: Route, cell: int, sign: int) -> None:
    route.driving += sign * chain.cells.leg_duration[cell]
    route.distance += sign * chain.cells.leg_distance[cell]


@inline
def _count_visit(chain: Chain, route: Route, node: int, sign: int) -> None:
    problem = chain.problem
    route.size += sign
    route.stops += sign * (node < problem.stops)
    route.service += sign * problem.nodes[node].service
    for unit in range(problem.units):
        route.load[unit] += sign * problem.deliveries[node, unit]


@jit
def refresh_times(chain: Chain, route: Route, forward_from: int, backward_from: int) -> None:
    """Bring the estimates' time columns up to date. A late visit counts as on time for those after it."""
    cells, spans = chain.cells, chain.problem.spans
    node, legs, start = cells.node, cells.leg_duration, route.start
    ready = float(cells.ready[start + forward_from - 1])
    for cell in range(start + forward_from, start + route.size + 1):
        span = spans[node[cell]]
        ready = min(max(ready + legs[cell - 1], span.opens), span.closes) + span.service
        cells.ready[cell] = ready
    latest = float(cells.latest[start + backward_from + 1])
    for cell in range(start + backward_from, start, -1):
        span = spans[node[cell]]
        latest = max(min(latest - (legs[cell] + span.service), span.closes), span.opens)
        cells.latest[cell] = latest
    if chain.problem.uses.durations:
        _refresh_waiting(chain, route, forward_from, backward_from)


@inline
def _refresh_waiting(chain: Chain, route: Route, forward_from: int, backward_from: int) -> None:
    cells, spans = chain.cells, chain.problem.spans
    node, legs, start = cells.node, cells.leg_duration, route.start
    busy, leave_by = float(cells.busy[start + forward_from - 1]), float(cells.leave_by[start + forward_from - 1])
    for cell in range(start + forward_from, start + route.size + 1):
        span = spans[node[cell]]
        leave_by = min(leave_by, span.closes - (busy + legs[cell - 1]))
        busy += legs[cell - 1] + span.service
        cells.busy[cell], cells.leave_by[cell] = busy, leave_by
    unhurried = float(cells.unhurried[start + backward_from + 1])
    for cell in range(start + backward_from, start, -1):
        span = spans[node[cell]]
        unhurried = max(unhurried - (legs[cell] + span.service), span.opens)
        cells.unhurried[cell] = unhurried
    last_departure = max(cells.latest[start + 1] - legs[start], cells.ready[start])
    route.waiting = max(cells.unhurried[start + 1] - legs[start] - last_departure, 0.0)
