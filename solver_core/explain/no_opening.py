"""Why one more order has no place in a plan, when no other stop may move for it."""

import dataclasses
from collections.abc import Container

from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.unservable import Unservable, restriction
from solver_core.model import Problem


def why_no_opening(problem: Problem, stop: int, vehicles: Container[int]) -> Explanation:
    """On the vehicles that were tried. It looks at the order alone, so that its time does not grow with the day."""
    order = problem.served_with(stop)
    numbers = {old: new for new, old in enumerate(order)}
    shipments = {problem.shipment_of[each] for each in order if each in problem.shipment_of}
    alone = dataclasses.replace(
        problem,
        stops=tuple(problem.stops[each] for each in order),
        shipments=tuple(
            dataclasses.replace(each, pickup=numbers[each.pickup], delivery=numbers[each.delivery])
            for each in shipments
        ),
        vehicles=tuple(
            each if index in vehicles else dataclasses.replace(each, count=0, past=None)
            for index, each in enumerate(problem.vehicles)
        ),
        initial_routes=(),
        former={},
    )
    unservable = Unservable(alone)
    if found := unservable.never(numbers[stop]) or unservable.even_alone(numbers[stop]):
        return found
    detail = "No route has a place for it that breaks no rule, and adds no lateness or overload."
    named = restriction(alone.stops)
    return named._replace(detail=f"{named.detail} {detail}") if named else Explanation(Reason.NO_PLACE, detail)
