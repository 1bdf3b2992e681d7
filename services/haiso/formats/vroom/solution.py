"""A VROOM solution as routes. As in any plan, only the vehicles and the order of the steps count."""

from collections.abc import Collection

from haiso.formats.faults import quoted, refusal
from haiso.formats.vroom.entries import Entry, Notes
from haiso.formats.vroom.fleet import steps_of, vehicle_ids
from haiso.json_mapping import Pairs
from haiso.v1.plan_pb2 import Plan, Route


def is_solution(keys: Collection[str]) -> bool:
    """Whether an object with these keys is VROOM's answer."""
    return "code" in keys and ("routes" in keys or "error" in keys)


def read_solution(document: Pairs) -> Plan:
    """The routes, for the problem that was read from the request."""
    solution = Entry(document, "", Notes(""))
    if solution.whole("code"):
        raise refusal("", f"is an error from VROOM, and not a plan: {quoted(solution.text('error'))}")
    routes = solution.entries("routes")
    named = zip(routes, vehicle_ids(routes, "vehicle"), strict=True)
    return Plan(routes=[Route(vehicle=name, steps=steps_of(route)) for route, name in named])
