"""Overlap: of the pairs of neighbouring places that are served, the share that no one vehicle serves both ends of."""

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.route.state import Route
from solver_core.anneal.tables.layout import FIRST_ROUTE, UNASSIGNED
from solver_core.anneal.tables.terms import OVERLAP
from solver_core.native.jit import inline, jit, wide
from solver_core.neighbours import NEIGHBOURS


@inline
def overlap(draft: Draft) -> float:
    """In percent, as last counted."""
    return 100 * draft.survey.pairs.parted / max(draft.survey.pairs.served, 1)


@jit
def recount_touched(draft: Draft) -> None:
    """Follow the stops that this move has shifted, or that it has put back."""
    for index in range(draft.move.touched):
        _recount_route(draft, draft.routes[draft.touched[index]])
    for index in range(draft.move.pending):
        stop = wide(draft.pending[index])
        while stop >= 0 and draft.route_of[stop] == UNASSIGNED:
            _shift(draft, stop, draft.problem.nodes[stop].place, UNASSIGNED)
            stop = draft.problem.nodes[stop].next


@jit
def recount_all(draft: Draft) -> None:
    """Follow every stop, and those that are done."""
    stops, past = draft.problem.stops, draft.problem.streets.past
    for index in range(len(past)):
        _shift(draft, stops + index, past[index, 0], past[index, 1])
    for stop in range(stops):
        _shift(draft, stop, draft.problem.nodes[stop].place, UNASSIGNED)
    for number in range(FIRST_ROUTE, len(draft.routes)):
        _recount_route(draft, draft.routes[number])


@jit
def overlap_price(draft: Draft, stop: int, route: Route) -> float:
    """A gain for each place near the stop, or near the other end of its shipment, that the route serves already."""
    problem, streets, shared = draft.problem, draft.problem.streets, 0
    for end in (stop, problem.nodes[stop].partner):
        place = problem.nodes[max(end, 0)].place
        for pair in range(streets.first_pair[place], streets.first_pair[place + 1] if end >= 0 else 0):
            for index in range(streets.first_call[streets.paired[pair]], streets.first_call[streets.paired[pair] + 1]):
                call = streets.calls[index]
                if (draft.route_of[call] if call < problem.stops else draft.survey.callers[call]) == route.number:
                    shared += 1
                    break
    return -float(draft.pricing.insertion.aspiration_share * draft.pricing.weights.of[OVERLAP] * shared / NEIGHBOURS)


@inline
def _recount_route(draft: Draft, route: Route) -> None:
    for cell in range(route.start + 1, route.start + route.size + 1):
        stop = draft.cells.node[cell]
        if stop < draft.problem.stops and draft.survey.callers[stop] != route.number:
            _shift(draft, stop, draft.cells.place[cell], route.number)


@jit
def _shift(draft: Draft, call: int, place: int, number: int) -> None:
    if draft.survey.callers[call] != number:
        _count_pairs(draft, place, -1)
        draft.survey.callers[call] = number
        _count_pairs(draft, place, 1)


@jit
def _count_pairs(draft: Draft, place: int, sign: int) -> None:
    """Add the pairs that end at a place to the counts, or take them away."""
    streets, survey = draft.problem.streets, draft.survey
    is_served = _mark_callers(draft, place, True)
    for pair in range(streets.first_pair[place], streets.first_pair[place + 1] if is_served else 0):
        other, served, shared = streets.paired[pair], False, False
        for index in range(streets.first_call[other], streets.first_call[other + 1]):
            caller = survey.callers[streets.calls[index]]
            served |= caller != UNASSIGNED
            shared |= caller != UNASSIGNED and survey.is_caller[caller]
        survey.pairs.served += sign * served
        survey.pairs.parted += sign * (served and not shared)
    _mark_callers(draft, place, False)


@inline
def _mark_callers(draft: Draft, place: int, mark: bool) -> bool:
    """Say whether there are any."""
    streets, is_served = draft.problem.streets, False
    for index in range(streets.first_call[place], streets.first_call[place + 1]):
        caller = draft.survey.callers[streets.calls[index]]
        draft.survey.is_caller[caller] = mark
        is_served |= caller != UNASSIGNED
    return is_served
