"""A bound that rejects most swaps of two stops from their eight arcs, before any route is walked."""

from solver_core.jit import inline
from solver_core.paper.case import Case
from solver_core.paper.figures import Figures, add, fetch
from solver_core.paper.roads import driving_time
from solver_core.paper.swap import State


@inline
def has_bound(case: Case, state: State, left: int, right: int) -> bool:
    """Whether the swap is of two stops that share no arc, on routes whose time is a plain sum."""
    return bool(case.times_add_up and right > left + 1 and min(state.symbols[left], state.symbols[right]) >= 0)


@inline
def at_best(case: Case, state: State, plan: Figures, left: int, right: int) -> Figures:
    """The plan's figures after the swap, if the touched routes then broke no rule. No energy can be lower."""
    first, last = state.piece_at[left], state.piece_at[right]
    longer_at_left = _lengthening(case, state, left, state.symbols[right])
    longer_at_right = _lengthening(case, state, right, state.symbols[left])
    if first == last:
        return _with_faultless_route(state, plan, first, longer_at_left + longer_at_right)
    plan = _with_faultless_route(state, plan, first, longer_at_left)
    return _with_faultless_route(state, plan, last, longer_at_right)


@inline
def _lengthening(case: Case, state: State, position: int, symbol: int) -> int:
    piece = state.piece_at[position]
    vehicle = case.vehicles[piece]
    before, after = vehicle["start"], vehicle["end"]
    if position - 1 > state.bounds[piece]:
        before = case.stops[state.symbols[position - 1]]["location"]
    if position + 1 < state.bounds[piece + 1]:
        after = case.stops[state.symbols[position + 1]]["location"]
    old = _time_through(case, vehicle["profile"], before, state.symbols[position], after)
    return _time_through(case, vehicle["profile"], before, symbol, after) - old


@inline
def _time_through(case: Case, profile: int, before: int, symbol: int, after: int) -> int:
    stop = case.stops[symbol]
    there = driving_time(case.roads, profile, before, stop["location"])
    return int(there + stop["service"] + driving_time(case.roads, profile, stop["location"], after))


@inline
def _with_faultless_route(state: State, plan: Figures, piece: int, longer: int) -> Figures:
    old = fetch(state.figures, piece)
    duration = old.duration + longer
    return add(add(plan, old, -1.0), Figures(1.0, duration, duration**2, 0.0, 0.0, 0.0, 0.0), 1.0)
