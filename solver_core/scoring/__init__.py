"""The plain scorer: every rule in ordinary Python, sharing no code with the kernels.

It writes the times and figures of each plan, so that a result is checked before it leaves. It changes no route.
"""

from solver_core.scoring.measures import Item, Outcome
from solver_core.scoring.plan import Score, score
from solver_core.scoring.route import RouteScore, score_route
from solver_core.scoring.rules import Rule, Violation

__all__ = ["Item", "Outcome", "RouteScore", "Rule", "Score", "Violation", "score", "score_route"]
