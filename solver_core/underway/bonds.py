"""What the day so far has made of pins, visits and preferences."""

import dataclasses
from collections.abc import Iterable

from solver_core.model import Stop
from solver_core.needs import Reference
from solver_core.scoring.path import runs_of
from solver_core.underway.cargo import stops_in
from solver_core.underway.present import Present
from solver_core.underway.standing import Standing


class Bonds:
    """A pin lapses once all that it names have stopped, and a visit once its goods are on several vehicles."""

    def __init__(self, present: Present) -> None:
        self._present, problem = present, present.problem
        stopped = {member for member, record in present.records.items() if record.stopped}
        self._gone = {problem.vehicles[vehicle].member(copy) for vehicle, copy in stopped}
        for index in {vehicle for vehicle, _ in stopped}:
            if all((index, copy) in stopped for copy in range(problem.vehicles[index].count)):
                self._gone.add(Reference(problem.vehicles[index].id))
        self._parted = {
            key
            for key, stops in problem.visits.items()
            if len({present.cargo[stop].holder for stop in stops if stop in present.cargo}) > 1
        }

    def as_they_stand(self, index: int) -> Stop:
        """A stop of the whole day, less what has lapsed."""
        stop = self._present.problem.stops[index]
        if stop.pinned & self._gone:
            stop = dataclasses.replace(stop, pinned=frozenset())
        return dataclasses.replace(stop, together="") if stop.together in self._parted else stop

    def rest_of_visit(self, standing: Standing) -> int:
        """How many of the steps ahead finish the visit that the vehicle is in the middle of."""
        calls = [step for step in standing.steps if not step.is_pause]
        run = runs_of(self._present.problem, [*calls[-1:], *standing.ahead])[0] if calls else ()
        return standing.ahead.index(run[-1]) + 1 if len(run) > 1 else 0

    def preferences_lost(self, open_stops: Iterable[int]) -> int:
        """The stops that none of their preferred vehicles has served, or now can."""
        problem, still_possible = self._present.problem, set(open_stops)
        for (vehicle, copy), standing in self._present.standings.items():
            member = problem.vehicles[vehicle].member(copy)
            still_possible |= {stop for stop in stops_in(standing.steps) if member.is_in(problem.stops[stop].preferred)}
        return sum(bool(stop.preferred) for index, stop in enumerate(problem.stops) if index not in still_possible)
