"""Everything that follows from a route's order of steps, before any rule is applied to it."""

from dataclasses import dataclass

from solver_core.model import Load, Problem, Route, StepKind, Vehicle
from solver_core.needs import Reference
from solver_core.scoring.departure import best_schedule
from solver_core.scoring.driver import Visit
from solver_core.scoring.path import Path, Trip, load_percent, location_of, trace, trips_of
from solver_core.scoring.schedule import Schedule
from solver_core.travel import Leg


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
    def member(self) -> Reference:
        """What stops call its vehicle."""
        return self.vehicle.member(self.route.copy)

    @property
    def duration(self) -> int:
        """Of the whole day."""
        return self.vehicle.so_far.duration + self.schedule.duration

    @property
    def distance(self) -> int:
        """Of the whole day."""
        return self.vehicle.so_far.distance + self.path.distance

    @property
    def driving(self) -> int:
        """Of the whole day."""
        return self.vehicle.so_far.driving + self.schedule.driving

    @property
    def stops(self) -> int:
        """Of the whole day."""
        return self.vehicle.so_far.stops + len(self.served)

    @property
    def load_percent(self) -> float:
        """The fullest that the vehicle is on the whole day."""
        peaks = (load_percent(trip.peak, self.vehicle.capacity) for trip in self.trips)
        return max(self.vehicle.so_far.load_percent, *peaks)

    @property
    def cost(self) -> float:
        """Of the whole day."""
        vehicle = self.vehicle
        return vehicle.fixed_cost + vehicle.pay.of(self.duration) + vehicle.per_km * self.distance / 1000

    @property
    def loads(self) -> list[Load]:
        """What is on board after each step."""
        return [load for trip in self.trips for load in trip.loads][1:]


def follow(problem: Problem, route: Route) -> Journey:
    """Drive a route as it stands."""
    path, trips = trace(problem, route), trips_of(problem, route)
    times = best_schedule(problem, route, path, trips)
    served = [
        (step.target, visit)
        for step, visit in zip(route.steps, times.visits, strict=True)
        if step.kind is StepKind.STOP
    ]
    return Journey(route, problem.vehicles[route.vehicle], path, trips, times, served)


def legs_driven(problem: Problem, journey: Journey) -> list[Leg]:
    """The time at the wheel and the distance of the leg to each call, and then to the end."""
    vehicle, times = journey.vehicle, journey.schedule
    find_leg, legs = problem.travel[vehicle.profile].leg, []
    origin, free, seconds = vehicle.start, times.departure, 0
    home = Visit(times.finish, times.finish, times.finish, 0)
    for step, visit in zip([*journey.route.steps, None], [*times.visits, home], strict=True):
        seconds, free = seconds + visit.arrival - free, visit.departure
        if step is None or not step.is_pause:
            target = vehicle.end if step is None else location_of(problem, step)
            leg = None if origin is None or target is None else find_leg(origin, target)
            legs.append(Leg(seconds, leg.distance if leg else 0))
            origin, seconds = target, 0
    return legs


def idle(problem: Problem, index: int) -> Journey:
    """The journey of a vehicle that has left, and serves no more stops."""
    vehicle, route = problem.vehicles[index], Route(index, 0, ())
    seconds, metres = vehicle.so_far.idle
    times = Schedule(vehicle.shift.start, vehicle.shift.start + seconds, [])
    return Journey(route, vehicle, Path([seconds], [], metres, []), trips_of(problem, route), times, [])
