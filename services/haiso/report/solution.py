"""A plan as a VRPLIB solution file."""

from collections.abc import Set
from itertools import accumulate

from haiso.errors import Fault, InvalidInputError
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem, Step


def to_sol(problem: Problem, plan: Plan) -> bytes:
    """Route k is the kth vehicle's, copies counted. A node is a stop's id, or a reload's location; breaks have none."""
    counts = [vehicle.count if vehicle.HasField("count") else 1 for vehicle in problem.vehicles]
    first = dict(zip((vehicle.id for vehicle in problem.vehicles), accumulate(counts, initial=1), strict=False))
    stops = {stop.id for stop in problem.stops}
    nodes = {
        first[route.vehicle] + route.copy: [_node(step, stops) for step in route.steps if not step.HasField("break_id")]
        for route in plan.routes
    }
    # Other readers go by a line's place and not by its number, so an idle vehicle keeps its line.
    lines = [" ".join([f"Route #{number}:", *nodes.get(number, [])]) for number in range(1, max(nodes, default=0) + 1)]
    return "\n".join([*lines, f"Cost {round(plan.summary.cost, 6):.15g}", ""]).encode()


def _node(step: Step, stops: Set[str]) -> str:
    node = step.stop or step.reload
    if node.split() != [node]:
        fault = f"a .sol file cannot hold the id {node!r}, which has a space in it"
    elif step.HasField("reload") and node in stops:
        fault = f"a .sol file cannot tell a reload at {node!r} from the stop with that id"
    else:
        return node
    raise InvalidInputError([Fault("--output", f"{fault}; write .json instead")])
