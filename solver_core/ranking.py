"""Which of two plans is better. The scorer and the kernels both rank by this."""

from typing import NamedTuple


class Rank(NamedTuple):
    """Lower is better, and an earlier field decides before any later one."""

    violations: float  # broken hard rules
    unserved: float  # required stops on no route
    overspend: float  # cost above `Problem.cost_cap`
    past_limit: float  # aspirations with a value past one of their limits
    shortfall: float  # 1 - satisfaction, summed over the aspirations
    steps: float  # how far past the limits, in each measure's steps
    cost: float
