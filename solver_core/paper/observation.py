"""Time averages at one temperature, which stand for means under the Boltzmann distribution (§5.2, §5.4)."""

import numpy as np
from numpy.typing import NDArray

from solver_core.native.jit import inline
from solver_core.paper.case import MEASURES, Case
from solver_core.paper.energy import MINUTE, achievement, similarity, terms
from solver_core.paper.figures import Figures

Sums = NDArray[np.float64]

# The first row of the sums holds three figures of the whole plan, and the other rows a figure for each measure.
_PLAN, _ACHIEVEMENT, _TERM, _SIMILARITY_BY_TERM = range(4)
_TRIALS, _MINUTES, _SIMILARITY = range(3)


@inline
def observe(case: Case, plan: Figures, trials: int, sums: Sums) -> None:
    """Count a plan that was the state for so many trials."""
    achieved, values = achievement(case, plan), terms(case, plan)
    similar = similarity(case, achieved)
    sums[_PLAN, _TRIALS] += trials
    sums[_PLAN, _MINUTES] += trials * plan.duration / MINUTE
    sums[_PLAN, _SIMILARITY] += trials * similar
    for measure in range(len(values)):
        sums[_ACHIEVEMENT, measure] += trials * achieved[measure]
        sums[_TERM, measure] += trials * values[measure]
        sums[_SIMILARITY_BY_TERM, measure] += trials * similar * values[measure]


class Observation:
    """What a stretch of trials saw."""

    def __init__(self) -> None:
        self.sums: Sums = np.zeros((4, len(MEASURES)))

    def __bool__(self) -> bool:
        return bool(self.sums[_PLAN, _TRIALS])

    @property
    def satisfaction(self) -> float:
        """Π, the mean of f (eq. 4)."""
        return float(self._mean(_PLAN)[_SIMILARITY])

    @property
    def achievement(self) -> NDArray[np.float64]:
        """The mean of ω."""
        return self._mean(_ACHIEVEMENT)

    @property
    def minutes(self) -> float:
        """The mean total time."""
        return float(self._mean(_PLAN)[_MINUTES])

    @property
    def terms(self) -> NDArray[np.float64]:
        """The mean of each tuned term."""
        return self._mean(_TERM)

    @property
    def covariance(self) -> NDArray[np.float64]:
        """Of f with each tuned term."""
        return self._mean(_SIMILARITY_BY_TERM) - self.satisfaction * self.terms

    def _mean(self, row: int) -> NDArray[np.float64]:
        mean: NDArray[np.float64] = self.sums[row] / self.sums[_PLAN, _TRIALS]
        return mean
