"""A job's history: the first progress in each hundredth of its search."""

import math

from haiso.v1.plan_pb2 import Progress

__all__ = ["add_to_history"]

_SAMPLES = 100


def add_to_history(history: list[Progress], progress: Progress) -> None:
    """Keep the progress if it has come further than the last sample."""
    if not history or _sample(progress) > _sample(history[-1]):
        history.append(progress)


def _sample(progress: Progress) -> int:
    return math.floor(progress.fraction_done * _SAMPLES)
