"""One fall of the temperature: what its phases share, and the mode that they all start from."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver_core.anneal.chain.state import rank_of
from solver_core.anneal.steering.cap import is_at_cap, is_too_dear, within_cap
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.steering.scales import Scales
from solver_core.anneal.steering.team import Team
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.terms import ASPIRATIONS, TERMS, TOLERANCE, VEHICLES
from solver_core.native.structs import Floats, Mask, column
from solver_core.ranking import Rank

# Temperatures, in typical legs. A start at 0.8 cost more and one at 4 gained nothing; the end matters little.
HOT, COLD = 2.3, 0.04
# With fewer moves for each stop than this, a plan that melts has no time to set again, so it starts cooler.
AMPLE_MOVES = 50
# The share of moves to spend with each term met. A higher one at the end cost more on tight capacities.
FIRST_TARGET, LAST_TARGET = 0.3, 0.5
# In a problem of this many stops, each aspiration raises those shares as much as it ever does.
LARGE = 4000
# While it is hot, skipping a stop counts as dearer than it is: a route once closed is slow to open again.
SKIP_MARKUP, MARKUP_ENDS = 1.5, 0.6
# Haste is no part of the cost, so from this far cooled it fades to this share.
HASTE_FADES, LAST_HASTE = 0.85, 0.02
# In typical legs for each mean order: enough to outweigh the detour to a smaller stop.
ROOM_PRICE = 30.0
# Bounds on a weight, as multiples of its start. A hard rule can always outbid an aspiration.
FLOOR, ASPIRATION_CEILING, RULE_CEILING = 1e-3, 1e6, 1e8
# A weight whose aspiration has never been met grows at least thousandfold in a quarter of the cooling.
PRESSURE = 4 * math.log(1000)
# Aspirations that conflict take turns: each one not yet met draws a new ceiling this many times in a cooling.
TURNS = 20
# Where padding would pay, the temperature has fallen by this fraction, and the plan then settles.
SETTLES_FROM = 0.9
# In moves on the bench for each stop: the least effort of straightening, and the most. That is also at most this
# share of the search's own moves, or of so many if it has fewer.
LEAST_EFFORT, MOST_EFFORT, EFFORT_SHARE, FEWEST_MOVES = 0.05, 60, 0.05, 5000

# A phase gives the mode of each round, for as long as it lasts.
Phase = Callable[["Cooling"], Iterator[Mode]]


def thorough_effort(moves: float, stops: int) -> int:
    """For straightening a whole plan, in a search of so many moves."""
    return math.ceil(min(EFFORT_SHARE * max(moves, FEWEST_MOVES) / stops, MOST_EFFORT))


class Cooling:
    """Takes a team through its phases in turn, from the plan that it is at."""

    def __init__(self, team: Team, phases: Sequence[Phase], geography: Geography, random: np.random.Generator) -> None:
        self.team, self.random, self.problem = team, random, team.leader().draft.problem
        self.scales = Scales.of(team.leader(), geography)
        self.fraction = self.elapsed = self.moves = self._heated_at = self._gained_at = 0.0
        self._modes = (mode for phase in phases for mode in phase(self))
        self._hopeless = int((team.leader().draft.unservable & self.required).sum())
        self._cold_at, self.rounds = SETTLES_FROM if self.problem.uses.rewards_padding else 1.0, 0
        self._level: tuple[float, ...] = ()
        self._is_held_back = False
        self._turn_ceilings = np.full(ASPIRATIONS, 1e3)
        for chain in team.chains:
            chain.weights.of[:] = self.scales.weights

    def steer(self, fraction: float, moves: float) -> None:
        """Prepare a round that is this far through a cooling of about this many moves."""
        self.fraction, self.elapsed, self.moves = fraction, fraction - self.fraction, moves
        mode = next(self._modes)
        self.team.set_mode(mode)
        self.rounds += 1
        if not (mode.absence_step or mode.thorough):
            self.team.confer(fraction)

    @property
    def rank(self) -> Rank:
        """Of the best plan."""
        return rank_of(self.team.leader())

    @property
    def effort(self) -> int:
        """Of a thorough straightening."""
        return thorough_effort(self.moves, self.problem.stops)

    @property
    def required(self) -> Mask:
        """By stop, whether it has no price for being skipped."""
        optional: Mask = column(self.problem.nodes, "optional")[: self.problem.stops]
        return ~optional

    @property
    def missed(self) -> Mask:
        """By aspiration, whether the best plan falls short of it."""
        return self.team.leader().best.standing.shortfall > TOLERANCE

    @property
    def lacks_room(self) -> bool:
        """Whether the best plan leaves out a required stop that some vehicle could serve."""
        return self.rank.unserved > self._hopeless

    @property
    def has_met_all(self) -> bool:
        """Whether only the cost of the best plan can improve."""
        return not (self.lacks_room or self.missed.any())

    @property
    def is_at_cap(self) -> bool:
        """Whether it is the cap on cost that keeps the aspirations from being met, rather than the problem."""
        return is_at_cap(self.team.leader()) and not self.lacks_room

    @property
    def is_cold(self) -> bool:
        """Whether the temperature has fallen all the way."""
        return self.fraction >= self._cold_at

    @property
    def cooled(self) -> float:
        """How far the temperature has fallen since it was last raised, from 0 to 1."""
        return min((self.fraction - self._heated_at) / (self._cold_at - self._heated_at), 1.0)

    def reheat(self) -> None:
        """Let the temperature fall anew, over the rest of the cooling."""
        self._heated_at = self.fraction

    def has_stalled(self) -> bool:
        """Whether the best plan misses something, and has long gained nothing but cost, with no cap to blame."""
        if (level := self.rank.before_cost) != self._level:
            self._level, self._gained_at = level, self.fraction
        self._is_held_back |= self.is_at_cap or is_too_dear(self.team.leader(), self.cooled)
        is_late = self.fraction > min(max(0.5, self._gained_at + 0.1), 0.8)
        return is_late and not (self.has_met_all or (self._is_held_back and not self.lacks_room))

    def mode(self, hot: float = HOT, *, stretched: bool = True) -> Mode:
        """For this round, if the temperature fell from `hot`. Until an aspiration is met, its weight only rises."""
        problem, scales, cooled, missed = self.problem, self.scales, self.cooled, self.missed
        if self.fraction > 0.2 and int(self.fraction * TURNS) > int((self.fraction - self.elapsed) * TURNS):
            self._turn_ceilings = ASPIRATION_CEILING ** self.random.uniform(1 / 6, 1, ASPIRATIONS)
        ample = min(self.moves / (AMPLE_MOVES * problem.stops), 1.0)
        hot = max(hot * ample**0.75, 2 * COLD)
        # A parted plan is valid only when every part is, and a large one seldom meets several terms at once by chance.
        chances = self.team.parts**2 + column(problem.aspirations, "stated").sum() * min(problem.stops / LARGE, 1.0)
        least_growth = np.zeros(TERMS)
        least_growth[VEHICLES] = 1  # A route once opened is slow to close, so this weight never gives way.
        least_growth[:ASPIRATIONS][missed] = math.exp(PRESSURE * self.elapsed)
        haste = problem.haste * LAST_HASTE ** max((cooled - HASTE_FADES) / (1 - HASTE_FADES), 0)
        mode = Mode(
            temperature=(scales.heat if stretched else scales.leg_cost)
            * hot
            * (scales.chill(haste) * COLD / hot) ** cooled,
            target=(FIRST_TARGET + (LAST_TARGET - FIRST_TARGET) * cooled) ** (1 / chances),
            # A large plan takes longer to answer a new weight, and a short search must still change it 500 times.
            period=int(max(min(max(200, 0.2 * problem.stops), self.moves / 500), 5)),
            floor=scales.weights * FLOOR,
            ceiling=self.ceilings(np.where(missed, self._turn_ceilings, ASPIRATION_CEILING / 10)),
            least_growth=least_growth,
            aim_min=column(problem.aspirations, "ideal_min").copy(),
            aim_max=column(problem.aspirations, "ideal_max").copy(),
            strict=problem.uses.small_fleet or (scales.vehicles_come_first and not self.lacks_room),
            skip_markup=SKIP_MARKUP * ample * max(1 - cooled / MARKUP_ENDS, 0),
            room_price=ROOM_PRICE * scales.leg_cost,
            haste=haste,
            shortfall_units=0.5,
            least_effort=LEAST_EFFORT,
            most_effort=self.effort,
        )
        return within_cap(mode, self.team.leader(), cooled)

    def ceilings(self, of_aspirations: Floats | float) -> Floats:
        """For all weights, given those of the aspirations as multiples of their start."""
        multiples = np.full(TERMS, RULE_CEILING)
        multiples[:ASPIRATIONS] = of_aspirations
        multiples *= self.scales.weights
        return multiples
