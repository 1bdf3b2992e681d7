"""PyVRP with its default parameters. Its clock starts after its set-up, which is in its favour."""

import time
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.solvers.protocol import Arrays, Request, serve, write_solution

# The reader forbids an arc by making it 2⁴⁴ long, and the search then never returns. This is still never worth driving.
_LONGEST_ARC = 10**8


def load(path: str, rounding: str | None = None) -> pyvrp.ProblemData:
    """A VRPLIB file, with its rounding, goes through PyVRP's own reader. Pairs come as arrays."""
    if rounding is None:
        return _paired(Arrays.load(path))
    data = pyvrp.read(path, round_func=rounding)
    if all(matrix.max() <= _LONGEST_ARC for matrix in data.distance_matrices()):
        return data
    arcs = [np.minimum(matrix, _LONGEST_ARC) for matrix in data.distance_matrices()]
    return data.replace(distance_matrices=arcs, duration_matrices=arcs)


def _paired(arrays: Arrays) -> pyvrp.ProblemData:
    # Its reader scales loads as it does arcs, so that the bounds on its penalties suit both. A vehicle is 10,000 units.
    scale = max(arrays.vehicle_price // 10_000, 1)
    visits = np.column_stack([arrays.windows, arrays.services]).tolist()
    shipments = [
        pyvrp.Shipment(pickup, delivery, *visits[pickup], *visits[delivery], [scale * int(arrays.demands[pickup])])
        for pickup, delivery in arrays.pairs.tolist()
    ]
    fleet = pyvrp.VehicleType(
        arrays.vehicles,
        [scale * arrays.capacity],
        fixed_cost=arrays.vehicle_price,
        tw_early=visits[0][0],
        tw_late=visits[0][1],
        name=",".join(map(str, range(arrays.vehicles))),
    )
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x=0, y=0) for _ in visits],
        clients=[],
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=[fleet],
        distance_matrices=[arrays.arcs],
        duration_matrices=[arrays.arcs],
        shipments=shipments,
    )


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
    return [_place(data, step).location for step in list(route)[1:-1]]


def _place(data: pyvrp.ProblemData, step: pyvrp.Activity) -> Any:
    if step.is_shipment():
        return data.shipment(step.idx).pickup if step.is_pickup() else data.shipment(step.idx).delivery
    return data.client(step.idx) if step.is_client() else data.depot(step.idx)


if __name__ == "__main__":
    serve(load, solve)
