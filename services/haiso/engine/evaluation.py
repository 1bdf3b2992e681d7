"""Given routes, timed and checked by the plain scorer."""

from collections.abc import Callable

from haiso import v1
from haiso.engine.translate import keep_records, note_changes, to_day, to_plan
from haiso.engine.validation import validate, warnings_about
from solver_core.editing.pauses import with_best_pauses, with_least_broken_pauses
from solver_core.scoring import score


def evaluated(
    problem: v1.Problem,
    plan: v1.Plan | None,
    resolve: Callable[[v1.Problem], tuple[v1.Problem, list[str]]],
    *,
    place_pauses: bool = False,
) -> v1.Plan:
    """The routes of `plan`, or else the problem's. `resolve` gives the problem its road times, and any warnings."""
    given = problem
    if plan is not None:
        problem = _starting_from(problem, plan)
    validate(problem)
    problem, warnings = resolve(problem)
    day = to_day(problem, given.initial_routes)
    routes = day.remaining.initial_routes
    if place_pauses:
        best = (with_best_pauses(day.remaining, route) for route in routes)
        routes = tuple(with_least_broken_pauses(day.remaining, route) for route in best)  # A late route needs them too.
    result = score(day.remaining, routes)
    scored = to_plan(day.problem, day.result(result, day.explainer.as_given(result)))
    keep_records(scored, problem.initial_routes)
    note_changes(scored, given)
    scored.warnings.extend([*warnings, *warnings_about(problem)])
    return scored


def _starting_from(problem: v1.Problem, plan: v1.Plan) -> v1.Problem:
    """A copy of the problem, with the plan's routes in place of its own."""
    copy = v1.Problem()
    copy.CopyFrom(problem)
    copy.ClearField("initial_routes")
    copy.initial_routes.extend(v1.sent_back(plan))
    return copy
