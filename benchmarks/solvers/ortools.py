"""OR-Tools' routing solver with guided local search. Tables are registered whole, so no arc calls back into Python."""

import time
from collections.abc import Iterator
from typing import Any

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.solvers.protocol import Arrays, Request, serve, write_solution


def solve(arrays: Arrays, request: Request) -> dict[str, Any]:
    manager = pywrapcp.RoutingIndexManager(len(arrays.arcs), arrays.vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(arrays.arcs.tolist()))
    model.AddDimension(model.RegisterUnaryTransitVector(arrays.demands.tolist()), 0, arrays.capacity, True, "load")
    if len(arrays.windows):
        _add_windows(arrays, manager, model)
    began = time.monotonic()
    found: list[float] = []
    model.AddAtSolutionCallback(lambda: found.append(time.monotonic() - began))
    solution = model.SolveWithParameters(_parameters(request.seconds, windows=bool(len(arrays.windows))))
    if solution is not None:
        vehicles = range(arrays.vehicles)
        write_solution(request, {vehicle: _nodes(manager, model, solution, vehicle) for vehicle in vehicles})
    return {"first_plan_s": min(found, default=None)}


def _add_windows(arrays: Arrays, manager: Any, model: Any) -> None:
    opens, closes = arrays.windows[0].tolist()
    transit = model.RegisterTransitMatrix((arrays.arcs + arrays.services[:, None]).tolist())
    model.AddDimension(transit, closes, closes, False, "time")
    clock = model.GetDimensionOrDie("time")
    for node in range(1, len(arrays.arcs)):
        clock.CumulVar(manager.NodeToIndex(node)).SetRange(*arrays.windows[node].tolist())
    for vehicle in range(arrays.vehicles):
        clock.CumulVar(model.Start(vehicle)).SetRange(opens, closes)


def _parameters(seconds: float, *, windows: bool) -> Any:
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    first = routing_enums_pb2.FirstSolutionStrategy
    # Extending one path at a time runs into dead ends where windows are tight.
    parameters.first_solution_strategy = first.PARALLEL_CHEAPEST_INSERTION if windows else first.PATH_CHEAPEST_ARC
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(seconds * 1000))
    return parameters


def _nodes(manager: Any, model: Any, solution: Any, vehicle: int) -> Iterator[int]:
    index = model.Start(vehicle)
    while not model.IsEnd(index := solution.Value(model.NextVar(index))):
        yield manager.IndexToNode(index)


if __name__ == "__main__":
    serve(Arrays.load, solve)
