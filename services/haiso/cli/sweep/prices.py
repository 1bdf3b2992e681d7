"""Solving at each level, and giving each level the cheapest of all the plans that meet it."""

import contextlib
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from haiso import v1
from haiso.cli.left_out import required_left_out
from haiso.cli.private import Jobs
from haiso.cli.sweep.axis import Axis
from haiso.client import JobFailedError
from haiso.engine.validation.options import PAPER_METHODS
from haiso.errors import HaisoError
from solver_core.aspirations import Measure

_SATISFACTION_TOLERANCE = 1e-9


class Candidate(NamedTuple):
    """A plan as solved for some level, its extreme on the axis, and the required stops and summed priority left out."""

    plan: v1.Plan
    value: float
    unserved: int = 0
    priority: int = 0


@dataclass(frozen=True, slots=True)
class Price:
    """Where the level is missed, `candidate` came nearest. `sacrifices` names what it gives up against the base."""

    level: float | None
    candidate: Candidate
    met: bool
    sacrifices: Sequence[str] = ()
    proof: str = ""

    @property
    def cost(self) -> float:
        return self.candidate.plan.summary.cost


class Sweep(NamedTuple):
    """The base, of which nothing is asked, then each level from the loosest; and what two runs of the base cost."""

    prices: list[Price]
    base_costs: tuple[float, float]


def sweep(
    client: Jobs,
    problem: v1.Problem,
    options: v1.Options,
    axis: Axis,
    levels: Sequence[float] = (),
    on_solved: Callable[[int, int], object] = lambda done, total: None,
) -> Sweep:
    """Solve each level twice: afresh, and from the best plan that any level found for it.

    With no levels, the base suggests some.
    """
    probe, seeds = axis.probing(problem), itertools.count(options.seed)

    def solve(problems: Iterable[v1.Problem]) -> list[Candidate]:
        jobs = [(each, _with_seed(options, next(seeds))) for each in problems]
        return [_candidate(client, probe, axis, plan) for plan in _solve_all(client, jobs, on_solved)]

    levels = axis.loosest_first(levels)
    base, twin, *others = solve(axis.asking(problem, level) for level in (None, None, *levels))
    if not levels:
        levels = axis.levels_around(base.value)
        others = solve(axis.asking(problem, level) for level in levels)
    rows = (None, *levels)
    starts = [price(axis, level, base, [twin, *others]).candidate.plan for level in rows]
    again = solve(_from(axis.asking(problem, level), start, options) for level, start in zip(rows, starts, strict=True))
    prices = [
        replace(price(axis, level, base, [twin, *others, *again]), proof=_result(own.plan, axis).proof)
        for level, own in zip(rows, again, strict=True)
    ]
    return Sweep(prices, (base.plan.summary.cost, twin.plan.summary.cost))


def price(axis: Axis, level: float | None, base: Candidate, others: Sequence[Candidate]) -> Price:
    """A plan that meets a level meets every looser one, so no looser level comes out dearer."""
    candidates = [base, *others]
    within = [each for each in candidates if axis.allows(level, each.value) or (level is None and each is base)]
    if fair := [each for each in within if not _sacrifices(axis, each, base)]:
        return Price(level, min(fair, key=lambda each: each.plan.summary.cost), met=True)
    sign = -1 if axis.at_least else 1
    nearest = min(within or candidates, key=lambda each: (0 if within else sign * each.value, each.plan.summary.cost))
    return Price(level, nearest, met=False, sacrifices=_sacrifices(axis, nearest, base))


def _sacrifices(axis: Axis, candidate: Candidate, base: Candidate) -> list[str]:
    """A level that is met only at the expense of something else has no price in cost alone."""
    before = {result.measure: result.satisfaction for result in base.plan.aspirations}
    lost = [
        Measure(result.measure).spec.name
        for result in candidate.plan.aspirations
        if result.measure != axis.measure and result.satisfaction < before[result.measure] - _SATISFACTION_TOLERANCE
    ]
    if len(candidate.plan.violations) > len(base.plan.violations):
        lost.append("hard rules")
    if candidate.priority > base.priority:
        lost.append("urgent stops")
    elif (candidate.priority, candidate.unserved) > (base.priority, base.unserved):
        lost.append("required stops")
    return lost


def _candidate(client: Jobs, probe: v1.Problem, axis: Axis, plan: v1.Plan) -> Candidate:
    value = _result(client.evaluate(probe, plan), axis).achieved
    priorities = {stop.id: stop.priority for stop in probe.stops}
    return Candidate(
        plan, value, required_left_out(probe, plan), sum(priorities[each.stop] for each in plan.unassigned)
    )


def _with_seed(options: v1.Options, seed: int) -> v1.Options:
    seeded = v1.Options()
    seeded.CopyFrom(options)
    seeded.seed = seed % 2**32
    return seeded


def _from(problem: v1.Problem, plan: v1.Plan, options: v1.Options) -> v1.Problem:
    """The problem, starting from a plan, unless its own routes are more than a start or the method takes none."""
    is_bound = problem.HasField("now_s") or any(route.locked for route in problem.initial_routes)
    if not (is_bound or problem.aspirations.HasField("stops_moved") or options.method in PAPER_METHODS):
        del problem.initial_routes[:]
        for route in plan.routes:
            problem.initial_routes.add(vehicle=route.vehicle, copy=route.copy, steps=route.steps)
    return problem


def _result(plan: v1.Plan, axis: Axis) -> v1.AspirationResult:
    return next((result for result in plan.aspirations if result.measure == axis.measure), v1.AspirationResult())


def _solve_all(
    client: Jobs, jobs: Sequence[tuple[v1.Problem, v1.Options]], on_solved: Callable[[int, int], object]
) -> list[v1.Plan]:
    """Queue every job before waiting for any, so that all free workers take one. None outlives a failure."""
    ids: list[str] = []
    plans: list[v1.Plan] = []
    try:
        ids.extend(client.submit(problem, options).id for problem, options in jobs)
        for job_id in ids:
            on_solved(len(plans), len(ids))
            plans.append(_await_plan(client, job_id))
    finally:
        with contextlib.suppress(HaisoError):
            for job_id in ids[len(plans) :]:
                client.cancel(job_id)
    return plans


def _await_plan(client: Jobs, job_id: str) -> v1.Plan:
    *_, job = (event.job for event in client.watch(job_id) if event.HasField("job"))
    if job.state == v1.JobState.JOB_STATE_FAILED or not job.HasField("plan"):
        raise JobFailedError(job)
    return job.plan
