"""A search in two parts: first for the baseline, which prices the aspirations, and then for the plan itself."""

import dataclasses
import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence

from haiso import v1
from haiso.engine.price import cap_above, to_baseline
from solver_core.aspirations import Measure, Trapezoid
from solver_core.editing.breaks import with_best_breaks
from solver_core.model import Problem, Route, StepKind
from solver_core.scoring import Score, score
from solver_core.search import Budget, Progress, Search, Term

Method = Callable[[Problem, Budget, Sequence[Route]], Search]

# The baseline's share of the budget, and its share if that is too short to tell and a cap on cost needs an answer.
_SHARE, _SHARE_FOR_A_CAP = 0.2, 0.4
# A search comes within about 3% of a long one in so many moves a stop. A small problem needs the second for each stop.
_MOVES_PER_STOP, _MOVES_PER_PAIR = 400, 5
# The speed to expect up to so many stops. A larger problem is slower, and needs more moves too.
_MOVES_PER_SECOND, _SMALL = 70_000, 300
# With fewer moves a stop than these, the baseline's time went on its first plan.
_FEWEST_MOVES_PER_STOP = 10
# Scoring the baseline for progress reports takes at most one part in so many of its time.
_REST_PER_SCORING = 50


def baseline_aspirations(aspirations: Mapping[Measure, Trapezoid]) -> dict[Measure, Trapezoid]:
    """Those on lateness, overload and stops moved."""
    kept = {measure: levels for measure, levels in aspirations.items() if measure.spec.in_baseline}
    if (load := kept.pop(Measure.LOAD_PERCENT, None)) and 100 <= load.limit_max < math.inf:
        kept[Measure.LOAD_PERCENT] = Trapezoid(ideal_max=max(load.ideal_max, 100), limit_max=load.limit_max)
    return kept


def baseline_share(problem: Problem, budget: Budget, *, is_capped: bool) -> float:
    """The part of the budget for the baseline. It is 0 if that would be the plan itself, or too rough to report."""
    if baseline_aspirations(problem.aspirations) == problem.aspirations:
        return 0.0
    stops = len(problem.stops)
    needed = stops * min(_MOVES_PER_STOP, _MOVES_PER_PAIR * stops)
    moves = budget.iterations or (budget.seconds or 0) * _MOVES_PER_SECOND * _SMALL / max(stops, _SMALL)
    return _SHARE if _SHARE * moves >= needed else _SHARE_FOR_A_CAP * is_capped


class PricedSearch:
    """Seeks the baseline for a share of the budget. The rest goes on from there, at most `spend` percent above it.

    `baseline` is what is known of it, or None if it proved too rough. With the budget, it is all that a resumed search
    needs. `problem` is the whole problem, with the cap once there is one.
    """

    def __init__(
        self,
        method: Method,
        problem: Problem,
        budget: Budget,
        routes: Sequence[Route],
        *,
        share: float,
        spend: float | None,
        baseline: v1.Baseline,
    ) -> None:
        self._method, self._budget, self._share, self._spend = method, budget, share, spend
        self.problem, self._start = problem, routes
        self.baseline: v1.Baseline | None = baseline
        self._iterations, self._fraction = budget.iterations_done, budget.fraction_done
        self._search: Search
        self._scored: tuple[Score, float] | None = None
        self._is_seeking = not baseline.is_final
        if self._is_seeking:
            plain = dataclasses.replace(problem, aspirations=baseline_aspirations(problem.aspirations))
            self._search = method(plain, self._first_part(), routes)
        else:
            self._take_up(baseline)
            self._search = method(self.problem, self._second_part(), routes)

    def __iter__(self) -> Iterator[Progress]:
        """One run of reports, whose fraction and iterations go on from the first part through the second."""
        if self._is_seeking:
            yield from self._seek()
            self._turn()
        before = self._iterations - self._second_part().iterations_done
        for progress in self._search:
            fraction = 1 - (1 - self._share) * (1 - progress.fraction_done)
            self._fraction = max(self._fraction, fraction)
            yield dataclasses.replace(progress, fraction_done=self._fraction, iterations=before + progress.iterations)

    def start(self) -> Sequence[Route]:
        """That of the part under way."""
        return self._search.start()

    def routes(self) -> Sequence[Route]:
        """Until the baseline is final, the best so far stands in for it."""
        if self._is_seeking and self._spend is not None:
            self._take_up(to_baseline(self._best(), is_final=False))
        return self._search.routes()

    def _seek(self) -> Iterator[Progress]:
        for progress in self._search if self._first_part().iterations != 0 else ():
            self._fraction = max(self._fraction, self._share * progress.fraction_done)
            self._iterations = progress.iterations
            yield self._with_every_aspiration(progress)

    def _turn(self) -> None:
        """From the first part to the second, which keeps a start that is better than the baseline."""
        best = self._best()
        locked = sum(step.kind is StepKind.STOP for route in self._start for step in route.steps[: route.locked])
        is_rough = self._iterations < _FEWEST_MOVES_PER_STOP * (len(self.problem.stops) - locked)
        self._take_up(None if is_rough and self._spend is None else to_baseline(best, is_final=True))
        found = [each.journey.route for each in best.routes if each.journey.served]
        if score(self.problem, found).rank < score(self.problem, self._start).rank:
            self._start = _with_every_lock(found, self._start)
        del self._search  # Two sets of tables need not be held at once.
        self._search, self._is_seeking = self._method(self.problem, self._second_part(), self._start), False

    def _take_up(self, baseline: v1.Baseline | None) -> None:
        self.baseline = baseline
        if baseline is not None and self._spend is not None:
            self.problem = dataclasses.replace(self.problem, cost_cap=cap_above(baseline, self._spend))

    def _best(self) -> Score:
        return score(self.problem, [with_best_breaks(self.problem, route) for route in self._search.routes()])

    def _with_every_aspiration(self, progress: Progress) -> Progress:
        """Those that the baseline ignores have no weight, and the satisfaction that a recent best plan gives them."""
        if self._scored is None or time.monotonic() > self._scored[1]:
            began, best = time.monotonic(), self._best()
            self._scored = best, began + _REST_PER_SCORING * (time.monotonic() - began)
        best = self._scored[0]
        terms = {each.measure: Term(each.satisfaction, 0.0) for each in best.outcomes}
        terms |= {measure: Term(terms[measure].satisfaction, term.weight) for measure, term in progress.terms.items()}
        return dataclasses.replace(
            progress,
            fraction_done=self._fraction,
            terms=terms,
            satisfaction=best.satisfaction,
            satisfaction_target=best.satisfaction,
            best_satisfaction=best.satisfaction,
        )

    def _first_part(self) -> Budget:
        whole, share = self._budget, self._share
        return dataclasses.replace(
            whole,
            seconds=whole.seconds and share * whole.seconds,
            iterations=whole.iterations and int(share * whole.iterations),
            fraction_done=min(whole.fraction_done / share, 1.0),
        )

    def _second_part(self) -> Budget:
        whole, first = self._budget, self._first_part()
        return dataclasses.replace(
            whole,
            seconds=whole.seconds and whole.seconds - (first.seconds or 0),
            iterations=whole.iterations and whole.iterations - (first.iterations or 0),
            began=whole.began + (first.seconds or 0),
            fraction_done=max(whole.fraction_done - self._share, 0) / (1 - self._share),
            iterations_done=max(self._iterations - (first.iterations or 0), 0),
        )


def _with_every_lock(routes: Sequence[Route], start: Sequence[Route]) -> list[Route]:
    """A lock with no stop in it still binds a vehicle that the baseline left idle."""
    used = {(route.vehicle, route.copy) for route in routes}
    idle = (route for route in start if route.locked and (route.vehicle, route.copy) not in used)
    return [*routes, *(dataclasses.replace(route, steps=route.steps[: route.locked]) for route in idle)]
