"""One route that may take another order: each way to fit it in, with the least that it could cost."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from solver_core.editing.effort import Workload, least_effort
from solver_core.editing.segments import Joiner, Segment
from solver_core.model import Load, Problem, Route, Step, StepKind, Stop
from solver_core.scoring import RouteScore
from solver_core.scoring.path import location_of, total, trace, trips_of
from solver_core.scoring.schedule import drive, earliest_departure, earliest_end

Run = tuple[Step, ...]  # calls that follow one another
Places = tuple[tuple[int, Run], ...]  # each run, with the number of the call that it goes before


class Option(NamedTuple):
    """One way to fit an order in. `warp` is the least lateness that it adds."""

    warp: float
    least_cost: float
    places: Places


class Host:
    """`setups_spared` are the locations at which a new stop might take over a set-up."""

    def __init__(self, problem: Problem, scored: RouteScore, setups_spared: Set[int]) -> None:
        self.scored, journey = scored, scored.journey
        self._route, self._vehicle = journey.route, journey.vehicle
        self._join = Joiner(problem, self._vehicle).join
        self._positions = [position for position, step in enumerate(self._route.steps) if not step.is_pause]
        self._calls = [self._route.steps[position] for position in self._positions]
        self._first_gap = sum(position < self._route.locked for position in self._positions)
        self._places = {self._vehicle.start, *(location_of(problem, call) for call in self._calls)}
        self._singles = []
        for call, position in zip(self._calls, self._positions, strict=True):
            length, visit = journey.path.lengths[position], journey.schedule.visits[position]
            if call.kind is StepKind.STOP and problem.stops[call.target].location in setups_spared:
                length = problem.stops[call.target].service
            self._singles.append(_single(problem, call, length, max(visit.deviation, 0)))
        vehicle, times = self._vehicle, journey.schedule
        last_departure = max(vehicle.latest_departure, times.departure)
        start = Segment(vehicle.start, vehicle.start, vehicle.shift.start, last_departure)
        end = Segment(vehicle.end, vehicle.end, 0, max(vehicle.shift.end, times.finish if journey.served else 0))
        self._heads = list(itertools.accumulate(self._singles, self._join, initial=start))
        backwards = itertools.accumulate(self._singles[::-1], lambda tail, one: self._join(one, tail), initial=end)
        self._tails = list(backwards)[::-1]
        self._first_trip = next((gap for gap, call in enumerate(self._calls) if call.kind is StepKind.RELOAD), math.inf)
        aboard = (problem.stops[target].aboard if kind is StepKind.STOP else None for kind, target in self._calls)
        self._reloads_from = max((gap for gap, each in enumerate(aboard, 1) if each and each.before_reload), default=0)

    def options(self, problem: Problem, runs: Sequence[Run], *, harmless: bool) -> Iterator[Option]:
        """For one run, or for two in this order. If they must be `harmless`, those that cannot be are left out."""
        stops = [problem.stops[call.target] for run in runs for call in run]
        most_stops = self._vehicle.max_stops
        if harmless and most_stops is not None and len(self.scored.journey.served) + len(stops) > most_stops:
            return
        firsts, seconds = (list(self._ways(problem, run)) for run in (runs[0], runs[-1]))
        loads = [total(problem, (getattr(stop, kind) for stop in stops)) for kind in ("delivery", "pickup")]
        needs_room = harmless and len(runs) == 1 and not any(stop.aboard for stop in stops)
        for gap in range(self._first_gap, len(self._calls) + 1):
            for way, block in firsts:
                if harmless and not self._is_in_time(gap, block):
                    continue
                if not self._may_hold(problem, gap, way):
                    continue
                if needs_room and way is runs[0] and not self._has_room(gap, *loads):
                    continue
                head = self._join(self._heads[gap], block)
                if len(runs) == 1:
                    found = [(self._join(head, self._tails[gap]), ((gap, way),))]
                    yield from self._priced(found, harmless)
                else:
                    yield from self._priced(self._with_second(head, (gap, way), seconds, harmless), harmless)

    def route_for(self, option: Option) -> Route:
        """With the pauses that it had, which are yet to be placed anew."""
        steps = list(self._route.steps)
        for gap, run in reversed(option.places):
            position = self._positions[gap] if gap < len(self._positions) else len(self._route.steps)
            steps[position:position] = run
        return dataclasses.replace(self._route, steps=tuple(steps))

    def closer_bound(self, problem: Problem, route: Route) -> float:
        """The least extra cost of one of its options, with jams and rests. Infinite if it makes a stop later."""
        vehicle, bare = self._vehicle, route.bare
        path, trips = trace(problem, bare), trips_of(problem, bare)
        unrested = dataclasses.replace(vehicle, rests=(), breaks=())
        soonest = drive(problem, unrested, bare, path, trips, earliest_departure(vehicle, trips))
        if soonest.overrun > self.scored.journey.schedule.overrun and not problem.no_waiting:
            return math.inf
        seconds = soonest.finish - max(vehicle.latest_departure, soonest.departure)
        if not self.scored.violations:
            driving, service = sum(path.drives), sum(path.lengths)
            work = Workload(driving + service, driving, service)
            seconds = max(seconds, least_effort(vehicle, work, vehicle.shift, vehicle.clocks).duration)
        return self._extra_cost(seconds, path.distance)

    def _ways(self, problem: Problem, run: Run) -> Iterator[tuple[Run, Segment]]:
        """The run as it is, and then at the start of a new trip and at the end of one."""
        reload, ways = self._vehicle.reload, [run]
        trips = 1 + sum(call.kind is StepKind.RELOAD for call in self._calls[:-1])
        for place in reload.locations if reload and trips < (reload.max_trips or math.inf) else ():
            ways += (Step(StepKind.RELOAD, place), *run), (*run, Step(StepKind.RELOAD, place))
        for way in ways:
            singles = (_single(problem, call, self._least_length(problem, call, run), 0) for call in way)
            yield way, functools.reduce(self._join, singles)

    def _least_length(self, problem: Problem, call: Step, run: Run) -> int:
        if call.kind is StepKind.RELOAD:
            return self._vehicle.reload.duration if self._vehicle.reload else 0
        stop = problem.stops[call.target]
        is_alone = len(run) == 1 and call.target not in problem.shipment_of and stop.location not in self._places
        return stop.service + stop.setup * is_alone

    def _is_in_time(self, gap: int, block: Segment) -> bool:
        """Even with no driving."""
        head = self._heads[gap]
        is_reached = head.earliest + head.duration <= block.latest
        return is_reached and block.earliest + block.duration <= self._tails[gap].latest

    def _may_hold(self, problem: Problem, gap: int, way: Run) -> bool:
        """A trip that has left takes on no goods, and ends only when it has delivered its own."""
        past, ends_trip = self._vehicle.past, way[-1].kind is StepKind.RELOAD
        if ends_trip and gap == len(self._calls):
            return False
        if way[0].kind is StepKind.RELOAD:
            return gap >= (self._reloads_from if past else 1)
        if past is None or gap > self._first_trip:
            return True
        stops = (problem.stops[call.target] for call in way if call.kind is StepKind.STOP)
        return all(stop.aboard or past.admits(stop) for stop in stops) and not (ends_trip and gap < self._reloads_from)

    def _has_room(self, gap: int, delivery: Load, pickup: Load) -> bool:
        before, after = self._room[gap]
        return all(need <= room for need, room in zip((*delivery, *pickup), (*before, *after), strict=True))

    @functools.cached_property
    def _room(self) -> list[tuple[list[int], list[int]]]:
        """By gap, how much more can be on board until then, and from then on, with its trip no more overloaded."""
        journey, found = self.scored.journey, list[tuple[list[int], list[int]]]()
        steps = iter(journey.route.steps)
        for trip in journey.trips:
            loads = [trip.loads[0], *(load for load in trip.loads[1:] if not next(steps).is_pause)]
            next(steps, None)
            most = list(map(max, self._vehicle.capacity, trip.peak))
            free = [[room - held for room, held in zip(most, load, strict=True)] for load in loads]
            until, onward = (list(itertools.accumulate(each, _least)) for each in (free, free[::-1]))
            found += zip(until, onward[::-1], strict=True)
        return found

    def _with_second(
        self, head: Segment, first: tuple[int, Run], ways: Sequence[tuple[Run, Segment]], harmless: bool
    ) -> Iterator[tuple[Segment, Places]]:
        for gap in range(first[0], len(self._calls) + 1):
            if harmless and head.warp:
                return
            for way, block in ways:
                if not harmless or self._is_in_time(gap, block):
                    yield self._join(self._join(head, block), self._tails[gap]), (first, (gap, way))
            if gap < len(self._calls):
                head = self._join(head, self._singles[gap])

    def _priced(self, found: Iterable[tuple[Segment, Places]], harmless: bool) -> Iterator[Option]:
        vehicle, journey = self._vehicle, self.scored.journey
        for whole, places in found:
            if harmless and whole.warp:
                continue
            seconds = max(whole.duration, whole.work + self._breaks_within(whole))
            too_long = vehicle.max_duration is not None and seconds > max(
                vehicle.max_duration, journey.schedule.duration
            )
            too_far = vehicle.max_distance is not None and whole.metres > max(
                vehicle.max_distance, journey.path.distance
            )
            if not (harmless and (too_long or too_far)):
                yield Option(whole.warp, self._extra_cost(seconds, whole.metres), places)

    def _breaks_within(self, whole: Segment) -> int:
        """The length of the breaks that can lie neither before the route nor after it."""
        if self.scored.violations:
            return 0
        finish = whole.earliest + whole.duration
        breaks = self._vehicle.breaks
        return sum(each.duration for each in breaks if whole.latest < earliest_end(each) and finish > each.window.end)

    def _extra_cost(self, seconds: float, metres: int) -> float:
        vehicle, past = self._vehicle, self._vehicle.so_far
        pay = vehicle.pay.of(past.duration + int(seconds))
        return vehicle.fixed_cost + pay + vehicle.per_km * (past.distance + metres) / 1000 - self.scored.cost


def _single(problem: Problem, call: Step, length: int, lateness: int) -> Segment:
    """`lateness` is what the call is let off."""
    place = location_of(problem, call)
    stop: Stop | None = problem.stops[call.target] if call.kind is StepKind.STOP else None
    if stop is None or not stop.windows:
        return Segment(place, place, 0, math.inf, length, length)
    opens = 0 if problem.no_waiting else stop.windows[0].start
    return Segment(place, place, opens, stop.windows[-1].end + lateness, length, length)


def _least(one: list[int], other: list[int]) -> list[int]:
    return list(map(min, one, other))
