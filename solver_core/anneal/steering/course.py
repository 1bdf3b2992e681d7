"""One search from end to end: what its stages share."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver_core.anneal.chain.state import rank_of
from solver_core.anneal.steering.cooling import Cooling, Phase
from solver_core.anneal.steering.pool import Pool
from solver_core.anneal.steering.team import Team
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.geography import Geography
from solver_core.ranking import Rank

# Each step prepares a round, and gives its number of moves unless that is the usual one.
Rounds = Iterator[int | None]
Stage = Callable[["Course"], Rounds]


class Course:
    """Takes a team through the stages of a search, and keeps the best plan of all."""

    def __init__(
        self,
        team: Team,
        stages: Sequence[Stage],
        phases: Sequence[Phase],
        geography: Geography,
        random: np.random.Generator,
    ) -> None:
        self.team, self._phases, self._geography, self._random = team, phases, geography, random
        self.first_plan, self.pool = team.current(team.chains[0]), Pool(team.chains[0], random)
        self.first_cooling, self.loners = self.new_cooling(team), team.split()
        self.fraction = self.moves = 0.0
        self._rounds = (moves for stage in stages for moves in stage(self))

    def steer(self, fraction: float, moves: float) -> int | None:
        """Prepare a round that is this far through a search of about this many moves. Return its length, if set."""
        self.fraction, self.moves = fraction, moves
        return next(self._rounds)

    def new_cooling(self, team: Team) -> Cooling:
        """From the plan that the team is at."""
        return Cooling(team, self._phases, self._geography, self._random)

    def run(self, coolings: Sequence[Cooling], begins: float, ends: float, until: float = 1.0) -> Rounds:
        """Coolings side by side between two fractions of the search, perhaps with a pause at a third."""
        while self.fraction < min(ends, until):
            for cooling in coolings:
                cooling.steer((self.fraction - begins) / (ends - begins), self.moves * (ends - begins))
            yield None

    def best(self) -> tuple[Rank, Snapshot]:
        """The best plan seen."""
        leader = self.team.leader()
        member = min(self.pool.members, key=lambda each: each.rank, default=None)
        if member and member.rank < rank_of(leader):
            return member.rank, member.visits.snapshot(len(leader.draft.routes))
        return rank_of(leader), leader.best.plan
