"""How an insertion fits the clock at each of a vector of positions, from the route's earliest and latest times."""

from typing import NamedTuple

from solver_core.anneal.route.estimate.insertion import ARRIVALS, Pricing
from solver_core.anneal.route.estimate.times import is_on_route
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.visits import is_reload
from solver_core.anneal.tables.layout import HORIZON, Tables
from solver_core.native import lanes
from solver_core.native.jit import inline, wide
from solver_core.native.lanes import Lanes

# A difference in lateness times this outweighs any in time.
_FIRST = 1e10

State = tuple[Lanes, Lanes]  # a time, and the lateness until then


class Detour(NamedTuple):
    """The seconds that an insertion takes, in order."""

    inward: Lanes
    dwell: Lanes
    second_dwell: float
    onward: Lanes


@inline
def fit(
    problem: Tables, cells: Cells, route: Route, pricing: Pricing, cell: int, detour: Detour
) -> tuple[Lanes, Lanes, Lanes]:
    """The route's lateness, earliest return and latest departure, by the best choice of windows."""
    insertion = pricing.insertion
    first, second = problem.nodes[insertion.first], problem.nodes[max(insertion.second, 0)]
    best = lanes.spread(1e20), lanes.spread(0), lanes.spread(0)
    if insertion.noting:
        for taken in range(problem.kinds[route.kind].breaks + 1):
            lanes.store(pricing.notes, ARRIVALS + taken, lanes.spread(HORIZON))
    for one in range(max(first.windows, 1)):
        for other in range(max(second.windows, 1) if insertion.second >= 0 else 1):
            windows = first.first_window + one, second.first_window + other
            best = _fit_windows(problem, cells, route, pricing, cell, detour, windows, best)
    return best


@inline
def _fit_windows(
    problem: Tables,
    cells: Cells,
    route: Route,
    pricing: Pricing,
    cell: int,
    detour: Detour,
    windows: tuple[int, int],
    best: tuple[Lanes, Lanes, Lanes],
) -> tuple[Lanes, Lanes, Lanes]:
    """Try each number of breaks behind the vehicle, any of which it may take in the new legs."""
    insertion, kind = pricing.insertion, problem.kinds[route.kind]
    opens, closes = _span(problem, pricing, insertion.first, windows[0])
    second_opens, second_closes = _span(problem, pricing, insertion.second, windows[1])
    busy, between = lanes.load(cells.busy, cell), lanes.spread(insertion.between)
    paused_before, paused_after = 0, route.duration - route.waiting - route.driving - route.service - route.resting
    setting_out = crossing = leaving = busy, busy
    for taken in range(kind.breaks + 1):
        pause = kind.first_break + taken - 1
        state = lanes.load_row(cells.ready, taken, cell), lanes.load_row(cells.late_before, taken, cell)
        if insertion.held:
            state = lanes.larger(state[0] - insertion.sooner, busy + insertion.floors[taken]), state[1]
        setting_out = _or_rested(problem, state, setting_out, pause, detour.inward) if taken else state
        state = _served(setting_out, detour.inward, opens, closes, detour.dwell)
        if insertion.second >= 0:
            crossing = _or_rested(problem, state, crossing, pause, between) if taken else state
            state = _served(crossing, between, second_opens, second_closes, lanes.spread(detour.second_dwell))
        leaving = _or_rested(problem, state, leaving, pause, detour.onward) if taken else state
        arrival, latest = leaving[0] + detour.onward, lanes.load_row(cells.latest, taken, cell + 1)
        late = leaving[1] + lanes.larger(arrival - latest, 0) + lanes.load_row(cells.late_after, taken, cell + 1)
        arrival = lanes.smaller(arrival, latest)
        if insertion.noting:
            noted = lanes.load_row(pricing.notes, ARRIVALS + taken, 0)
            noted = lanes.where_negative(best[0] - late, noted, lanes.smaller(noted, arrival))
            lanes.store(pricing.notes, ARRIVALS + taken, noted)
        if not problem.uses.durations:
            best = lanes.smaller(best[0], late), best[1], best[2]
            continue
        if taken and is_on_route(problem.breaks[pause], route):
            paused_before += problem.breaks[pause].duration
            paused_after -= problem.breaks[pause].duration
        to_next = busy + lanes.load(cells.leg_duration, cell)
        finish = lanes.larger(arrival - to_next + (route.driving + route.service + max(paused_after, 0)), route.finish)
        start = latest - detour.onward - (detour.second_dwell + paused_before)
        start = lanes.smaller(lanes.smaller(start, second_closes) - between - detour.dwell, closes)
        leave_by = lanes.smaller(start - detour.inward - busy - insertion.seconds, route.leave_by)
        gain = (late - best[0]) * _FIRST + (finish - leave_by) - (best[1] - best[2])
        best = (
            lanes.smaller(best[0], late),
            lanes.where_negative(gain, finish, best[1]),
            lanes.where_negative(gain, leave_by, best[2]),
        )
    return best


@inline
def _span(problem: Tables, pricing: Pricing, node: int, window: int) -> tuple[int, int]:
    if node >= 0 and not is_reload(problem, node):
        return wide(problem.spans[window, 0]), wide(problem.spans[window, 1])
    return pricing.insertion.reload_opens, 2 * HORIZON


@inline
def _served(state: State, drive: Lanes, opens: int, closes: int, dwell: Lanes) -> State:
    """The time and the lateness on leaving a visit."""
    start = lanes.larger(state[0] + drive, opens)
    return lanes.smaller(start, closes) + dwell, state[1] + lanes.larger(start - closes, 0)


@inline
def _or_rested(problem: Tables, state: State, due: State, index: int, drive: Lanes) -> State:
    """The better of having the break behind, and of taking it in this leg while it is still due."""
    pause = problem.breaks[index]
    time = lanes.larger(lanes.smaller(due[0], pause.closes), pause.opens - drive) + pause.duration
    late = due[1] + lanes.larger(due[0] - pause.closes, 0)
    gain = (late - state[1]) * _FIRST + (time - state[0])
    return lanes.where_negative(gain, time, state[0]), lanes.smaller(late, state[1])
