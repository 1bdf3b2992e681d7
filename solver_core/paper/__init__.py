"""The method of Itoyama, Igarashi and Kawashima, as written. Section and equation numbers here are the paper's.

"Adjustment of Weights of Terms in an Energy Function Used in a Simulated Annealing Approach to Vehicle Scheduling
Problems". Start at `annealing`, which is the flow of §5.5.
"""

from solver_core.paper.annealing import PaperAnnealing, warm_up

__all__ = ["PaperAnnealing", "warm_up"]
