"""A first whole plan: the start routes, and each stop that they leave out put where it adds least."""

from collections.abc import Iterator

import numpy as np

from solver_core.anneal.chain.entry import adopt, fill
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.team import Team
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.layout import Tables
from solver_core.native.structs import Ints, Mask, column

# Vehicles are taken up in at most so many classes of size.
SIZES = 3


def open_with(team: Team, start: Snapshot, stops: Ints) -> None:
    """Have the team go on from the start, with these stops added in order.

    One stop is always cheapest on the smallest vehicle, and a search is slow to trade many small ones for fewer large
    ones. So a plan that takes up the large ones first is built too, and the cheaper is kept.
    """
    chain, built = team.chains[0], []
    problem, kind_of, totals = chain.draft.problem, column(chain.draft.routes, "kind"), chain.draft.totals[NOW]
    for stages in _fleets(problem):
        plan = start
        for kinds in stages:
            adopt(chain, plan, kinds[kind_of], np.ones(problem.stops, np.bool_))
            fill(chain, stops)
            plan = team.current(chain)
        built.append(((totals.priority, totals.unserved, totals.cost), plan))
    for other in team.chains:
        other.draft.unservable[:] = chain.draft.unservable
    team.restart(min(built, key=lambda each: each[0])[1])


def _fleets(problem: Tables) -> Iterator[list[Mask]]:
    """Ways to take up the fleet, each as the kinds that are at hand in turn."""
    yield [np.ones(len(problem.kinds), np.bool_)]
    room = column(problem.kinds, "max_load")[:, : problem.units] @ problem.grains
    sizes = np.unique(room)
    if len(sizes) > 1 and not problem.uses.under_way:
        yield [room >= group[0] for group in np.array_split(sizes, min(len(sizes), SIZES))[::-1]]
