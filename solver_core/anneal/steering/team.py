"""Chains that search side by side, one a thread.

On a large plan each chain anneals its own part of the routes, and the parts are joined and dealt afresh after every
round, so that no work is done twice. A small plan has too few routes to part: there each chain anneals a whole plan,
and now and then all go on from the best.
"""

from collections.abc import Sequence

import numpy as np

from solver_core.anneal.chain.entry import adopt, export, straighten
from solver_core.anneal.chain.state import Chain, forget_best, rank_of
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.mode import Mode, write
from solver_core.anneal.straighten.orders import learn
from solver_core.anneal.tables.fleet import Numbering, Snapshot
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.anneal.tables.roads import legs_between
from solver_core.native.structs import Floats, Ints, column

# A smaller part leaves its routes too few partners to trade stops with.
ROUTES_PER_PART = 5
STOPS_PER_PART = 70
MEETINGS = 10


class Team:
    """Keeps the chains of one search in step."""

    mode: Mode

    def __init__(self, chains: Sequence[Chain], fleet: Numbering, random: np.random.Generator) -> None:
        self.chains = chains
        self._fleet = fleet
        self._random = random
        self._owners: Ints | None = None
        self._meetings = 0

    @property
    def parts(self) -> int:
        """How many parts the plan is large enough to be annealed in: one, or one for each chain."""
        first, chains = self.chains[0], len(self.chains)
        room = min(first.draft.totals[NOW].used / ROUTES_PER_PART, first.draft.problem.stops / STOPS_PER_PART)
        return chains if self._owners is not None or room >= chains else 1

    def leader(self) -> Chain:
        """The chain that has seen the best plan."""
        return min(self.chains, key=rank_of)

    def set_mode(self, mode: Mode) -> None:
        """For the next round."""
        self.mode = mode
        for chain in self.chains:
            write(chain, mode)

    def restart(self, plan: Snapshot, absence: Floats | float = 0.0) -> None:
        """Every chain goes on from this whole plan, with these prices for the absence of stops."""
        plan = plan.copy()
        for chain in self.chains:
            chain.draft.absence[:], chain.draft.move.absentee = absence, -1
            adopt(chain, plan, np.ones(self._fleet.routes, np.bool_), np.ones(chain.draft.problem.stops, np.bool_))
        self._owners = None

    def straighten(self, plan: Snapshot, effort: int) -> Snapshot:
        """Go on from this plan with each route at its best. That is then the best plan, whatever was before."""
        first, *others = self.chains
        self.restart(plan)
        straighten(first, effort)
        for chain in others:
            forget_best(chain)
            learn(chain.bench.memory, first.bench.memory)
        self.restart(plan := self.current(first))
        return plan

    def split(self) -> list["Team"]:
        """A team of one for each chain."""
        return [Team([chain], self._fleet, self._random) for chain in self.chains]

    def confer(self, fraction: float) -> None:
        """Share what the chains have found, between rounds."""
        if len(self.chains) == 1:
            return
        first = self.chains[0]
        if self._owners is not None:
            self._deal(self._join(self._owners))
        elif self.parts > 1:
            self._deal(self.current(first))
        elif int(fraction * MEETINGS) > self._meetings:
            self._meetings = int(fraction * MEETINGS)
            if not any(rank_of(self.leader()).before_cost):
                self.restart(self.leader().best.plan)

    def current(self, chain: Chain) -> Snapshot:
        """A copy of the plan that a chain is at."""
        plan = self._fleet.empty_plan()
        export(chain, plan)
        return plan

    def _join(self, owners: Ints) -> Snapshot:
        """Each route from the chain that owns it. The weights meet at their geometric mean."""
        weights = np.exp(np.mean([np.log(chain.weights.of) for chain in self.chains], axis=0))
        for chain in self.chains:
            chain.weights.of[:] = weights
        parts = [self.current(chain) for chain in self.chains]
        start = np.choose(owners, [part.start + index * len(part.nodes) for index, part in enumerate(parts)])
        size = np.choose(owners, [part.size for part in parts])
        return Snapshot(np.concatenate([part.nodes for part in parts]), start, size)

    def _deal(self, plan: Snapshot) -> None:
        """Part the routes along the line between two random stops, into shares with equal numbers of stops."""
        problem, parts = self.chains[0].draft.problem, len(self.chains)
        places = column(problem.nodes, "place").astype(np.int32)
        poles = places[self._random.choice(problem.stops, 2, replace=False), None]
        one, other = legs_between(problem.roads, problem.kinds[0].profile, poles, places[None, :])[0]
        along = np.concatenate([[0], np.cumsum((one - other)[plan.nodes], dtype=np.float64)])
        order = np.argsort(
            (along[plan.start + plan.size] - along[plan.start]) / np.maximum(plan.size, 1), kind="stable"
        )
        owners = np.zeros(self._fleet.routes, np.int32)
        owners[order] = (np.cumsum(plan.size[order]) - plan.size[order] / 2) * parts / max(plan.size.sum(), 1)
        unused = FIRST_ROUTE + np.flatnonzero(plan.size[FIRST_ROUTE:] == 0)
        owners[:FIRST_ROUTE] = 0
        owners[unused] = (np.arange(len(unused)) + self._random.integers(parts)) % parts
        stop_owners = np.argsort(np.argsort((one - other)[: problem.stops], kind="stable")) * parts // problem.stops
        for index, chain in enumerate(self.chains):
            adopt(chain, plan, owners == index, stop_owners == index)
        self._owners = owners
