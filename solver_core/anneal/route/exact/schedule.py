"""A route's exact schedule: its breaks and departure, for the least overtime, then lateness, then duration.

The route is followed cell by cell, keeping each label that no other dominates. A label is a segment after Vidal et al.
(2013), and stands for a range of departures at once. Time past a hard bound is taken off the clock, as a time warp.
"""

from solver_core.anneal.route.exact.labels import keep_undominated, pass_through
from solver_core.anneal.route.state import MOST_LABELS, Cells, Label, Route
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.route.visits import setup_at, trip_release
from solver_core.anneal.tables.layout import NO_LIMIT, Kind, Node, Tables
from solver_core.anneal.tables.terms import ARRIVAL
from solver_core.native.jit import inline, jit, wide

# These two are the plain scorer's, which must be able to place the breaks of each route that is found valid here.
# The next break is one of the first so many that are left.
NEXT_BREAKS = 3
# How often the departure is put off, at the price of lateness, to keep a limit on duration.
DELAYS = 4


@jit
def schedule(problem: Tables, cells: Cells, route: Route) -> Label:
    """The best label to the route's end."""
    kind, labels = problem.kinds[route.kind], cells.labels
    earliest = first = max(kind.shift_start, trip_release(problem, cells, route.start))
    best = labels[MOST_LABELS]
    best.overtime = 2**62
    for delay in range(DELAYS + 1):
        soonest = NO_LIMIT
        for index in range(_sweep(problem, cells, route, earliest, first)):
            label = labels[index]
            pass_through(label, -NO_LIMIT, min(kind.shift_end, label.closing), 0)
            if problem.uses.no_waiting and not _is_earliest(problem, kind, label, earliest):
                label.overtime += label.leave_by - earliest
            if label.overtime == 0:
                soonest = min(soonest, label.ready)
            label.overtime += max(label.duration - kind.max_duration, 0)
            if _merit(label) < _merit(best) and (delay == 0 or label.overtime == 0):
                labels[MOST_LABELS] = label
        hopeless = soonest == NO_LIMIT or route.driving + route.service > kind.max_duration
        if best.overtime == 0 or hopeless or problem.max_lateness == 0 or problem.uses.no_waiting:
            break
        first = soonest - kind.max_duration
    return best


@inline
def _merit(label: Label) -> tuple[int, int, int, int]:
    return label.overtime, label.lateness, label.duration, label.ready


@inline
def _sweep(problem: Tables, cells: Cells, route: Route, earliest: int, first: int) -> int:
    """Fill `cells.labels` with the labels to the end that leave from `first` on, and count them."""
    kind, labels = problem.kinds[route.kind], cells.labels
    count = _set_out(problem, cells, route, earliest, first)
    for position in range(route.size + 1):
        cell = route.start + position + 1
        node, drive = problem.nodes[cells.node[cell]], wide(cells.free_duration[cell - 1])
        dwell = node.service + (setup_at(problem, cells, cell) if problem.uses.setups else 0)
        if kind.breaks:
            count = _pause_in_leg(problem, cells, route, position, count)
        for index in range(count):
            label = labels[index]
            label.ready, label.duration, label.rested = label.ready + drive, label.duration + drive, -NO_LIMIT
            if node.windows:
                count = _serve(problem, cells, node, index, count, dwell)
            else:
                is_reload = cells.node[cell] >= problem.stops and position < route.size
                opens = trip_release(problem, cells, cell) - dwell if is_reload else -NO_LIMIT
                label.put_off &= label.ready > opens
                pass_through(label, opens, NO_LIMIT, dwell)
        if count > 1:
            count = keep_undominated(labels, 0, count, problem.uses.no_waiting)
    return count


@inline
def _set_out(problem: Tables, cells: Cells, route: Route, earliest: int, first: int) -> int:
    """A label for each set of breaks that can lie before the route."""
    kind, locked = problem.kinds[route.kind], 0
    for index in range(route.first_locked_pause, route.first_locked_pause + route.locked_pauses):
        locked |= 1 << problem.locked_pauses[index].index
    count, departure = 0, first
    while count == 0 or departure <= kind.latest_departure:
        label, following = cells.labels[count], NO_LIMIT
        label.taken = label.lateness = label.duration = 0
        label.put_off = False
        label.excess = label.shortfall = label.steps = 0.0
        label.overtime, label.ready, label.rested = max(departure - kind.latest_departure, 0), departure, -NO_LIMIT
        label.leave_by = departure if problem.uses.no_waiting else max(departure, kind.latest_departure)
        for index in range(kind.breaks):
            pause = problem.breaks[kind.first_break + index]
            if locked >> index & 1:
                continue
            if pause.opens + pause.duration > departure:
                following = min(following, pause.opens + pause.duration)
            else:
                label.taken |= 1 << index
                label.put_off |= problem.max_lateness > 0 and pause.closes >= earliest < pause.opens + pause.duration
        label.closing = _next_closing(problem, kind, label.taken)
        count, departure = count + 1, following
    return count


@inline
def _is_earliest(problem: Tables, kind: Kind, label: Label, earliest: int) -> bool:
    """Whether a break keeps a vehicle that never waits from leaving sooner."""
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        pause = problem.breaks[index]
        if pause.opens + pause.duration == label.leave_by and earliest + label.duration > pause.closes:
            return True
    return label.leave_by == earliest


@inline
def _next_closing(problem: Tables, kind: Kind, taken: int) -> int:
    closing = NO_LIMIT
    for index in range(kind.breaks):
        if not taken >> index & 1:
            closing = min(closing, problem.breaks[kind.first_break + index].closes)
    return closing


@inline
def _pause_in_leg(problem: Tables, cells: Cells, route: Route, leg: int, count: int) -> int:
    """Drop the labels that have missed a break, and add those that take one or more in this leg."""
    kind, labels, drive = problem.kinds[route.kind], cells.labels, wide(cells.free_duration[route.start + leg])
    for index in range(count - 1, -1, -1):
        if labels[index].ready > labels[index].closing and count > 1:
            count -= 1
            labels[index] = labels[count]
    for entry in range(route.first_locked_pause, route.first_locked_pause + route.locked_pauses):
        for index in range(count if problem.locked_pauses[entry].leg == leg else 0):
            _take(problem, kind, labels[index], problem.locked_pauses[entry].index, drive)
    newest = 0 if leg >= route.locked else count
    while newest < count:
        known = count
        for index in range(newest, known):
            choices = NEXT_BREAKS if count < MOST_LABELS // 2 else 1
            for pause in range(kind.breaks if labels[index].closing < NO_LIMIT else 0):
                if choices and count < MOST_LABELS and not labels[index].taken >> pause & 1:
                    labels[count] = labels[index]
                    _take(problem, kind, labels[count], pause, drive)
                    count, choices = count + 1, choices - 1
        if count > known + 1:
            count = keep_undominated(labels, known, count, problem.uses.no_waiting)
        newest = known
    return count


@inline
def _take(problem: Tables, kind: Kind, label: Label, index: int, drive: int) -> None:
    pause = problem.breaks[kind.first_break + index]
    label.overtime += max(label.rested - pause.closes, 0)
    pass_through(label, pause.opens - drive, pause.closes, pause.duration)
    label.rested = max(label.rested, pause.opens) + pause.duration
    label.taken |= 1 << index
    label.closing = _next_closing(problem, kind, label.taken)


@inline
def _serve(problem: Tables, cells: Cells, node: Node, index: int, count: int, dwell: int) -> int:
    """Go on through the next window, and add a label through each later one."""
    label, windows = cells.labels[index], problem.windows
    window, last = node.first_window, node.first_window + node.windows - 1
    while window < last and windows[window, 1] < label.ready:
        window += 1
    opens, closes = windows[window, 0], windows[window, 1]
    deviation = max(label.ready - closes, 0)
    if problem.uses.no_waiting and label.ready < opens:
        after_last = label.ready - windows[window - 1, 1] if window > node.first_window else NO_LIMIT
        deviation = after_last if after_last <= opens - label.ready else label.ready - opens
    if problem.uses.aspiring:
        excess, shortfall, steps = judge(problem.aspirations[ARRIVAL], deviation)
        label.excess += excess
        label.shortfall += shortfall
        label.steps += steps
    if deviation:
        too_late = max(deviation - (0 if label.put_off else problem.max_lateness), 0)
        label.lateness += max(deviation - too_late, -deviation - problem.ideal_earliness, 0)
        label.overtime += max(-deviation - problem.max_earliness, 0)
        opens, closes = -NO_LIMIT, label.ready - too_late
    elif not problem.uses.no_waiting:
        label.put_off &= label.ready > windows[node.first_window, 0]  # Leaving sooner changes nothing from here on.
        for later in range(window + 1, min(last, window + MOST_LABELS - count) + 1):
            cells.labels[count] = label
            pass_through(cells.labels[count], windows[later, 0], windows[later, 1], dwell)
            count += 1
    pass_through(label, opens, closes, dwell)
    return count
