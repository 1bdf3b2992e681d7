"""From a problem's message to a plan's: checking it, fetching its roads, translating it, and one search."""

from haiso.engine.methods import is_compiled, warm_up
from haiso.engine.run import Run, default_time_limit_s

__all__ = ["Run", "default_time_limit_s", "is_compiled", "warm_up"]
