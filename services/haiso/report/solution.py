"""A plan as a VRPLIB solution file."""

from collections.abc import Set
from itertools import accumulate

from haiso.errors import Fault, InvalidInputError
from haiso.report.itinerary import Schedule, Visit
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem


def to_sol(problem: Problem, plan: Plan) -> bytes:
    """Route k is the kth vehicle's, copies counted. A node is a stop's id, or a reload's location; pauses have none."""
    counts = [vehicle.count if vehicle.HasField("count") else 1 for vehicle in problem.vehicles]
    first = dict(zip((vehicle.id for vehicle in problem.vehicles), accumulate(counts, initial=1), strict=False))
    stops = {stop.id for stop in problem.stops}
    nodes = {
        first[day.route.vehicle] + day.route.copy: [
            _node(visit, stops) for visit in day.visits if visit.action in ("stop", "reload", "unload")
        ]
        for day in Schedule(problem, plan).itineraries
    }
    # Other readers go by a line's place and not by its number, so an idle vehicle keeps its line.
    lines = [" ".join([f"Route #{number}:", *nodes.get(number, [])]) for number in range(1, max(nodes, default=0) + 1)]
    return "\n".join([*lines, f"Cost {round(plan.summary.cost, 6):.15g}", ""]).encode()


def _node(visit: Visit, stops: Set[str]) -> str:
    if visit.id.split() != [visit.id]:
        fault = f"a .sol file cannot hold the id {visit.id!r}, which has a space in it"
    elif visit.action != "stop" and visit.id in stops:
        fault = f"a .sol file cannot tell a reload at {visit.id!r} from the stop with that id"
    else:
        return visit.id
    raise InvalidInputError([Fault("--output", f"{fault}; write .json instead")])
