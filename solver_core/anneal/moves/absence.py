"""Absence counters, after the fleet minimisation of Christiaens and Vanden Berghe (2020).

A required stop that stays left out grows dearer, until it pushes out others that are easier to place.
"""

from solver_core.anneal.moves.draft import NOW, Draft
from solver_core.anneal.tables.layout import UNASSIGNED
from solver_core.native.dice import chance, pick
from solver_core.native.jit import jit

# The share of moves that are made for a stop that is left out. The rest make room elsewhere.
ABSENTEE_SHARE = 0.5


@jit
def count_absence(draft: Draft, step: float) -> None:
    """Between moves: raise the price of the stop that the last one failed, and pick the next one's."""
    problem, move = draft.problem, draft.move
    if move.absentee >= 0 and draft.route_of[move.absentee] == UNASSIGNED:
        draft.absence[move.absentee] += step
        draft.totals[NOW].absence += step
    move.absentee = -1
    if draft.totals[NOW].unserved and chance(draft.dice, ABSENTEE_SHARE):
        stop = pick(draft.dice, problem.stops)
        for _ in range(problem.stops):
            if draft.route_of[stop] == UNASSIGNED and draft.absence[stop]:
                move.absentee = problem.nodes[stop].lead
                return
            stop = stop + 1 if stop + 1 < problem.stops else 0
