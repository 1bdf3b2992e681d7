"""Which of two plans is better. The scorer and the kernels both rank by this."""

from typing import NamedTuple


class Rank(NamedTuple):
    """Lower is better, and an earlier field decides before any later one."""

    violations: float  # broken hard rules
    priority: float  # summed over the required stops on no route
    unserved: float  # the number of those stops
    overspend: float  # cost above `Problem.cost_cap`
    past_limit: float  # aspirations with a value past one of their limits
    shortfall: float  # 1 - satisfaction, summed over the aspirations
    steps: float  # how far past the limits, in each measure's steps
    cost: float
    duration: float  # of all routes, if `Problem.pays_for_idling`

    @property
    def left_out(self) -> tuple[float, float]:
        """What it loses in required stops."""
        return self.priority, self.unserved

    @property
    def before_cost(self) -> tuple[float, ...]:
        """All zeros if the plan serves and meets everything."""
        return self[:-2]
