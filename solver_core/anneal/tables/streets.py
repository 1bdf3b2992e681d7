"""The pairs of neighbouring places, and the calls at each, as kernels read them."""

import numpy as np
from numpy.typing import ArrayLike

from solver_core.anneal.tables.fleet import Numbering
from solver_core.anneal.tables.layout import Streets
from solver_core.model import Problem
from solver_core.native.structs import Ints


def encode_streets(problem: Problem, fleet: Numbering) -> Streets:
    """There are no pairs unless overlap is stated."""
    pairs, places = problem.neighbour_pairs, len(problem.location_ids)
    done = [
        (place, fleet.number_of[index, 0])
        for index, vehicle in enumerate(problem.vehicles)
        for place in sorted(vehicle.so_far.served)
    ]
    first_pair, ends = _grouped(pairs.ravel(), places)
    first_call, calls = _grouped([stop.location for stop in problem.stops] + [place for place, _ in done], places)
    return Streets(first_pair, pairs[:, ::-1].ravel()[ends], first_call, calls, np.array(done, np.int32).reshape(-1, 2))


def _grouped(keys: ArrayLike, count: int) -> tuple[Ints, Ints]:
    """Where each key's run begins, and the indices in the order of their keys."""
    order = np.argsort(keys, kind="stable")
    return np.searchsorted(keys, np.arange(count + 1), sorter=order).astype(np.int32), order.astype(np.int32)
