"""The required stops that a plan leaves out, which its satisfaction does not show."""

from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem


def required_left_out(problem: Problem, plan: Plan) -> int:
    """A shipment's stop is required if either of its two is."""
    required = {stop.id for stop in problem.stops if not stop.HasField("skip_cost")}
    for shipment in problem.shipments:
        if (ends := {shipment.pickup, shipment.delivery}) & required:
            required |= ends
    return sum(each.stop in required for each in plan.unassigned)
