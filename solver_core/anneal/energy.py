"""What a plan's totals are worth: the energy that annealing lowers, and each aspiration's standing."""

import math

from solver_core.anneal.state import Chain, Figures
from solver_core.anneal.terms import ARRIVAL, ASPIRATIONS, BALANCE, TERMS, VEHICLES
from solver_core.anneal.trapezoid import judge, outside
from solver_core.jit import inline, jit


@jit
def energy(chain: Chain, totals: Figures) -> float:
    """E = cost + Σ weight · excess."""
    left_out = chain.steering.lure * totals.skipped - chain.steering.relief_weight * totals.relief
    return totals.cost + left_out + rule_energy(chain, totals) + aspiration_energy(chain, totals)


@inline
def rule_energy(chain: Chain, figures: Figures) -> float:
    """The price of the hard rules that a route or a plan breaks."""
    total = 0.0
    for term in range(ASPIRATIONS, TERMS):
        total += chain.steering.weights[term] * figures.excess[term]
    return total


@inline
def aspiration_energy(chain: Chain, totals: Figures) -> float:
    """The price of the aspirations that a plan misses."""
    if not chain.problem.uses.aspiring:
        return 0.0
    total = plan_term(chain, VEHICLES, totals.used) + plan_term(chain, BALANCE, deviation(totals))
    for term in range(ASPIRATIONS):
        total += item_term(chain, term, totals.excess[term], totals.shortfall[term])
    return total


@inline
def item_term(chain: Chain, term: int, excess: float, shortfall: float) -> float:
    """The energy of an aspiration that is taken of each vehicle or stop."""
    return float(chain.steering.weights[term] * (excess + chain.steering.shortfall_units * shortfall))


@inline
def plan_term(chain: Chain, term: int, value: float) -> float:
    """The energy of an aspiration that is taken of the whole plan."""
    steering = chain.steering
    miss = outside(value, steering.aim_min[term], steering.aim_max[term])
    return float(steering.weights[term] * miss / chain.problem.aspirations[term].unit)


@inline
def deviation(totals: Figures) -> float:
    """The population standard deviation of the used vehicles' durations."""
    return math.sqrt(max(totals.used * totals.duration_squared - totals.duration**2, 0.0)) / max(totals.used, 1.0)


@jit
def standing(chain: Chain, totals: Figures, term: int) -> tuple[float, float]:
    """An aspiration's shortfall from full satisfaction, and its steps past a limit."""
    if term in (VEHICLES, BALANCE):
        value = totals.used if term == VEHICLES else deviation(totals)
        _, shortfall, steps = judge(chain.problem.aspirations[term], value)
        return shortfall, steps
    items = totals.windowed if term == ARRIVAL else totals.used
    return totals.shortfall[term] / max(items, 1.0), totals.steps[term]


@inline
def breaks_rules(figures: Figures) -> bool:
    """Whether a route or a plan breaks a hard rule."""
    total = 0.0
    for term in range(ASPIRATIONS, TERMS):
        total += figures.excess[term]
    return total > 0
