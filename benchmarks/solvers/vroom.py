"""VROOM at the highest exploration level that ends within the limit. The time spent finding that level is free."""

import time
from datetime import timedelta
from typing import Any

import numpy as np
import vroom

from benchmarks.solvers.protocol import Arrays, Request, serve, write_solution

_HIGHEST_LEVEL = 5
# A level searches deeper than the one below, and at least as widely, so one that took over half the limit is the last.
_GROWTH = 2
_MOST_COST = 2**32 - 1


def load(path: str) -> Arrays:
    """VROOM's costs have 32 bits, so finer arcs lose digits: on the safe side, that its plans stay on time."""
    arrays = Arrays.load(path)
    while arrays.vehicles * arrays.vehicle_price + arrays.arcs.max(axis=1).sum() > _MOST_COST:
        arrays = arrays._replace(
            arcs=(arrays.arcs + 9) // 10,
            services=(arrays.services + 9) // 10,
            windows=np.add(arrays.windows, [9, 0]) // 10,
            vehicle_price=arrays.vehicle_price // 10,
        )
    return arrays


def solve(arrays: Arrays, request: Request) -> dict[str, Any]:
    routes, figures = _explore(arrays, 0, request.seconds)
    for level in range(1, _HIGHEST_LEVEL + 1):
        if figures["elapsed_s"] * _GROWTH > request.seconds:
            break
        deeper_routes, deeper = _explore(arrays, level, request.seconds)
        if deeper["rank"] > figures["rank"] and deeper["elapsed_s"] * _GROWTH > request.seconds:
            break
        routes, figures = deeper_routes, deeper
    write_solution(request, routes)
    return figures


def _explore(arrays: Arrays, level: int, seconds: float) -> tuple[dict[int, list[int]], dict[str, Any]]:
    problem = _problem(arrays)
    began = time.monotonic()
    solution = problem.solve(exploration_level=level, nb_threads=1, timeout=timedelta(seconds=seconds))
    elapsed_s = time.monotonic() - began
    visits = solution.routes[solution.routes["type"].isin(["job", "pickup", "delivery"])]
    routes = {int(vehicle): steps["location_index"].tolist() for vehicle, steps in visits.groupby("vehicle_id")}
    rank = (solution.summary.unassigned, solution.summary.cost)
    return routes, {"elapsed_s": elapsed_s, "level": level, "rank": rank}


def _problem(arrays: Arrays) -> vroom.Input:
    windows = [vroom.TimeWindow(*window) for window in arrays.windows.tolist()]
    demands, services = arrays.demands.tolist(), arrays.services.tolist()

    def visit(node: int) -> dict[str, Any]:
        return {
            "id": node,
            "location": node,
            "default_service": services[node],
            "time_windows": windows[node : node + 1],
        }

    problem = vroom.Input()
    problem.set_durations_matrix("car", np.ascontiguousarray(arrays.arcs, np.uint32))
    shift, costs = windows[0] if windows else None, vroom.VehicleCosts(fixed=arrays.vehicle_price)
    for vehicle in range(arrays.vehicles):
        problem.add_vehicle(vroom.Vehicle(vehicle, 0, 0, capacity=[arrays.capacity], time_window=shift, costs=costs))
    for pickup, delivery in arrays.pairs.tolist():
        ends = vroom.ShipmentStep(**visit(pickup)), vroom.ShipmentStep(**visit(delivery))
        problem.add_shipment(*ends, amount=vroom.Amount([demands[pickup]]))
    if not len(arrays.pairs):
        for node in range(1, len(arrays.arcs)):
            problem.add_job(vroom.Job(**visit(node), delivery=[demands[node]]))
    return problem


if __name__ == "__main__":
    serve(load, solve)
