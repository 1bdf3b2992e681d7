"""Whose day a new plan changes."""

from collections.abc import Iterable

from haiso.v1.plan_pb2 import Plan, Route
from haiso.v1.problem_pb2 import InitialRoute, Step

# Lists keep times to the minute, so a plan that was read back from them differs by less than this.
_NOTICEABLE_S = 120


def changed_drivers(before: Iterable[InitialRoute], plan: Plan) -> frozenset[tuple[str, int]]:
    """Each vehicle and copy with other steps, or with a time that differs by two minutes or more."""
    old = {(route.vehicle, route.copy): route for route in before}
    new = {(route.vehicle, route.copy): route for route in plan.routes}
    return frozenset(
        copy for copy in old.keys() | new.keys() if _differ(old.get(copy, InitialRoute()), new.get(copy, Route()))
    )


def _differ(old: InitialRoute, new: Route) -> bool:
    if old.stopped != new.stopped or list(map(_task, old.steps)) != list(map(_task, new.steps)):
        return True
    times = [(old.departure_s, new.departure_s)]
    times += [(was.start_s, step.start_s) for was, step in zip(old.steps, new.steps, strict=True)]
    return any(abs(first - second) >= _NOTICEABLE_S for first, second in times)


def _task(step: Step) -> tuple[str, ...]:
    return step.stop, step.reload, step.break_id, step.collect
