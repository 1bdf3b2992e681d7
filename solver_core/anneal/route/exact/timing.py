"""A route's exact times, which are remembered: most moves put some of their routes back as they were."""

from solver_core.anneal.route.exact.departure import JUDGED, follow
from solver_core.anneal.route.exact.pauses import place_pauses
from solver_core.anneal.route.exact.schedule import schedule
from solver_core.anneal.route.state import BEST, FOLLOWER, MEMORIES, Cells, Route, Timing
from solver_core.anneal.tables.layout import NO_LIMIT, Tables
from solver_core.anneal.tables.terms import ARRIVAL
from solver_core.native.jit import inline, jit

_MIXER = 6364136223846793005


@jit
def exact_timing(problem: Tables, cells: Cells, route: Route, exhaustive: bool) -> Timing:
    """Of a refreshed route, which is known by a hash of 64 bits."""
    kind = problem.kinds[route.kind]
    key = (route.number if route.locked + route.locked_pauses else -1 - route.kind) * _MIXER
    key = ((key + kind.shift_start) * _MIXER + kind.shift_end) * _MIXER  # The bench tries other shifts.
    for cell in range(route.start, route.start + route.size + 2):
        key = (key + cells.node[cell]) * _MIXER
        key ^= (key >> 29) & (2**35 - 1)
    timing = cells.timings[key & (MEMORIES - 1)]
    if timing.key != key or (exhaustive and not timing.exhaustive):
        timing.key, timing.exhaustive = key, exhaustive
        if kind.clocked:
            _time_clocked(problem, cells, route, timing)
        else:
            _time_plain(problem, cells, route, timing)
    return timing


@inline
def _time_plain(problem: Tables, cells: Cells, route: Route, timing: Timing) -> None:
    label = schedule(problem, cells, route)
    # Being late takes time off the clock, and must not make a route look cheaper.
    timing.duration = max(label.duration, route.driving + route.service)
    timing.overtime = label.overtime + max(route.driving - problem.kinds[route.kind].max_driving, 0)
    timing.excess, timing.shortfall, timing.steps = label.excess, label.shortfall, label.steps


@inline
def _time_clocked(problem: Tables, cells: Cells, route: Route, timing: Timing) -> None:
    driver = cells.clock.drivers[FOLLOWER]
    _, _, timing.overtime, timing.duration, departure = place_pauses(problem, cells, route, timing.exhaustive)
    if problem.aspirations[ARRIVAL].stated:
        follow(problem, cells, route, BEST, departure, JUDGED, NO_LIMIT)
    timing.excess, timing.shortfall, timing.steps = driver.excess, driver.shortfall, driver.steps
