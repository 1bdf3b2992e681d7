"""Compiling the kernels ahead of the first job."""

import numpy as np

from solver_core.anneal.annealing import Annealing
from solver_core.model import Problem, Stop, Vehicle
from solver_core.search import Budget
from solver_core.travel import Plane


def warm_up() -> None:
    """Compile or load every kernel, by solving a problem that calls them all, with two chains."""
    count = 200
    problem = Problem(
        location_ids=tuple(map(str, range(count))),
        units=(),
        travel=(Plane(np.random.default_rng(0).uniform(0, 100, (count, 2))),),
        stops=tuple(Stop(str(index), index) for index in range(count)),
        vehicles=(Vehicle("van", count=20, max_stops=10),),
    )
    for _ in Annealing(problem, Budget(iterations=2, threads=2)):
        pass
