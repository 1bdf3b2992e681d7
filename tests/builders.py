"""Small problems, written briefly.

D is the depot. Unless a test says otherwise there is one vehicle on a round trip, each stop is at a location of its own
name, and any two locations are 10 minutes and 5 km apart.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from google.protobuf.json_format import ParseDict

import haiso
from haiso import v1

MINUTE = 60
HOUR = 3600
NO_ROAD = -1

Fields = dict[str, Any]


def window(start_minute: float, end_minute: float) -> Fields:
    return {"start_s": int(start_minute * MINUTE), "end_s": int(end_minute * MINUTE)}


def pause(name: str, start_minute: float, end_minute: float, minutes: int) -> Fields:
    return {"id": name, "window": window(start_minute, end_minute), "duration_s": minutes * MINUTE}


def rest_after(name: str, minutes: int, *, driving: int | None = None, working: int | None = None) -> Fields:
    """A rest of `minutes`, after so many minutes of driving or of work."""
    limits = {"after_driving_s": driving, "after_working_s": working}
    stated = {field: limit * MINUTE for field, limit in limits.items() if limit is not None}
    return {"id": name, "duration_s": minutes * MINUTE, **stated}


def rush(start_minute: float, end_minute: float, factor: float) -> Fields:
    return {"window": window(start_minute, end_minute), "factor": factor}


def route(steps: str, vehicle: str = "van", **fields: Any) -> Fields:
    """'A @D ~lunch' is stop A, a reload at D and the break or rest called lunch."""
    kinds = {"@": "reload", "~": "break_id"}
    parsed = [{kinds[step[0]]: step[1:]} if step[0] in kinds else {"stop": step} for step in steps.split()]
    return {"vehicle": vehicle, "steps": parsed, **fields}


def problem(
    stops: str | Mapping[str, Fields],
    vehicles: Fields | Sequence[Fields] = ({},),
    minutes: Mapping[str, int] | None = None,
    traffic: Sequence[Fields] = (),
    **fields: Any,
) -> v1.Problem:
    """`minutes` changes single arcs: {"DA": 5} is from D to A."""
    by_id = {name: {} for name in stops} if isinstance(stops, str) else stops
    listed = [{"id": name, "location": name, **stop} for name, stop in by_id.items()]
    fleet = [vehicles] if isinstance(vehicles, dict) else vehicles
    arcs = minutes or {}
    places = sorted({"D", *(stop["location"] for stop in listed), *"".join(arcs)})
    table = [arcs.get(origin + destination, 10) for origin in places for destination in places]
    matrix = {
        "durations_s": [NO_ROAD if each == NO_ROAD else each * MINUTE for each in table],
        "distances_m": [NO_ROAD if each == NO_ROAD else each * 500 for each in table],
    }
    whole = {
        "locations": [{"id": place} for place in places],
        "travel": [{"matrix": matrix, "traffic": list(traffic)}],
        "stops": listed,
        "vehicles": [{"id": "van", "start": "D", "end": "D", **vehicle} for vehicle in fleet],
        **fields,
    }
    return ParseDict(whole, v1.Problem())


def solve(request: v1.Problem, iterations: int = 2000) -> v1.Plan:
    return haiso.solve(request, v1.Options(iterations=iterations, seed=1))


def steps_of(plan: v1.Plan) -> list[str]:
    """Each route as `route` reads it."""
    return [" ".join(_written(step) for step in each.steps) for each in plan.routes]


def _written(step: v1.Step) -> str:
    return step.stop or (f"@{step.reload}" if step.reload else f"~{step.break_id}")


def reasons(plan: v1.Plan) -> dict[str, str]:
    return {
        each.stop: v1.UnassignedReason.Name(each.reason).removeprefix("UNASSIGNED_REASON_") for each in plan.unassigned
    }


def broken_rules(plan: v1.Plan) -> list[str]:
    return [v1.Rule.Name(violation.rule).removeprefix("RULE_") for violation in plan.violations]
