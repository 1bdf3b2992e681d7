"""Solving, evaluating, updating and quoting in this process, with no broker."""

import functools
from collections.abc import Callable, Iterable

from google.protobuf.message import Message

from haiso import v1
from haiso.engine import days, osrm
from haiso.engine.evaluation import evaluated
from haiso.engine.methods import warm_up
from haiso.engine.run import Run
from haiso.engine.validation import reject_unknown_fields, validate

__all__ = ["evaluate", "quote", "solve", "update"]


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
    if plan is not None:
        _require(plan, v1.Plan)
    return evaluated(problem, plan, functools.partial(osrm.resolve, url=osrm_url), place_pauses=place_pauses)


def update(
    problem: v1.Problem, plan: v1.Plan, updates: Iterable[v1.Update], *, osrm_url: str | None = None
) -> tuple[v1.Problem, v1.Plan]:
    """Apply all the updates with no search, or raise InvalidInputError. The arguments stay as they are.

    The new problem starts from the new plan's routes, so that `solve` replans it. `restore` needs a service's days.
    """
    updates, resolve = list(updates), days.resolver(osrm_url)
    for index, each in enumerate(updates):
        _require(each, v1.Update, f"updates[{index}].")
    state = days.apply(_state(problem, plan, resolve), updates, resolve=resolve)
    state.problem.initial_routes.extend([*v1.sent_back(state.plan), *state.problem.amendments.idle])
    return state.problem, state.plan


def quote(
    problem: v1.Problem,
    plan: v1.Plan,
    stop: v1.Stop,
    slots: Iterable[v1.Window],
    location: v1.Location | None = None,
    *,
    osrm_url: str | None = None,
) -> list[v1.Quote]:
    """For each slot, the cheapest way to serve one more stop in it. With no slots, the stop's own windows hold.

    `location` is where the stop is, if the problem does not have that place.
    """
    slots, resolve = list(slots), days.resolver(osrm_url)
    _require(stop, v1.Stop, "stop.")
    for index, slot in enumerate(slots):
        _require(slot, v1.Window, f"slots[{index}].")
    if location is not None:
        _require(location, v1.Location, "location.")
    return days.quote(_state(problem, plan, resolve), stop, slots, location, resolve=resolve)


def _state(problem: v1.Problem, plan: v1.Plan, resolve: days.Resolve) -> days.State:
    """The plan as it is given, with its reasons and warnings, unless the problem gives it other times or stops."""
    _require(problem, v1.Problem)
    _require(plan, v1.Plan)
    state = days.create(problem, plan, resolve=resolve)
    left_out = [[each.stop for each in one.unassigned] for one in (plan, state.plan)]
    is_true = (
        plan.routes == state.plan.routes and plan.violations == state.plan.violations and left_out[0] == left_out[1]
    )
    return state._replace(plan=plan) if is_true else state


def _require(message: object, kind: type[Message], path: str = "") -> None:
    if not isinstance(message, kind):
        raise TypeError(f"expected a haiso.v1.{kind.__name__}, not {type(message).__name__}")
    if not isinstance(message, v1.Plan):  # A newer plan's extra figures change nothing.
        reject_unknown_fields(message, path)
