"""Proofs that no vehicle could ever serve a stop, whatever else it did that day."""

import dataclasses
from collections import Counter
from collections.abc import Sequence

from solver_core.explain.bounds import Bounder
from solver_core.explain.obstacles import Obstacle, of_shipment, of_stop
from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.trials import Trials
from solver_core.model import Problem, Stop, Vehicle
from solver_core.scoring.wording import instant, names
from solver_core.traffic import FREE_FLOW

# A stop that one of the first few kinds of vehicle can serve alone needs no shortest paths worked out.
_KINDS_TRIED_FIRST = 2
_MOST_KINDS_TRIED = 16


def can_take(vehicle: Vehicle, stop: Stop) -> bool:
    """Whether the vehicle is in service and, if it has left, the stop can join its trip or a later one."""
    if vehicle.past is None:
        return vehicle.count > 0
    return vehicle.past.admits(stop) or (vehicle.reload is not None and vehicle.reload.max_trips != 1)


class Unservable:
    """The findings for one problem, each worked out once."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.bounder = Bounder(problem)
        self._trials = Trials(problem)
        self._found: dict[int, Explanation | None] = {}
        self._tried: dict[tuple[int, ...], Explanation | None] = {}
        self._stops_at = Counter(stop.location for stop in problem.stops)
        self._stops_at.update(each.start or 0 for each in problem.vehicles if each.so_far.parked)
        self._skilled: dict[frozenset[str], list[int]] = {}
        kinds: dict[Vehicle, int] = {}
        for index, vehicle in enumerate(problem.vehicles):
            alike = dataclasses.replace(vehicle, id="", count=min(vehicle.count, 1), fixed_cost=0, per_hour=0, per_km=0)
            kinds.setdefault(alike, index)
        self._kinds = list(kinds.values())
        # What stops a vehicle with no rests and no jams stops it with them, and is quicker to find.
        clocked = ((kind, problem.vehicles[kind]) for kind in self._kinds if problem.vehicles[kind].is_clocked)
        self._eased = {kind: each.plain for kind, each in clocked if min(each.traffic.factors) >= 1}

    def never(self, stop: int) -> Explanation | None:
        """Why no plan can serve the stop, if that can be proved: the obstacle of the vehicle that comes nearest."""
        if stop not in self._found:
            stops = self._problem.served_with(stop)
            self._found |= dict.fromkeys(stops, self._prove(stops))
        return self._found[stop]

    def even_alone(self, stop: int) -> Explanation | None:
        """For a stop with no such proof, how rests or traffic keep each vehicle from it on a route of its own."""
        indices = self._problem.served_with(stop)
        if indices not in self._tried:
            self._tried[indices] = self._try(indices)
        return self._tried[indices]

    def skilled(self, stop: Stop) -> list[int]:
        """One vehicle of each kind that has the stop's skills."""
        if stop.skills not in self._skilled:
            vehicles = self._problem.vehicles
            self._skilled[stop.skills] = [kind for kind in self._kinds if stop.skills <= vehicles[kind].skills]
        return self._skilled[stop.skills]

    def _prove(self, indices: tuple[int, ...]) -> Explanation | None:
        problem, stops = self._problem, [self._at_least(index) for index in indices]
        shipment = problem.shipment_of.get(indices[0])
        opening = f'Shipment "{shipment.id}" cannot be served. ' if shipment else ""
        if not (skilled := self.skilled(_together(stops))):
            return Explanation(Reason.SKILL, opening + self._lacking_skills(_together(stops)))
        if not (kinds := self._in_service(stops)):
            reason, detail = _out_of_service(problem, [problem.vehicles[kind] for kind in skilled])
            return Explanation(reason, opening + detail)
        # With rests or traffic a trial is slower than a bound, but for a shipment, which has shortest paths of its own.
        tried = [kind for kind in kinds[:_KINDS_TRIED_FIRST] if shipment or not problem.vehicles[kind].is_clocked]
        if not all(self._trials.violations(kind, indices) for kind in tried):
            return None
        obstacles = []
        for kind in kinds:
            obstacle = self._first(self._eased[kind], indices) if kind in self._eased else None
            by_the_clock = obstacle is None and problem.vehicles[kind].is_clocked
            if not (obstacle := obstacle or self._first(problem.vehicles[kind], indices)):
                return None
            obstacles.append(((by_the_clock, obstacle.reason, -obstacle.shortfall), kind, obstacle))
        _, kind, nearest = max(obstacles, key=lambda each: each[0])
        reason, detail = self._with_cause(problem.vehicles[kind], indices, nearest)
        if len(self._kinds) > 1 and not stops[0].aboard:
            detail += f' That is for vehicle "{problem.vehicles[kind].id}", which comes nearest.'
        return Explanation(reason, opening + detail)

    def _try(self, indices: tuple[int, ...]) -> Explanation | None:
        vehicles, kinds = self._problem.vehicles, self._in_service([self._problem.stops[each] for each in indices])
        if not any(vehicles[kind].is_clocked for kind in kinds) or not self._trials.violations(kinds[0], indices):
            return None
        kinds = [kind for kind in kinds if not self._first(vehicles[kind], indices)]
        return self._trials.clock_in_the_way(kinds, indices) if 0 < len(kinds) <= _MOST_KINDS_TRIED else None

    def _in_service(self, stops: Sequence[Stop]) -> list[int]:
        vehicles = self._problem.vehicles
        return [
            kind for kind in self.skilled(_together(stops)) if all(can_take(vehicles[kind], stop) for stop in stops)
        ]

    def _with_cause(self, vehicle: Vehicle, indices: tuple[int, ...], found: Obstacle) -> Explanation:
        """The obstacle with all its delays counted, and laid to the rests or to traffic if it would go with them."""
        if vehicle.is_clocked:
            found = self._first(vehicle, indices) or found
        reason, causes = found.reason, []
        if vehicle.rests and reason is not Reason.REST:
            unrested = dataclasses.replace(vehicle, rests=())
            if not (even_so := self._first(unrested, indices)):
                due = self.bounder.of_stop(vehicle, self._at_least(indices[-1])).effort.rests or vehicle.rests
                reason, causes = (
                    Reason.REST,
                    [f"the rests that the driver must take ({names([each.id for each in due])})"],
                )
            else:
                vehicle, reason, found = unrested, even_so.reason, found if even_so.reason is reason else even_so
        if vehicle.traffic.edges and not self._first(dataclasses.replace(vehicle, traffic=FREE_FLOW), indices):
            causes.append("traffic")
        return Explanation(
            reason, found.sentence() + (f" That is because of {' and '.join(causes)}." if causes else "")
        )

    def _first(self, vehicle: Vehicle, indices: tuple[int, ...]) -> Obstacle | None:
        problem, stop = self._problem, self._at_least(indices[0])
        if shipment := problem.shipment_of.get(indices[0]):
            return next(of_shipment(problem, self.bounder, vehicle, shipment, stop, self._at_least(indices[1])), None)
        return next(of_stop(problem, self.bounder, vehicle, stop), None)

    def _at_least(self, index: int) -> Stop:
        """The stop, with its set-up as part of its service if no other stop could spare it that."""
        stop = self._problem.stops[index]
        return (
            stop if self._stops_at[stop.location] > 1 else dataclasses.replace(stop, service=stop.service + stop.setup)
        )

    def _lacking_skills(self, stop: Stop) -> str:
        nobody_has = [
            skill for skill in sorted(stop.skills) if not self.skilled(Stop("", 0, skills=frozenset([skill])))
        ]
        if nobody_has:
            return f"It needs {names(nobody_has)}, which no vehicle has."
        return f"It needs {names(sorted(stop.skills))}, and no one vehicle has them all."


def _together(stops: Sequence[Stop]) -> Stop:
    return Stop("", 0, skills=frozenset[str]().union(*(stop.skills for stop in stops)))


def _out_of_service(problem: Problem, vehicles: Sequence[Vehicle]) -> Explanation:
    if missed := [each for each in vehicles if each.shift.start > each.latest_departure]:
        name, latest = missed[0].id, instant(missed[0].latest_departure, problem.time_zone)
        return Explanation(Reason.SHIFT, f'Vehicle "{name}" could have served it, but had to leave by {latest}.')
    detail = "Each vehicle that could serve it has stopped, or has left without it and cannot reload."
    return Explanation(Reason.ROUTE_LIMIT, detail)
