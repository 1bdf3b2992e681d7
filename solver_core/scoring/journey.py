"""Everything that follows from a route's order of steps, before any rule is applied to it."""

from dataclasses import dataclass

from solver_core.model import Load, Problem, Route, StepKind, Vehicle
from solver_core.scoring.path import Path, Trip, trace, trips_of
from solver_core.scoring.schedule import Schedule, Visit, schedule


@dataclass(frozen=True, slots=True)
class Journey:
    """A route as driven. `served` pairs each stop's index with its times."""

    route: Route
    vehicle: Vehicle
    path: Path
    trips: list[Trip]
    schedule: Schedule
    served: list[tuple[int, Visit]]

    @property
    def loads(self) -> list[Load]:
        """What is on board after each step."""
        return [load for trip in self.trips for load in trip.loads][1:]


def follow(problem: Problem, route: Route) -> Journey:
    """Drive a route as it stands."""
    path, trips = trace(problem, route), trips_of(problem, route)
    times = schedule(problem, route, path, trips)
    served = [
        (step.target, visit)
        for step, visit in zip(route.steps, times.visits, strict=True)
        if step.kind is StepKind.STOP
    ]
    return Journey(route, problem.vehicles[route.vehicle], path, trips, times, served)
