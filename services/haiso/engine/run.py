"""One search, from valid messages to a checked plan. The library and the worker both run this."""

import functools
import logging
import time
from collections.abc import Iterable, Iterator, Sequence

from haiso import v1
from haiso.engine.baseline import PricedSearch, baseline_share
from haiso.engine.checking import Checker
from haiso.engine.methods import start_search
from haiso.engine.price import cost_without_aspirations, price_warnings
from haiso.engine.translate import keep_records, note_changes, to_day, to_plan, to_progress, to_routes
from haiso.engine.validation import warnings_about
from haiso.engine.validation.limits import MAX_TIME_LIMIT_S
from haiso.engine.validation.options import PAPER_METHODS
from solver_core.editing.breaks import with_best_breaks
from solver_core.editing.pauses import with_best_pauses
from solver_core.editing.repair import repair
from solver_core.model import CostCap, Route
from solver_core.ranking import Rank
from solver_core.scoring import Score, score
from solver_core.search import Budget, Search
from solver_core.underway import Day, DayUnderWay

log = logging.getLogger(__name__)

_MOST_THREADS = 64


def default_time_limit_s(stops: int) -> float:
    """From 2 s at 50 stops to 60 s at 1,500."""
    return min(max(stops / 25, 2.0), 60.0)


class Run:
    """A search that has a whole plan from the moment it is made.

    Iterate to search, and stop iterating to cancel. `began` is the `time.monotonic()` from which the limit counts.
    A checkpoint is a plan and the last progress, which come back as `resume_plan` and `resume_progress`.
    `disagrees` is set once the scorer has refused routes of the search, which is a fault in haiso.
    """

    def __init__(
        self,
        problem: v1.Problem,
        options: v1.Options,
        *,
        max_threads: int | None = None,
        max_time_s: float = MAX_TIME_LIMIT_S,
        began: float | None = None,
        resume_plan: v1.Plan | None = None,
        resume_progress: v1.Progress | None = None,
        warnings: Iterable[str] = (),
    ) -> None:
        self._progress = resume_progress or v1.Progress()
        self._began = (time.monotonic() if began is None else began) - self._progress.elapsed_s
        self._max_time_s = max_time_s
        self._day = to_day(problem, to_search=True)
        self._problem = self._day.remaining
        # Only what is compared with the plan is kept, as a matrix is large.
        self._given = v1.Problem(
            initial_routes=problem.initial_routes, now_s=_now_s(problem), time_zone=problem.time_zone
        )
        self._is_paper = options.method in PAPER_METHODS
        routes, repairs = repair(self._problem, self._day.start())
        self._warnings = [*warnings, *warnings_about(problem), *repairs]
        self._checker, self.disagrees = Checker(self._problem, routes), False
        self._spend = problem.max_extra_cost_percent if problem.HasField("max_extra_cost_percent") else None
        if resume_plan is not None:
            resumed = self._day.remaining_routes(to_routes(self._day.problem, resume_plan.routes))
            routes = self._checker.with_locks(resumed)
        routes = [with_best_pauses(self._problem, route) for route in routes]
        start = score(self._problem, routes)
        self._start: tuple[Sequence[Route], Score] = routes, start
        if resume_plan is not None:
            of_its_routes = [*self._day.warnings(start), *self._price_warnings(self._progress.baseline, start)]
            self._warnings += [warning for warning in resume_plan.warnings if warning not in of_its_routes]
        limit_s = self._time_limit_s(options)
        budget = self._budget(options, limit_s, max_threads or _MOST_THREADS)
        self._search = self._start_search(options.method, budget, routes)
        if resume_plan is None and limit_s is not None and self._elapsed_s() > limit_s:
            took = f"Building a first whole plan took {self._elapsed_s():.2f} s"
            self._warnings.append(f"{took}, more than the time limit of {limit_s:g} s.")

    def __iter__(self) -> Iterator[v1.Progress]:
        self._day.prepare(self._search.routes())
        for progress in self._search:
            self._progress = to_progress(progress, self._elapsed_s())
            if (baseline := self._baseline) is not None:
                self._progress.baseline.CopyFrom(baseline)
            yield self._progress
            if self._elapsed_s() > self._max_time_s and progress.fraction_done < 1:
                limit = "one hour" if self._max_time_s == 3600 else f"{self._max_time_s:,g} s"
                self._warnings.append(f"The search was stopped after {limit}, which is the limit for a job.")
                return

    def plan(self) -> v1.Plan:
        """The plan to return if the search ended now. Call it between slices, or at the end."""
        best, warnings = self._best()
        result = self._day.tidied(best)
        plan = to_plan(self._day.problem, self._day.result(result, self._day.explainer.after_search(result, self._cap)))
        if (baseline := self._baseline) is not None and (baseline.is_final or self._spend is not None):
            warnings += self._price_warnings(baseline, result)
            cost = cost_without_aspirations(baseline, result)
            if cost is not None and not isinstance(self._day, DayUnderWay):
                plan.summary.cost_without_aspirations = cost
        keep_records(plan, self._given.initial_routes, searched=True)
        note_changes(plan, self._given)
        weights = {term.measure: term.weight for term in self._progress.terms}
        for aspiration in plan.aspirations:
            aspiration.weight = weights.get(aspiration.measure, 0.0)
        plan.warnings[:] = dict.fromkeys([*plan.warnings, *warnings, *self._warnings])
        plan.summary.iterations = self._progress.iterations
        plan.summary.elapsed_s = self._elapsed_s()
        return plan

    def _start_search(self, method: int, budget: Budget, routes: Sequence[Route]) -> Search:
        """A checkpoint with no baseline goes on without one, as it had none or is from a release that knew of none."""
        is_capped, search = self._spend is not None, functools.partial(start_search, method)
        is_past_it = self._progress.fraction_done > 0 and not self._progress.HasField("baseline")
        is_needless = not is_capped and (self._is_paper or is_past_it or isinstance(self._day, DayUnderWay))
        if is_needless or not (share := baseline_share(self._problem, budget, is_capped=is_capped)):
            return search(self._problem, budget, routes)
        known = self._progress.baseline
        return PricedSearch(search, self._problem, budget, routes, share=share, spend=self._spend, baseline=known)

    @property
    def _baseline(self) -> v1.Baseline | None:
        return self._search.baseline if isinstance(self._search, PricedSearch) else None

    @property
    def _cap(self) -> CostCap | None:
        return self._search.problem.cost_cap if isinstance(self._search, PricedSearch) else None

    def _price_warnings(self, baseline: v1.Baseline, result: Score) -> list[str]:
        return list(price_warnings(baseline, self._spend, result)) if baseline.is_final else []

    def _best(self) -> tuple[Score, list[str]]:
        """The search's routes or else its start, whichever the scorer accepts and ranks first, and any warning."""
        result = score(self._problem, [with_best_breaks(self._problem, route) for route in self._search.routes()])
        if self._is_paper:
            return result, []
        warnings = []
        if fault := self._checker.fault(result):
            log.error("the scorer refuses the routes of the search: %s", fault)
            self.disagrees, result = True, self._checker.mended(result)
            warnings.append(
                f"The search made routes that the final check refused: {fault} This plan is the best that passes the"
                " check, and may be dearer or serve fewer stops than it could. The fault is haiso's; please report it."
            )
        if not self._problem.aspirations and self._rank(result) < self._rank(self._start[1]):
            return result, warnings
        return min(self._straight_start(), result, key=self._rank), warnings

    def _straight_start(self) -> Score:
        if (routes := self._search.start()) is not self._start[0]:
            start = score(self._problem, [with_best_breaks(self._problem, route) for route in routes])
            self._start = routes, self._start[1] if self._checker.fault(start) else start
        return self._start[1]

    def _rank(self, result: Score) -> Rank:
        overspend = self._cap.overspend(result.cost, *result.rank.left_out) if self._cap else 0.0
        return self._day.rank(result)._replace(overspend=overspend)

    def _elapsed_s(self) -> float:
        return time.monotonic() - self._began

    def _time_limit_s(self, options: v1.Options) -> float | None:
        if options.HasField("time_limit_s"):
            return min(options.time_limit_s, self._max_time_s)
        if options.iterations or self._is_paper:
            return None
        return min(default_time_limit_s(len(self._problem.stops)), self._max_time_s)

    def _budget(self, options: v1.Options, limit_s: float | None, max_threads: int) -> Budget:
        if options.threads > max_threads:
            self._warnings.append(f"Of the {options.threads} threads asked for, {max_threads} could be used.")
        return Budget(
            seconds=None if limit_s is None else max(limit_s - _finishing_s(self._day), limit_s / 2),
            iterations=options.iterations or None,
            seed=options.seed,
            threads=min(options.threads or 1, max_threads),
            began=self._began,
            fraction_done=self._progress.fraction_done,
            iterations_done=self._progress.iterations,
        )


def _now_s(problem: v1.Problem) -> int | None:
    return problem.now_s if problem.HasField("now_s") else None


def _finishing_s(day: Day) -> float:
    """About how long it takes to score, explain and write a plan, which the time limit covers too."""
    problem = day.problem
    optional = sum(stop.skip_cost is not None for stop in problem.stops)
    # Each skipped stop is priced on every leg, and a bounded number of places are then scored in full.
    skipping = optional * (80e-6 + 10e-9 * len(problem.stops)) + min(optional * 1e-3, 0.04)
    per_stop = 50e-6 if any(vehicle.breaks for vehicle in problem.vehicles) else 15e-6
    if any(vehicle.is_clocked for vehicle in problem.vehicles):
        per_stop += 500e-6 if problem.aspirations else 200e-6
    per_stop += 40e-6 * isinstance(day, DayUnderWay)
    return 0.005 + per_stop * len(problem.stops) + skipping
