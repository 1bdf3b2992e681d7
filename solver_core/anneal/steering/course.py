"""The course of a search: its temperature, the bounds on its weights, and the retreat from what is out of reach.

The search first reaches for everything. If its best plan still leaves out a stop or misses an aspiration, and has
stopped gaining, it retreats: it returns to that plan, aims no higher than that plan does, and cools again for cost.
"""

import math

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.chain.best import TOLERANCE
from solver_core.anneal.chain.state import Chain, Standing
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.scales import start_weights, stretch, typical_leg_cost
from solver_core.anneal.steering.squeeze import Squeeze
from solver_core.anneal.steering.team import Team, ranking_of
from solver_core.anneal.steering.urging import required, start_urging, stop_urging
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.terms import ASPIRATIONS, BALANCE, MEASURES, OF_THE_PLAN, VEHICLES
from solver_core.aspirations import STEP_SIZE, Trapezoid
from solver_core.model import Problem
from solver_core.native.structs import column

# Temperatures, in typical legs. A start at 0.8 cost more and one at 4 gained nothing; the end matters little.
HOT, REHEATED, COLD = 2.3, 1.0, 0.04
# With fewer moves for each stop than this, a plan that melts has no time to set again, so it starts cooler.
AMPLE_MOVES = 50
# The share of moves to spend with each term met. A higher one at the end cost more on tight capacities.
FIRST_TARGET, LAST_TARGET = 0.3, 0.5
# In a problem of this many stops, each aspiration raises those shares as much as it ever does.
LARGE = 4000
# While it is hot, skipping a stop counts as dearer than it is: a route once closed is slow to open again.
LURE, LURE_ENDS = 1.5, 0.6
# In typical legs for each mean order: enough to outweigh the detour to a smaller stop.
RELIEF = 30.0
# From this fraction on, a chain whose cost strays this many temperatures a stop above the best goes back to the best.
LEASH_FROM, LEASH = 0.4, 0.05
# With fewer stops than this it is left to roam, as the best plans of a small problem can lie far apart.
ROAMING = 120
# After this share of a retreat with no better plan, no move may fall short of the best plan's aspirations.
HOLD_AFTER = 0.2
# The fraction at which a day under way stops looking for room.
RESCUE_ENDS = 0.45
# Bounds on a weight, as multiples of its start. A hard rule can always outbid an aspiration.
FLOOR, ASPIRATION_CEILING, RULE_CEILING = 1e-3, 1e6, 1e8
# A weight whose aspiration has never been met grows at least thousandfold in a quarter of the search.
PRESSURE = 4 * math.log(1000)
# Aspirations that conflict take turns: each one not yet met draws a new ceiling this many times in a search.
TURNS = 20
# A tight balance freezes the routes' common length. Once it has been met, the aim is loosened to so many stops' time,
# and then tightened again until this much of the cooling.
LOOSE, TIGHT_FROM = 0.5, 0.7


class Course:
    """Sets the chains' steering between rounds."""

    def __init__(self, problem: Problem, team: Team, geography: Geography, random: np.random.Generator) -> None:
        self._trapezoids = [problem.aspirations.get(measure, Trapezoid()) for measure in MEASURES]
        self._team, self._random, self._aspirations = team, random, len(problem.aspirations)
        leader = team.leader()
        self._scale = typical_leg_cost(leader, geography)
        self._stretch = stretch(leader, self._scale)
        self._start = start_weights(leader, geography, self._scale)
        self._hopeless = int((leader.draft.doubtful & required(leader.draft)).sum())
        self._too_small = bool(column(leader.draft.problem.nodes, "relief").any())
        self._squeeze = Squeeze(team, self._scale, random)
        self._level: tuple[float, ...] = ()
        self._gained_at = self._fraction = self._retreated_at = self._cooled_from = 0.0
        self._best_cost, self._improved_at = math.inf, 0.0
        self._turn_ceilings = np.full(ASPIRATIONS, 1e3)
        for chain in team.chains:
            chain.weights.of[:], chain.steering.holding = self._start, False
            chain.steering.conceded_shortfall[:] = chain.steering.conceded_steps[:] = 0
            chain.steering.floor[:] = self._start * FLOOR
            chain.steering.ceiling[:] = self._start * RULE_CEILING
            chain.weights.aim_min[:] = [trapezoid.ideal_min for trapezoid in self._trapezoids]
            chain.weights.aim_max[:] = [trapezoid.ideal_max for trapezoid in self._trapezoids]

    @property
    def heat(self) -> float:
        """The unit of its temperatures."""
        return self._scale * self._stretch

    @property
    def is_settled(self) -> bool:
        """Whether only the cost of the best plan can improve."""
        best = self._team.leader().best
        return best.rank.unserved <= self._hopeless and not (best.standing.shortfall > TOLERANCE).any()

    @property
    def needs_whole_budget(self) -> bool:
        """Whether the search is for room or for fewer vehicles, which several short ones would not find."""
        return self._too_small or self._squeeze.vehicles_come_first

    def steer(self, fraction: float, total_moves: float) -> None:
        """Prepare a round that is this far through a search of about this many moves."""
        leader = self._team.leader()
        missed = leader.best.standing.shortfall > TOLERANCE
        crowded = leader.best.rank.unserved > self._hopeless
        self._squeeze.steer(fraction, settled=self.is_settled)
        self._rescue(fraction, crowded)
        if leader.draft.move.urging:
            self._cooled_from = fraction
        elif self._has_stalled(leader, fraction) and not (self.is_settled or self._retreated_at):
            self._retreated_at = self._cooled_from = fraction
            self._team.restart(leader.best.plan)
        elif self._cooled(fraction) > LEASH_FROM and self.is_settled and self._has_strayed(leader):
            self._team.restart(leader.best.plan)
        elif self._retreated_at and missed.any() and self._has_lost_its_level(leader, fraction):
            self._hold()
        if fraction > 0.2 and int(fraction * TURNS) > int(self._fraction * TURNS):
            self._turn_ceilings = ASPIRATION_CEILING ** self._random.uniform(1 / 6, 1, ASPIRATIONS)
        strict = self._too_small or (self._retreated_at > 0 if crowded else self._squeeze.vehicles_come_first)
        for chain in self._team.chains:
            self._cool(chain, fraction, total_moves)
            chain.steering.strict = strict
            if self._retreated_at:
                self._concede(chain, leader.best.standing)
            else:
                self._press(chain, missed, fraction - self._fraction)
                self._loosen(chain, fraction)
        self._fraction = fraction
        if not (leader.draft.move.urging or leader.weights.lid):
            self._team.confer(fraction)

    def _rescue(self, fraction: float, crowded: bool) -> None:
        """A day under way has little time to search, and often no room for some stop: it first urges those it can."""
        draft = self._team.leader().draft
        wanted = crowded and fraction < RESCUE_ENDS and draft.problem.uses.under_way
        if wanted and not draft.move.urging:
            start_urging(self._team, self._team.leader().best.plan, self._scale, squeezing=False)
        elif draft.move.urging and not (wanted or self._squeeze.is_on):
            stop_urging(self._team)

    def _cooled(self, fraction: float) -> float:
        return (fraction - self._cooled_from) / (1 - self._cooled_from)

    def _has_stalled(self, leader: Chain, fraction: float) -> bool:
        if (level := ranking_of(leader)[:-1]) != self._level:
            self._level, self._gained_at = level, fraction
        return fraction > 0.8 or fraction > max(0.5, self._gained_at + 0.1)

    def _has_lost_its_level(self, leader: Chain, fraction: float) -> bool:
        """Whether a retreat has long found nothing as good as the best plan, which owes its rank to luck."""
        if leader.best.rank.cost != self._best_cost:
            self._best_cost, self._improved_at = leader.best.rank.cost, fraction
        return not leader.steering.holding and self._cooled(fraction) - self._cooled(self._improved_at) > HOLD_AFTER

    def _hold(self) -> None:
        self._team.restart(self._team.leader().best.plan)
        for chain in self._team.chains:
            chain.steering.holding = True

    def _has_strayed(self, leader: Chain) -> bool:
        """No chain knows a parted plan's cost, and a lure raises the cost on purpose."""
        problem, steering = leader.draft.problem, leader.steering
        if problem.stops < ROAMING or self._team.parts > 1 or (problem.uses.optional and leader.weights.lure):
            return False
        return leader.draft.totals[NOW].cost > leader.best.rank.cost + LEASH * steering.temperature * problem.stops

    def _cool(self, chain: Chain, fraction: float, total_moves: float) -> None:
        steering = chain.steering
        cooled = self._cooled(fraction)
        ample = min(total_moves / (AMPLE_MOVES * chain.draft.problem.stops), 1.0)
        hot = max((REHEATED if self._retreated_at else HOT) * ample**0.75, 2 * COLD)
        scale = self._scale * (1 if self._squeeze.is_on else self._stretch)
        steering.temperature = scale * hot * (COLD / hot) ** cooled
        chain.weights.lure = LURE * ample * max(1 - cooled / LURE_ENDS, 0)
        chain.weights.relief = 0.0 if self._retreated_at else RELIEF * self._scale
        # A parted plan is valid only when every part is, and a large one seldom meets several terms at once by chance.
        chances = self._team.parts**2 + self._aspirations * min(chain.draft.problem.stops / LARGE, 1.0)
        steering.target = (FIRST_TARGET + (LAST_TARGET - FIRST_TARGET) * cooled) ** (1 / chances)
        # A large plan takes longer to answer a new weight, and a short search must still change it 500 times.
        steering.period = int(max(min(max(200, 0.2 * chain.draft.problem.stops), total_moves / 500), 5))

    def _press(self, chain: Chain, missed: NDArray[np.bool_], elapsed: float) -> None:
        """Until an aspiration has been met, its weight only rises."""
        steering, start, weights = chain.steering, self._start[:ASPIRATIONS], chain.weights.of[:ASPIRATIONS]
        ceiling = start * np.where(missed, self._turn_ceilings, ASPIRATION_CEILING / 10)
        floor = np.where(missed, weights * math.exp(PRESSURE * elapsed), start * FLOOR)
        # A route once opened is slow to close, so the weight on vehicles never gives way.
        floor[VEHICLES] = max(floor[VEHICLES], weights[VEHICLES])
        steering.floor[:ASPIRATIONS], steering.ceiling[:ASPIRATIONS] = np.minimum(floor, ceiling), ceiling
        chain.weights.shortfall_units = 0.5

    def _loosen(self, chain: Chain, fraction: float) -> None:
        balance = chain.draft.problem.aspirations[BALANCE]
        if not balance.stated or math.isinf(balance.ideal_max):
            return
        share = max(1 - self._cooled(fraction) / TIGHT_FROM, 0) * self.is_settled
        chain.weights.aim_max[BALANCE] = balance.ideal_max + share * max(LOOSE * balance.unit - balance.ideal_max, 0)

    def _concede(self, chain: Chain, best: Standing) -> None:
        """Aim at what the best plan achieves. The ranking now counts who misses, more than by how much."""
        steering = chain.steering
        steering.conceded_shortfall[:], steering.conceded_steps[:] = best.shortfall, best.steps
        steering.floor[:] = self._start * FLOOR
        steering.ceiling[:ASPIRATIONS] = self._start[:ASPIRATIONS] * ASPIRATION_CEILING
        chain.weights.shortfall_units = 3.0
        for term in OF_THE_PLAN:
            trapezoid, past = self._trapezoids[term], best.steps[term] * STEP_SIZE[MEASURES[term]]
            low, high = (trapezoid.limit_min - past, trapezoid.limit_max + past) if past else [best.value[term]] * 2
            chain.weights.aim_min[term], chain.weights.aim_max[term] = (
                min(trapezoid.ideal_min, low),
                max(trapezoid.ideal_max, high),
            )
