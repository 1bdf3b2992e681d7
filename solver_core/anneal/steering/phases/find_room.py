"""Find room: count the absences of required stops, until a plan serves them all.

A day under way begins with this, as it has little time to search, and often no room for some stop.
"""

from collections.abc import Iterator

from solver_core.anneal.steering.cooling import Cooling
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.groups import priorities
from solver_core.native.structs import Mask

# In typical legs: the first price of an absence, and what each failure adds. At 100 and 1, ever more were left out.
FIRST_PRICE, STEP = 1000, 4
# The fraction of the cooling at which it gives up.
ENDS = 0.45


def find_room(cooling: Cooling) -> Iterator[Mode]:
    """While the best plan of a day under way leaves out a stop that some vehicle could serve."""
    if cooling.problem.uses.under_way and _goes_on(cooling):
        count_absences(cooling, cooling.team.leader().best.plan)
        while _goes_on(cooling):
            yield absence_mode(cooling, fleet_is_closed=False)
        cooling.team.restart(cooling.team.leader().best.plan)


def count_absences(cooling: Cooling, plan: Snapshot) -> None:
    """Go on from this plan, with each absence at its first price. A point of priority adds that price again."""
    urgency = 1 + priorities(cooling.problem.nodes, cooling.problem.stops)
    cooling.team.restart(plan, absence=wanted(cooling) * urgency * FIRST_PRICE * cooling.scales.leg_cost)


def absence_mode(cooling: Cooling, *, fleet_is_closed: bool) -> Mode:
    """For a round that counts absences. The temperature does not fall meanwhile."""
    cooling.reheat()
    mode = cooling.mode(stretched=not fleet_is_closed)
    return mode._replace(absence_step=STEP * cooling.scales.leg_cost, fleet_is_closed=fleet_is_closed)


def wanted(cooling: Cooling) -> Mask:
    """By stop, whether it is required and some vehicle could serve it."""
    return cooling.required & ~cooling.team.leader().draft.unservable


def _goes_on(cooling: Cooling) -> bool:
    return cooling.lacks_room and cooling.fraction < ENDS
