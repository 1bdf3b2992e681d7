"""A plan's routes, to be sent back."""

from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import InitialRoute


def sent_back(plan: Plan) -> list[InitialRoute]:
    """The plan's routes with all that they say, ready to be a problem's `initial_routes`."""
    routes = [InitialRoute(**{field.name: value for field, value in route.ListFields()}) for route in plan.routes]
    for route in routes:
        if route.return_s or route.done or route.on_board:  # It has times, so a departure of 0 is an instant.
            route.departure_s = route.departure_s
    return routes
