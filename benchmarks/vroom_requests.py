"""Do haiso and VROOM read a request alike? Each checks the other's plan, on made-up requests that use its features."""

import argparse
import json
import math
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import vroom

import haiso
from benchmarks.tables import print_table
from haiso.formats import File, read_routes, understand
from haiso.v1.plan_pb2 import Options, Plan, Route
from haiso.v1.problem_pb2 import Problem, Vehicle

Json = dict[str, Any]

_HOUR = 3600
_DEPOTS, _PLACES = 2, 16


def made_up(seed: int) -> Json:
    """Only what has an exact counterpart. Tasks share places, and ids repeat across kinds."""
    dice = random.Random(seed)
    origin = dice.choice([0, 1_700_000_000])
    points = [(dice.uniform(0, 2000), dice.uniform(0, 2000)) for _ in range(_PLACES)]
    costed, ranked = dice.random() < 0.2, dice.random() < 0.4

    def some(**fields: Any) -> Json:
        return {key: value for key, value in fields.items() if dice.random() < 0.5}

    def matrix(scale: float) -> list[list[int]]:
        return [[round(math.dist(a, b) * scale * dice.uniform(1, 1.2)) for b in points] for a in points]

    def window(first: float, last: float, hours: float) -> list[int]:
        start = origin + round(dice.uniform(first, last) * _HOUR)
        return [start, start + round(hours * _HOUR)]

    def amounts() -> list[int]:
        return [dice.randint(0, 4), dice.randint(0, 9)]

    def task(number: int) -> Json:
        windows = dice.choice([[window(1, 5, 1.5)], [window(1, 2, 0.5), window(4, 5, 1)]])
        times = some(service=dice.randint(60, 900), setup=dice.randint(60, 300), time_windows=windows)
        return {"id": number, "location_index": dice.randrange(_DEPOTS, _PLACES), **times}

    def needs() -> Json:
        return some(skills=[dice.randint(1, 2)]) | (some(priority=dice.randint(1, 100)) if ranked else {})

    def job(number: int) -> Json:
        return task(number) | needs() | dice.choice([{"amount": amounts()}, some(delivery=amounts(), pickup=amounts())])

    def vehicle(number: int) -> Json:
        rest = {"id": 1, "service": 1200, **some(time_windows=[window(2.5, 3.5, 1)])}
        prices = some(fixed=dice.randint(1, 3000)) | ({} if costed else some(per_hour=dice.randint(1000, 9000)))
        return {
            "id": number,
            "capacity": [dice.randint(8, 16), dice.randint(15, 40)],
            "time_window": window(0, 2, dice.uniform(5, 7)),
            "costs": prices,
            **dice.choice([{"start_index": 0, "end_index": 1}, {"start_index": 1}, {"end_index": 0}]),
            **some(skills=dice.choice([[1], [1, 2]]), breaks=[rest], max_tasks=dice.randint(4, 10), profile="bike"),
            **({} if costed else some(max_travel_time=dice.randint(3000, 9000))),
        }

    ends = [{"pickup": task(number), "delivery": task(number), "amount": amounts()} for number in range(4)]
    return {
        "vehicles": [vehicle(number) for number in range(4)],
        "jobs": [job(number) for number in range(16)],
        "shipments": [shipment | needs() for shipment in ends],
        "matrices": {
            profile: {"durations": matrix(scale), **({"costs": matrix(3)} if costed else {})}
            for profile, scale in (("car", 1), ("bike", 1.5))
        },
    }


def _in_vroom(request: Json) -> vroom.Input:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "request.json").write_text(json.dumps(request))
        return vroom.Input.from_json(Path(scratch, "request.json"))


def compare(request: Json) -> dict[str, bool]:
    problem = understand(_file(request)).accepted(lambda _: None)
    solution = _in_vroom(request).solve(exploration_level=5, nb_threads=1).to_dict()
    theirs = _evaluate(problem, solution)
    ours = haiso.solve(problem, Options(iterations=5000))
    return {
        "VROOM's plan breaks no rule in haiso": not theirs.violations,
        "It costs the same": abs(_cost(theirs) - solution["summary"]["cost"]) <= len(theirs.routes),
        "Leaving when VROOM does, each task starts when it says": _starts(_pinned(problem, solution))
        == _times(solution),
        "haiso's plan breaks no rule in VROOM": not _violations_in_vroom(request, problem, ours),
        "haiso's plan ranks at least as high": _rank(request, ours) <= _rank(request, theirs),
    }


def _file(document: Json) -> File:
    return File("made-up.json", json.dumps(document).encode())


def _evaluate(problem: Problem, solution: Json) -> Plan:
    routed = Problem(initial_routes=read_routes(_file(solution), problem))
    routed.MergeFrom(problem)
    return haiso.evaluate(routed)


def _pinned(problem: Problem, solution: Json) -> Plan:
    """Each solver has its own rule for when a route with slack leaves."""
    pinned = Problem()
    pinned.CopyFrom(problem)
    for route in solution["routes"]:
        vehicle = pinned.vehicles[route["vehicle"]]
        vehicle.shift.start_s = vehicle.latest_departure_s = route["steps"][0]["arrival"]
    return _evaluate(pinned, solution)


def _cost(plan: Plan) -> float:
    return sum(route.cost for route in plan.routes)


def _starts(plan: Plan) -> list[int]:
    return [step.start_s for route in plan.routes for step in route.steps if step.stop]


def _times(solution: Json) -> list[int]:
    steps = (step for route in solution["routes"] for step in route["steps"])
    return [step["arrival"] + step["waiting_time"] for step in steps if step["type"] in {"job", "pickup", "delivery"}]


def _violations_in_vroom(request: Json, problem: Problem, plan: Plan) -> list[Json]:
    vehicles = [dict(vehicle) for vehicle in request["vehicles"]]
    for route in plan.routes:
        vehicles[int(route.vehicle)]["steps"] = _steps(route, problem.vehicles[int(route.vehicle)])
    return _in_vroom(request | {"vehicles": vehicles}).check(1).to_dict()["summary"]["violations"]


def _steps(route: Route, vehicle: Vehicle) -> list[Json]:
    """A break that lies off the route is VROOM's first step, or its last."""
    names = [step.stop or f"break-{step.break_id}" for step in route.steps]
    for rest in vehicle.breaks:
        if (name := f"break-{rest.id}") not in names:
            names.insert(0 if route.departure_s >= rest.window.start_s + rest.duration_s else len(names), name)
    return [{"type": kind or "job", "id": int(number)} for kind, _, number in (name.rpartition("-") for name in names)]


def _rank(request: Json, plan: Plan) -> tuple[int, int, int]:
    """By VROOM's own measure; less is better."""
    priorities = {str(job["id"]): job.get("priority", 0) for job in request["jobs"]}
    for shipment in request["shipments"]:
        priorities |= {f"{end}-{shipment[end]['id']}": shipment.get("priority", 0) for end in ("pickup", "delivery")}
    return sum(priorities[each.stop] for each in plan.unassigned), len(plan.unassigned), round(_cost(plan))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=100)
    count = parser.parse_args().requests
    passed: Counter[str] = Counter()
    for seed in range(count):
        for check, holds in compare(made_up(seed)).items():
            passed[check] += holds
            if not holds:
                print(f"Seed {seed}, not so: {check}", file=sys.stderr)
    print_table(f"Of {count} requests", ("Check", "Holds for"), passed.items())


if __name__ == "__main__":
    main()
