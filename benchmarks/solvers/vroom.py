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
    visits = solution.routes[solution.routes["type"] == "job"]
    routes = {int(vehicle): steps["location_index"].tolist() for vehicle, steps in visits.groupby("vehicle_id")}
    rank = (solution.summary.unassigned, solution.summary.cost)
    return routes, {"elapsed_s": elapsed_s, "level": level, "rank": rank}


def _problem(arrays: Arrays) -> vroom.Input:
    windows = [vroom.TimeWindow(*window) for window in arrays.windows.tolist()]
    problem = vroom.Input()
    problem.set_durations_matrix("car", np.ascontiguousarray(arrays.arcs, np.uint32))
    for vehicle in range(arrays.vehicles):
        shift = windows[0] if windows else None
        problem.add_vehicle(vroom.Vehicle(vehicle, start=0, end=0, capacity=[arrays.capacity], time_window=shift))
    for node in range(1, len(arrays.arcs)):
        problem.add_job(
            vroom.Job(
                node,
                location=node,
                default_service=int(arrays.services[node]),
                delivery=[int(arrays.demands[node])],
                time_windows=windows[node : node + 1],
            )
        )
    return problem


if __name__ == "__main__":
    serve(Arrays.load, solve)
