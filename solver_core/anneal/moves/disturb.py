"""How a move begins: it draws its manner, may make one larger change, and ruins the routes around its seed."""

from solver_core.anneal.moves.draft import NOW, Draft
from solver_core.anneal.moves.exchange import exchange_middles, exchange_tails, refit, reverse
from solver_core.anneal.moves.recreate import LENIENT, STRICT, WARY
from solver_core.anneal.moves.ruin import dissolve, ruin, shed, trim
from solver_core.anneal.moves.trips import redivide
from solver_core.anneal.tables.layout import FEW_STOPS, FIRST_ROUTE
from solver_core.native.dice import chance, uniform
from solver_core.native.jit import inline, jit

# The share of moves that begin with each larger change. Most exchanges are priced and not made, so they cost little.
# A flip turns a route round, so that its tail can meet either end of another's.
TAILS, MIDDLES, FLIPS, REFITS, REDIVISIONS, TRIMS, DISSOLVES = 0.15, 0.25, 0.06, 0.06, 0.1, 0.08, 0.01
# An exchange that looks dearer than this many temperatures is seldom mended, so the move goes on without it.
HOPELESS = 8.0
# From 0.003 to 0.05 did equally well.
BLINK = 0.01
# Of moves with a required stop left out, the least share that may break rules on the way to finding it a place.
LENIENT_SHARE = 0.05


@inline
def choose_manner(draft: Draft, stops: int, strict: bool) -> int:
    """Draw how greedy this move's insertions are, and return how strict. Only a wary move may end in a breach."""
    dice, move = draft.dice, draft.move
    # With few stops, greedy insertion keeps rebuilding the same plans.
    move.blink = 0.6 * uniform(dice) if stops < FEW_STOPS and chance(dice, 3 / (stops + 1)) else BLINK
    draft.pricing.insertion.aspiration_share = 1.0 if chance(dice, 0.5) else uniform(dice) ** 3
    left_out = draft.totals[NOW].unserved > 0 or (draft.totals[NOW].skipped > 0 and stops < FEW_STOPS)
    if (left_out and chance(dice, max(LENIENT_SHARE, 1 / (stops + 1)))) or (strict and move.blink > 0.3):
        return LENIENT
    return STRICT if strict else WARY


@jit
def disturb(draft: Draft, seed: int, temperature: float) -> None:
    """Set aside stops near the seed, for `recreate` to put back."""
    dice, number, allowance = draft.dice, draft.route_of[seed], HOPELESS * temperature
    if number >= FIRST_ROUTE:
        route = draft.routes[number]
        if chance(dice, TAILS):
            exchange_tails(draft, seed, allowance)
        elif chance(dice, MIDDLES):
            exchange_middles(draft, seed, allowance)
        elif not draft.problem.uses.timed and chance(dice, FLIPS):
            reverse(draft, number, route.locked, route.size)
        elif chance(dice, REFITS):
            refit(draft, seed)
        elif draft.problem.uses.reloads and chance(dice, REDIVISIONS):
            redivide(draft, seed)
            if draft.problem.uses.few_stops and chance(dice, 0.5):
                return  # On so short a route, the ruin would take the new reload out again.
        elif draft.problem.uses.timed and draft.problem.uses.durations and chance(dice, TRIMS):
            trim(draft, seed)
        elif chance(dice, DISSOLVES * min(1.0, (10 / route.size) ** 2)):
            dissolve(draft, number)
    for index in range(draft.move.touched if draft.problem.uses.selective else 0):
        if draft.routes[draft.touched[index]].forbidden:
            shed(draft, draft.touched[index])
    ruin(draft, seed)
