"""Settle: straighten the best plan thoroughly, and win back what it owed to padding without any new.

From here on every route that changes is straightened as thoroughly. That is slow, but by now few moves are accepted.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver_core.anneal.steering.cooling import ASPIRATION_CEILING, Cooling
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.tables.terms import ASPIRATIONS, TERMS, TOLERANCE

# The weight of an aspiration that has lost by the straightening grows thousandfold in a fiftieth of the cooling.
PRESSURE = 50 * math.log(1000)


def settle(cooling: Cooling) -> Iterator[Mode]:
    """To the end. The aims stay as they were."""
    mode, standing = cooling.team.mode if cooling.rounds else cooling.mode(), cooling.team.leader().best.standing
    shortfall, steps = standing.shortfall.copy(), standing.steps.copy()
    cooling.team.straighten(cooling.team.leader().best.plan, cooling.effort)
    mode = mode._replace(
        ceiling=cooling.ceilings(ASPIRATION_CEILING),
        least_effort=cooling.effort,
        most_effort=cooling.effort,
        thorough=True,
        absence_step=0.0,
        fleet_is_closed=False,
    )
    while True:
        standing, least_growth = cooling.team.leader().best.standing, np.zeros(TERMS)
        has_lost = (standing.shortfall > shortfall + TOLERANCE) | (standing.steps > steps)
        has_lost &= not cooling.is_at_cap
        least_growth[:ASPIRATIONS][has_lost] = math.exp(PRESSURE * cooling.elapsed)
        # No rule's weight could keep up with that, so a move may then break none.
        yield mode._replace(least_growth=least_growth, strict=mode.strict or bool(has_lost.any()))
