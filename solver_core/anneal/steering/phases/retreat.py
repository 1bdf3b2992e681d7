"""Retreat from what is out of reach: return to the best plan, aim no higher than it does, and cool again for cost."""

import math
from collections.abc import Iterator

import numpy as np

from solver_core.anneal.steering.cooling import ASPIRATION_CEILING, Cooling
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.steering.phases.cool import return_if_strayed
from solver_core.anneal.tables.terms import OF_THE_PLAN, TERMS

# In typical legs.
REHEATED = 1.0
# After this share of a retreat with no better plan, the best owes its rank to luck, and no move may fall short of it.
HOLD_AFTER = 0.2


def retreat(cooling: Cooling) -> Iterator[Mode]:
    """Until the temperature has fallen."""
    team, holding, cost, improved_at = cooling.team, False, math.inf, 0.0
    if cooling.is_cold:
        return
    cooling.reheat()
    team.restart(team.leader().best.plan)
    while not cooling.is_cold:
        yield _conceding(cooling)._replace(holding=holding)
        return_if_strayed(cooling)
        if cooling.rank.cost != cost:
            cost, improved_at = cooling.rank.cost, cooling.cooled
        if not holding and cooling.missed.any() and cooling.cooled - improved_at > HOLD_AFTER:
            team.restart(team.leader().best.plan)
            holding = True


def _conceding(cooling: Cooling) -> Mode:
    """Aim at what the best plan achieves. The ranking now counts who misses, more than by how much."""
    mode, best = cooling.mode(REHEATED), cooling.team.leader().best.standing
    for term in OF_THE_PLAN:
        aspiration = cooling.problem.aspirations[term]
        past = best.steps[term] * aspiration.step
        low, high = (aspiration.limit_min - past, aspiration.limit_max + past) if past else [best.value[term]] * 2
        mode.aim_min[term], mode.aim_max[term] = min(aspiration.ideal_min, low), max(aspiration.ideal_max, high)
    return mode._replace(
        ceiling=cooling.ceilings(ASPIRATION_CEILING),
        least_growth=np.zeros(TERMS),
        strict=mode.strict or cooling.lacks_room,
        room_price=0.0,
        shortfall_units=3.0,
        conceded_shortfall=best.shortfall,
        conceded_steps=best.steps,
    )
