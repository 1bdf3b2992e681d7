"""What figures are worth: the energy that annealing lowers, and each aspiration's standing."""

import math
from typing import Annotated

from solver_core.anneal.route.state import Figures
from solver_core.anneal.route.trapezoid import judge, outside
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import (
    ARRIVAL,
    ASPIRATIONS,
    BALANCE,
    MOVED,
    OF_THE_PLAN,
    PREFERENCES,
    SPREAD,
    TERMS,
    VEHICLES,
)
from solver_core.native.jit import inline, jit
from solver_core.native.structs import Floats, Record


class Weights(Record):
    """The constants of the energy."""

    of: Annotated[Floats, TERMS]
    aim_min: Annotated[Floats, ASPIRATIONS]  # the ideal range, widened where it proved out of reach
    aim_max: Annotated[Floats, ASPIRATIONS]
    band: float  # the width that all days are drawn into; at least the aim of the spread
    shortfall_units: float  # a wholly dissatisfied item counts as this much more excess
    skip_markup: float  # skipping a stop counts as this share more than its price
    room_price: float  # of a mean order's room: leaving out the bulky stops makes room for more of the small
    haste: float  # of every second that is worked: flat pay alone would not tell a short day from a long one


@jit
def energy(problem: Tables, weights: Weights, totals: Figures) -> float:
    """E = cost + Σ weight · excess."""
    total = _hard_energy(weights, totals)
    if problem.uses.aspiring:
        total += weights.of[SPREAD] * totals.outside / problem.aspirations[SPREAD].unit
        for term in OF_THE_PLAN:
            total += plan_term(problem, weights, term, plan_value(problem, totals, term))
        for term in range(ASPIRATIONS):
            total += item_term(weights, term, totals.excess[term], totals.shortfall[term])
    return total


@inline
def least_energy(problem: Tables, weights: Weights, totals: Figures) -> float:
    """The energy but for the aspirations that another stop could mend."""
    return _hard_energy(weights, totals) + (_lasting_misses(problem, weights, totals) if problem.uses.aspiring else 0.0)


@jit
def _lasting_misses(problem: Tables, weights: Weights, totals: Figures) -> float:
    strangers = plan_value(problem, totals, PREFERENCES) - totals.hopeful
    total = float(weights.of[PREFERENCES] * max(strangers - weights.aim_max[PREFERENCES], 0.0))
    for term in range(ASPIRATIONS):
        if problem.aspirations[term].ideal_min <= 0:
            total += item_term(weights, term, totals.excess[term], totals.shortfall[term])
    return total


@inline
def spending(problem: Tables, weights: Weights, totals: Figures) -> float:
    """What a cap is held against during the search: a plan that breaks rules or runs late only looks cheap."""
    total = totals.cost
    for term in range(TERMS):
        if term >= ASPIRATIONS or not problem.aspirations[term].is_priced:
            total += weights.of[term] * totals.excess[term]
    return total


@inline
def _hard_energy(weights: Weights, totals: Figures) -> float:
    total = totals.cost + totals.absence + weights.skip_markup * totals.skipped - weights.room_price * totals.freed_room
    total += weights.haste * totals.duration
    for term in range(ASPIRATIONS, TERMS):
        total += weights.of[term] * totals.excess[term]
    return total


@inline
def item_term(weights: Weights, term: int, excess: float, shortfall: float) -> float:
    """The energy of an aspiration that is taken of each vehicle or stop."""
    return float(weights.of[term] * (excess + weights.shortfall_units * shortfall))


@inline
def plan_term(problem: Tables, weights: Weights, term: int, value: float) -> float:
    """The energy of an aspiration that is taken of the whole plan."""
    miss = outside(value, weights.aim_min[term], weights.aim_max[term])
    return float(weights.of[term] * miss / problem.aspirations[term].unit)


@inline
def plan_value(problem: Tables, totals: Figures, term: int) -> float:
    """A measure that is taken of the whole plan."""
    if term == VEHICLES:
        return totals.used
    if term == BALANCE:
        return deviation(totals.used, totals.duration, totals.duration_squared)
    if term == MOVED:
        return problem.formers - totals.kept
    if term == PREFERENCES:
        return problem.wishes - totals.preferred
    return totals.spread if term == SPREAD else totals.overlap


@inline
def deviation(count: float, total: float, squares: float) -> float:
    """The population standard deviation of so many values, from their sum and that of their squares."""
    return math.sqrt(max(count * squares - total**2, 0.0)) / max(count, 1.0)


@jit
def standing(problem: Tables, totals: Figures, term: int) -> tuple[float, float]:
    """An aspiration's shortfall from full satisfaction, and its steps past a limit."""
    if term in OF_THE_PLAN:
        _, shortfall, steps = judge(problem.aspirations[term], plan_value(problem, totals, term))
        return shortfall, steps
    items = totals.windowed if term == ARRIVAL else totals.used
    return totals.shortfall[term] / max(items, 1.0), totals.steps[term]


@inline
def left_out(totals: Figures) -> tuple[float, float]:
    """As `Rank.left_out`."""
    return totals.priority, totals.unserved


@inline
def breaks_rules(figures: Figures) -> bool:
    """Whether a route or a plan breaks a hard rule."""
    total = 0.0
    for term in range(ASPIRATIONS, TERMS):
        total += figures.excess[term]
    return total > 0
