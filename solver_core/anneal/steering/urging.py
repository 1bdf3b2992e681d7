"""Turning on and off the moves that leave required stops out, at a price that rises while they are.

They find room where windows are tight, after the fleet minimisation of Christiaens and Vanden Berghe (2020).
"""

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.steering.team import Team
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.native.structs import column

# In typical legs: a stop's first urgency, and what each failure adds. At 100 and 1, ever more stops were left out.
FIRST_URGENCY, IMPATIENCE = 1000, 4


def required(draft: Draft) -> NDArray[np.bool_]:
    """By stop, whether it has no price for being skipped."""
    optional: NDArray[np.bool_] = column(draft.problem.nodes, "optional")[: draft.problem.stops]
    return ~optional


def urgeable(draft: Draft) -> NDArray[np.bool_]:
    """By stop, whether it is required and some vehicle could serve it."""
    return required(draft) & ~draft.doubtful


def start_urging(team: Team, plan: Snapshot, leg_cost: float, *, squeezing: bool) -> None:
    """Go on from this plan, with moves that urge."""
    for chain in team.chains:
        draft = chain.draft
        draft.urgency[:] = urgeable(draft) * FIRST_URGENCY * leg_cost
        draft.move.urging, draft.move.squeezing, draft.move.urgent = True, squeezing, -1
        chain.steering.impatience = IMPATIENCE * leg_cost
    team.restart(plan)


def stop_urging(team: Team) -> None:
    """Go on from the best plan."""
    for chain in team.chains:
        draft = chain.draft
        draft.urgency[:], draft.move.urging, draft.move.squeezing, draft.move.urgent = 0, False, False, -1
    team.restart(team.leader().best.plan)
