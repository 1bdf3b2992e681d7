"""The course of a search: its temperature, the bounds on its weights, and the retreat from what is out of reach."""

import math

import numpy as np

from solver_core.anneal.geography import Geography
from solver_core.anneal.state import Chain
from solver_core.anneal.structs import Floats, column
from solver_core.anneal.team import Team
from solver_core.anneal.terms import (
    ARRIVAL,
    ASPIRATIONS,
    BALANCE,
    FORBIDDEN,
    GRAINS_PER_ORDER,
    MEASURES,
    OVERLOAD,
    OVERRANGE,
    OVERTIME,
    TERMS,
    VEHICLES,
)
from solver_core.anneal.tuning import D
from solver_core.aspirations import STEP_SIZE
from solver_core.model import Problem


class Course:
    """Sets the chains' steering between rounds."""

    def __init__(self, problem: Problem, team: Team, geography: Geography, random: np.random.Generator) -> None:
        self._aspirations = [problem.aspirations.get(measure) for measure in MEASURES]
        self._team = team
        self._random = random
        leader = team.leader()
        self._scale = _cost_scale(leader, geography)
        self._start = self._start_weights(leader, geography)
        self._hopeless = int(
            (leader.doubtful & ~column(leader.problem.nodes, "optional")[: leader.problem.stops]).sum()
        )
        self._level: tuple[float, ...] = ()
        self._gained_at = self._fraction = 0.0
        self._retreated_at: float | None = None
        self._episode = -1
        self._reach = np.full(ASPIRATIONS, 1e3)
        for chain in team.chains:
            chain.steering["weights"] = self._start
            chain.steering["floor"] = self._start * 1e-3
            chain.steering["shortfall_units"] = 0.5
            chain.steering["aim_min"] = column(leader.problem.aspirations, "ideal_min")
            chain.steering["aim_max"] = column(leader.problem.aspirations, "ideal_max")
        self.temperature = self._scale * D["t0"]

    def set(self, fraction: float, total_moves: float) -> None:
        """Steer for a round that is about this far through a search of about this many moves."""
        leader = self._team.leader()
        level = leader.best.rank.item()[:-1]
        if level != self._level:
            self._level, self._gained_at = level, fraction
        shortfall, steps = self._standings(leader)
        missed = shortfall > 1e-9
        crowded = leader.best.rank["unserved"] > self._hopeless
        stalled = fraction > 0.8 or (fraction > 0.5 and fraction - self._gained_at > 0.1)
        if self._retreated_at is None and stalled and (crowded or missed.any()):
            self._retreated_at = fraction
            self._team.restart(leader.best.plan)
            for chain in self._team.chains:
                chain.steering["floor"] = self._start * 1e-3
        began = self._retreated_at or 0.0
        cooled = (fraction - began) / (1 - began)
        hot = D["t0"] if self._retreated_at is None else 1.0
        self.temperature = self._scale * hot * (D["t1"] / hot) ** cooled
        if int(fraction * 20) != self._episode:
            self._episode = int(fraction * 20)
            if fraction > 0.2:
                self._reach = 10 ** self._random.uniform(1, 6, ASPIRATIONS)
        for chain in self._team.chains:
            steering = chain.steering
            steering["temperature"] = self.temperature
            steering["target"] = D["target0"] + (D["target1"] - D["target0"]) * cooled
            steering["period"] = max(min(max(200, D["period"] * leader.problem.stops), total_moves / 500), 5)
            steering["careful"] = missed[ARRIVAL] or leader.problem.stops <= 12
            steering["ceiling"] = self._start * 1e8
            if self._retreated_at is None:
                self._press(chain, missed, fraction - self._fraction)
            else:
                steering["strict"] = crowded
                self._concede(chain, shortfall, steps)
        self._fraction = fraction

    def _press(self, chain: Chain, missed: Floats, elapsed: float) -> None:
        """Until an aspiration has been met, its weight only rises."""
        steering = chain.steering
        start, weights = self._start[:ASPIRATIONS], steering["weights"][:ASPIRATIONS]
        ceiling = start * np.where(missed, self._reach, 1e5)
        floor = np.where(missed, np.minimum(weights * math.exp(30 * elapsed), ceiling), start * 1e-3)
        if not missed[VEHICLES]:
            floor[VEHICLES] = min(weights[VEHICLES], ceiling[VEHICLES])
        steering["ceiling"][:ASPIRATIONS], steering["floor"][:ASPIRATIONS] = ceiling, floor

    def _concede(self, chain: Chain, shortfall: Floats, steps: Floats) -> None:
        """Aim at what the best plan achieves, and no further."""
        steering = chain.steering
        steering["conceded_shortfall"], steering["conceded_steps"] = shortfall, steps
        steering["shortfall_units"] = 3.0
        steering["ceiling"][:ASPIRATIONS] = self._start[:ASPIRATIONS] * 1e6
        for term in (VEHICLES, BALANCE):
            if aspiration := self._aspirations[term]:
                value = _plan_value(self._team.leader(), term)
                past = steps[term] * STEP_SIZE[MEASURES[term]]
                low, high = (aspiration.limit_min - past, aspiration.limit_max + past) if past else (value, value)
                steering["aim_min"][term] = min(aspiration.ideal_min, low)
                steering["aim_max"][term] = max(aspiration.ideal_max, high)

    def _standings(self, chain: Chain) -> tuple[Floats, Floats]:
        """Each aspiration's shortfall in the chain's best plan, and its steps past a limit."""
        figures = chain.best.figures[0]
        items = np.where(np.arange(ASPIRATIONS) == ARRIVAL, figures["windowed"], figures["used"])
        shortfall, steps = figures["shortfall"] / np.maximum(items, 1), figures["steps"].copy()
        for term in (VEHICLES, BALANCE):
            if aspiration := self._aspirations[term]:
                value = _plan_value(chain, term)
                shortfall[term] = 1 - aspiration.satisfaction(value)
                steps[term] = math.ceil(aspiration.past_limit(value) / STEP_SIZE[MEASURES[term]])
        return shortfall, steps

    def _start_weights(self, chain: Chain, geography: Geography) -> Floats:
        figures = chain.best.figures[0]
        route_cost = max(figures["cost"] / max(figures["used"], 1), self._scale)
        weights = np.full(TERMS, self._scale)
        weights[VEHICLES] = route_cost
        weights[OVERLOAD] = 10 * self._scale / GRAINS_PER_ORDER
        weights[OVERTIME] = 5 * self._scale / geography.duration
        weights[OVERRANGE] = 5 * self._scale / geography.distance
        weights[FORBIDDEN] = 3 * route_cost
        return weights


def _plan_value(chain: Chain, term: int) -> float:
    figures = chain.best.figures[0]
    used = float(figures["used"])
    spread = math.sqrt(max(used * figures["duration_squared"] - figures["duration"] ** 2, 0)) / max(used, 1)
    return used if term == VEHICLES else spread


def _cost_scale(chain: Chain, geography: Geography) -> float:
    """What a typical leg costs; where driving is free, what a stop does."""
    kinds = chain.problem.kinds
    leg_costs = column(kinds, "per_second") * geography.duration + column(kinds, "per_metre") * geography.distance
    driving = float(np.average(leg_costs, weights=column(kinds, "routes")))
    return driving or float(chain.best.rank["cost"]) / max(chain.problem.stops, 1) or 1.0
