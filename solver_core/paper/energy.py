"""The two layers: below, the energy of a plan (§4); above, how far it meets the aspirations (§5.2, §5.3)."""

import math

import numpy as np
from numpy.typing import NDArray

from solver_core.native.jit import inline
from solver_core.paper.case import ARRIVAL, DEVIATION, VEHICLES, Case
from solver_core.paper.figures import Figures
from solver_core.paper.trapezoid import trapezoid

# Energy and temperature are in minutes, as the paper's weights are.
MINUTE = 60.0
_PER_SECOND = 1 / MINUTE  # dividing would take several times as long

ByMeasure = tuple[float, float, float, float]


@inline
def energy(case: Case, plan: Figures, weights: NDArray[np.float64]) -> float:
    """Eq. 1: the total time, whose weight is fixed at 1, and the four weighted terms."""
    return plan.duration * _PER_SECOND + _inner_product(weights, terms(case, plan))


@inline
def terms(case: Case, plan: Figures) -> ByMeasure:
    """Load over capacity (eq. 2), windows missed (eq. 3), vehicles beyond the fewest, and the deviation of times."""
    # Below zero, this term would reward overloading a fleet that is too small.
    extra_vehicles = max(plan.used - case.fewest_vehicles, 0.0)
    return plan.overload, plan.misses, extra_vehicles, _duration_stddev(plan) * _PER_SECOND


@inline
def achievement(case: Case, plan: Figures) -> ByMeasure:
    """ω = R(x): each aspiration's satisfaction."""
    arrival = 1.0
    if case.windowed_stops:
        arrival = trapezoid(case, ARRIVAL, 0) + plan.arrival_gain / case.windowed_stops
    return (
        plan.load_satisfaction / plan.used,
        arrival,
        trapezoid(case, VEHICLES, plan.used),
        trapezoid(case, DEVIATION, _duration_stddev(plan)),
    )


@inline
def similarity(case: Case, achieved: ByMeasure) -> float:
    """f = ⟨ω₀, ω⟩ / |ω₀|², where ω₀ is 1 for each aspiration: the mean of ω."""
    return _inner_product(case.shares, achieved)


@inline
def _duration_stddev(plan: Figures) -> float:
    return math.sqrt(max(plan.used * plan.duration_squared - plan.duration**2, 0.0)) / plan.used


@inline
def _inner_product(left: NDArray[np.float64], right: ByMeasure) -> float:
    return float(left[0] * right[0] + left[1] * right[1] + left[2] * right[2] + left[3] * right[3])
