"""Proofs that no vehicle could ever serve a stop, whatever else it did that day."""

import dataclasses
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver_core.model import Load, Past, Problem, Route, Shipment, Step, StepKind, Stop, Vehicle, Window
from solver_core.scoring.reach import Reach
from solver_core.scoring.reason import Explanation, Reason
from solver_core.scoring.repair import completed
from solver_core.scoring.rules import capacity_in_words, overloads
from solver_core.scoring.schedule import earliest_end
from solver_core.scoring.wording import amount, instant, names

# A stop that one of the first few kinds of vehicle can serve alone needs no shortest paths worked out.
_KINDS_TRIED_ALONE = 2


class Obstacle(NamedTuple):
    """What keeps one vehicle from a stop, and by how much. The sentence is made only for the nearest miss."""

    reason: Reason
    shortfall: float
    sentence: Callable[[], str]


class Bounds(NamedTuple):
    """The least seconds from a vehicle's start to a stop and from there to its end, and the earliest arrival."""

    out: float
    back: float
    arrival: float


def can_take(vehicle: Vehicle, stop: Stop) -> bool:
    """Whether the vehicle is in service and, if it has left, the stop can join its trip or a later one."""
    if vehicle.past is None:
        return vehicle.count > 0
    return vehicle.past.admits(stop) or (vehicle.reload is not None and vehicle.reload.max_trips != 1)


class Obstacles:
    """The findings for one problem, each worked out once."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._reach = Reach(problem)
        self._found: dict[int, Explanation | None] = {}
        self._stops_at = Counter(stop.location for stop in problem.stops)
        self._stops_at.update(each.start or 0 for each in problem.vehicles if each.past and each.past.parked)
        self._skilled: dict[frozenset[str], list[int]] = {}
        kinds: dict[Vehicle, int] = {}
        for index, vehicle in enumerate(problem.vehicles):
            alike = dataclasses.replace(vehicle, id="", count=min(vehicle.count, 1), fixed_cost=0, per_hour=0, per_km=0)
            kinds.setdefault(alike, index)
        self._kinds = list(kinds.values())

    def never(self, stop: int) -> Explanation | None:
        """Why no plan can serve the stop, if that can be proved: the obstacle of the vehicle that comes nearest."""
        if stop not in self._found:
            stops = self._problem.served_with(stop)
            self._found |= dict.fromkeys(stops, self._prove(stops))
        return self._found[stop]

    def skilled(self, stop: Stop) -> list[int]:
        """One vehicle of each kind that has the stop's skills."""
        if stop.skills not in self._skilled:
            vehicles = self._problem.vehicles
            self._skilled[stop.skills] = [kind for kind in self._kinds if stop.skills <= vehicles[kind].skills]
        return self._skilled[stop.skills]

    def bounds(self, vehicle: Vehicle, stop: Stop) -> Bounds:
        """What no route of this vehicle through this stop can beat."""
        out, back = self._out_and_back(vehicle, stop, metres=False)
        from_loading = out
        if vehicle.reload and stop.release > vehicle.shift.start:
            from_reload = self._reach.least(vehicle.profile, vehicle.reload.locations, outward=True)
            from_loading = min(out, float(from_reload[stop.location]))
        if vehicle.reload and vehicle.reload.before_end and any(stop.pickup):
            places = vehicle.reload.locations
            there = float(self._reach.least(vehicle.profile, places, outward=False)[stop.location])
            home = min(self._out_and_back(vehicle, Stop("", place), metres=False)[1] for place in places)
            back = max(back, there + vehicle.reload.duration + home)
        return Bounds(out, back, max(vehicle.shift.start + out, stop.release + from_loading))

    def _prove(self, indices: tuple[int, ...]) -> Explanation | None:
        problem, stops = self._problem, [self._at_least(index) for index in indices]
        together = Stop("", 0, skills=frozenset[str]().union(*(stop.skills for stop in stops)))
        shipment = problem.shipment_of.get(indices[0])
        opening = f'Shipment "{shipment.id}" cannot be served. ' if shipment else ""
        kinds = self.skilled(together)
        if not kinds:
            return Explanation(Reason.SKILL, opening + self._lacking_skills(together))
        skilled = [problem.vehicles[kind] for kind in kinds]
        kinds = [kind for kind in kinds if all(can_take(problem.vehicles[kind], stop) for stop in stops)]
        if not kinds:
            reason, detail = _out_of_service(skilled)
            return Explanation(reason, opening + detail)
        alone = tuple(Step(StepKind.STOP, index) for index in indices)
        if any(not completed(problem, Route(kind, 0, alone)).violations for kind in kinds[:_KINDS_TRIED_ALONE]):
            return None
        obstacles = []
        for vehicle in (problem.vehicles[kind] for kind in kinds):
            found = self._of_shipment(vehicle, shipment, *stops) if shipment else self._of_stop(vehicle, stops[0])
            obstacle = next(found, None)
            if obstacle is None:
                return None
            obstacles.append((obstacle, vehicle.id))
        nearest, name = max(obstacles, key=lambda pair: (pair[0].reason, -pair[0].shortfall))
        whose = (
            f' That is for vehicle "{name}", which comes nearest.'
            if len(self._kinds) > 1 and not stops[0].aboard
            else ""
        )
        return Explanation(nearest.reason, opening + nearest.sentence() + whose)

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

    def _of_shipment(self, vehicle: Vehicle, shipment: Shipment, pickup: Stop, delivery: Stop) -> Iterator[Obstacle]:
        """Each end is tested as a stop, the delivery by way of the pickup."""
        problem, first = self._problem, self.bounds(vehicle, pickup)
        yield from _capacity(problem, vehicle, {"load": shipment.load})
        yield from (_at(f'its pickup, "{pickup.id}"', each) for each in self._of_stop(vehicle, pickup, first))
        between = float(self._reach.least(vehicle.profile, (pickup.location,), outward=True)[delivery.location])
        if math.isinf(between):
            sentence = f'No road leads from its pickup, "{pickup.id}", to its delivery, "{delivery.id}".'
            yield Obstacle(Reason.NO_ROAD, 0, sentence.__str__)
        onward, second = pickup.service + between, self.bounds(vehicle, delivery)
        second = Bounds(first.out + onward, second.back, _service_spans(problem, pickup, first)[0][0] + onward)
        yield from (_at(f'its delivery, "{delivery.id}"', each) for each in self._of_stop(vehicle, delivery, second))
        yield from _limit(2, vehicle.max_stops, "has", "stops", (vehicle.past or Past()).stops)

    def _of_stop(self, vehicle: Vehicle, stop: Stop, bounds: Bounds | None = None) -> Iterator[Obstacle]:
        """Only the first is ever asked for, so each test may assume that those before it passed."""
        yield from _capacity(self._problem, vehicle, {"delivery": stop.delivery, "pickup": stop.pickup})
        bounds = bounds or self.bounds(vehicle, stop)
        yield from _no_road(self._problem, stop, bounds)
        yield from _window_and_shift(self._problem, vehicle, stop, bounds)
        yield from _departure(vehicle, stop)
        past = vehicle.past or Past()
        yield from _limit(1, vehicle.max_stops, "has", "stops" if past.stops else "stop", past.stops)
        yield from _limit(bounds.out + stop.service + bounds.back, vehicle.max_duration, "takes", "s", past.duration)
        if vehicle.max_distance is not None:
            metres = sum(self._out_and_back(vehicle, stop, metres=True))
            yield from _limit(metres, vehicle.max_distance, "covers", "m", past.distance)
        yield from _break(self._problem, vehicle, stop, bounds)

    def _out_and_back(self, vehicle: Vehicle, stop: Stop, *, metres: bool) -> list[float]:
        return [
            0.0
            if depot is None
            else float(self._reach.least(vehicle.profile, (depot,), outward=outward, metres=metres)[stop.location])
            for depot, outward in ((vehicle.start, True), (vehicle.end, False))
        ]


def _out_of_service(vehicles: Sequence[Vehicle]) -> Explanation:
    if missed := [each for each in vehicles if each.shift.start > each.latest_departure]:
        name, latest = missed[0].id, instant(missed[0].latest_departure)
        return Explanation(Reason.SHIFT, f'Vehicle "{name}" could have served it, but had to leave by {latest}.')
    detail = "Each vehicle that could serve it has stopped, or has left without it and cannot reload."
    return Explanation(Reason.ROUTE_LIMIT, detail)


def _at(end: str, obstacle: Obstacle) -> Obstacle:
    return obstacle._replace(sentence=lambda: f"It fails at {end}. {obstacle.sentence()}")


def _capacity(problem: Problem, vehicle: Vehicle, goods: Mapping[str, Load]) -> Iterator[Obstacle]:
    for name, loads in goods.items():
        for unit, load, capacity in zip(problem.units, loads, vehicle.capacity, strict=False):
            if overloads(problem, load, capacity):
                yield _too_heavy(problem, name, unit, load, capacity)


def _too_heavy(problem: Problem, name: str, unit: str, load: int, capacity: int) -> Obstacle:
    return Obstacle(
        Reason.CAPACITY,
        1 - capacity / load,
        lambda: (
            f"Its {name} is {amount(load, unit)} against a capacity of {capacity_in_words(problem, capacity, unit)}."
        ),
    )


def _no_road(problem: Problem, stop: Stop, bounds: Bounds) -> Iterator[Obstacle]:
    place = problem.location_ids[stop.location]
    if math.isinf(bounds.out):
        yield Obstacle(Reason.NO_ROAD, 1, lambda: f'It is unreachable: no road leads to "{place}" from the start.')
    if math.isinf(bounds.back):
        yield Obstacle(Reason.NO_ROAD, 0, lambda: f'It is unreachable: no road leads from "{place}" to the end.')


def _service_spans(problem: Problem, stop: Stop, bounds: Bounds) -> list[tuple[float, float]]:
    """When service could start, by each window that the vehicle can still reach."""
    earliness = problem.max_earliness if problem.no_waiting else 0.0
    return [
        (max(bounds.arrival, math.ceil(start - earliness)), end + problem.max_lateness)
        for start, end in stop.windows or (Window(),)
        if bounds.arrival <= end + problem.max_lateness or not stop.windows
    ]


def _window_and_shift(problem: Problem, vehicle: Vehicle, stop: Stop, bounds: Bounds) -> Iterator[Obstacle]:
    spans = _service_spans(problem, stop, bounds)
    if not spans:
        arrival, closes = int(bounds.arrival), stop.windows[-1].end
        yield Obstacle(
            Reason.WINDOW,
            arrival - closes,
            lambda: f"Its window closes at {instant(closes)}, and the earliest arrival is {instant(arrival)}.",
        )
    elif (finish := int(spans[0][0] + stop.service + bounds.back)) > vehicle.shift.end:
        end = vehicle.shift.end
        yield Obstacle(
            Reason.SHIFT,
            finish - end,
            lambda: f"A route through it ends at {instant(finish)} or later, and the shift at {instant(end)}.",
        )


def _departure(vehicle: Vehicle, stop: Stop) -> Iterator[Obstacle]:
    release, latest = stop.release, vehicle.latest_departure
    if release > latest and not vehicle.reload:
        yield Obstacle(
            Reason.SHIFT,
            release - latest,
            lambda: f"It is released at {instant(release)}, and the vehicle must leave by {instant(latest)}.",
        )


def _limit(least: float, limit: int | None, verb: str, unit: str, spent: int) -> Iterator[Obstacle]:
    """`limit` is what is left, after what a vehicle that is under way has spent."""
    if limit is not None and least > limit:
        yield Obstacle(
            Reason.ROUTE_LIMIT,
            1 - (spent + limit) / (spent + least),
            lambda: (
                f"A route through it {verb} at least {spent + least:,.0f} {unit}, against a limit of {spent + limit:,}."
            ),
        )


def _break(problem: Problem, vehicle: Vehicle, stop: Stop, bounds: Bounds) -> Iterator[Obstacle]:
    """A break must start after the service, or end before it, if need be before the vehicle leaves."""
    spans = _service_spans(problem, stop, bounds)
    first_end = spans[0][0] + stop.service
    last_start = min(spans[-1][1], vehicle.shift.end - bounds.back - stop.service)
    for rest in vehicle.breaks:
        opens, closes = rest.window
        fits_after = first_end <= closes
        fits_before = max(opens, vehicle.shift.start + bounds.out) + rest.duration <= last_start
        leaves_later = max(earliest_end(rest), vehicle.shift.start) + bounds.out <= last_start
        if not (fits_after or fits_before or leaves_later):
            sentence = (
                f'Break "{rest.id}" takes {rest.duration:,} s and starts from {instant(opens)} to {instant(closes)}.'
                f" That is neither before its service, which starts by {instant(int(last_start))},"
                f" nor after it, as it ends at {instant(int(first_end))} or later."
            )
            yield Obstacle(Reason.BREAK, first_end - closes, sentence.__str__)
