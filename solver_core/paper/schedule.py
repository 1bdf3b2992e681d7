"""The annealing schedule and the target Π₀(T) (§6.2, §6.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver_core.native.jit import kernel
from solver_core.paper.case import Case
from solver_core.paper.energy import MINUTE
from solver_core.paper.roads import NO_ROAD_S, Roads, driving_time

STEPS_PER_SPAN = (6, 16, 6)
UPDATES_PER_TEMPERATURE = 20
TRIALS_PER_STRETCH = 10_000
# Each update follows one stretch of trials to settle and one to observe.
STRETCHES = sum(STEPS_PER_SPAN) * UPDATES_PER_TEMPERATURE * 2
FULL_TRIALS = STRETCHES * TRIALS_PER_STRETCH

# Beyond this many stores, an even sample gives the scale of their travel times in a few milliseconds.
_MOST_STORES = 500


@dataclass(frozen=True, slots=True)
class Schedule:
    """The paper's T_start, T_max and T_min: the longest, mean and shortest drive between stores, in minutes."""

    longest: float
    mean: float
    shortest: float

    @classmethod
    def of(cls, case: Case) -> "Schedule":
        """Drives of no length are left out, since the update divides by the temperature."""
        stores = np.unique(case.stops["location"])
        stores = stores[:: len(stores) // _MOST_STORES + 1].copy()
        seconds = np.zeros((len(stores), len(stores)))
        _tabulate(case.roads, int(case.vehicles["profile"][0]), stores, seconds)
        minutes = seconds[(seconds > 0) & (seconds != NO_ROAD_S)] / MINUTE
        if not minutes.size:
            return cls(1.0, 1.0, 1.0)
        return cls(float(minutes.max()), float(minutes.mean()), float(minutes.min()))

    def temperatures(self) -> list[float]:
        """Three spans, each cut evenly, down to but not including 0."""
        ends = (self.longest, self.mean, self.shortest, 0.0)
        return [
            ends[span] + (ends[span + 1] - ends[span]) * step / steps
            for span, steps in enumerate(STEPS_PER_SPAN)
            for step in range(steps)
        ]

    def target(self, temperature: float, first_satisfaction: float) -> float:
        """Π₀(T): a line from Π_start at T_start to 1 at T_min, and 1 below."""
        if temperature <= self.shortest or self.longest <= self.shortest:
            return 1.0
        return 1 - (1 - first_satisfaction) * (temperature - self.shortest) / (self.longest - self.shortest)


@kernel
def _tabulate(roads: Roads, profile: int, stores: NDArray[np.int64], seconds: NDArray[np.float64]) -> None:
    for row in range(len(stores)):
        for column in range(len(stores)):
            seconds[row, column] = driving_time(roads, profile, stores[row], stores[column])
