"""A lower bound on a swap's energy from the eight arcs that change, which rejects most swaps with no route walked.

It only saves time: the search takes the same steps without it.
"""

import numpy as np

from solver_core.native.jit import inline
from solver_core.paper.case import Case
from solver_core.paper.figures import Figures, add, fetch
from solver_core.paper.roads import driving_time
from solver_core.paper.string_model import SEPARATOR
from solver_core.paper.swap import State, shifted_pieces


@inline
def has_bound(case: Case, state: State, left: int, right: int) -> bool:
    """Whether `at_best` holds for this swap."""
    if not case.times_add_up or right == left + 1:
        return False
    if state.symbols[left] != SEPARATOR and state.symbols[right] != SEPARATOR:
        return True
    first, last = shifted_pieces(state, left, right)
    vehicle = case.vehicles[first]
    alike = vehicle["kind"] == case.vehicles[last]["kind"]
    return bool(last > first + 1 and alike and vehicle["start"] == vehicle["end"])


@inline
def at_best(case: Case, state: State, plan: Figures, left: int, right: int) -> Figures:
    """The plan's figures after the swap, if the touched routes broke no rule and a cut route fell in equal halves."""
    if state.symbols[right] == SEPARATOR:
        left, right = right, left
    one, other = state.piece_at[left], state.piece_at[right]
    plan, time = _take_out(state, plan, one)
    time += _lengthening(case, state, left, state.symbols[right])
    other_time = float(_lengthening(case, state, right, state.symbols[left]))
    if one == other:
        return _put_in(plan, time + other_time, 1)
    plan, old_time = _take_out(state, plan, other)
    joined_time, halves = 0.0, 1
    if state.symbols[left] == SEPARATOR:
        plan, joined_time = _take_out(state, plan, one + 1)
        halves = (right - 1 > state.bounds[other]) + (right + 1 < state.bounds[other + 1])
    return _put_in(_put_in(plan, time + joined_time, 1), old_time + other_time, halves)


@inline
def _take_out(state: State, plan: Figures, piece: int) -> tuple[Figures, float]:
    route = fetch(state.figures, piece)
    return add(plan, route, -1.0), route.duration


@inline
def _put_in(plan: Figures, time: float, routes: int) -> Figures:
    return add(plan, Figures(float(routes), time, time**2 / max(routes, 1), 0.0, 0.0, 0.0, 0.0), 1.0)


@inline
def _lengthening(case: Case, state: State, position: int, symbol: int) -> int:
    """The seconds that `symbol` adds by taking this position."""
    vehicle = case.vehicles[state.piece_at[position]]
    before, after = vehicle["start"], vehicle["end"]
    if position > 0 and state.symbols[position - 1] != SEPARATOR:
        before = case.stops[state.symbols[position - 1]]["location"]
    if position + 1 < len(state.symbols) and state.symbols[position + 1] != SEPARATOR:
        after = case.stops[state.symbols[position + 1]]["location"]
    old = _time_through(case, vehicle, before, state.symbols[position], after)
    return _time_through(case, vehicle, before, symbol, after) - old


@inline
def _time_through(case: Case, vehicle: np.void, before: int, symbol: int, after: int) -> int:
    location, service = vehicle["start"], 0
    if symbol != SEPARATOR:
        location, service = case.stops[symbol]["location"], case.stops[symbol]["service"]
    there = driving_time(case.roads, vehicle["profile"], before, location)
    return int(there + service + driving_time(case.roads, vehicle["profile"], location, after))
