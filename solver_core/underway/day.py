"""A day as the engine sees it: a problem to search, and the way from a score of that to a result."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from solver_core import scoring
from solver_core.aspirations import Measure
from solver_core.explain.cautions import lone_vehicle, long_waits
from solver_core.explain.explainer import Explainer
from solver_core.explain.night_work import night_work
from solver_core.explain.reason import Explanation
from solver_core.model import Member, Problem, Route, StepKind
from solver_core.ranking import Rank
from solver_core.scoring import RouteScore, Score
from solver_core.underway.cargo import stops_in
from solver_core.underway.present import Present
from solver_core.underway.reasons import Reasons
from solver_core.underway.record import Record
from solver_core.underway.remaining import Remaining
from solver_core.underway.rescue import with_collects_gathered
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
        self.members = [(index, copy) for index, each in enumerate(problem.vehicles) for copy in range(each.count)]
        self.silent: Set[Member] = frozenset()
        self.holders: Mapping[int, Member] = {}  # by stop, the vehicle that has its goods

    def member_of(self, route: Route) -> Member:
        """Whose a route of the remaining problem is."""
        return route.vehicle, route.copy

    def empty_route(self, member: Member) -> Route:
        """A vehicle's route in the remaining problem, with no steps."""
        return Route(*member, ())

    def remaining_stop(self, stop: int) -> int | None:
        """A stop's index in the remaining problem, if that has it."""
        return stop

    def visit_begun(self, stop: int) -> Member | None:
        """The vehicle that is in the middle of the visit which a stop of the remaining problem belongs to."""
        return None

    def with_state(self, stop: int, found: Explanation) -> Explanation:
        """A reason for a stop of the remaining problem, with what the day so far adds to it."""
        return found

    def tidied(self, score: Score) -> Score:
        """A search's routes, with what its cost does not show put right."""
        return score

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

    def __init__(self, problem: Problem, records: Sequence[Record], now: int, *, to_search: bool = False) -> None:
        self._present = present = Present(problem, records, now)
        silent = frozenset(record.member for record in records if record.silent)
        self._all = Remaining(present)
        self._remaining = Remaining(present, silent) if silent and to_search else self._all
        self._reasons = Reasons(present, self._remaining)
        super().__init__(problem, self._remaining.problem)
        self.silent, self.holders = (
            silent,
            {stop: each.holder.record.member for stop, each in present.cargo_now.items()},
        )
        alone = [
            route for route in self._all.problem.initial_routes if self.member_of(route) in self._remaining.left_alone
        ]
        scored = scoring.score(self._all.problem, alone).routes if alone else []
        self._left_alone = [each for each in scored if self.member_of(each.journey.route) in silent]

    def member_of(self, route: Route) -> Member:
        """Each copy is a vehicle of its own there."""
        return self._remaining.members[route.vehicle]

    def empty_route(self, member: Member) -> Route:
        """Each copy is a vehicle of its own there."""
        return self._remaining.route(member, ())

    def remaining_stop(self, stop: int) -> int | None:
        """It lacks those that are served, or that a vehicle is on its way to."""
        return self._remaining.stop_of(stop)

    def visit_begun(self, stop: int) -> Member | None:
        """Its last settled call is at another stop of that visit."""
        visit = self.problem.visit_of(self._remaining.calls[stop].target)
        for member, standing in self._present.standings.items() if len(visit) > 1 else ():
            calls = [step for step in standing.steps if not step.is_pause]
            if standing.ended is None and not standing.record.stopped and set(stops_in(calls[-1:])) & set(visit):
                return member
        return None

    def with_state(self, stop: int, found: Explanation) -> Explanation:
        """Where its goods are, and which vehicles are out of reach."""
        return self._reasons.with_state(stop, found)

    def tidied(self, score: Score) -> Score:
        """A rescuer visits a stopped vehicle once, if it can take everything."""
        return with_collects_gathered(self._present, self._remaining, score, self.rank)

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
        searched = ((member, steps) for member, steps in members if member not in self._remaining.left_alone)
        return [self._remaining.route(member, steps[settled.get(member, 0) :]) for member, steps in searched]

    def rank(self, score: Score) -> Rank:
        """The whole day is ranked where done stops count in a mean, or a collect would count as a call."""
        if not {Measure.ARRIVAL_DEVIATION, Measure.OVERLAP_PERCENT} & self.problem.aspirations.keys():
            return score.rank
        return self._whole(score).rank

    def result(self, score: Score, explanations: Mapping[int, Explanation]) -> Result:
        """It has no proofs, as their arithmetic takes the whole day to be open."""
        whole, calls = self._whole(score), self._remaining.calls
        reasons = self._reasons.of_set_aside() | {
            calls[stop].target: self._reasons.explain(stop, found)
            for stop, found in explanations.items()
            if calls[stop].kind is StepKind.STOP
        }
        warnings = [*unavoidable(self._present, self._all, whole), *super().warnings(score)]
        return Result(whole, reasons, {}, warnings, statuses(self._present, self._parts(score), whole))

    def warnings(self, score: Score) -> list[str]:
        """With what can no longer be avoided."""
        return [*unavoidable(self._present, self._all, self._whole(score)), *super().warnings(score)]

    def _whole(self, score: Score) -> Score:
        return whole_score(self._present, self._parts(score))

    def _parts(self, score: Score) -> list[tuple[Remaining, RouteScore]]:
        return [*((self._remaining, each) for each in score.routes), *((self._all, each) for each in self._left_alone)]
