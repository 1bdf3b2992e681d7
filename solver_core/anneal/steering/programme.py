"""What follows what. Each phase runs until it is done, and one that does not apply takes no time."""

from functools import partial

from solver_core.anneal.steering.cooling import Phase
from solver_core.anneal.steering.course import Stage
from solver_core.anneal.steering.phases.breed import breed
from solver_core.anneal.steering.phases.cool import cool
from solver_core.anneal.steering.phases.find_room import find_room
from solver_core.anneal.steering.phases.reduce_fleet import fleet_may_shrink, reduce_fleet
from solver_core.anneal.steering.phases.restart import cool_and_restart
from solver_core.anneal.steering.phases.retreat import retreat
from solver_core.anneal.steering.phases.settle import settle

SEARCH: tuple[Stage, ...] = (
    cool_and_restart,  # one cooling, which is all unless there are moves to spare; then short ones, to fill a pool
    breed,  # the plans of that pool
)

COOLING: tuple[Phase, ...] = (
    find_room,  # on a day under way, while a required stop is left out
    partial(cool, until=fleet_may_shrink),  # until everything is served and met, if vehicles are dear
    reduce_fleet,  # for as long as that succeeds
    cool,  # until it is cold, unless the best plan stalls with a stop left out or an aspiration missed
    retreat,  # from what was out of reach
    settle,  # for the last tenth, where an aspiration would reward padding
)
