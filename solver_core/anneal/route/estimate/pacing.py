"""Rests and traffic as estimates see them: each leg is lengthened, and then the route is like any other.

A leg has the pace that it has on the earliest schedule. Rests are counted from the totals so far, as if each could be
taken at the last moment, and they lengthen a leg only by what waits and breaks have not made up for.
"""

from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.traffic import drive
from solver_core.anneal.route.visits import trip_release
from solver_core.anneal.tables.layout import HORIZON, NO_LIMIT, Kind, Tables
from solver_core.native import lanes
from solver_core.native.jit import inline, jit
from solver_core.native.lanes import Lanes


@jit
def pace_legs(problem: Tables, cells: Cells, route: Route) -> None:
    """Set the duration of each leg, and the route's totals of them."""
    kind = problem.kinds[route.kind]
    now, period = max(kind.shift_start, trip_release(problem, cells, route.start)), kind.first_period
    driving = working = owed = made_up = paused = breaks = 0
    driving_due = working_due = -1
    for cell in range(route.start, route.start + route.size + 1):
        free, opens = float(cells.free_duration[cell]), cells.opens[cell + 1]
        later, arrival, _ = drive(problem, period, now, free, NO_LIMIT)
        if cell == route.start and arrival < opens and not problem.uses.no_waiting:
            now = max(min(now + opens - arrival, kind.latest_departure), now)
            later, arrival, _ = drive(problem, period, now, free, NO_LIMIT)
        seconds, period = arrival - now, later
        driving, working = driving + seconds, working + seconds + cells.dwell[cell + 1]
        if driving > driving_due or working > working_due:
            owed, driving_due, working_due = _owed(problem, kind, driving, working)
        while breaks < kind.breaks and problem.breaks[kind.first_break + breaks].opens <= max(arrival, opens):
            length = problem.breaks[kind.first_break + breaks].duration
            arrival, made_up, breaks = arrival + length, made_up + length, breaks + 1
        wait = 0 if problem.uses.no_waiting else max(opens - arrival, 0)
        pause = min(max(owed - paused - made_up - wait, 0), HORIZON)
        made_up, paused = made_up + wait, paused + pause
        cells.pace[cell] = seconds / free if free else problem.traffic[period].factor
        cells.pause[cell], cells.leg_duration[cell] = pause, min(seconds + pause, HORIZON)
        route.driving = (route.driving if cell > route.start else 0) + cells.leg_duration[cell]
        now = arrival + wait + pause + cells.dwell[cell + 1]
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        owed -= problem.breaks[index].duration
    route.paused, route.resting = paused, max(owed - paused, 0)
    route.fresh_head = route.fresh_tail = 0


@jit
def paced(cells: Cells, cell: int, opens: float, inward: Lanes, onward: Lanes) -> tuple[Lanes, Lanes]:
    """The legs to and from a visit go at the pace of the one that they replace, and share its pause."""
    pace, pause = lanes.load(cells.pace, cell), lanes.load(cells.pause, cell)
    inward = lanes.floor(inward * pace)
    in_wait = lanes.smaller(lanes.larger(opens - lanes.load_row(cells.ready, 0, cell) - inward, 0), pause)
    return inward + in_wait, lanes.floor(onward * pace) + (pause - in_wait)


@inline
def _owed(problem: Tables, kind: Kind, driving: int, working: int) -> tuple[int, int, int]:
    """The least rest in so much driving and work, and the most of each for which that holds."""
    owed, count, driving_due, working_due = 0, 0, NO_LIMIT, NO_LIMIT
    for rank in range(kind.first_rest, kind.first_rest + kind.rests):
        rest = problem.rests[kind.first_rest + problem.rests[rank].by_length]
        needed = (rest.driven + driving - 1) // rest.after_driving
        needed = max(needed, (rest.worked + working - 1) // rest.after_working)
        owed, count = owed + max(needed - count, 0) * rest.duration, max(needed, count)
        driving_due = min(driving_due, (count + 1) * rest.after_driving - rest.driven)
        working_due = min(working_due, (count + 1) * rest.after_working - rest.worked)
    return owed, driving_due, working_due
