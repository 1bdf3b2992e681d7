"""A few good plans that improve one another. Each chain mends one child a round."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.chain.entry import adopt
from solver_core.anneal.chain.state import Chain
from solver_core.anneal.steering.crossover import Crossover, Visits
from solver_core.anneal.steering.team import Ranking, forget_best, ranking_of

# At first, two plans are alike unless this share of their stops have other neighbours. It falls to nothing by the end.
UNLIKE = 0.2


class Member(NamedTuple):
    """A plan that breaks no hard rule."""

    ranking: Ranking
    visits: Visits
    surroundings: NDArray[np.int64]


class Pool:
    """A child competes with the member that it is like, and only if there is none with the worst."""

    def __init__(self, chain: Chain, random: np.random.Generator) -> None:
        self.members: list[Member] = []
        self._crossover, self._random = Crossover(chain.draft, random), random
        self._mending: set[int] = set()

    def admit(self, chain: Chain) -> None:
        """Add a chain's best plan."""
        self.members.append(self._member(chain))

    def breed(self, index: int, chain: Chain, fraction: float) -> None:
        """Judge the chain's last child, and give it another. As the time runs out, only the best have heirs."""
        members = self.members
        members.sort(key=lambda each: each.ranking)
        if index in self._mending and ranking_of(chain) < members[-1].ranking:
            self._judge(self._member(chain), UNLIKE * (1 - fraction))
        heir = int(self._random.random() * len(members) * (1 - fraction))
        donor = (heir + self._random.integers(1, len(members))) % len(members)
        child = self._crossover.child(members[heir].visits, members[donor].visits)
        self._mending.add(index)
        forget_best(chain)
        adopt(chain, child.plan, child.own_routes, child.own_stops)

    def _judge(self, child: Member, unlike: float) -> None:
        differences = np.mean([each.surroundings != child.surroundings for each in self.members], axis=1)
        rival = int(differences.argmin()) if differences.min() <= unlike else -1
        if child.ranking < self.members[rival].ranking:
            self.members[rival] = child

    def _member(self, chain: Chain) -> Member:
        visits = Visits.of(chain.best.plan)
        return Member(ranking_of(chain), visits, self._crossover.surroundings(visits))
