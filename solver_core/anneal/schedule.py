"""A route's exact times: windows, releases, breaks, and when to leave."""

from solver_core.anneal.state import LATEST, SKIPPED, Chain, Route
from solver_core.anneal.tables import NO_LIMIT, NO_ROAD, Node
from solver_core.anneal.terms import ARRIVAL
from solver_core.anneal.trapezoid import judge
from solver_core.jit import inline, jit

TRIED, KEPT = range(2)
# A break's window seldom spans more legs than this, and each costs a drive through the route.
BREAK_LEGS_TRIED = 8


@jit
def schedule(chain: Chain, number: int) -> None:
    """Fill `chain.timing` for a route, and `chain.break_legs[TRIED]` with where its breaks are best taken."""
    route, legs, timing = chain.routes[number], chain.break_legs, chain.timing
    breaks = chain.problem.kinds[route.kind].breaks
    if breaks == 0:
        _depart(chain, route)
        return
    for index in range(breaks):
        locked = chain.locked_breaks[number, index]
        legs[TRIED, index] = SKIPPED if locked == LATEST else locked
    _depart(chain, route)
    late_anyway = timing.overtime > 0
    if not _add_missed_breaks(chain, route):
        return
    for index in range(breaks):
        legs[TRIED, index] = chain.locked_breaks[number, index]
    _depart(chain, route)
    _add_missed_breaks(chain, route)
    if chain.move.hasty and (late_anyway or not timing.overtime):
        return
    if timing.overtime or timing.waiting or timing.excess:
        _move_breaks(chain, number)


@jit
def _move_breaks(chain: Chain, number: int) -> None:
    """Try each break in earlier legs, and not at all, with those after it as late as they can be."""
    route, legs = chain.routes[number], chain.break_legs
    breaks = chain.problem.kinds[route.kind].breaks
    best = _merit(chain)
    _copy_legs(chain, TRIED, KEPT, breaks)
    for index in range(breaks):
        if chain.locked_breaks[number, index] != LATEST:
            continue
        last = route.size + 1 if legs[KEPT, index] == SKIPPED else legs[KEPT, index]
        first = max(route.locked, last - BREAK_LEGS_TRIED)
        for leg in range(first - 1, last):
            _copy_legs(chain, KEPT, TRIED, index)
            legs[TRIED, index] = leg if leg >= first else SKIPPED
            for later in range(index + 1, breaks):
                legs[TRIED, later] = chain.locked_breaks[number, later]
            _depart(chain, route)
            _add_missed_breaks(chain, route)
            if _merit(chain) < best:
                best = _merit(chain)
                _copy_legs(chain, TRIED, KEPT, breaks)
    _copy_legs(chain, KEPT, TRIED, breaks)
    _depart(chain, route)
    _add_missed_breaks(chain, route)


@inline
def _merit(chain: Chain) -> tuple[int, float, int]:
    return chain.timing.overtime, chain.timing.shortfall, chain.timing.finish - chain.timing.departure


@inline
def _copy_legs(chain: Chain, source: int, target: int, count: int) -> None:
    for index in range(count):
        chain.break_legs[target, index] = chain.break_legs[source, index]


@jit
def _add_missed_breaks(chain: Chain, route: Route) -> bool:
    """Count each break that is due and skipped as overtime, and say whether there was one."""
    kind, timing = chain.problem.kinds[route.kind], chain.timing
    missed = False
    for index in range(kind.breaks):
        rest = chain.problem.breaks[kind.first_break + index]
        if chain.break_legs[TRIED, index] == SKIPPED and timing.departure <= rest.closes < timing.finish:
            timing.overtime += rest.duration + 1
            missed = True
    return missed


@jit
def _depart(chain: Chain, route: Route) -> None:
    """Leave as late as removes avoidable waiting, and no later."""
    timing, uses, kind = chain.timing, chain.problem.uses, chain.problem.kinds[route.kind]
    departure = max(kind.shift_start, _trip_release(chain, route.start))
    _drive(chain, route, departure)
    if timing.waiting and not uses.no_waiting:
        delay = min(timing.waiting, timing.slack)
        overtime, lateness = timing.overtime, timing.lateness
        best = timing.waiting - delay, departure + delay, timing.finish
        if uses.several_windows and best[0]:
            earliest = departure
            # Leaving later than the slack allows sends some stop to its next window, which may save waiting too.
            while best[0]:
                departure += timing.slack + 1
                _drive(chain, route, departure)
                if timing.overtime > overtime or timing.lateness > lateness:
                    break
                delay = min(timing.waiting, timing.slack)
                if timing.waiting - delay < best[0]:
                    best = timing.waiting - delay, departure + delay, timing.finish
            _drive(chain, route, earliest)
        timing.waiting, timing.departure, timing.finish = best
    timing.overtime += max(timing.finish - timing.departure - kind.max_duration, 0)


@jit
def _drive(chain: Chain, route: Route, departure: int) -> None:
    """Follow the route from one departure. Time past a hard bound is counted and taken off the clock."""
    problem, cells, timing = chain.problem, chain.cells, chain.timing
    kind = problem.kinds[route.kind]
    timing.departure, timing.slack = departure, NO_LIMIT
    timing.waiting = timing.overtime = timing.lateness = timing.windowed = 0
    timing.excess = timing.shortfall = timing.steps = 0.0
    now = departure
    for position in range(route.size + 1):
        cell = route.start + position
        node = problem.nodes[cells.node[cell + 1]]
        driving = 0 if cells.leg_duration[cell] == NO_ROAD else cells.leg_duration[cell]
        now = _drive_with_breaks(chain, route, position, now, driving) if kind.breaks else now + driving
        if node.windows:
            now = _meet_window(chain, node, now)
        elif node.reload:
            wait = max(_trip_release(chain, cell + 1) - node.service - now, 0)
            timing.waiting += wait
            now += wait
        now += node.service
    timing.overtime += max(now - kind.shift_end, 0)
    timing.finish = now


@inline
def _trip_release(chain: Chain, cell: int) -> int:
    """When the trip that leaves from this cell may leave."""
    release = 0
    while chain.problem.uses.releases and chain.cells.node[cell + 1] < chain.problem.stops:
        cell += 1
        release = max(release, chain.problem.nodes[chain.cells.node[cell]].release)
    return release


@inline
def _meet_window(chain: Chain, node: Node, arrival: int) -> int:
    """When service starts."""
    problem, timing, windows = chain.problem, chain.timing, chain.problem.windows
    window = node.first_window
    while window < node.first_window + node.windows - 1 and windows[window, 1] < arrival:
        window += 1
    opens, closes = windows[window, 0], windows[window, 1]
    start = arrival if problem.uses.no_waiting else max(arrival, opens)
    deviation = start - min(max(start, opens), closes)
    if deviation < 0 and window > node.first_window and start - windows[window - 1, 1] <= -deviation:
        deviation = start - windows[window - 1, 1]
    timing.waiting += start - arrival
    timing.slack = min(timing.slack, timing.waiting + max(closes - start, 0))
    if problem.uses.aspiring:
        _judge_arrival(chain, deviation)
    if deviation == 0:
        return start
    too_late = max(deviation - problem.max_lateness, 0)
    timing.lateness += max(deviation, 0)
    timing.overtime += too_late + max(-deviation - problem.max_earliness, 0)
    return int(start - too_late)


@inline
def _judge_arrival(chain: Chain, deviation: int) -> None:
    timing = chain.timing
    excess, shortfall, steps = judge(chain.problem.aspirations[ARRIVAL], deviation)
    timing.windowed += 1
    timing.excess += excess
    timing.shortfall += shortfall
    timing.steps += steps


@jit
def _drive_with_breaks(chain: Chain, route: Route, leg: int, now: int, driving: int) -> int:
    """The arrival after one leg. A break marked LATEST is settled here if it could not wait for the next leg."""
    kind, timing, legs = chain.problem.kinds[route.kind], chain.timing, chain.break_legs
    absorbed = timing.waiting
    for index in range(kind.breaks):
        rest = chain.problem.breaks[kind.first_break + index]
        if legs[TRIED, index] == LATEST:
            if rest.closes < timing.departure:
                legs[TRIED, index] = SKIPPED
            elif leg >= route.locked and _done_by(chain, route.start + leg + 1, now + driving) > rest.closes:
                legs[TRIED, index] = leg
            elif leg == route.size:
                legs[TRIED, index] = SKIPPED
        if legs[TRIED, index] == leg:
            early = max(rest.opens - now, 0)
            timing.waiting += max(early - driving, 0)
            driving = max(driving - early, 0)
            absorbed += early
            timing.slack = min(timing.slack, absorbed + max(rest.closes - now - early, 0))
            timing.overtime += max(now - rest.closes, 0)
            now = min(now + early, rest.closes) + rest.duration
    return now + driving


@inline
def _done_by(chain: Chain, cell: int, arrival: int) -> int:
    """When the vehicle could leave a cell that it reaches at this time."""
    problem = chain.problem
    node = problem.nodes[chain.cells.node[cell]]
    if node.reload:
        return max(arrival + node.service, _trip_release(chain, cell))
    for window in range(node.first_window, node.first_window + node.windows):
        if problem.windows[window, 1] >= arrival and not problem.uses.no_waiting:
            return int(max(arrival, problem.windows[window, 0]) + node.service)
    return arrival + node.service
