"""A stop on a route of its own. That shows what rests and traffic do to it where no bound can, and proves nothing."""

import dataclasses
import functools
from collections.abc import Sequence

from solver_core.editing.repair import completed
from solver_core.explain.reason import Explanation, Reason
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.scoring.rules import Rule, Violation

_REASONS = {Rule.WINDOW: Reason.WINDOW, Rule.SHIFT: Reason.SHIFT, Rule.BREAK: Reason.BREAK}
_OF_WHO_AND_WITH = Rule.ALLOWED_VEHICLES, Rule.PINNED, Rule.TOGETHER


class Trials:
    """The trials for one problem, each made once."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.violations = functools.cache(functools.partial(_violations, problem))

    def clock_in_the_way(self, vehicles: Sequence[int], stops: tuple[int, ...]) -> Explanation | None:
        """Why the first vehicle fails, if each would serve the stops alone but for its rests or traffic."""
        for vehicle in vehicles:
            if not (self._problem.vehicles[vehicle].is_clocked and self.violations(vehicle, stops)):
                return None
            if _violations(self._plain, vehicle, stops):
                return None
        vehicle = vehicles[0]
        first, whose = self.violations(vehicle, stops)[0], f'vehicle "{self._problem.vehicles[vehicle].id}"'
        if _violations(self._unrested, vehicle, stops):
            reason, cause = _REASONS.get(first.rule, Reason.ROUTE_LIMIT), f"traffic keeps {whose}"
        else:
            reason, cause = Reason.REST, f"the driver's rests keep {whose}"
        return Explanation(reason, f"Even on a route of its own, {cause} from serving it. {first.detail}")

    @functools.cached_property
    def _plain(self) -> Problem:
        return dataclasses.replace(self._problem, vehicles=tuple(each.plain for each in self._problem.vehicles))

    @functools.cached_property
    def _unrested(self) -> Problem:
        vehicles = tuple(dataclasses.replace(each, rests=()) for each in self._problem.vehicles)
        return dataclasses.replace(self._problem, vehicles=vehicles)


def _violations(problem: Problem, vehicle: int, stops: tuple[int, ...]) -> list[Violation]:
    """But for those that another copy of the vehicle, or the rest of a visit, would mend."""
    route = Route(vehicle, 0, tuple(Step(StepKind.STOP, stop) for stop in stops))
    return [each for each in completed(problem, route).violations if each.rule not in _OF_WHO_AND_WITH]
