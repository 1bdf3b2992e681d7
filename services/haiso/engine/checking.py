"""The last check of a search's routes, and what is left of routes that fail it."""

import dataclasses
from collections.abc import Iterable, Sequence

from solver_core.editing.repair import repair
from solver_core.model import Problem, Route, StepKind
from solver_core.scoring import Score, score


class Checker:
    """Holds routes to the rules, to the size of the fleet, and to the locks of the routes that it is made with."""

    def __init__(self, problem: Problem, start: Sequence[Route]) -> None:
        self._problem, self._start = problem, start
        self._locks = {(route.vehicle, route.copy): route.steps[: route.locked] for route in start if route.locked}

    def with_locks(self, routes: Iterable[Route]) -> list[Route]:
        """For routes that come from a plan, which does not say what was locked."""
        return [
            dataclasses.replace(route, locked=len(self._locks.get((route.vehicle, route.copy), ()))) for route in routes
        ]

    def fault(self, result: Score) -> str:
        """A sentence on the first thing that is wrong, or nothing."""
        if result.violations:
            return result.violations[0].detail
        routes = [route.journey.route for route in result.routes]
        steps = {(route.vehicle, route.copy): route.steps for route in routes}
        if len(steps) < len(routes) or not all(map(self._is_in_fleet, routes)):
            return "A vehicle has more routes than its count."
        for member, lock in self._locks.items():
            # A lock with no stop in it does not oblige the vehicle to leave.
            binds = member in steps or any(step.kind is StepKind.STOP for step in lock)
            if binds and steps.get(member, ())[: len(lock)] != lock:
                return "A locked step has changed."
        return ""

    def mended(self, result: Score) -> Score:
        """One route for each vehicle, with its lock, less the steps that break a rule. Failing that, the start."""
        routes = (each.journey.route for each in reversed(result.routes))
        steps = {(route.vehicle, route.copy): route.steps for route in routes if self._is_in_fleet(route)}
        for member, lock in self._locks.items():
            own = steps.get(member, ())
            steps[member] = own if own[: len(lock)] == lock else (*lock, *(step for step in own if step not in lock))
        repaired, _ = repair(self._problem, self.with_locks(Route(*member, steps[member]) for member in sorted(steps)))
        mended = score(self._problem, repaired)
        return score(self._problem, self._start) if self.fault(mended) else mended

    def _is_in_fleet(self, route: Route) -> bool:
        return route.copy < self._problem.vehicles[route.vehicle].count
