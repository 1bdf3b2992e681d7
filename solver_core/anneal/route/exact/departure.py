"""When a route leaves, once its pauses are placed.

It is the best of a few departures: the earliest, the best without rests and traffic, each edge of the traffic, the end
of each break that is missed, and each of those put off while that only takes waiting away.
"""

from solver_core.anneal.route.exact.driver import call, set_out, take_pause
from solver_core.anneal.route.state import FOLLOWER, PAUSES_PER_LEG, TRIED, Cells, Driver, Route
from solver_core.anneal.tables.layout import NO_LIMIT, Tables
from solver_core.native.jit import inline, jit, wide

# Whether a rule is broken, the overrun, the breach, the duration and the departure. Lower is better.
Merit = tuple[int, int, int, int, int]
# How a route is followed: with no rests and no traffic, as it is, or also judging each arrival.
PLAIN, REAL, JUDGED = range(3)


@jit
def best_departure(problem: Tables, cells: Cells, route: Route, earliest: int) -> Merit:
    """Of the route with the pauses that are being tried."""
    kind, driver, waits = problem.kinds[route.kind], cells.clock.drivers[FOLLOWER], not problem.uses.no_waiting
    plain = _best_plain_departure(problem, cells, route, earliest) if waits else earliest
    best, departure, reached, period = worst(), earliest, earliest - 1, kind.first_period
    while True:
        times = follow(problem, cells, route, TRIED, departure, REAL, _most_overrun(problem, best))
        best, following = times if times < best else best, driver.mended
        if waits and driver.waiting and departure > reached and times[1] <= _most_overrun(problem, best):
            times = _put_off(problem, cells, route, times)
            best, reached = times if times < best else best, times[4]
        while problem.traffic[period].ends <= departure:
            period += 1
        edge = problem.traffic[period].ends if waits and problem.traffic[period].ends <= kind.shift_end else NO_LIMIT
        departure = min(following, edge, plain if plain > departure else NO_LIMIT)
        if departure > kind.latest_departure:
            return best


@jit
def follow(problem: Tables, cells: Cells, route: Route, row: int, departure: int, manner: int, most: int) -> Merit:
    """Drive the route with this row of pauses, giving up at more overrun than `most`."""
    kind, driver, pauses = problem.kinds[route.kind], cells.clock.drivers[FOLLOWER], cells.clock.pauses
    set_out(problem, kind, driver, departure, manner == PLAIN)
    driver.judged, driver.mended, driver.missed, taken = manner == JUDGED, NO_LIMIT, 0, 0
    for leg in range(route.size + 1):
        driver.left = cells.free_duration[route.start + leg]
        while pauses[row, taken] // PAUSES_PER_LEG == leg:
            take_pause(problem, kind, driver, pauses[row, taken] % PAUSES_PER_LEG)
            taken += 1
        call(problem, cells, route, driver, route.start + leg + 1)
        if driver.overrun > most:
            return worst()
    duration = driver.now - departure
    breach = driver.breach + driver.overdue + _miss_breaks(problem, route, driver)
    breach += max(departure - kind.latest_departure, 0) + max(driver.driving - kind.max_driving, 0)
    breach += max(duration - kind.max_duration, 0)
    return min(breach, 1), driver.overrun, breach, duration, departure


@inline
def worst() -> Merit:
    """What any schedule beats."""
    never = wide(NO_LIMIT)
    return never, never, never, never, never


@inline
def _miss_breaks(problem: Tables, route: Route, driver: Driver) -> int:
    """Note the breaks that are not taken and lie neither before the route nor after it, and return by how much."""
    kind, seconds = problem.kinds[route.kind], 0
    for index in range(kind.breaks):
        pause = problem.breaks[kind.first_break + index]
        short = min(pause.opens + pause.duration - driver.departure, driver.now - pause.closes)
        if short > 0 and not driver.taken >> index & 1:
            driver.mended = min(driver.mended, pause.opens + pause.duration)
            driver.missed += 1
            seconds += short
    return seconds


@inline
def _most_overrun(problem: Tables, rival: Merit) -> int:
    """With more, a schedule cannot beat this one, nor lead to one that does."""
    return NO_LIMIT if (rival[0] and problem.max_lateness) or problem.uses.no_waiting else rival[1]


@inline
def _best_plain_departure(problem: Tables, cells: Cells, route: Route, earliest: int) -> int:
    """Go on to each later departure at which waiting has gone or a missed break is over, while nothing is later."""
    driver, latest = cells.clock.drivers[FOLLOWER], problem.kinds[route.kind].latest_departure
    best = departure = earliest
    missed = duration = most = wide(NO_LIMIT)
    while departure <= latest:
        times = follow(problem, cells, route, TRIED, departure, PLAIN, most)
        if times[1] > most:
            break
        if (driver.missed, times[3]) < (missed, duration):
            best, missed, duration = departure, driver.missed, times[3]
        most, following = times[1] if departure == earliest else most, driver.mended
        if driver.waiting:
            following = min(following, departure + max(min(driver.slack, driver.waiting), 1), latest)
        departure = following if following > departure else NO_LIMIT
    return best


@inline
def _put_off(problem: Tables, cells: Cells, route: Route, times: Merit) -> Merit:
    """The latest departure that is back as soon as the one just followed and is no worse, by bisection."""
    driver = cells.clock.drivers[FOLLOWER]
    too_late = min(driver.now, problem.kinds[route.kind].latest_departure + 1)
    guess = times[4] + min(driver.slack, driver.waiting)
    while times[4] + 1 < too_late:
        departure = max(guess, times[4] + 1)
        if departure > guess + 1 or departure >= too_late:
            departure = (times[4] + too_late) // 2
        later = follow(problem, cells, route, TRIED, departure, REAL, _most_overrun(problem, times))
        if later < times and later[3] + later[4] <= times[3] + times[4]:
            times = later
        else:
            too_late = departure
    return times
