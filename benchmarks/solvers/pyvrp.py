"""PyVRP with its own reader and default parameters. Its clock starts after its set-up, which is in its favour."""

import time
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.solvers.protocol import Request, serve, write_solution

# The reader forbids an arc by making it 2⁴⁴ long, and the search then never returns. This is still never worth driving.
_LONGEST_ARC = 10**8


def load(path: str, rounding: str) -> pyvrp.ProblemData:
    data = pyvrp.read(path, round_func=rounding)
    if all(matrix.max() <= _LONGEST_ARC for matrix in data.distance_matrices()):
        return data
    arcs = [np.minimum(matrix, _LONGEST_ARC) for matrix in data.distance_matrices()]
    return data.replace(distance_matrices=arcs, duration_matrices=arcs)


class _FirstPlan(pyvrp.IteratedLocalSearchCallbacks):
    """Notes when the search first holds a feasible plan."""

    def __init__(self) -> None:
        self.began = time.monotonic()
        self.seconds: float | None = None

    def on_iteration(self, current: Any, candidate: Any, best: pyvrp.Solution, cost_evaluator: Any) -> None:
        if self.seconds is None and best.is_feasible():
            self.seconds = time.monotonic() - self.began


def solve(data: pyvrp.ProblemData, request: Request) -> dict[str, Any]:
    first_plan = _FirstPlan()
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=first_plan))
    result = pyvrp.solve(data, MaxRuntime(request.seconds), request.seed, collect_stats=False, params=params)
    # The reader names each type of vehicle by the numbers of the vehicles that it stands for.
    unused = [map(int, kind.name.split(",")) for kind in data.vehicle_types()]
    write_solution(request, {next(unused[route.vehicle_type()]): _nodes(data, route) for route in result.best.routes()})
    return {"first_plan_s": first_plan.seconds, "moves_per_s": result.num_iterations / max(result.runtime, 1e-6)}


def _nodes(data: pyvrp.ProblemData, route: pyvrp.Route) -> list[int]:
    steps = list(route)[1:-1]
    return [(data.client(step.idx) if step.is_client() else data.depot(step.idx)).location for step in steps]


if __name__ == "__main__":
    serve(load, solve)
