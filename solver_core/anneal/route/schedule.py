"""A route's exact schedule: its breaks and departure, for the least overtime, then lateness, then duration.

The route is followed cell by cell, keeping each way to have come so far that no other beats. A way is a segment after
Vidal et al. (2013), and stands for a range of departures at once. Time past a hard bound is taken off the clock.
"""

from solver_core.anneal.route.state import MOST_WAYS, Cells, Route, Way
from solver_core.anneal.route.times import setup_at, trip_release
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.route.ways import keep_unbeaten, pass_through
from solver_core.anneal.tables.layout import NO_LIMIT, Kind, Node, Tables
from solver_core.anneal.tables.terms import ARRIVAL
from solver_core.native.jit import inline, jit, wide

# These two are the plain scorer's, which must be able to place the breaks of each route that is found valid here.
# The next break is one of the first so many that are left.
NEXT_BREAKS = 3
# How often the departure is put off, at the price of lateness, to keep a limit on duration.
DELAYS = 4


@jit
def schedule(problem: Tables, cells: Cells, route: Route) -> Way:
    """The best way to the route's end."""
    kind, ways = problem.kinds[route.kind], cells.ways
    earliest = first = max(kind.shift_start, trip_release(problem, cells, route.start))
    best = ways[MOST_WAYS]
    best.overtime = 2**62
    for delay in range(DELAYS + 1):
        soonest = NO_LIMIT
        for index in range(_sweep(problem, cells, route, earliest, first)):
            way = ways[index]
            pass_through(way, -NO_LIMIT, min(kind.shift_end, way.closing), 0)
            if problem.uses.no_waiting and not _is_earliest(problem, kind, way, earliest):
                way.overtime += way.leave_by - earliest
            if way.overtime == 0:
                soonest = min(soonest, way.ready)
            way.overtime += max(way.duration - kind.max_duration, 0)
            if _merit(way) < _merit(best) and (delay == 0 or way.overtime == 0):
                ways[MOST_WAYS] = way
        hopeless = soonest == NO_LIMIT or route.driving + route.service > kind.max_duration
        if best.overtime == 0 or hopeless or problem.max_lateness == 0 or problem.uses.no_waiting:
            break
        first = soonest - kind.max_duration
    return best


@inline
def _merit(way: Way) -> tuple[int, int, int, int]:
    return way.overtime, way.lateness, way.duration, way.ready


@inline
def _sweep(problem: Tables, cells: Cells, route: Route, earliest: int, first: int) -> int:
    """Fill `cells.ways` with the ways to the end that leave from `first` on, and count them."""
    kind, ways = problem.kinds[route.kind], cells.ways
    count = _set_out(problem, cells, route, earliest, first)
    for position in range(route.size + 1):
        cell = route.start + position + 1
        node, drive = problem.nodes[cells.node[cell]], wide(cells.free_duration[cell - 1])
        dwell = node.service + (setup_at(problem, cells, cell) if problem.uses.setups else 0)
        if kind.breaks:
            count = _pause_in_leg(problem, cells, route, position, count)
        for index in range(count):
            way = ways[index]
            way.ready, way.duration, way.rested = way.ready + drive, way.duration + drive, -NO_LIMIT
            if node.windows:
                count = _serve(problem, cells, node, index, count, dwell)
            else:
                is_reload = cells.node[cell] >= problem.stops and position < route.size
                opens = trip_release(problem, cells, cell) - dwell if is_reload else -NO_LIMIT
                way.put_off &= way.ready > opens
                pass_through(way, opens, NO_LIMIT, dwell)
        if count > 1:
            count = keep_unbeaten(ways, 0, count, problem.uses.no_waiting)
    return count


@inline
def _set_out(problem: Tables, cells: Cells, route: Route, earliest: int, first: int) -> int:
    """A way for each set of breaks that can lie before the route."""
    kind, locked = problem.kinds[route.kind], 0
    for index in range(route.first_locked_pause, route.first_locked_pause + route.locked_pauses):
        locked |= 1 << problem.locked_pauses[index].index
    count, departure = 0, first
    while count == 0 or departure <= kind.latest_departure:
        way, following = cells.ways[count], NO_LIMIT
        way.taken = way.lateness = way.duration = 0
        way.put_off = False
        way.excess = way.shortfall = way.steps = 0.0
        way.overtime, way.ready, way.rested = max(departure - kind.latest_departure, 0), departure, -NO_LIMIT
        way.leave_by = departure if problem.uses.no_waiting else max(departure, kind.latest_departure)
        for index in range(kind.breaks):
            pause = problem.breaks[kind.first_break + index]
            if locked >> index & 1:
                continue
            if pause.opens + pause.duration > departure:
                following = min(following, pause.opens + pause.duration)
            else:
                way.taken |= 1 << index
                way.put_off |= problem.max_lateness > 0 and pause.closes >= earliest < pause.opens + pause.duration
        way.closing = _next_closing(problem, kind, way.taken)
        count, departure = count + 1, following
    return count


@inline
def _is_earliest(problem: Tables, kind: Kind, way: Way, earliest: int) -> bool:
    """Whether a break keeps a vehicle that never waits from leaving sooner."""
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        pause = problem.breaks[index]
        if pause.opens + pause.duration == way.leave_by and earliest + way.duration > pause.closes:
            return True
    return way.leave_by == earliest


@inline
def _next_closing(problem: Tables, kind: Kind, taken: int) -> int:
    closing = NO_LIMIT
    for index in range(kind.breaks):
        if not taken >> index & 1:
            closing = min(closing, problem.breaks[kind.first_break + index].closes)
    return closing


@inline
def _pause_in_leg(problem: Tables, cells: Cells, route: Route, leg: int, count: int) -> int:
    """Drop the ways that have missed a break, and add those that take one or more in this leg."""
    kind, ways, drive = problem.kinds[route.kind], cells.ways, wide(cells.free_duration[route.start + leg])
    for index in range(count - 1, -1, -1):
        if ways[index].ready > ways[index].closing and count > 1:
            count -= 1
            ways[index] = ways[count]
    for entry in range(route.first_locked_pause, route.first_locked_pause + route.locked_pauses):
        for index in range(count if problem.locked_pauses[entry].leg == leg else 0):
            _take(problem, kind, ways[index], problem.locked_pauses[entry].index, drive)
    newest = 0 if leg >= route.locked else count
    while newest < count:
        known = count
        for index in range(newest, known):
            choices = NEXT_BREAKS if count < MOST_WAYS // 2 else 1
            for pause in range(kind.breaks if ways[index].closing < NO_LIMIT else 0):
                if choices and count < MOST_WAYS and not ways[index].taken >> pause & 1:
                    ways[count] = ways[index]
                    _take(problem, kind, ways[count], pause, drive)
                    count, choices = count + 1, choices - 1
        if count > known + 1:
            count = keep_unbeaten(ways, known, count, problem.uses.no_waiting)
        newest = known
    return count


@inline
def _take(problem: Tables, kind: Kind, way: Way, index: int, drive: int) -> None:
    pause = problem.breaks[kind.first_break + index]
    way.overtime += max(way.rested - pause.closes, 0)
    pass_through(way, pause.opens - drive, pause.closes, pause.duration)
    way.rested = max(way.rested, pause.opens) + pause.duration
    way.taken |= 1 << index
    way.closing = _next_closing(problem, kind, way.taken)


@inline
def _serve(problem: Tables, cells: Cells, node: Node, index: int, count: int, dwell: int) -> int:
    """Go on through the next window, and add a way through each later one."""
    way, windows = cells.ways[index], problem.windows
    window, last = node.first_window, node.first_window + node.windows - 1
    while window < last and windows[window, 1] < way.ready:
        window += 1
    opens, closes = windows[window, 0], windows[window, 1]
    deviation = max(way.ready - closes, 0)
    if problem.uses.no_waiting and way.ready < opens:
        after_last = way.ready - windows[window - 1, 1] if window > node.first_window else NO_LIMIT
        deviation = after_last if after_last <= opens - way.ready else way.ready - opens
    if problem.uses.aspiring:
        excess, shortfall, steps = judge(problem.aspirations[ARRIVAL], deviation)
        way.excess, way.shortfall, way.steps = way.excess + excess, way.shortfall + shortfall, way.steps + steps
    if deviation:
        too_late = max(deviation - (0 if way.put_off else problem.max_lateness), 0)
        way.lateness += max(deviation - too_late, -deviation - problem.ideal_earliness, 0)
        way.overtime += max(-deviation - problem.max_earliness, 0)
        opens, closes = -NO_LIMIT, way.ready - too_late
    elif not problem.uses.no_waiting:
        way.put_off &= way.ready > windows[node.first_window, 0]  # From here on, leaving sooner would change nothing.
        for later in range(window + 1, min(last, window + MOST_WAYS - count) + 1):
            cells.ways[count] = way
            pass_through(cells.ways[count], windows[later, 0], windows[later, 1], dwell)
            count += 1
    pass_through(way, opens, closes, dwell)
    return count
