"""Why an optional stop that could be served is not."""

import dataclasses
import math
from collections.abc import Iterator, Sequence

from solver_core.aspirations import Measure
from solver_core.editing.openings import Opening, Openings
from solver_core.editing.pauses import without_pauses
from solver_core.editing.repair import completed, inserted
from solver_core.explain.reason import Explanation, Reason
from solver_core.model import Problem, Route, Step, StepKind, Vehicle
from solver_core.scoring.plan import Score, combine
from solver_core.scoring.rules import Rule, violations_of
from solver_core.scoring.wording import number

# The steps that may be scored for all the stops together: some tens of milliseconds. A count, not a time, so that
# equal plans get equal reasons.
_EFFORT = 8_000
_EFFORT_PER_ROUTE = 10
_NO_REASON_TO_SKIP = Measure.OVERLAP_PERCENT


class Skipping:
    """Tries each skipped stop in the places where it might cost less than its price."""

    def __init__(self, problem: Problem, score: Score, skipped: int) -> None:
        aspirations = {each: levels for each, levels in problem.aspirations.items() if each is not _NO_REASON_TO_SKIP}
        self._problem = dataclasses.replace(problem, aspirations=aspirations)
        self._score = combine(self._problem, score.routes)
        self._openings = Openings(problem, [route.journey for route in score.routes])
        self._share = _EFFORT / skipped
        self._effort_left = 0.0

    def explain(self, stops: Sequence[int], unplaced: Explanation | None) -> Explanation:
        """For stops that are served with one another, a reason that holds for this plan, or else `unplaced`."""
        price = sum(self._problem.stops[stop].skip_cost or 0.0 for stop in stops)
        openings = self._openings.cheapest_first(stops[0])
        self._effort_left += self._share
        cheapest, setback = math.inf, None
        best_ways: dict[Route, tuple[float, float]] = {}
        for opening in openings:
            if opening.least_cost >= price:
                cheapest = min(cheapest, opening.least_cost)
                break
            if self._effort_left <= 0:
                return setback or unplaced or _no_place(price)
            for served in self._served_at(opening, stops):
                # A worse place in the same route would pad it, so what that does for an aspiration counts for nothing.
                merit = _unpunctuality(served), served.cost
                if merit > best_ways.get(opening.route, merit):
                    continue
                best_ways[opening.route] = merit
                added = served.cost - self._score.cost + price
                cheapest = min(cheapest, added)
                if served.rank < self._score.rank and not math.isclose(added, price):
                    return Explanation(Reason.NO_PLACE, "The search ended before it found a place for it.")
                if added < price and not math.isclose(added, price):
                    setback = setback or self._setback(served, added, price)
        if setback or math.isinf(cheapest):
            return setback or unplaced or _no_place(price)
        detail = f"Adding it to these routes would cost at least {number(cheapest)}, and skipping it {number(price)}."
        return Explanation(Reason.CHEAPER_TO_SKIP, detail)

    def _served_at(self, opening: Opening, stops: Sequence[int]) -> Iterator[Score]:
        """The valid plans with a visit in this leg, or with a pickup there and its delivery anywhere after it."""
        route, problem, vehicle = opening.route, self._problem, self._problem.vehicles[opening.route.vehicle]
        first, *others = ([Step(StepKind.STOP, stop) for stop in visit] for visit in problem.visits_for(stops[0]))
        longer = inserted(route, opening.position, *first)
        later = range(opening.position + len(first), len(longer.steps) + 1)
        for whole in (inserted(longer, position, *others[0]) for position in later) if others else [longer]:
            self._effort_left -= len(route.steps) + _EFFORT_PER_ROUTE
            if vehicle.is_clocked and _fails_without_pauses(problem, whole):
                continue
            changed = completed(problem, whole)
            self._effort_left -= (len(route.steps) + _EFFORT_PER_ROUTE) * _pausing_effort(vehicle, len(route.steps))
            if not changed.violations:
                self._effort_left -= len(problem.stops) / _EFFORT_PER_ROUTE
                yield combine(
                    problem, [*(each for each in self._score.routes if each.journey.route is not route), changed]
                )

    def _setback(self, served: Score, added: float, price: float) -> Explanation:
        before, after = max(
            zip(self._score.outcomes, served.outcomes, strict=True),
            key=lambda pair: (
                pair[0].satisfaction - pair[1].satisfaction,
                pair[1].steps_past_limit - pair[0].steps_past_limit,
            ),
        )
        return Explanation(
            Reason.SKIPPED_FOR_ASPIRATION,
            f"Serving it would cost {number(added)} against {number(price)} to skip it, but would set the aspiration on"
            f" {before.measure.spec.name} back."
            f" Its worst value is {number(before.achieved)}, and would be {number(after.achieved)}.",
        )


def _unpunctuality(score: Score) -> float:
    return sum(1 - each.satisfaction for each in score.outcomes if each.measure is Measure.ARRIVAL_DEVIATION)


def _pausing_effort(vehicle: Vehicle, steps: int) -> int:
    """How many times as long as scoring a route it takes to place its pauses. A rest may go in any leg."""
    return 4 * steps if vehicle.is_clocked else 3 if vehicle.breaks else 0


def _fails_without_pauses(problem: Problem, route: Route) -> bool:
    """Whether the route is overloaded or late, which no pause mends."""
    journey = without_pauses(problem, route)
    broken = {each.rule for each in violations_of(problem, journey)}
    return Rule.CAPACITY in broken or (Rule.WINDOW in broken and not problem.no_waiting)


def _no_place(price: float) -> Explanation:
    detail = f"No place was found for it beside the other stops, so its skip cost of {number(price)} is paid."
    return Explanation(Reason.NO_PLACE, detail)
