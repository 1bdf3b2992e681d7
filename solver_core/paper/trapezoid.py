"""The achievement function (§5.3, fig. 3)."""

from solver_core.native.jit import inline
from solver_core.paper.case import Case


@inline
def trapezoid(case: Case, measure: int, value: float) -> float:
    """1 from b to c, 0 outside a to d, and linear between."""
    limit_min, ideal_min = case.trapezoids[measure, 0], case.trapezoids[measure, 1]
    ideal_max, limit_max = case.trapezoids[measure, 2], case.trapezoids[measure, 3]
    if ideal_min <= value <= ideal_max:
        return 1.0
    if value <= limit_min or value >= limit_max:
        return 0.0
    if value < ideal_min:
        return float((value - limit_min) / (ideal_min - limit_min))
    return float((limit_max - value) / (limit_max - ideal_max))
