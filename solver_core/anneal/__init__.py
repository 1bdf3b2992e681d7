"""The default method: ruin and recreate under simulated annealing, with weights steered by the aspirations."""

from solver_core.anneal.annealing import Annealing
from solver_core.anneal.warm import warm_up

__all__ = ["Annealing", "warm_up"]
