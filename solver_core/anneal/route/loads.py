"""What a route carries: its overload, and the room that is left before and after each position of a trip."""

import numpy as np

from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.tables.layout import NO_LIMIT, Tables
from solver_core.native.jit import inline, jit


@inline
def refresh_loads(problem: Tables, cells: Cells, route: Route) -> None:
    """Work out the route's overload, and its peak in percent of the fullest unit."""
    kind = problem.kinds[route.kind]
    route.overload = route.fullest = 0.0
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
    node, lightening = cells.node, problem.lightening
    empty, least_of_all, overload = problem.kinds[route.kind].max_load[unit], NO_LIMIT, 0
    first, end = route.start, route.start + route.size + 1
    while first < end:
        after, room = end, empty - route.load[unit]
        if route.size > route.stops:
            after, room = first + 1, empty
            while node[after] < problem.stops:
                room -= problem.deliveries[node[after], unit]
                after += 1
        least = room
        for cell in range(first, after):
            room += lightening[unit, node[cell]]
            least = min(least, room)
            cells.room_before[unit, cell] = least
        least_of_all, overload = min(least_of_all, least), overload + max(-least, 0)
        least = room
        for cell in range(after - 1, first - 1, -1):
            least = min(least, room)
            cells.room_after[unit, cell] = least
            if problem.uses.shipments:
                cells.room[unit, cell] = room
                empty -= problem.shipped[node[cell], unit]
            room -= lightening[unit, node[cell]]
        first = after
    return least_of_all, overload


@jit
def collects(problem: Tables, cells: Cells, last: int) -> bool:
    """Whether a trip has pickups on board when it leaves this cell."""
    while cells.node[last] < problem.stops:
        for unit in range(problem.units):
            if problem.pickups[cells.node[last], unit]:
                return True
        last -= 1
    return False


@inline
def reloads_made(problem: Tables, cells: Cells, route: Route) -> int:
    """Those that start a trip, as a last unloading does not."""
    count = route.size - route.stops
    ends_unloading = count and problem.kinds[route.kind].unloads
    return count - 1 if ends_unloading and cells.node[route.start + route.size] >= problem.stops else count
