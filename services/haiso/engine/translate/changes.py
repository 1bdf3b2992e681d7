"""How a plan differs from the routes that it started from."""

from collections.abc import Iterable, Iterator, Sequence

from haiso import v1
from haiso.engine.translate.problem import AnyRoute, visits_in
from solver_core.scoring.wording import instant

_MOST_WARNINGS = 10


def note_changes(plan: v1.Plan, problem: v1.Problem) -> None:
    """Fill in the plan's changes, and warn of locked steps whose times are not what they were."""
    if not problem.initial_routes:
        return
    plan.changes.extend(changes_between(problem.initial_routes, plan.routes, (each.stop for each in plan.unassigned)))
    retimed = [] if problem.HasField("now_s") else list(_retimed_locks(plan, problem))
    plan.warnings.extend(retimed[:_MOST_WARNINGS])
    if len(retimed) > _MOST_WARNINGS:
        plan.warnings.append(f"{len(retimed) - _MOST_WARNINGS:,} more routes have locked steps with new times.")


def keep_records(plan: v1.Plan, routes: Iterable[v1.InitialRoute], *, searched: bool = False) -> None:
    """Give the plan's routes what only updates know of them. After a search, delays count from its times."""
    given = {(route.vehicle, route.copy): route for route in routes}
    for route in plan.routes:
        if (old := given.get((route.vehicle, route.copy))) is None:
            continue
        route.silent = old.silent and not route.stopped
        for was, step in zip(old.steps[: old.done], route.steps, strict=False):
            step.retry_windows.extend(was.retry_windows)
            if was.HasField("reported"):
                step.reported.CopyFrom(was.reported)
        route.tracking.CopyFrom(old.tracking)
        if searched and not old.silent:
            route.tracking.ClearField("timetable")
            route.tracking.late_s = 0
            if _next_stop(route) != _next_stop(old):
                route.tracking.ClearField("due_s")
        if not route.tracking.ListFields():
            route.ClearField("tracking")


def _next_stop(route: v1.Route | v1.InitialRoute) -> str:
    return next((step.stop for step in route.steps[route.done :] if step.stop), "")


def changes_between(old: Sequence[AnyRoute], new: Iterable[v1.Route], unassigned: Iterable[str]) -> Iterator[v1.Change]:
    """In the order of the new routes, and then those that are dropped."""
    before = {
        stop: v1.Assignment(vehicle=route.vehicle, copy=route.copy, start_s=step.start_s or None)
        for stop, (route, step) in visits_in(old).items()
    }
    seen = set()
    for route in new:
        for step in route.steps:
            if not step.HasField("stop") or step.failed or step.stop in seen:
                continue
            seen.add(step.stop)
            was = before.get(step.stop)
            if was is None or (was.vehicle, was.copy) != (route.vehicle, route.copy):
                after = v1.Assignment(vehicle=route.vehicle, copy=route.copy, start_s=step.start_s)
                yield v1.Change(stop=step.stop, before=was, after=after)
    yield from (v1.Change(stop=stop, before=before[stop]) for stop in unassigned if stop in before)


def _retimed_locks(plan: v1.Plan, problem: v1.Problem) -> Iterator[str]:
    """A sentence for the first such step of each route."""
    planned = {(route.vehicle, route.copy): route.steps for route in plan.routes}
    for route in problem.initial_routes:
        for old, new in zip(route.steps[: route.locked], planned.get((route.vehicle, route.copy), ()), strict=False):
            kind = old.WhichOneof("kind") or "stop"
            field = next((name for name in ("start_s", "arrival_s", "departure_s") if getattr(old, name)), None)
            if getattr(old, kind) != getattr(new, kind):
                break  # The lock was released, which has a warning of its own.
            if field and getattr(old, field) != getattr(new, field):
                was, now = (instant(getattr(step, field), problem.time_zone) for step in (old, new))
                yield (
                    f'The locked {kind.removesuffix("_id")} "{getattr(old, kind)}" of vehicle "{route.vehicle}" came'
                    f" with the time {was}, and now has {now}."
                    " A lock keeps only the order; to keep what has happened, set now_s and done, or use haiso replan."
                )
                break
