"""Solving and evaluating in this process, with no broker."""

from collections.abc import Callable

from haiso import v1
from haiso.engine import osrm
from haiso.engine.methods import warm_up
from haiso.engine.run import Run
from haiso.engine.translate import note_changes, to_day, to_plan
from haiso.engine.validation import reject_unknown_fields, validate, warnings_about
from solver_core.editing.pauses import with_best_pauses, with_least_broken_pauses
from solver_core.scoring import score

__all__ = ["evaluate", "solve"]


def solve(
    problem: v1.Problem,
    options: v1.Options | None = None,
    *,
    on_progress: Callable[[v1.Progress], object] | None = None,
    osrm_url: str | None = None,
) -> v1.Plan:
    """Plan a problem, or raise InvalidInputError.

    `on_progress` is called many times a second. `osrm_url` is the server for `osrm {}` travel. The first call after an
    install compiles the solver; neither that nor fetching road times counts against the time limit.
    """
    options = options or v1.Options()
    _require(options, v1.Options)
    _require(problem, v1.Problem)
    validate(problem, options)
    problem, warnings = osrm.resolve(problem, osrm_url)
    warm_up(options.method)
    run = Run(problem, options, warnings=warnings)
    for progress in run:
        if on_progress is not None:
            on_progress(progress)
    return run.plan()


def evaluate(
    problem: v1.Problem, plan: v1.Plan | None = None, *, place_pauses: bool = False, osrm_url: str | None = None
) -> v1.Plan:
    """Schedule and score the routes of `plan`, or else the problem's `initial_routes`, and list every violation.

    Breaks and rests stay where they are given, unless `place_pauses` asks for them to be placed anew.
    """
    _require(problem, v1.Problem)
    given = problem
    if plan is not None:
        _require(plan, v1.Plan)
        problem = _starting_from(problem, plan)
    validate(problem)
    problem, warnings = osrm.resolve(problem, osrm_url)
    day = to_day(problem, given.initial_routes)
    routes = day.remaining.initial_routes
    if place_pauses:
        best = (with_best_pauses(day.remaining, route) for route in routes)
        routes = tuple(with_least_broken_pauses(day.remaining, route) for route in best)  # A late route needs them too.
    result = score(day.remaining, routes)
    evaluated = to_plan(day.problem, day.result(result, day.explainer.as_given(result)))
    note_changes(evaluated, given)
    evaluated.warnings.extend([*warnings, *warnings_about(problem)])
    return evaluated


def _require(message: object, kind: type[v1.Problem | v1.Options | v1.Plan]) -> None:
    if not isinstance(message, kind):
        raise TypeError(f"expected a haiso.v1.{kind.__name__}, not {type(message).__name__}")
    if not isinstance(message, v1.Plan):  # A newer plan's extra figures change nothing.
        reject_unknown_fields(message)


def _starting_from(problem: v1.Problem, plan: v1.Plan) -> v1.Problem:
    copy = v1.Problem()
    copy.CopyFrom(problem)
    copy.ClearField("initial_routes")
    copy.initial_routes.extend(v1.sent_back(plan))
    return copy
