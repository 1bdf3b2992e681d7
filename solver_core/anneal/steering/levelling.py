"""A tight balance, reached from below: a lid presses the longest route down, and the others then catch up with it."""

import math

from solver_core.anneal.chain.state import Chain
from solver_core.anneal.steering.team import Team
from solver_core.anneal.tables.layout import HORIZON
from solver_core.anneal.tables.terms import BALANCE, VEHICLES
from solver_core.native.structs import column

# In the time that one stop takes: the balance below which this pays, how far below the longest route the lid is put,
# and how far it would give way in a whole cooling once the pressing is over.
TIGHT, STEP, RELEASE = 0.5, 0.1, 1.5
# The fractions of the cooling at which the pressing ends, the balance counts in full again, and the lid is gone.
PRESSED, LEVEL, GONE = 0.55, 0.65, 0.9


def is_tight(team: Team) -> bool:
    """Whether levelling pays. Under a lid routes do not merge, so their number must be stated, and cost nothing."""
    problem = team.leader().draft.problem
    balance = problem.aspirations[BALANCE]
    fleet_is_set = problem.aspirations[VEHICLES].stated and not column(problem.kinds, "fixed").any()
    return bool(balance.stated and balance.ideal_max < TIGHT * balance.unit and fleet_is_set and team.parts == 1)


class Levelling:
    """Steers the lid and the aim of the balance, through one cooling from a plan that meets everything."""

    def __init__(self, team: Team) -> None:
        self._team, self._spread = team, 0.0
        for chain in team.chains:
            chain.steering.padded_cost = math.inf

    def steer(self, cooled: float, total_moves: float) -> None:
        """Between rounds."""
        balance, pressing = self._team.leader().draft.problem.aspirations[BALANCE], cooled < PRESSED
        if pressing:
            self._spread = max(balance.ideal_max, *map(_deviation, self._team.chains))
        unlevel = max((LEVEL - cooled) / (LEVEL - PRESSED), 0)
        aim = HORIZON if pressing else balance.ideal_max + unlevel * (self._spread - balance.ideal_max)
        for chain in self._team.chains:
            steering, chain.weights.aim_max[BALANCE] = chain.steering, aim
            rise = RELEASE * balance.unit * steering.period / total_moves if cooled < GONE else HORIZON
            steering.lid_step, steering.lid_rise = (STEP * balance.unit, 0) if pressing else (0, rise)


def _deviation(chain: Chain) -> float:
    figures = column(chain.draft.routes, "figures")
    return float(figures["duration"][figures["used"] > 0].std())
