"""A few good plans that improve one another. Each chain mends one child a round."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.chain.entry import adopt
from solver_core.anneal.chain.state import Chain, forget_best, rank_of
from solver_core.anneal.steering.crossover import Crossover, Visits
from solver_core.ranking import Rank

# At first, two plans are alike unless this share of their stops have other neighbours. It falls to nothing by the end.
UNLIKE = 0.2


class Parent(NamedTuple):
    """A plan that breaks no hard rule."""

    rank: Rank
    visits: Visits
    surroundings: NDArray[np.int64]


class Pool:
    """A child competes with the member that it is like, and only if there is none with the worst."""

    def __init__(self, chain: Chain, random: np.random.Generator) -> None:
        self.members: list[Parent] = []
        self._crossover, self._random = Crossover(chain.draft, random), random

    def admit(self, chain: Chain) -> None:
        """Add a chain's best plan."""
        self.members.append(self._parent(chain))

    def would_take(self, chain: Chain) -> bool:
        """Whether a chain's best plan is better than some member."""
        return rank_of(chain) < max(each.rank for each in self.members)

    def judge(self, chain: Chain, fraction: float) -> None:
        """Let a chain's best plan take the place of its rival, if it is the better."""
        self.members.sort(key=lambda each: each.rank)
        child = self._parent(chain)
        differences = np.mean([each.surroundings != child.surroundings for each in self.members], axis=1)
        rival = int(differences.argmin()) if differences.min() <= UNLIKE * (1 - fraction) else -1
        if child.rank < self.members[rival].rank:
            self.members[rival] = child

    def breed(self, chain: Chain, fraction: float) -> None:
        """Give a chain a child to mend. As the time runs out, only the best have heirs."""
        members = self.members
        members.sort(key=lambda each: each.rank)
        heir = int(self._random.random() * len(members) * (1 - fraction))
        donor = (heir + self._random.integers(1, len(members))) % len(members)
        child = self._crossover.child(members[heir].visits, members[donor].visits)
        forget_best(chain)
        adopt(chain, child.plan, child.own_routes, child.own_stops)

    def _parent(self, chain: Chain) -> Parent:
        visits = Visits.of(chain.best.plan)
        return Parent(rank_of(chain), visits, self._crossover.surroundings(visits))
