"""The measures of a plan that are no sum over its routes. They are taken once a move is complete."""

import math

from solver_core.anneal.moves.draft import NOW, Draft
from solver_core.anneal.moves.overlap import overlap, recount_all, recount_touched
from solver_core.anneal.tables.terms import OVERLAP, SPREAD
from solver_core.native.jit import inline, jit


@inline
def survey(draft: Draft, afresh: bool) -> None:
    """Bring them up to date after one move or, afresh, after any change."""
    if draft.problem.aspirations[SPREAD].stated:
        measure_spread(draft)
    if draft.problem.aspirations[OVERLAP].stated:
        if afresh:
            recount_all(draft)
        else:
            recount_touched(draft)
        draft.totals[NOW].overlap = overlap(draft)


@jit
def measure_spread(draft: Draft) -> None:
    """The spread alone sees only two routes. So find too the band that the days are nearest to.

    It holds the longest and the shortest day if it can, or else the next pair, and so on inwards.
    """
    totals, days, band = draft.totals[NOW], draft.survey.days, draft.pricing.weights.band
    low, high = 0, _sort_days(draft) - 1
    totals.spread = days[high] - days[low] if high >= 0 else 0.0
    totals.outside = totals.middle = 0.0
    while low <= high:
        totals.middle = (days[low] + days[high]) / 2
        if days[high] - days[low] <= band:
            break
        totals.outside += days[high] - days[low] - band
        low, high = low + 1, high - 1


@inline
def _sort_days(draft: Draft) -> int:
    """Return how many count. Insertion sort is quickest, as a move changes few."""
    order, days, counted = draft.survey.by_duration, draft.survey.days, 0
    for top in range(len(order)):
        number, index = order[top], top
        route = draft.routes[number]
        counts = route.figures.used > 0 and not draft.problem.kinds[route.kind].past.stopped
        day = route.figures.duration if counts else math.inf
        while index > 0 and days[index - 1] > day:
            order[index], days[index] = order[index - 1], days[index - 1]
            index -= 1
        order[index], days[index] = number, day
        counted += counts
    return counted
