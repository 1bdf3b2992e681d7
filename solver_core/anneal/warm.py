"""Compiling the kernels ahead of the first job."""

import numpy as np

from solver_core.anneal.annealing import Annealing
from solver_core.model import Break, Problem, Stop, Vehicle, Window
from solver_core.search import Budget
from solver_core.travel import Plane


def warm_up() -> None:
    """Compile or load every kernel, by solving a problem that calls them all: two chains, and a break to place."""
    count = 200
    problem = Problem(
        location_ids=tuple(map(str, range(count))),
        units=(),
        travel=(Plane(np.random.default_rng(0).uniform(0, 100, (count, 2))),),
        stops=tuple(Stop(str(index), index) for index in range(count)),
        vehicles=(Vehicle("van", count=20, max_stops=10, breaks=(Break("rest", Window(0, 10), 1),)),),
    )
    search = Annealing(problem, Budget(iterations=2, threads=2))
    for _ in search:
        pass
    search.routes()
