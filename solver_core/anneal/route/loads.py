"""What a route carries: its overload, and the room that is left before and after each position of a trip."""

import numpy as np

from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.tables.layout import NO_LIMIT, Tables
from solver_core.native.jit import inline, jit


@inline
def refresh_loads(problem: Tables, cells: Cells, route: Route) -> None:
    """Work out the route's overload, and its peak in percent of the fullest unit."""
    kind = problem.kinds[route.kind]
    route.overload, route.fullest = 0.0, kind.past.fullest
    for unit in range(problem.units):
        room = kind.max_load[unit] - route.load[unit]
        overload = max(-room, 0)
        if problem.uses.trips:
            room, overload = _follow(problem, cells, route, unit)
        route.overload += np.ceil(overload * problem.grains[unit])
        if problem.uses.aspiring and kind.capacity[unit] > 0:
            route.fullest = max(route.fullest, 100.0 * (kind.max_load[unit] - room) / kind.capacity[unit])
    if problem.uses.shipments:
        aboard = 0
        for cell in range(route.start, route.start + route.size + 1):
            aboard += problem.nodes[cells.node[cell]].boards
            cells.aboard[cell] = aboard


@jit
def _follow(problem: Tables, cells: Cells, route: Route, unit: int) -> tuple[int, int]:
    """Fill one unit's columns, and return the least room on any trip and the sum of the trips' overloads."""
    kind, node, lightening = problem.kinds[route.kind], cells.node, problem.lightening
    empty, least_of_all, overload = kind.max_load[unit] - kind.past.carried[unit], NO_LIMIT, 0
    first, end, collected = route.start, route.start + route.size + 1, kind.past.collected[unit]
    while first < end:
        after, room = end, empty - collected - route.load[unit]
        if route.size > route.stops:
            after, room = first + 1, empty - collected
            while node[after] < problem.stops:
                room -= problem.deliveries[node[after], unit]
                empty -= problem.shipped[node[after], unit]
                after += 1
        least, lowest = room, np.float32(room)
        for cell in range(first, after):
            room += lightening[unit, node[cell]]
            least, left = min(least, room), np.float32(room)
            lowest = lowest if lowest < left else left
            cells.room[unit, cell], cells.room_before[unit, cell] = left, lowest
        least_of_all, overload, lowest = min(least_of_all, least), overload + max(-least, 0), np.float32(room)
        for cell in range(after - 1, first - 1, -1):
            left = cells.room[unit, cell]
            cells.room_after[unit, cell] = lowest = lowest if lowest < left else left
        first, collected = after, 0
    return least_of_all, overload


@jit
def collects(problem: Tables, cells: Cells, route: Route, position: int) -> bool:
    """Whether a trip has pickups on board when it leaves this position."""
    for unit in range(problem.units):
        cell = route.start + position
        while cells.node[cell] < problem.stops and not problem.pickups[cells.node[cell], unit]:
            cell -= 1
        if cells.node[cell] < problem.stops or (cell == route.start and problem.kinds[route.kind].past.collected[unit]):
            return True
    return False


@inline
def first_trip_end(problem: Tables, cells: Cells, route: Route) -> int:
    """The last position before any reload."""
    position = route.size if route.size == route.stops else 0
    while cells.node[route.start + position + 1] < problem.stops:
        position += 1
    return position


@jit
def misplaced(problem: Tables, cells: Cells, route: Route) -> int:
    """Of a vehicle that has left: the stops that are in the trip under way and cannot be, or must be and are not."""
    count, last, loaded_at = 0, first_trip_end(problem, cells, route), problem.kinds[route.kind].past.loaded_at
    for position in range(1, route.size + 1):
        node = problem.nodes[cells.node[route.start + position]]
        count += node.joins_from > loaded_at if position <= last else node.before_reload
    return count


@inline
def reloads_made(problem: Tables, cells: Cells, route: Route) -> int:
    """Those that start a trip, as a last unloading does not."""
    count = route.size - route.stops
    ends_unloading = count and problem.kinds[route.kind].unloads
    return count - 1 if ends_unloading and cells.node[route.start + route.size] >= problem.stops else count
