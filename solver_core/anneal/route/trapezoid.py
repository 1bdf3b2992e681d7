"""The paper's trapezoid, for kernels."""

import numpy as np

from solver_core.anneal.tables.layout import Aspiration
from solver_core.native.jit import inline


@inline
def outside(value: float, low: float, high: float) -> float:
    """How far a value is from a range."""
    return max(low - value, value - high, 0.0)


@inline
def judge(aspiration: Aspiration, value: float) -> tuple[float, float, float]:
    """One item's excess in the energy, its shortfall from full satisfaction, and its steps past a limit."""
    miss = outside(value, aspiration.ideal_min, aspiration.ideal_max)
    if miss == 0:
        return 0.0, 0.0, 0.0
    past = outside(value, aspiration.limit_min, aspiration.limit_max)
    if past > 0:
        return miss / aspiration.unit, 1.0, np.ceil(past / aspiration.step)
    if value < aspiration.ideal_min:
        return miss / aspiration.unit, miss / (aspiration.ideal_min - aspiration.limit_min), 0.0
    return miss / aspiration.unit, miss / (aspiration.limit_max - aspiration.ideal_max), 0.0
