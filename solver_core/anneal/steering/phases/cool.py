"""Cool: reach for every stop and every aspiration while the temperature falls."""

import math
from collections.abc import Callable, Iterator

from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.cap import is_stranded
from solver_core.anneal.steering.cooling import Cooling
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.tables.terms import BALANCE, SPREAD, VEHICLES

# Once this far cooled, a chain whose cost strays this many temperatures a stop above the best goes back to the best.
RETURNS_FROM, STRAY = 0.4, 0.05
# With fewer stops than this it is left to roam, as the best plans of a small problem can lie far apart.
ROAMING = 120
# A tight balance freezes the routes' common length. Once it has been met, the aim is loosened to so many stops' time,
# and then tightened again until this much of the cooling.
LOOSE, TIGHT_FROM = {BALANCE: 0.5, SPREAD: 1.5}, 0.7


def cool(cooling: Cooling, until: Callable[[Cooling], bool] = lambda _: False) -> Iterator[Mode]:
    """Until it is cold, unless the best plan stalls short of something.

    A plan that cannot get back under a cap on cost returns to the best, and takes up no more vehicles than that has.
    """
    team, most_vehicles = cooling.team, math.inf
    while not (cooling.is_cold or until(cooling) or cooling.has_stalled()):
        return_if_strayed(cooling)
        leader = team.leader()
        if is_stranded(leader, cooling.cooled, cooling.scales.weights):
            if leader.draft.totals[NOW].used > (vehicles := leader.best.standing.value[VEHICLES]):
                most_vehicles = vehicles
            team.restart(leader.best.plan)
        is_closed = leader.draft.totals[NOW].used >= most_vehicles and not cooling.lacks_room
        yield _loosened(cooling, cooling.mode())._replace(fleet_is_closed=bool(is_closed))


def return_if_strayed(cooling: Cooling) -> None:
    """To a best plan that meets all. No chain knows a parted plan's cost, and a markup raises the cost on purpose."""
    team, problem, leader = cooling.team, cooling.problem, cooling.team.leader()
    if problem.stops < ROAMING or team.parts > 1 or (problem.uses.optional and leader.weights.skip_markup):
        return
    furthest = cooling.rank.cost + STRAY * leader.steering.temperature * problem.stops
    if cooling.cooled > RETURNS_FROM and cooling.has_met_all and leader.draft.totals[NOW].cost > furthest:
        team.restart(leader.best.plan)


def _loosened(cooling: Cooling, mode: Mode) -> Mode:
    share = max(1 - cooling.cooled / TIGHT_FROM, 0) * cooling.has_met_all
    for term, loose in LOOSE.items():
        aspiration = cooling.problem.aspirations[term]
        mode.aim_max[term] += share * max(loose * aspiration.unit - aspiration.ideal_max, 0)
    return mode
