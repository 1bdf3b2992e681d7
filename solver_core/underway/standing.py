"""What a vehicle that has left can no longer change, and where and when it is free after that."""

import copy
from collections.abc import Mapping

from solver_core.model import Problem, Step, StepKind, Window
from solver_core.scoring.driver import Visit, from_nearest
from solver_core.scoring.schedule import earliest_end
from solver_core.travel import Leg
from solver_core.underway.logbook import Arrival, Logbook
from solver_core.underway.record import Position, Record, Times

_DIRECT = Leg(0, 0)


class Standing:
    """One vehicle's settled steps: those that are done, and those that `heading` then adds.

    `ahead` are the other steps of its route. It is `free` at `place`. `ended` is when its day ends if it is given
    nothing more, where that needs no more driving. `position` is the caller's, unless that has lapsed.
    `time` is when its last settled step or leg ends, which may be before the present.
    """

    def __init__(self, problem: Problem, record: Record, departure: int, now: int) -> None:
        self.problem, self.now = problem, now
        self.record, self.departure = record, departure
        self.vehicle = problem.vehicles[record.route.vehicle]
        self.steps: tuple[Step, ...] = ()
        self.visits: tuple[Visit, ...] = ()
        self.ahead = record.route.steps
        self.collected_at = dict(record.collected_at)
        self.place, self.distance, self.parked = self.vehicle.start, 0, False
        self.position: Position | None = None
        self.ended: int | None = None
        self.is_back = False
        self.time, self._is_at_a_step = departure, False
        self.arrivals: tuple[Arrival, ...] = ()
        self.is_on_a_leg = False  # It drove before a pause that is done.
        self._follow_facts()

    @property
    def free(self) -> int:
        """When it can next set out."""
        return self.time if self.record.stopped else max(self.time, self.now)

    @property
    def is_at_a_step(self) -> bool:
        """Whether it is free just where and when its last settled step ends."""
        return self._is_at_a_step and self.time == self.free

    @property
    def locked(self) -> int:
        """How many of the steps ahead are locked."""
        route = self.record.route
        return max(route.locked - (len(route.steps) - len(self.ahead)), 0)

    @property
    def loaded_at(self) -> int:
        """When the trip under way left."""
        pairs = zip(self.steps, self.visits, strict=True)
        return max((visit.departure for step, visit in pairs if step.kind is StepKind.RELOAD), default=self.departure)

    @property
    def stands_from(self) -> int:
        """When it is through with its last place, whatever pause its driver takes after that."""
        calls = (visit.departure for step, visit in zip(self.steps, self.visits, strict=True) if not step.is_pause)
        return max(self.departure, self.position.time if self.position else 0, *calls)

    @property
    def owed(self) -> list[int]:
        """The breaks that lie neither among its steps nor before its route, those that close first in front."""
        breaks = self.vehicle.breaks
        due = (index for index, pause in enumerate(breaks) if self.departure < earliest_end(pause))
        untaken = (index for index in due if (StepKind.BREAK, index) not in self.steps)
        return sorted(untaken, key=lambda index: breaks[index].window.end)

    @property
    def overdue(self) -> list[Step]:
        """The breaks that it owes, and whose windows have closed when it is free."""
        owed = ((index, self.vehicle.breaks[index]) for index in self.owed)
        return [Step(StepKind.BREAK, index) for index, pause in owed if pause.duration and pause.window.end < self.free]

    @property
    def next_call(self) -> Step | None:
        """The first step ahead that has a place."""
        return next((step for step in self.ahead if not step.is_pause), None)

    def location_of(self, step: Step, goods_at: Mapping[int, int]) -> int | None:
        """`goods_at` has, by stop, where a stopped vehicle stands with its goods."""
        if step.kind is StepKind.COLLECT:
            return goods_at.get(step.target)
        return self.problem.stops[step.target].location if step.kind is not StepKind.RELOAD else step.target

    def leg_to(self, target: int | None) -> Leg:
        """From its place, on a free road. One with no end or no road is nothing."""
        if self.place is None or target is None:
            return Leg(0, 0)
        return self.problem.travel[self.vehicle.profile].leg(self.place, target) or Leg(0, 0)

    def logbook(self, until: int, last_leg: int = 0) -> Logbook:
        """Its hours until an instant that no settled step outlasts. By then it may have begun a `last_leg`."""
        arrivals = [each for each in self.arrivals if each.time <= until]
        steps = list(zip(self.steps, self.visits, strict=True))
        # An arrival that is not done is moved up to the present, though the vehicle may have been waiting there.
        waits = {visit.arrival for step, visit in steps if visit.arrival < visit.start or step.kind is StepKind.RELOAD}
        waits |= {self.now} - {visit.arrival for step, visit in steps[: self.record.done] if not step.is_pause}
        return Logbook(self.vehicle, Window(self.departure, until), steps, arrivals, waits, last_leg)

    @property
    def whereabouts(self) -> Position | None:
        """Its place and when it is free there, with all that it has driven since its last call."""
        if self.place is None:
            return None
        calls = [(number, step) for number, step in enumerate(self.steps) if not step.is_pause]
        origin = self.vehicle.start
        for number, step in calls[-1:]:
            origin = self.location_of(step, {step.target: self.collected_at.get(number, 0)})
        direct = None if origin is None else self.problem.travel[self.vehicle.profile].leg(origin, self.place)
        since = [each for each in self.arrivals if each.calls_before == len(calls)]
        seconds, metres = sum(each.leg for each in since), sum(each.distance for each in since)
        return Position(self.place, self.free, Leg(seconds - (direct or _DIRECT)[0], metres - (direct or _DIRECT)[1]))

    def legs(self) -> list[Leg]:
        """The driving before each settled call, and then that since the last."""
        legs = [Leg(0, 0)] * (sum(not step.is_pause for step in self.steps) + 1)
        for arrival, seconds in zip(self.arrivals, self.logbook(max(self.free, self.time)).driven, strict=True):
            so_far = legs[arrival.calls_before]
            legs[arrival.calls_before] = Leg(so_far.duration + seconds, so_far.distance + arrival.distance)
        return legs

    def reach(self, target: int | None, time: int, detour: Leg = _DIRECT) -> None:
        """Settle the leg to a place."""
        if target is not None:
            leg = Leg(*(max(direct + more, 0) for direct, more in zip(self.leg_to(target), detour, strict=True)))
            self.time = max(self.time, time)
            self.arrivals += (Arrival(self.time, *leg, sum(not step.is_pause for step in self.steps)),)
            self.distance += leg.distance
            self.parked &= target == self.place
            self.place, self.is_on_a_leg, self._is_at_a_step = target, False, False

    def add(self, step: Step, times: Times | Visit) -> None:
        """Settle a step."""
        deviation = 0
        if step.kind is StepKind.BREAK:
            deviation = max(times.start - self.vehicle.breaks[step.target].window.end, 0)
        elif not (step.is_pause or step.kind is StepKind.FAILED):
            self.parked = step.kind is not StepKind.RELOAD  # To a search, a collect is a stop like any other.
            if step.kind is StepKind.STOP and (windows := self.problem.stops[step.target].windows):
                deviation = from_nearest(windows, times.start)
        self.steps += (step,)
        self.visits += (Visit(times.arrival, times.start, times.departure, deviation),)
        self.time, self._is_at_a_step = times.departure, True

    def with_pause_before(self, position: Position, pause: Step, times: Times | Visit) -> "Standing":
        """With a pause on the last leg, which is to its position, and that as it now is."""
        after = copy.copy(self)
        after.add(pause, times)
        after.position = position
        after.put_off_arrival(position.time)
        return after

    def put_off_arrival(self, time: int) -> None:
        """Let its last leg end at this time."""
        self.arrivals = (*self.arrivals[:-1], self.arrivals[-1]._replace(time=time))
        self.time, self._is_at_a_step = time, False

    def _follow_facts(self) -> None:
        record = self.record
        facts = list(zip(record.route.steps[: record.done], record.times, strict=False))
        waypoint = record.position
        last_call = max((times.start for step, times in facts if not step.is_pause), default=-1)
        if waypoint and (waypoint.time <= last_call or (waypoint.time <= self.departure and not record.stopped)):
            waypoint = None
        for number, (step, times) in enumerate(facts):
            if waypoint and times.start >= waypoint.time:
                self._pass(waypoint)
                waypoint = None
            if step.is_pause:
                self.is_on_a_leg |= times.arrival > self.time
            else:
                self.reach(self.location_of(step, {step.target: record.collected_at.get(number, 0)}), times.arrival)
            self.add(step, times)
        if waypoint:
            self._pass(waypoint)
        self.ahead = record.route.steps[record.done :]
        if record.stopped:
            self._stop()
        elif not self.ahead and record.finish is not None and self.time <= record.finish <= self.now:
            self.reach(self.vehicle.end, record.finish)
            self.ended, self.is_back = record.finish, True
        elif self.vehicle.end is None and self.next_call is None:
            self.ended = self.time

    def _pass(self, position: Position) -> None:
        self.reach(*position)
        self.position = position

    def _stop(self) -> None:
        self.ended = self.time
        if self.place is None:  # A route with no start begins at its first stop.
            stops = [*(step.target for step in self.ahead if step.kind is StepKind.STOP), *self.record.on_board]
            if stops:
                self._pass(Position(self.problem.stops[stops[0]].location, self.time))
