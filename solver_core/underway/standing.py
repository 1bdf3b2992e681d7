"""What a vehicle that has left can no longer change, and where and when it is free after that."""

import copy
import itertools
from collections.abc import Iterator, Mapping, Sequence

from solver_core.model import Problem, Step, StepKind
from solver_core.scoring.driver import Visit, from_nearest, next_window
from solver_core.scoring.schedule import earliest_end
from solver_core.travel import Leg
from solver_core.underway.record import Position, Record, Times

# Drivers' lists keep times to the minute.
_SAME_TIME = 120


class Standing:
    """One vehicle's settled steps: those that are done, and then those that it is on its way to.

    `ahead` are the other steps of its route. It is `free` at `place`. `ended` is when its day ends if it is given
    nothing more, where that needs no more driving. `position` is the caller's, unless that has lapsed.
    """

    def __init__(self, problem: Problem, record: Record, departure: int, now: int) -> None:
        self._problem, self._now = problem, now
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
        self._time, self._is_at_a_step = departure, False
        self._driven = 0  # of the leg that it is on, before the breaks in it
        self._follow_facts()

    @property
    def free(self) -> int:
        """When it can next set out."""
        return self._time if self.record.stopped else max(self._time, self._now)

    @property
    def is_at_a_step(self) -> bool:
        """Whether it is free just where and when its last settled step ends."""
        return self._is_at_a_step and self._time == self.free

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
    def owed(self) -> list[int]:
        """The breaks that lie neither among its steps nor before its route, those that close first in front."""
        breaks = self.vehicle.breaks
        due = (index for index, rest in enumerate(breaks) if self.departure < earliest_end(rest))
        untaken = (index for index in due if (StepKind.BREAK, index) not in self.steps)
        return sorted(untaken, key=lambda index: breaks[index].window.end)

    @property
    def overdue(self) -> list[Step]:
        """The breaks that it owes, and whose windows have closed when it is free."""
        return [Step(StepKind.BREAK, index) for index in self.owed if self.vehicle.breaks[index].window.end < self.free]

    @property
    def next_call(self) -> Step | None:
        """The first step ahead that has a place."""
        return next((step for step in self.ahead if step.kind is not StepKind.BREAK), None)

    def location_of(self, step: Step, goods_at: Mapping[int, int]) -> int | None:
        """`goods_at` has, by stop, where a stopped vehicle stands with its goods."""
        if step.kind is StepKind.COLLECT:
            return goods_at.get(step.target)
        return self._problem.stops[step.target].location if step.kind is StepKind.STOP else step.target

    def driven_on(self, goods_at: Mapping[int, int], *, may_call: bool) -> "Standing":
        """This standing, and then the leg that the vehicle is on, with the call at its end if it `may_call`."""
        call = self.next_call
        target = self.location_of(call, goods_at) if call else self.vehicle.end
        if self.ended is not None or target is None:
            return self
        rested = self._rested_before_position()
        start = rested if rested is not self and rested._set_out(target) else self
        return start._arrived(target, call, may_call=may_call) if start._is_on_its_way(target) else start

    def _arrived(self, target: int, call: Step | None, *, may_call: bool) -> "Standing":
        leading = [step.target for step in itertools.takewhile(lambda each: each != call, self.ahead)]
        planned = [index for index in dict.fromkeys(leading) if index in self.owed]
        served = call if may_call else None
        best = self._after(target, planned, served)
        # A break that would close meanwhile is taken first, if that harms no stop.
        for index in best.owed if call or target != self.place else ():
            closes = self.vehicle.breaks[index].window.end
            if closes < best.free and (call is None or (served and closes >= self._now)):
                rested = self._after(target, [*planned, index], served)
                if call is None or rested._lateness(len(self.steps)) <= best._lateness(len(self.steps)):
                    best, planned = rested, [*planned, index]
        best.ahead = self.ahead[len(leading) + bool(served) :]
        return best

    def _follow_facts(self) -> None:
        record = self.record
        facts = list(zip(record.route.steps[: record.done], record.times, strict=False))
        waypoint = record.position
        last_call = max((times.start for step, times in facts if step.kind is not StepKind.BREAK), default=-1)
        if waypoint and (waypoint.time <= last_call or (waypoint.time <= self.departure and not record.stopped)):
            waypoint = None
        for number, (step, times) in enumerate(facts):
            if waypoint and times.start >= waypoint.time:
                self._pass(waypoint)
                waypoint = None
            if step.kind is StepKind.BREAK:
                self._driven += max(times.arrival - self._time, 0)
            else:
                self._reach(self.location_of(step, {step.target: record.collected_at.get(number, 0)}))
            self._add(step, *times[:3])
        if waypoint:
            self._pass(waypoint)
        self.ahead = record.route.steps[record.done :]
        if record.stopped:
            self._stop()
        elif not self.ahead and record.finish is not None and self._time <= record.finish <= self._now:
            self._reach(self.vehicle.end)
            self.ended, self.is_back = record.finish, True
        elif self.vehicle.end is None and self.next_call is None:
            self.ended = self._time

    def _pass(self, position: Position) -> None:
        self._reach(position.location)
        self._time, self.position = max(self._time, position.time), position

    def _stop(self) -> None:
        self.ended = self._time
        if self.place is None:  # A route with no start begins at its first stop.
            stops = [*(step.target for step in self.ahead if step.kind is StepKind.STOP), *self.record.on_board]
            if stops:
                self._pass(Position(self._problem.stops[stops[0]].location, self._time))

    def _rested_before_position(self) -> "Standing":
        """With the breaks that an earlier plan put on the way to its position."""
        after, last_end = self, self.visits[-1].departure if self.visits else self.departure
        for step, times in self._planned():
            is_before = (
                self.position and max(last_end, self._now) <= times.start <= times.departure <= self.position.time
            )
            if step.kind is not StepKind.BREAK or not is_before or step.target not in after.owed:
                break
            after, last_end = copy.copy(after), times.departure
            after._add(step, *times[:3])
            after.ahead, after._time, after._is_at_a_step = after.ahead[1:], self._time, False
        return after

    def _planned(self) -> Iterator[tuple[Step, Times]]:
        """The steps ahead, with the times that they came with."""
        return zip(self.ahead, self.record.times[len(self.record.times) - len(self.ahead) :], strict=True)

    def _is_on_its_way(self, target: int) -> bool:
        if self.position is None or (self.visits and self.visits[-1].start >= self.position.time):
            return not self.steps or self._time < self._now or self._driven > 0
        is_there = target == self.place
        return (is_there and self.locked > 0) or ((is_there or self._time < self._now) and self._set_out(target))

    def _set_out(self, target: int) -> bool:
        """Whether its route was planned from its position, as the time of its next arrival shows."""
        record, arrival = self.record, self._time + self._leg(target).duration
        for step, times in self._planned():
            if step.kind is not StepKind.BREAK:
                return abs(times.arrival - arrival) < _SAME_TIME
            arrival = max(arrival + self.vehicle.breaks[step.target].duration, times.departure)
        return record.finish is not None and abs(record.finish - arrival) < _SAME_TIME

    def _after(self, target: int, breaks: Sequence[int], call: Step | None) -> "Standing":
        after, now = copy.copy(self), self._now
        to_drive = max(self._leg(target).duration - self._driven, 0)
        if self.position and self.position.location == target:
            after.position = Position(target, max(self.position.time, now))
        for index in breaks:
            rest = self.vehicle.breaks[index]
            start = max(after._time, rest.window.start, now)
            driven = min(to_drive, start - after._time)
            to_drive -= driven
            after._add(Step(StepKind.BREAK, index), max(after._time + driven, now), start, start + rest.duration)
        after._reach(target)
        after._time = max(after._time + to_drive, now)
        if call:
            after._serve(call)
        return after

    def _serve(self, call: Step) -> None:
        stop, arrival = self._problem.stops[call.target], self._time
        start, length = arrival, stop.service
        if call.kind is StepKind.COLLECT:
            self.collected_at = {**self.collected_at, len(self.steps): self.place or 0}
        else:
            length += 0 if self.parked else stop.setup
            if stop.windows and not self._problem.no_waiting:
                start = max(arrival, next_window(stop.windows, arrival).start)
        self._add(call, arrival, start, start + length)

    def _lateness(self, first: int) -> int:
        return sum(max(visit.deviation, 0) for visit in self.visits[first:])

    def _leg(self, target: int | None) -> Leg:
        if self.place is None or target is None:
            return Leg(0, 0)
        return self._problem.travel[self.vehicle.profile].leg(self.place, target) or Leg(0, 0)

    def _reach(self, target: int | None) -> None:
        if target is not None:
            self.distance += self._leg(target).distance
            self.parked &= target == self.place
            self.place, self._driven, self._is_at_a_step = target, 0, False

    def _add(self, step: Step, arrival: int, start: int, departure: int) -> None:
        deviation = 0
        if step.kind is StepKind.BREAK:
            deviation = max(start - self.vehicle.breaks[step.target].window.end, 0)
        else:
            self.parked = step.kind is StepKind.STOP
            if self.parked and (windows := self._problem.stops[step.target].windows):
                deviation = from_nearest(windows, start)
        self.steps += (step,)
        self.visits += (Visit(arrival, start, departure, deviation),)
        self._time, self._is_at_a_step = departure, True
