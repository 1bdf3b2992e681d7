"""Proofs that no vehicle could ever serve a stop, whatever else it did that day."""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Sequence

from solver_core.explain.bounds import Bounder
from solver_core.explain.obstacles import Obstacle, of_shipment, of_stop, of_visit
from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.trials import Trials
from solver_core.model import Problem, Shipment, Stop, Vehicle
from solver_core.needs import Crew, Needs
from solver_core.pay import Pay
from solver_core.scoring.wording import crew_names, instant, names
from solver_core.traffic import FREE_FLOW

# A stop that one of the first few kinds of vehicle can serve alone needs no shortest paths worked out.
_KINDS_TRIED_FIRST = 2
_MOST_KINDS_TRIED = 16
_MOST_RESTRICTIONS = 4


def can_take(vehicle: Vehicle, stop: Stop) -> bool:
    """Whether the vehicle is in service and, if it has left, the stop can join its trip or a later one."""
    if vehicle.past is None:
        return vehicle.count > 0
    return vehicle.past.admits(stop) or (vehicle.reload is not None and vehicle.reload.max_trips != 1)


def restriction(stops: Sequence[Stop]) -> Explanation | None:
    """The pins or the lists of allowed vehicles that hold for stops that are served with one another."""
    sentences: dict[Crew, str] = {}
    for stop in stops:
        subject = "It" if len(stops) == 1 else f'Stop "{stop.id}"'
        if stop.pinned:
            sentences.setdefault(stop.pinned, f"{subject} is pinned to {crew_names(stop.pinned)}.")
        if stop.allowed:
            sentences.setdefault(stop.allowed, f"{subject} may be served only by {crew_names(stop.allowed)}.")
    reason = Reason.PINNED if any(stop.pinned for stop in stops) else Reason.ALLOWED_VEHICLES
    return Explanation(reason, " ".join(list(sentences.values())[:_MOST_RESTRICTIONS])) if sentences else None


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
        self._able: dict[Needs, list[int]] = {}
        kinds: dict[Vehicle, int] = {}
        self._kind_of = [kinds.setdefault(_anonymous(each), index) for index, each in enumerate(problem.vehicles)]
        self._kinds = list(kinds.values())
        self._entries: defaultdict[str, list[int]] = defaultdict(list)
        for index, vehicle in enumerate(problem.vehicles):
            self._entries[vehicle.member(0).vehicle].append(index)

    def never(self, stop: int) -> Explanation | None:
        """Why no plan can serve the stop, if that can be proved: the obstacle of the vehicle that comes nearest."""
        if stop not in self._found:
            self._found |= self._of_all(self._problem.served_with(stop))
        return self._found[stop]

    def even_alone(self, stop: int) -> Explanation | None:
        """For a stop with no such proof, how rests or traffic keep each vehicle from it on a route of its own."""
        indices = self._problem.served_with(stop)
        if indices not in self._tried:
            self._tried[indices] = self._try(indices)
        return self._tried[indices]

    def able(self, needs: Needs) -> list[int]:
        """One vehicle of each kind that meets these needs."""
        if needs not in self._able:
            ids = {each.vehicle for each in min(needs.crews, key=len, default=())}
            tried = sorted(index for name in ids for index in self._entries[name]) if ids else self._kinds
            found = [index for index in tried if self._problem.vehicles[index].can_meet(needs)]
            self._able[needs] = sorted({self._kind_of[index]: index for index in reversed(found)}.values())
        return self._able[needs]

    def _of_all(self, indices: tuple[int, ...]) -> dict[int, Explanation | None]:
        """Of the stops that are served with one another. In a visit, one may fail by itself, or only all together."""
        problem = self._problem
        if all(len(visit) == 1 for visit in problem.visits_for(indices[0])):
            return dict.fromkeys(indices, self._with_names(indices))
        own = {stop: self._with_names(_with_other_end(problem, stop)) for stop in indices}
        for stop, found in own.items():
            if found:
                other = f'It belongs to one visit with stop "{problem.stops[stop].id}", which cannot be served.'
                shared = Explanation(Reason.TOGETHER, f"{other} {found.detail}")
                return {each: reason or shared for each, reason in own.items()}
        visit = problem.visits_for(indices[0])[-1]
        if not (found := self._with_names(visit)):
            return own
        opening = f"The visit for {names([problem.stops[stop].id for stop in visit])} cannot be made as one."
        return dict.fromkeys(indices, Explanation(Reason.TOGETHER, f"{opening} {found.detail}"))

    def _with_names(self, indices: tuple[int, ...]) -> Explanation | None:
        """The proof, laid to a pin or to the allowed vehicles if it would go with them."""
        needs, stops = self._problem.needs_of(indices), [self._problem.stops[index] for index in indices]
        found, named = self._prove(indices, needs), restriction(stops)
        if not (found and named):
            return found
        unnamed = needs.crews - {crew for stop in stops for crew in (stop.allowed, stop.pinned)}
        even_so = self._prove(indices, needs._replace(crews=unnamed))
        return even_so or named._replace(detail=f"{named.detail} {found.detail}")

    def _prove(self, indices: tuple[int, ...], needs: Needs) -> Explanation | None:
        problem, stops = self._problem, [self._at_least(index) for index in indices]
        shipment = _shipment_between(problem, indices)
        opening = f'Shipment "{shipment.id}" cannot be served. ' if shipment else ""
        if not (able := self.able(needs)):
            return Explanation(Reason.SKILL, opening + self._lacking(needs))
        if not (kinds := self._in_service(stops, needs)):
            reason, detail = _out_of_service(problem, [problem.vehicles[kind] for kind in able])
            return Explanation(reason, opening + detail)
        # With rests or traffic a trial is slower than a bound, but for a shipment, which has shortest paths of its own.
        tried = [kind for kind in kinds[:_KINDS_TRIED_FIRST] if shipment or not problem.vehicles[kind].is_clocked]
        if not all(self._trials.violations(kind, indices) for kind in tried):
            return None
        obstacles = []
        for kind in kinds:
            vehicle = problem.vehicles[kind]
            # What stops a vehicle with no rests and no jams stops it with them, and is quicker to find.
            can_ease = vehicle.is_clocked and min(vehicle.traffic.factors) >= 1
            obstacle = self._first(vehicle.plain, indices) if can_ease else None
            by_the_clock = obstacle is None and vehicle.is_clocked
            if not (obstacle := obstacle or self._first(vehicle, indices)):
                return None
            obstacles.append(((by_the_clock, obstacle.reason, -obstacle.shortfall), kind, obstacle))
        _, kind, nearest = max(obstacles, key=lambda each: each[0])
        reason, detail = self._with_cause(problem.vehicles[kind], indices, nearest)
        if len(kinds if needs.crews else self._kinds) > 1:
            detail += f' That is for vehicle "{problem.vehicles[kind].id}", which comes nearest.'
        return Explanation(reason, opening + detail)

    def _try(self, indices: tuple[int, ...]) -> Explanation | None:
        vehicles, stops = self._problem.vehicles, [self._problem.stops[each] for each in indices]
        kinds = self._in_service(stops, self._problem.needs_of(indices))
        if not any(vehicles[kind].is_clocked for kind in kinds) or not self._trials.violations(kinds[0], indices):
            return None
        kinds = [kind for kind in kinds if not self._first(vehicles[kind], indices)]
        return self._trials.clock_in_the_way(kinds, indices) if 0 < len(kinds) <= _MOST_KINDS_TRIED else None

    def _in_service(self, stops: Sequence[Stop], needs: Needs) -> list[int]:
        vehicles = self._problem.vehicles
        return [kind for kind in self.able(needs) if all(can_take(vehicles[kind], stop) for stop in stops)]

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
        if shipment := _shipment_between(problem, indices):
            return next(of_shipment(problem, self.bounder, vehicle, shipment, stop, self._at_least(indices[1])), None)
        if len(indices) > 1:
            visit = [problem.stops[index] for index in problem.visit_of(indices[-1])]
            return next(of_visit(problem, self.bounder, vehicle, visit), None)
        return next(of_stop(problem, self.bounder, vehicle, stop), None)

    def _at_least(self, index: int) -> Stop:
        """The stop, with its set-up as part of its service if no other stop could spare it that."""
        stop = self._problem.stops[index]
        return (
            stop if self._stops_at[stop.location] > 1 else dataclasses.replace(stop, service=stop.service + stop.setup)
        )

    def _lacking(self, needs: Needs) -> str:
        if not self.able(needs._replace(skills=frozenset())):
            return "The fleet has no such vehicle."
        which = "such vehicle" if needs.crews else "vehicle"
        lacking = [skill for skill in sorted(needs.skills) if not self.able(needs._replace(skills=frozenset([skill])))]
        if lacking:
            return f"It needs {names(lacking)}, which no {which} has."
        return f"It needs {names(sorted(needs.skills))}, and no one {which} has them all."


def _anonymous(vehicle: Vehicle) -> Vehicle:
    """Without its name and its prices, which keep it from no stop."""
    count = min(vehicle.count, 1)
    return dataclasses.replace(vehicle, id="", copy_of=None, count=count, fixed_cost=0, pay=Pay(), per_km=0)


def _with_other_end(problem: Problem, stop: int) -> tuple[int, ...]:
    shipment = problem.shipment_of.get(stop)
    return (shipment.pickup, shipment.delivery) if shipment else (stop,)


def _shipment_between(problem: Problem, stops: tuple[int, ...]) -> Shipment | None:
    return problem.shipment_of.get(stops[0]) if stops == _with_other_end(problem, stops[0]) else None


def _out_of_service(problem: Problem, vehicles: Sequence[Vehicle]) -> Explanation:
    if missed := [each for each in vehicles if each.shift.start > each.latest_departure]:
        name, latest = missed[0].id, instant(missed[0].latest_departure, problem.time_zone)
        return Explanation(Reason.SHIFT, f'Vehicle "{name}" could have served it, but had to leave by {latest}.')
    detail = "Each vehicle that could serve it has stopped, or has left without it and cannot reload."
    return Explanation(Reason.ROUTE_LIMIT, detail)
