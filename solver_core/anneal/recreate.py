"""Recreate: put the pending stops back one by one, each where it adds least."""

import math

from solver_core.anneal.dice import chance, pick, uniform
from solver_core.anneal.energy import rule_energy
from solver_core.anneal.estimate import PROHIBITIVE
from solver_core.anneal.measure import remeasure
from solver_core.anneal.moves import count_unassigned
from solver_core.anneal.place import place
from solver_core.anneal.state import BEFORE, NOW, UNASSIGNED, Chain
from solver_core.anneal.terms import OVERLOAD
from solver_core.jit import inline, jit

# What a required stop may add: anything but a prohibited place.
ANY_PRICE = PROHIBITIVE * 1e-10
# A cluster can be worth a detour that none of its stops pays for alone. This share of moves therefore serves optional
# stops at up to this much more than their price, and lets acceptance judge the whole.
GENEROUS_SHARE, MOST_GENEROSITY = 0.3, 2.0


@jit
def recreate(chain: Chain, allowance: float, lenient: bool) -> bool:
    """Complete and measure the plan, or give up once its energy is sure to rise by more than `allowance`."""
    problem, move = chain.problem, chain.move
    careful = problem.uses.intricate or chain.steering.careful or chain.steering.strict
    tracked = careful or problem.uses.aspiring
    if tracked:
        _remeasure_touched(chain)
        allowance = math.inf
    else:
        allowance -= _ruin_change(chain)
    generosity = 1.0
    if problem.uses.optional and chance(chain, GENEROUS_SHARE):
        generosity = 1 + uniform(chain) * MOST_GENEROSITY
        allowance = math.inf
    _sort_pending(chain)
    for index in range(move.pending):
        stop = chain.pending[index]
        node = problem.nodes[stop]
        move.picky = (chain.steering.strict or chain.doubtful[stop]) and not lenient
        move.careful = careful or move.picky
        if move.careful and not tracked:
            _remeasure_touched(chain)
        price = node.price * (1 + chain.steering.lure)
        bound = price * generosity if node.optional else ANY_PRICE
        if node.optional and chance(chain, move.blink):
            bound = ANY_PRICE if chance(chain, 0.5) else -math.inf
        if place(chain, stop, min(bound, allowance), False):
            allowance -= chain.choice.added
        elif not node.optional and allowance < ANY_PRICE:
            return False
        else:
            chain.route_of[stop] = UNASSIGNED
            count_unassigned(chain, stop, 1.0)
            allowance -= price
    if not tracked:
        _remeasure_touched(chain)
    return True


@jit
def _remeasure_touched(chain: Chain) -> None:
    for index in range(chain.move.touched):
        remeasure(chain, chain.touched[index])


@inline
def _ruin_change(chain: Chain) -> float:
    """A lower bound on how the ruin changed the energy."""
    problem = chain.problem
    change = (1 + chain.steering.lure) * (chain.totals[NOW].skipped - chain.totals[BEFORE].skipped)
    for index in range(chain.move.touched):
        route = chain.routes[chain.touched[index]]
        kind = problem.kinds[route.kind]
        change -= route.figures.cost + rule_energy(chain, route.figures)
        if route.stops:
            duration = route.driving + route.service + route.waiting
            change += kind.fixed + kind.per_second * duration + kind.per_metre * route.distance
            for unit in range(problem.units):
                overload = max(route.load[unit] - kind.max_load[unit], 0.0)
                change += chain.steering.weights[OVERLOAD] * problem.grains[unit] * overload
    return change


@inline
def _sort_pending(chain: Chain) -> None:
    """Put the stops in one of the problem's orders, or in none."""
    orders, pending, keys = chain.problem.orders, chain.pending, chain.keys
    order = pick(chain, len(orders))
    for count in range(chain.move.pending):
        stop = pending[count]
        key = orders[order, stop] + uniform(chain)
        index = count
        while index > 0 and keys[index - 1] > key:
            keys[index], pending[index] = keys[index - 1], pending[index - 1]
            index -= 1
        keys[index], pending[index] = key, stop
