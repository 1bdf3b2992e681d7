"""A drive that changes speed at each edge of the traffic."""

import math

from solver_core.anneal.tables.layout import Tables
from solver_core.native.jit import inline
from solver_core.traffic import ROUNDING_ERROR


@inline
def drive(problem: Tables, period: int, now: int, left: float, until: int) -> tuple[int, int, float]:
    """Drive what takes `left` seconds on a free road, halting at `until`. Return the period, the time and what is left.

    `period` is the one of `now`, or any earlier one of the same traffic.
    """
    while problem.traffic[period].ends <= now:
        period += 1
    while True:
        factor, end = problem.traffic[period].factor, min(problem.traffic[period].ends, until)
        needed = left * factor - ROUNDING_ERROR
        if needed <= end - now:
            return period, now + math.ceil(needed), 0.0
        left, now = left - (end - now) / factor, end
        if now == until:
            return period, now, left
        period += 1
