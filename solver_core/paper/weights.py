"""The weights θ of the four tuned terms, and the rule that updates them (§5.4)."""

import numpy as np
from numpy.typing import NDArray

from solver_core.paper.case import Case
from solver_core.paper.observation import Observation
from solver_core.paper.schedule import Schedule

Weights = NDArray[np.float64]

# The paper gives no step size, and no single one suits terms as unlike as kilograms and vehicles. This factor on the
# square of each weight's natural size reproduces its rates.
_STEP_FACTOR = 3.0
_LARGEST_RANDOM_WEIGHT = 10.0


def satisfaction_gradient(observation: Observation, temperature: float) -> Weights:
    """∂Π/∂θ = −Cov(f, ∂E/∂θ) / T, where ∂E/∂θ is the term that θ weighs."""
    return -observation.covariance / temperature


def updated(weights: Weights, sizes: Weights, observation: Observation, temperature: float, target: float) -> Weights:
    """Eq. 6: one step of steepest descent on ½(Π − Π₀)². No weight goes below 0, where it would reward a fault."""
    descent = -(observation.satisfaction - target) * satisfaction_gradient(observation, temperature)
    return np.maximum(weights + _STEP_FACTOR * sizes**2 * descent, 0.0)


def natural_sizes(case: Case, schedule: Schedule) -> Weights:
    """The weights at which one natural step of each term costs a mean drive; 0 where nothing is asked."""
    mean_order = float((case.deliveries.mean(axis=1) * case.unit_worth).max(initial=0.0)) or 1.0
    steps = np.array([mean_order, 1.0, 1.0, schedule.mean])
    return np.where(case.shares > 0, schedule.mean / steps, 0.0)


def random_weights(case: Case, random: np.random.Generator) -> Weights:
    """The control of experiment C (§6.3)."""
    return np.where(case.shares > 0, random.uniform(0.0, _LARGEST_RANDOM_WEIGHT, len(case.shares)), 0.0)
