"""Why a required stop that could be served alone is not: what took the room, and what narrows its choice."""

import functools

import numpy as np

from solver_core.explain.proofs import daily_capacity, total_load
from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.unservable import restriction
from solver_core.model import Problem
from solver_core.needs import Needs
from solver_core.scoring.plan import Score
from solver_core.scoring.wording import amount, counted, names
from solver_core.travel import legs

_NAMED = 2


class Crowding:
    """For one plan. `impossible` are the stops that no plan could serve."""

    def __init__(self, problem: Problem, score: Score, impossible: set[int]) -> None:
        self._problem, self._journeys = problem, [route.journey for route in score.routes]
        fleet, served = sum(each.count for each in problem.vehicles), len(problem.stops) - len(score.unassigned)
        self._no_place = (
            f"No place was found for it beside the {counted(served, 'stop')} served,"
            f" with {len(score.routes):,} of {counted(fleet, 'vehicle')} in use.{_shortage(problem, impossible)}"
        )
        self._rivals = functools.cache(self._find_rivals)

    def explain(self, index: int) -> Explanation:
        """The reason is the first of these that applies: its own vehicles, more urgent stops, and its visit."""
        problem, group = self._problem, self._problem.served_with(index)
        causes = [restriction([problem.stops[stop] for stop in group]), self._outranked(index, group)]
        if others := [problem.stops[stop].id for stop in problem.visit_of(index) if stop != index]:
            causes.append(Explanation(Reason.TOGETHER, f"It must be served in one visit with {names(others)}."))
        found = [*filter(None, causes), Explanation(Reason.NO_PLACE, self._no_place)]
        return Explanation(found[0].reason, " ".join(each.detail for each in found))

    def _outranked(self, index: int, group: tuple[int, ...]) -> Explanation | None:
        problem, own = self._problem, max(self._problem.stops[stop].priority for stop in group)
        rivals = self._rivals(problem.needs_of(group))
        stops, places, _ = rivals[rivals[:, 2] > own].T
        if not len(stops):
            return None
        apart = legs(problem.travel[0], problem.stops[index].location, places).durations
        nearest = names([problem.stops[stop].id for stop in stops[np.argsort(apart, kind="stable")[:_NAMED]].tolist()])
        which = f": {nearest}" if len(stops) <= _NAMED else f", {len(stops):,} in all. The nearest are {nearest}"
        return Explanation(Reason.PRIORITY, f"Its priority is {own}, and more urgent stops come first{which}.")

    def _find_rivals(self, needs: Needs) -> np.ndarray:
        """Each stop with a priority on the vehicles that meet these needs, with its location and its priority."""
        able = (each for each in self._journeys if needs.are_met(each.vehicle.skills, each.member))
        served = ((index, self._problem.stops[index]) for journey in able for index, _ in journey.served)
        rows = [(index, stop.location, stop.priority) for index, stop in served if stop.priority]
        return np.array(rows, np.intp).reshape(-1, 3)


def _shortage(problem: Problem, impossible: set[int]) -> str:
    wanted = [stop for index, stop in enumerate(problem.stops) if stop.skip_cost is None and index not in impossible]
    for unit, name in enumerate(problem.units):
        total = total_load(wanted, unit)
        room = sum(each.count * daily_capacity(each, unit) for each in problem.vehicles)
        if total > (room := room * problem.max_load_percent / 100):
            return f" The stops need {amount(total, name)}, and the fleet carries {amount(room, name)}."
    return ""
