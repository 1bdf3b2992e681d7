"""Where a route's breaks and rests are taken.

The route is followed from one departure, keeping each driver who has come so far and whom no other beats. The pauses
of the best have a best departure of their own, from which they are placed once more.
"""

from solver_core.anneal.route.exact.departure import Merit, best_departure, worst
from solver_core.anneal.route.exact.driver import call, set_out, take_pause, time_left
from solver_core.anneal.route.exact.schedule import NEXT_BREAKS
from solver_core.anneal.route.state import BEST, CROWD, END, PAUSES_PER_LEG, TRIAL, TRIED, Cells, Driver, Route
from solver_core.anneal.route.visits import trip_release
from solver_core.anneal.tables.layout import NO_LIMIT, Kind, Tables
from solver_core.model import ENDLESS, MOST_PAUSES
from solver_core.native.jit import inline, jit

# Where each crowd begins among the drivers: those at a call, and two generations of those who pause in a leg.
_ARRIVED, _PAUSED = TRIAL + 1, TRIAL + 1 + CROWD


@jit
def place_pauses(problem: Tables, cells: Cells, route: Route, exhaustive: bool) -> Merit:
    """Write the best pauses of a refreshed route to the row BEST, and return the merit of their best departure."""
    kind = problem.kinds[route.kind]
    earliest = max(kind.shift_start, trip_release(problem, cells, route.start))
    latest = max(min(kind.latest_departure, kind.shift_end), earliest)
    likely = earliest if problem.uses.no_waiting else min(max(route.finish - route.duration, earliest), latest)
    cells.clock.pauses[BEST, 0] = -1
    cells.space.every_pause = has_time = exhaustive or problem.uses.few_stops
    best = _try_from(problem, cells, route, earliest, likely, worst())
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        end = problem.breaks[index].opens + problem.breaks[index].duration
        if likely < end <= route.leave_by:
            best = _try_from(problem, cells, route, earliest, end, best)
    departure = earliest
    while departure <= latest and (best[0] or has_time):
        if departure != likely:
            best = _try_from(problem, cells, route, earliest, departure, best)
        # A route that cannot change is worth every attempt.
        departure = _next_departure(problem, kind, departure) if has_time or route.locked else NO_LIMIT
    return best


@inline
def _next_departure(problem: Tables, kind: Kind, after: int) -> int:
    """The next edge of the traffic, or end of a break."""
    period = kind.first_period
    while problem.traffic[period].ends <= after:
        period += 1
    departure = problem.traffic[period].ends
    for index in range(kind.first_break, kind.first_break + kind.breaks):
        end = problem.breaks[index].opens + problem.breaks[index].duration
        departure = min(departure, end) if end > after else departure
    return departure


@jit
def _try_from(problem: Tables, cells: Cells, route: Route, earliest: int, departure: int, best: Merit) -> Merit:
    pauses = cells.clock.pauses
    for _ in range(2):
        count = _write_pauses(cells, _best_driver(problem, cells, route, departure))
        same = 0
        while same <= count and pauses[TRIED, same] == pauses[BEST, same]:
            same += 1
        times = best if same > count else best_departure(problem, cells, route, earliest)
        if times < best:
            best = times
            for index in range(count + 1):
                pauses[BEST, index] = pauses[TRIED, index]
        if same > count or times[4] == departure:
            break
        departure = times[4]
    return best


@inline
def _write_pauses(cells: Cells, driver: Driver) -> int:
    trail, link = cells.clock.trail, driver.last
    cells.clock.pauses[TRIED, driver.pauses] = END
    for index in range(driver.pauses - 1, -1, -1):
        cells.clock.pauses[TRIED, index], link = trail[link, 0], trail[link, 1]
    return driver.pauses


@inline
def _best_driver(problem: Tables, cells: Cells, route: Route, departure: int) -> Driver:
    drivers, count = cells.clock.drivers, 1
    _set_out(problem, cells, route, departure)
    for leg in range(route.size + 1):
        count = _along(problem, cells, route, leg, count)
    best = drivers[_ARRIVED]
    for index in range(_ARRIVED + 1, _ARRIVED + count):
        if (drivers[index].overrun, drivers[index].now, drivers[index].paused) < (best.overrun, best.now, best.paused):
            best = drivers[index]
    return best


@inline
def _set_out(problem: Tables, cells: Cells, route: Route, departure: int) -> None:
    """The first driver need not place the breaks that are locked, or over."""
    kind, driver = problem.kinds[route.kind], cells.clock.drivers[_ARRIVED]
    set_out(problem, kind, driver, departure, False)
    driver.paused = driver.pauses = driver.last = cells.space.trail = 0
    for index in range(kind.breaks):
        pause = problem.breaks[kind.first_break + index]
        driver.taken |= (pause.opens + pause.duration <= departure) << index
    for entry in range(route.first_locked_pause, route.first_locked_pause + route.locked_pauses):
        driver.taken |= (problem.locked_pauses[entry].index < kind.breaks) << problem.locked_pauses[entry].index


@inline
def _along(problem: Tables, cells: Cells, route: Route, leg: int, count: int) -> int:
    """Take the drivers at one call on to the next, by every way to pause between, and count those that are left."""
    kind, drivers, cell = problem.kinds[route.kind], cells.clock.drivers, route.start + leg
    elders, young, arrived = _PAUSED, _PAUSED + CROWD, 0
    for index in range(count):
        drivers[elders + index] = drivers[_ARRIVED + index]
        drivers[elders + index].left = cells.free_duration[cell]
        for entry in range(route.first_locked_pause, route.first_locked_pause + route.locked_pauses):
            if problem.locked_pauses[entry].leg == leg:
                _pause(problem, cells, kind, drivers[elders + index], leg, problem.locked_pauses[entry].index)
    while count:
        born = 0
        for index in range(elders, elders + count):
            if leg >= route.locked:
                born = _add_pauses(problem, cells, route, drivers[index], leg, young, born)
            call(problem, cells, route, drivers[index], cell + 1)
            arrived = _arrive(problem, cells, kind, index, arrived)
        elders, young, count = young, elders, born
    return arrived


@inline
def _add_pauses(problem: Tables, cells: Cells, route: Route, driver: Driver, leg: int, crowd: int, count: int) -> int:
    """Add to a crowd this driver after each pause that can be the next, without making a rest overdue."""
    kind, drivers, choices, overdue = problem.kinds[route.kind], cells.clock.drivers, NEXT_BREAKS, _overdue(driver)
    done, shortest = _look_ahead(problem, cells, route, driver, leg)
    for index in range(kind.breaks + (0 if driver.resting else kind.rests)):
        if index < kind.breaks:
            if driver.taken >> index & 1 or not choices:
                continue
            choices -= 1
            pause = problem.breaks[kind.first_break + index]
            if driver.now > pause.closes or done < pause.opens:
                continue
        elif problem.rests[kind.first_rest + index - kind.breaks].duration < shortest:
            continue
        if driver.pauses < MOST_PAUSES and cells.space.trail < len(cells.clock.trail) // 2:
            drivers[TRIAL] = driver
            _pause(problem, cells, kind, drivers[TRIAL], leg, index)
            if _overdue(drivers[TRIAL]) <= overdue:
                count = _join(problem, cells, TRIAL, crowd, count)
    return count


@inline
def _look_ahead(problem: Tables, cells: Cells, route: Route, driver: Driver, leg: int) -> tuple[int, int]:
    """The latest that the leg's call can end with no pause, and the shortest rest that is worth taking before it.

    A rest is best left until later, unless it fills a wait or a rush hour, or restarts a clock that may run out before
    the call after.
    """
    kind, cell = problem.kinds[route.kind], route.start + leg + 1
    if cells.space.every_pause or problem.nodes[cells.node[cell]].windows > 1:
        return NO_LIMIT, 0
    driving, is_last = int(driver.left * kind.slowest) + 1, leg == route.size
    done = NO_LIMIT if is_last else max(driver.now + driving, cells.opens[cell]) + cells.dwell[cell]
    if driver.now + driver.left < cells.opens[cell] or problem.traffic[driver.period].factor > 1:
        return done, 0
    driving += 0 if is_last else int(cells.free_duration[cell] * kind.slowest) + 1
    shortest = NO_LIMIT
    for index in range(driver.rests):
        wheel, work = driver.driving_due[index] - driver.driving, driver.working_due[index] - driver.working
        if wheel < driving or work < driving + cells.dwell[cell]:
            shortest = min(shortest, problem.rests[driver.first_rest + index].duration)
    return done, shortest


@inline
def _pause(problem: Tables, cells: Cells, kind: Kind, driver: Driver, leg: int, index: int) -> None:
    take_pause(problem, kind, driver, index)
    if index < kind.breaks:
        driver.paused += problem.breaks[kind.first_break + index].duration
    else:
        driver.paused += problem.rests[kind.first_rest + index - kind.breaks].duration
    link = cells.space.trail
    cells.clock.trail[link, 0], cells.clock.trail[link, 1] = leg * PAUSES_PER_LEG + index, driver.last
    driver.last, driver.pauses, cells.space.trail = link, driver.pauses + 1, link + 1


@inline
def _arrive(problem: Tables, cells: Cells, kind: Kind, index: int, count: int) -> int:
    """Only the drivers with the fewest faults go on: first in overdue rests, and then in the other rules."""
    driver, rival, closing = cells.clock.drivers[index], cells.clock.drivers[_ARRIVED], NO_LIMIT
    for pause in range(kind.breaks):
        if not driver.taken >> pause & 1:
            closing = min(closing, problem.breaks[kind.first_break + pause].closes)
    driver.faults[0], driver.faults[1] = _overdue(driver), driver.breach + max(driver.now - closing, 0)
    faults, least = (driver.faults[0], driver.faults[1]), (rival.faults[0], rival.faults[1])
    if count and faults > least:
        return count
    return _join(problem, cells, index, _ARRIVED, count if faults == least else 0)


@inline
def _overdue(driver: Driver) -> int:
    overdue = driver.overdue
    for rest in range(driver.rests):
        overdue += max(-time_left(driver, rest), 0)
    return overdue


@jit
def _join(problem: Tables, cells: Cells, index: int, crowd: int, count: int) -> int:
    """Add a driver to a crowd unless one there beats it, drop those that it beats, and count the crowd."""
    drivers = cells.clock.drivers
    for rival in range(crowd, crowd + count):
        if _beats(problem, drivers[rival], drivers[index]):
            return count
    for rival in range(crowd + count - 1, crowd - 1, -1):
        if _beats(problem, drivers[index], drivers[rival]):
            count -= 1
            drivers[rival] = drivers[crowd + count]
    if count == CROWD:
        return count
    drivers[crowd + count] = drivers[index]
    return count + 1


@inline
def _beats(problem: Tables, one: Driver, other: Driver) -> bool:
    if one.now > other.now or one.paused > other.paused or one.taken != other.taken or one.left > other.left:
        return False
    if one.overrun > other.overrun or one.resting < other.resting:
        return False
    for index in range(one.rests):
        rest = problem.rests[one.first_rest + index]
        driven = one.driving - one.driving_due[index] > other.driving - other.driving_due[index]
        worked = one.working - one.working_due[index] > other.working - other.working_due[index]
        if (driven and rest.after_driving < ENDLESS) or (worked and rest.after_working < ENDLESS):
            return False
    return True
