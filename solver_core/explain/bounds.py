"""The figures that no route of one vehicle through one stop can beat."""

import math
from typing import NamedTuple

from solver_core.editing.effort import Effort, Workload, least_effort, soonest
from solver_core.explain.reach import Gauge, Reach
from solver_core.model import Clock, Problem, Stop, Vehicle


class Bounds(NamedTuple):
    """The least ways from the vehicle's start to the stop and from there to its end, and the earliest arrival.

    The arrival allows for any rest that must come before the service. All are infinite where there is no road.
    """

    vehicle: Vehicle
    stop: Stop
    out: Workload
    back: Workload
    arrival: float

    @property
    def effort(self) -> Effort:
        """Of the whole route, which has its roads."""
        return least_effort(self.vehicle, self._whole, self.vehicle.shift, self.vehicle.clocks)

    def working(self, way: Workload) -> int:
        """The least work that a part of the route takes."""
        return least_effort(self.vehicle, way, self.vehicle.shift, self.vehicle.clocks).working

    def finish(self, start: int) -> int:
        """The earliest end of a route on which the service starts no sooner than this."""
        vehicle, service = self.vehicle, self.stop.service
        after_service = soonest(vehicle, self.back, start + service, [Clock(0, service)] * len(vehicle.rests))
        return max(after_service, soonest(vehicle, self._whole, vehicle.shift.start, vehicle.clocks))

    @property
    def _whole(self) -> Workload:
        return self.out.then(self.back, self.stop.service)


class Bounder:
    """Works out the bounds for one problem."""

    def __init__(self, problem: Problem) -> None:
        self._reach = Reach(problem)

    def of_stop(self, vehicle: Vehicle, stop: Stop) -> Bounds:
        """For a stop that needs no other before it."""
        out, back = self._from_start(vehicle, stop.location), self._to_end(vehicle, stop.location)
        from_loading, reload = out, vehicle.reload
        if reload and stop.release > vehicle.shift.start:
            from_reload = self._way(vehicle, reload.locations, stop.location, outward=True)
            from_loading = Workload(*map(min, out, from_reload))
        if reload and reload.before_end and any(stop.pickup):
            there = self._way(vehicle, reload.locations, stop.location, outward=False)
            home = Workload(*map(min, zip(*(self._to_end(vehicle, place) for place in reload.locations), strict=True)))
            back = max(back, there.then(home, reload.duration))
        arrival = _arrival(vehicle, stop, out)
        if stop.release:
            arrival = max(arrival, _arrival(vehicle, stop, from_loading, stop.release))
        return Bounds(vehicle, stop, out, back, arrival)

    def of_delivery(self, pickup: Bounds, start: int, delivery: Stop) -> Bounds:
        """For a shipment's delivery, if service at its pickup starts no sooner than `start`."""
        vehicle, service = pickup.vehicle, pickup.stop.service
        between = self._way(vehicle, (pickup.stop.location,), delivery.location, outward=True)
        out = pickup.out.then(between, service)
        arrival = max(_arrival(vehicle, delivery, out), _arrival(vehicle, delivery, between, start + service))
        return self.of_stop(vehicle, delivery)._replace(out=out, arrival=arrival)

    def distance(self, vehicle: Vehicle, stop: Stop) -> float:
        """The least metres of a route through the stop."""
        return sum(
            float(self._reach.least(vehicle.profile, (depot,), Gauge.METRES, outward=outward)[stop.location])
            for depot, outward in ((vehicle.start, True), (vehicle.end, False))
            if depot is not None
        )

    def _from_start(self, vehicle: Vehicle, place: int) -> Workload:
        return Workload() if vehicle.start is None else self._way(vehicle, (vehicle.start,), place, outward=True)

    def _to_end(self, vehicle: Vehicle, place: int) -> Workload:
        return Workload() if vehicle.end is None else self._way(vehicle, (vehicle.end,), place, outward=False)

    def _way(self, vehicle: Vehicle, depots: tuple[int, ...], place: int, *, outward: bool) -> Workload:
        """The driving is left at 0 unless a rule reads it, as it takes shortest paths of its own."""
        reads_driving = vehicle.is_clocked or vehicle.max_driving is not None
        gauges = (Gauge.SECONDS, Gauge.DRIVING) if reads_driving else (Gauge.SECONDS,)
        return Workload(
            *(float(self._reach.least(vehicle.profile, depots, each, outward=outward)[place]) for each in gauges)
        )


def _arrival(vehicle: Vehicle, stop: Stop, way: Workload, start: int | None = None) -> float:
    """By a way that begins the route, or one that begins later at `start`. No rest can split the service."""
    if math.isinf(way.seconds + way.driving):
        return math.inf
    before = vehicle.clocks if start is None else [Clock()] * len(vehicle.rests)
    clocks = [Clock(clock.driving, clock.working + stop.service) for clock in before]
    return soonest(vehicle, way, vehicle.shift.start if start is None else start, clocks)
