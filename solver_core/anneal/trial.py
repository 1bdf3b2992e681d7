"""Trying an insertion out on a copy of the route, for the rules that estimates cannot see."""

import math

from solver_core.anneal.dice import chance, pick
from solver_core.anneal.energy import aspiration_energy, rule_energy
from solver_core.anneal.estimate import pair_estimate, trip_estimate
from solver_core.anneal.legs import leg
from solver_core.anneal.measure import accumulate, measure
from solver_core.anneal.routes import insert, relocate
from solver_core.anneal.state import NOW, TRIAL, WITH_TRIAL, Chain, Route
from solver_core.anneal.tables import FEW_STOPS
from solver_core.anneal.terms import ASPIRATIONS, TERMS
from solver_core.jit import inline, jit


@jit
def try_position(chain: Chain, number: int, position: int, stop: int, base: float, estimate: float) -> None:
    """Improve the choice with the stop after this position: alone, or with a reload before or after it."""
    route, problem = chain.routes[number], chain.problem
    cell = route.start + position
    troubled = True
    if estimate + trip_estimate(chain, route, cell, stop) < chain.choice.added:
        troubled = _try(chain, number, position, stop, -1, False)
    if route.size - route.stops >= problem.kinds[route.kind].max_reloads:
        return
    if troubled or chain.move.bold:
        for reload_first in (True, False):
            beside = chain.cells.node[cell if reload_first else cell + 1]
            if beside < problem.stops:
                origin, destination = (beside + 0, stop) if reload_first else (stop, beside + 0)
                reload = _reload_between(chain, route, origin, destination)
                first, second = (reload, stop) if reload_first else (stop, reload)
                if base + pair_estimate(chain, route, cell, first, second) < chain.choice.added:
                    _try(chain, number, position, stop, reload, reload_first)


@inline
def add_visits(chain: Chain, route: Route, position: int, stop: int, reload: int, reload_first: bool) -> None:
    """Insert a stop, and beside it the reload if there is one."""
    insert(chain, route, position, stop)
    if reload >= 0:
        insert(chain, route, position + (not reload_first), reload)


@jit
def _try(chain: Chain, number: int, position: int, stop: int, reload: int, reload_first: bool) -> bool:
    """Measure one insertion, and say whether it has trouble that a reload might spare it."""
    route, trial, choice = chain.routes[number], chain.routes[TRIAL], chain.choice
    top = chain.counters.top
    chain.routes[TRIAL] = route
    for index in range(chain.problem.kinds[route.kind].breaks):
        chain.locked_breaks[TRIAL, index] = chain.locked_breaks[number, index]
    relocate(chain, trial)
    add_visits(chain, trial, position, stop, reload, reload_first)
    chain.move.trials += 1
    chain.move.hasty = chain.problem.stops >= FEW_STOPS
    measure(chain, TRIAL)
    chain.move.hasty = False
    chain.counters.top = top
    penalty = rule_energy(chain, trial.figures)
    added = trial.figures.cost - route.figures.cost + penalty - rule_energy(chain, route.figures)
    if chain.problem.uses.aspiring:
        chain.totals[WITH_TRIAL] = chain.totals[NOW]
        accumulate(chain.totals[WITH_TRIAL], route.figures, -1.0)
        accumulate(chain.totals[WITH_TRIAL], trial.figures, 1.0)
        missed = aspiration_energy(chain, chain.totals[WITH_TRIAL])
        added += chain.move.foresight * (missed - aspiration_energy(chain, chain.totals[NOW]))
        penalty += missed
    for term in range(ASPIRATIONS, TERMS):
        if chain.move.picky and trial.figures.excess[term] > route.figures.excess[term]:
            return True
    if added < choice.added and (reload < 0 or not chance(chain, chain.move.blink)):
        choice.added, choice.route, choice.position = added, number, position
        choice.reload, choice.reload_first = reload, reload_first
    return penalty > 0


@jit
def _reload_between(chain: Chain, route: Route, before: int, after: int) -> int:
    """The vehicle's reload that is least out of the way between two nodes; now and then any of them."""
    problem = chain.problem
    kind = problem.kinds[route.kind]
    if kind.reloads == 1 or chance(chain, chain.move.blink):
        return int(problem.reloads[kind.first_reload + pick(chain, kind.reloads)])
    shortest, nearest = math.inf, 0
    for index in range(kind.first_reload, kind.first_reload + kind.reloads):
        place = problem.nodes[problem.reloads[index]].place
        duration = leg(chain, kind.profile, problem.nodes[before].place, place)[0]
        duration += leg(chain, kind.profile, place, problem.nodes[after].place)[0]
        if duration < shortest:
            shortest, nearest = duration, problem.reloads[index]
    return nearest
