"""What a plan says about the stops that it leaves out and the aspirations that it misses."""

import dataclasses
import functools
from collections.abc import Iterable, Sequence

from solver_core.aspirations import Measure
from solver_core.explain.crowding import Crowding
from solver_core.explain.proofs import Premises, prove
from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.skipping import Skipping
from solver_core.explain.unservable import Unservable
from solver_core.model import CostCap, Problem, Route, StepKind
from solver_core.scoring.plan import Score

_LEFT_OUT = Explanation(Reason.NOT_IN_ROUTES, "It is on none of the given routes.")
# A trial takes milliseconds. A plan that leaves out more stops than this, with no proof, is short of vehicles.
_MOST_TRIED_ALONE = 200


class Explainer:
    """Explains any number of plans for one problem, and remembers what does not depend on the plan."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @functools.cached_property
    def _unservable(self) -> Unservable:
        return Unservable(self._problem)

    def prepare(self, routes: Iterable[Route]) -> None:
        """Look now at the stops that a first plan leaves out, so that explaining the last plan takes little time."""
        served = {step.target for route in routes for step in route.steps if step.kind is StepKind.STOP}
        left_out = (stop for stop in range(len(self._problem.stops)) if stop not in served)
        self._even_alone([stop for stop in left_out if not self._unservable.never(stop)])

    def as_given(self, score: Score) -> dict[int, Explanation]:
        """By stop, why routes that the planner gave leave it out."""
        return {stop: self._unservable.never(stop) or _LEFT_OUT for stop in score.unassigned}

    def after_search(self, score: Score, cap: CostCap | None = None) -> dict[int, Explanation]:
        """By stop, why the search left it out."""
        problem = self._problem
        found = {stop: never for stop in score.unassigned if (never := self._unservable.never(stop))}
        prices = {stop: problem.stops[stop].skip_cost for stop in score.unassigned if stop not in found}
        alone = self._even_alone(list(prices))
        if required := [stop for stop, price in prices.items() if price is None]:
            crowding = Crowding(problem, score, impossible={*found, *alone})
            found |= {stop: alone.get(stop) or crowding.explain(stop) for stop in required}
        if optional := dict.fromkeys(problem.served_with(stop) for stop in prices if prices[stop] is not None):
            skipping = Skipping(dataclasses.replace(problem, cost_cap=cap), score, len(optional))
            for stops in optional:
                found |= dict.fromkeys(stops, skipping.explain(stops, alone.get(stops[0])))
        return found

    def proofs(self, score: Score) -> dict[Measure, str]:
        """By missed aspiration, why it cannot be met, or nothing."""
        missed = [outcome.measure for outcome in score.outcomes if outcome.misses]
        if not missed:
            return {}
        left_out, stops = set(score.unassigned), self._problem.stops
        required = [stop for index, stop in enumerate(stops) if stop.skip_cost is None and index not in left_out]
        return {measure: prove(Premises(self._problem, required, self._unservable), measure) for measure in missed}

    def _even_alone(self, stops: Sequence[int]) -> dict[int, Explanation]:
        tried = (end for stop in stops[:_MOST_TRIED_ALONE] for end in self._problem.served_with(stop))
        return {stop: found for stop in tried if (found := self._unservable.even_alone(stop))}
