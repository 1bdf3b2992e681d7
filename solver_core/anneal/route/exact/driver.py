"""A driver takes one step after another: add a leg to `left`, then take any pauses in it and the call at its end."""

from solver_core.anneal.route.state import Cells, Driver, Route
from solver_core.anneal.route.traffic import drive
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.route.visits import setup_at, trip_release
from solver_core.anneal.tables.layout import FREE_FLOW, NO_LIMIT, Kind, Node, Tables
from solver_core.anneal.tables.terms import ARRIVAL
from solver_core.native.jit import inline, jit


@inline
def set_out(problem: Tables, kind: Kind, driver: Driver, departure: int, plain: bool) -> None:
    """Begin a day; a `plain` one has no rests and no traffic."""
    driver.departure = driver.now = departure
    driver.period, driver.rests = (FREE_FLOW, 0) if plain else (kind.first_period, kind.rests)
    driver.first_rest, driver.slack, driver.left, driver.judged = kind.first_rest, NO_LIMIT, 0.0, False
    driver.driving = driver.working = driver.waiting = driver.resting = driver.cushion = driver.taken = 0
    driver.overrun = driver.breach = driver.overdue = 0
    driver.excess = driver.shortfall = driver.steps = 0.0
    for index in range(driver.rests):
        rest = problem.rests[kind.first_rest + index]
        driver.driving_due[index] = rest.after_driving - rest.driven
        driver.working_due[index] = rest.after_working - rest.worked


@inline
def time_left(driver: Driver, rest: int) -> int:
    """How long the driver can drive on before this rest is due. Negative when it is overdue."""
    return int(min(driver.driving_due[rest] - driver.driving, driver.working_due[rest] - driver.working))


@jit
def take_pause(problem: Tables, kind: Kind, driver: Driver, index: int) -> None:
    """Take one of the kind's breaks, or of its rests, which are numbered after them."""
    if index < kind.breaks:
        pause = problem.breaks[kind.first_break + index]
        start, length = max(driver.now, pause.opens), pause.duration
        driver.slack = min(driver.slack, driver.cushion + max(pause.closes - driver.now, 0))
        driver.cushion += start - driver.now
        _drive(problem, driver, start)
        _wait(problem, driver, start)
        _be_late(driver, start - pause.closes)
        driver.taken |= 1 << index
    elif driver.rests:
        length = problem.rests[driver.first_rest + index - kind.breaks].duration
        _drive(problem, driver, driver.now + max(time_left(driver, index - kind.breaks), 0))
        driver.resting = 0 if driver.left else length
    else:
        return
    _restart_clocks(problem, driver, length)
    driver.now += length


@inline
def call(problem: Tables, cells: Cells, route: Route, driver: Driver, cell: int) -> None:
    """Drive to a cell, and do what there is to do."""
    _drive(problem, driver, NO_LIMIT)
    if cell > route.start + route.size:
        closes = problem.kinds[route.kind].shift_end
        driver.slack = min(driver.slack, driver.waiting + max(closes - driver.now, 0))
        _be_late(driver, driver.now - closes)
        _restart_clocks(problem, driver, NO_LIMIT)
        return
    node, start = problem.nodes[cells.node[cell]], driver.now
    dwell = node.service + (setup_at(problem, cells, cell) if problem.uses.setups else 0)
    if node.windows:
        start = _meet_window(problem, node, driver)
    elif cells.node[cell] >= problem.stops:
        start = max(start, trip_release(problem, cells, cell) - dwell)
    _wait(problem, driver, start)
    driver.cushion = driver.waiting
    driver.now += dwell
    driver.working += dwell


@inline
def _meet_window(problem: Tables, node: Node, driver: Driver) -> int:
    """When the stop's service starts."""
    windows, arrival = problem.windows, driver.now
    window, last = node.first_window, node.first_window + node.windows - 1
    while window < last and windows[window, 1] < arrival:
        window += 1
    opens, closes = windows[window, 0], windows[window, 1]
    deviation = max(arrival - closes, 0)
    if problem.uses.no_waiting and arrival < opens:
        after_last = arrival - windows[window - 1, 1] if window > node.first_window else NO_LIMIT
        deviation, opens = after_last if after_last <= opens - arrival else arrival - opens, arrival
    driver.slack = min(driver.slack, driver.waiting + max(closes - arrival, 0))
    if deviation:
        driver.overrun += max(deviation, 0)
        driver.breach += max(deviation - problem.max_lateness, -deviation - problem.max_earliness, 0)
    if driver.judged:
        excess, shortfall, steps = judge(problem.aspirations[ARRIVAL], deviation)
        driver.excess += excess
        driver.shortfall += shortfall
        driver.steps += steps
    return int(max(arrival, opens))


@inline
def _drive(problem: Tables, driver: Driver, until: int) -> None:
    began = driver.now
    driver.period, driver.now, driver.left = drive(problem, driver.period, began, driver.left, until)
    driver.driving += driver.now - began
    driver.working += driver.now - began


@inline
def _wait(problem: Tables, driver: Driver, until: int) -> None:
    wait = until - driver.now
    if not driver.resting:
        driver.working += wait
    elif wait:
        _restart_clocks(problem, driver, driver.resting + wait)
    driver.waiting += wait
    driver.now, driver.resting = until, 0


@inline
def _be_late(driver: Driver, seconds: int) -> None:
    driver.overrun += max(seconds, 0)
    driver.breach += max(seconds, 0)


@inline
def _restart_clocks(problem: Tables, driver: Driver, pause: int) -> None:
    for index in range(driver.rests):
        rest = problem.rests[driver.first_rest + index]
        if rest.duration <= pause:
            driver.overdue += max(-time_left(driver, index), 0)
            driver.driving_due[index] = driver.driving + rest.after_driving
            driver.working_due[index] = driver.working + rest.after_working
