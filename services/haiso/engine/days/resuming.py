"""A day from a file of orders and a plan that was kept apart from it, and may name orders that it no longer has."""

from collections.abc import Sequence

from haiso import v1
from haiso.engine.days.draft import Draft
from haiso.engine.days.jobs import for_a_job
from haiso.engine.days.state import Resolve, State, copied, without_osrm
from haiso.engine.days.steps import order_of, set_steps, unload
from haiso.engine.days.updates import apply_to
from haiso.engine.validation import validate

_FIELDS = v1.Route.DESCRIPTOR.fields_by_name.keys()


def resumed(
    problem: v1.Problem,
    routes: Sequence[v1.InitialRoute],
    updates: Sequence[v1.Update],
    *,
    resolve: Resolve = without_osrm,
) -> v1.Problem:
    """The problem of a job that goes on from these routes after the updates, which bring them up to its `now_s`.

    A stop with no times is known not to be done. Only reports have a route timed here, as the job times them all.
    """
    draft = Draft(_state(problem, routes), resolve)
    pending = {step.stop for route in routes for step in route.steps if not (step.start_s or step.departure_s)}
    apply_to(draft, updates, {}, pending - {""})
    return for_a_job(draft.problem, draft.routes_to_send())


def _state(problem: v1.Problem, routes: Sequence[v1.InitialRoute]) -> State:
    """At the time of its last done step. The routes keep the times that they came with."""
    plan = v1.Plan()
    for route in routes:
        plan.routes.add(**{field.name: value for field, value in route.ListFields() if field.name in _FIELDS})
    known, checked = {"", *(stop.id for stop in problem.stops)}, copied(problem)
    for own in map(copied, plan.routes):
        parts = own.steps[: own.done], own.steps[own.done :]
        set_steps(own, *([step for step in part if order_of(step) in known] for part in parts))
        unload(own, set(own.on_board) - known)
        checked.initial_routes.extend(v1.sent_back(v1.Plan(routes=[own])))
    validate(checked)
    checked.ClearField("initial_routes")
    latest_s = max((step.start_s for route in routes for step in route.steps[: route.done]), default=0)
    checked.now_s = min(latest_s, problem.now_s)
    calls = sorted((step for route in routes for step in route.steps if step.retry_windows), key=lambda s: s.start_s)
    retries = {step.stop: step.retry_windows for step in calls}
    for stop in (stop for stop in checked.stops if stop.id in retries):
        checked.amendments.retried.add(id=stop.id, windows=stop.windows)
        del stop.windows[:]
        stop.windows.extend(retries[stop.id])
    return State(checked, plan)
