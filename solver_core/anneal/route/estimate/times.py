"""A route's times as insertion sees them: the earliest before each position, and the latest after it.

There is one of each for every number of breaks that may be behind the vehicle, so whether a visit fits is exact with
breaks and several windows. A break is a window on a leg: the vehicle drives on until it opens, which comes to the same
as resting first, in a window that opens as much earlier as the leg is long. A late visit counts as on time for those
after it, and of two ways to a cell the less late is kept.
"""

from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.visits import trip_release
from solver_core.anneal.tables.layout import HORIZON, NO_LIMIT, Break, Kind, Tables
from solver_core.native.jit import inline, jit, wide


@jit
def refresh_times(problem: Tables, cells: Cells, route: Route) -> None:
    """Bring the stale times up to date, and estimate the route's lateness and duration."""
    kind = problem.kinds[route.kind]
    if problem.uses.releases:
        _hold_trips(problem, cells, route)
    if route.fresh_head == 0:
        _set_out(problem, cells, route, kind)
    if route.fresh_tail <= 0:
        _come_home(problem, cells, route, kind)
    # Given as constants, the usual numbers of breaks let the compiler keep the times in registers.
    if kind.breaks == 0 and not problem.uses.several_windows:
        _sweep(problem, cells, route, 0, False)
    elif kind.breaks == 1:
        _sweep(problem, cells, route, 1, problem.uses.several_windows)
    else:
        _sweep(problem, cells, route, kind.breaks, problem.uses.several_windows)
    if problem.uses.durations or problem.uses.releases or problem.uses.shipments:
        busy = wide(cells.busy[route.start + route.fresh_head - 1])
        for cell in range(route.start + route.fresh_head, route.start + route.size + 1):
            busy += cells.leg_duration[cell - 1] + cells.dwell[cell]
            cells.busy[cell] = busy
    route.fresh_head = route.fresh_tail = route.size + 2
    _sum_up(problem, cells, route, kind)


@inline
def is_on_route(pause: Break, route: Route) -> bool:
    """Whether a break fits neither after the earliest return nor before the latest departure."""
    return route.finish > pause.closes and route.leave_by < pause.opens + pause.duration


@inline
def near(instant: int) -> int:
    """An instant, or the nearest that a column can hold."""
    return min(max(instant, -HORIZON), HORIZON)


@jit
def _hold_trips(problem: Tables, cells: Cells, route: Route) -> None:
    """A trip's release is the window of the start or reload that it leaves from."""
    for position in range(route.size + 1):
        cell = route.start + position
        if cells.node[cell] >= problem.stops:
            opens = near(trip_release(problem, cells, cell) - cells.dwell[cell])
            if opens != cells.opens[cell]:
                cells.opens[cell] = opens
                route.fresh_head = min(route.fresh_head, position)
                route.fresh_tail = min(route.fresh_tail, route.size + 1 - position)


@inline
def _set_out(problem: Tables, cells: Cells, route: Route, kind: Kind) -> None:
    cell, last = route.start, near(kind.latest_departure)
    departure = max(near(kind.shift_start), cells.opens[cell])
    for taken in range(kind.breaks + 1):
        if taken:
            pause = problem.breaks[kind.first_break + taken - 1]
            departure = max(departure, near(pause.opens + pause.duration))
        cells.ready[taken, cell], cells.late_before[taken, cell] = min(departure, last), max(departure - last, 0)
    cells.closes[cell], cells.busy[cell], route.fresh_head = last, 0, 1


@inline
def _come_home(problem: Tables, cells: Cells, route: Route, kind: Kind) -> None:
    cell, latest = route.start + route.size + 1, kind.shift_end
    for taken in range(kind.breaks, -1, -1):
        if taken < kind.breaks:
            latest = min(latest, problem.breaks[kind.first_break + taken].closes)
        cells.latest[taken, cell], cells.late_after[taken, cell] = near(latest), 0
    route.fresh_tail = 1


@inline
def _sweep(problem: Tables, cells: Cells, route: Route, breaks: int, several_windows: bool) -> None:
    first_break, end = problem.kinds[route.kind].first_break, route.start + route.size + 1
    for cell in range(route.start + route.fresh_head, end + 1):
        _forward(problem, cells, cell, first_break, breaks, several_windows)
    for cell in range(end - route.fresh_tail, route.start - 1, -1):
        _backward(problem, cells, cell, first_break, breaks, several_windows)


@inline
def _forward(problem: Tables, cells: Cells, cell: int, first_break: int, breaks: int, several_windows: bool) -> None:
    drive, dwell = wide(cells.leg_duration[cell - 1]), wide(cells.dwell[cell])
    opens, closes = wide(cells.opens[cell]), wide(cells.closes[cell])
    time = late = 0
    for taken in range(breaks + 1):
        own_time, own_late = wide(cells.ready[taken, cell - 1]), wide(cells.late_before[taken, cell - 1])
        if taken:
            pause = problem.breaks[first_break + taken - 1]
            late += max(time - pause.closes, 0)
            time = max(min(time, pause.closes), pause.opens - drive) + pause.duration
            rested = late * _FIRST + time < own_late * _FIRST + own_time
            own_time, own_late = (time, late) if rested else (own_time, own_late)
        time, late = own_time, own_late
        start = max(time + drive, opens)
        if several_windows:
            start = _next_opening(problem, cells.node[cell], start)
        cells.ready[taken, cell] = min(start, closes) + dwell
        cells.late_before[taken, cell] = late + max(start - closes, 0)


@inline
def _backward(problem: Tables, cells: Cells, cell: int, first_break: int, breaks: int, several_windows: bool) -> None:
    drive, dwell = wide(cells.leg_duration[cell]), wide(cells.dwell[cell])
    opens, closes = wide(cells.opens[cell]), wide(cells.closes[cell])
    time = late = 0
    for taken in range(breaks, -1, -1):
        own_time, own_late = cells.latest[taken, cell + 1] - drive, wide(cells.late_after[taken, cell + 1])
        if taken < breaks:
            pause = problem.breaks[first_break + taken]
            late += max(pause.opens - drive - (time - pause.duration), 0)
            time = min(max(time - pause.duration, pause.opens - drive), pause.closes)
            rested = late * _FIRST - time < own_late * _FIRST - own_time
            own_time, own_late = (time, late) if rested else (own_time, own_late)
        time, late = own_time, own_late
        start = min(time - dwell, closes)
        if several_windows:
            start = _last_closing(problem, cells.node[cell], start)
        cells.latest[taken, cell] = max(start, opens)
        cells.late_after[taken, cell] = late + max(opens - start, 0)


# Lateness times this, plus a time, orders two ways by lateness first.
_FIRST = 2**32


@inline
def _next_opening(problem: Tables, index: int, start: int) -> int:
    node = problem.nodes[index]
    for window in range(node.first_window + 1, node.first_window + node.windows):
        start = max(start, problem.spans[window, 0]) if start > problem.spans[window - 1, 1] else start
    return start


@inline
def _last_closing(problem: Tables, index: int, start: int) -> int:
    node = problem.nodes[index]
    for window in range(node.first_window + node.windows - 1, node.first_window, -1):
        start = min(start, problem.spans[window - 1, 1]) if start < problem.spans[window, 0] else start
    return start


@inline
def _sum_up(problem: Tables, cells: Cells, route: Route, kind: Kind) -> None:
    """No route is shorter than its work with the breaks that must lie on it, or than its earliest end allows."""
    start, end = route.start, route.start + route.size + 1
    route.lateness = least_late = NO_LIMIT
    for taken in range(kind.breaks + 1):
        finish, due = wide(cells.ready[taken, end]), wide(cells.latest[taken, end])
        late = cells.late_before[taken, end] + max(finish - due, 0)
        if (late, min(finish, due)) < (route.lateness, route.finish):
            route.lateness, route.finish = late, min(finish, due)
        ready, leave_by = wide(cells.ready[taken, start]), wide(cells.latest[taken, start])
        late = cells.late_before[taken, start] + cells.late_after[taken, start] + max(ready - leave_by, 0)
        if (late, -max(ready, leave_by)) < (least_late, -route.leave_by):
            least_late, route.leave_by = late, max(ready, leave_by)
    if problem.uses.no_waiting:
        route.leave_by = cells.ready[0, start]
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        route.duration += problem.breaks[index].duration * is_on_route(problem.breaks[index], route)
    route.waiting = max(route.finish - route.leave_by - route.duration, 0)
    if not problem.uses.no_waiting:
        route.duration += route.waiting
