"""A day as the engine sees it: a problem to search, and the way from a score of that to a result."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver_core.aspirations import Measure
from solver_core.explain.cautions import lone_vehicle, long_waits
from solver_core.explain.explainer import Explainer
from solver_core.explain.night_work import night_work
from solver_core.explain.reason import Explanation
from solver_core.model import Problem, Route, StepKind
from solver_core.ranking import Rank
from solver_core.scoring import Score
from solver_core.underway.cargo import stops_in
from solver_core.underway.present import Present
from solver_core.underway.reasons import Reasons
from solver_core.underway.record import Member, Record
from solver_core.underway.remaining import Remaining
from solver_core.underway.start import still_in_time
from solver_core.underway.unavoidable import unavoidable
from solver_core.underway.whole import Status, statuses, whole_score


class Result(NamedTuple):
    """All that a plan says, in the terms of the whole problem."""

    score: Score
    explanations: Mapping[int, Explanation]
    proofs: Mapping[Measure, str]
    warnings: Sequence[str]
    statuses: Mapping[Member, Status]


class Day:
    """A day that has not begun, so that all of it remains."""

    def __init__(self, problem: Problem, remaining: Problem | None = None) -> None:
        self.problem, self.remaining = problem, remaining or problem
        self.explainer = Explainer(self.remaining)

    def start(self) -> Sequence[Route]:
        """The routes that a search starts from, before they are repaired."""
        return self.remaining.initial_routes

    def prepare(self, routes: Sequence[Route]) -> None:
        """Look now at the stops that a first plan leaves out, so that explaining the last plan takes little time."""
        self.explainer.prepare(routes)

    def remaining_routes(self, routes: Iterable[Route]) -> list[Route]:
        """The routes of one of this day's results, as routes of the remaining problem."""
        return list(routes)

    def rank(self, score: Score) -> Rank:
        """What scores of the remaining problem are compared by."""
        return score.rank

    def result(self, score: Score, explanations: Mapping[int, Explanation]) -> Result:
        """From a score of the remaining problem, and the reasons for its unassigned stops."""
        return Result(score, explanations, self.explainer.proofs(score), self.warnings(score), {})

    def warnings(self, score: Score) -> list[str]:
        """What a planner should know of these routes of the remaining problem."""
        journeys = [route.journey for route in score.routes]
        problem = self.remaining
        return [*night_work(problem, journeys), *long_waits(problem, journeys), *lone_vehicle(problem, score)]


class DayUnderWay(Day):
    """A day of which the records say how far it has come."""

    def __init__(self, problem: Problem, records: Sequence[Record], now: int) -> None:
        self._present = Present(problem, records, now)
        self._remaining = Remaining(self._present)
        self._reasons = Reasons(self._present, self._remaining)
        super().__init__(problem, self._remaining.problem)

    def start(self) -> Sequence[Route]:
        """A delay is no fault in a route, and what it costs is among the plan's changes."""
        return [still_in_time(self.remaining, route) for route in self.remaining.initial_routes]

    def prepare(self, routes: Sequence[Route]) -> None:
        """Their lateness too."""
        super().prepare(routes)
        served = {stop for route in routes for stop in stops_in(route.steps)}
        self._reasons.prepare(stop for stop in range(len(self.remaining.stops)) if stop not in served)

    def remaining_routes(self, routes: Iterable[Route]) -> list[Route]:
        """Each loses its settled steps."""
        settled = {member: len(standing.steps) for member, standing in self._present.standings.items()}
        members = (((route.vehicle, route.copy), route.steps) for route in routes)
        return [self._remaining.route(member, steps[settled.get(member, 0) :]) for member, steps in members]

    def rank(self, score: Score) -> Rank:
        """The whole day is ranked where done stops count in a mean, or a collect would count as a call."""
        if not {Measure.ARRIVAL_DEVIATION, Measure.OVERLAP_PERCENT} & self.problem.aspirations.keys():
            return score.rank
        return self._whole(score).rank

    def result(self, score: Score, explanations: Mapping[int, Explanation]) -> Result:
        """It has no proofs, as their arithmetic takes the whole day to be open."""
        whole, calls = self._whole(score), self._remaining.calls
        reasons = {
            calls[stop].target: self._reasons.explain(stop, found)
            for stop, found in explanations.items()
            if calls[stop].kind is StepKind.STOP
        }
        warnings = [*unavoidable(self._present, self._remaining, whole), *super().warnings(score)]
        return Result(whole, reasons, {}, warnings, statuses(self._present, whole))

    def warnings(self, score: Score) -> list[str]:
        """With what can no longer be avoided."""
        return [*unavoidable(self._present, self._remaining, self._whole(score)), *super().warnings(score)]

    def _whole(self, score: Score) -> Score:
        return whole_score(self._present, self._remaining, score)
