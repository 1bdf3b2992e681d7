"""What a vehicle that has left can no longer change, and where and when it is free after that."""

import copy
import dataclasses
import itertools
from collections.abc import Iterator, Mapping, Sequence

from solver_core.model import ENDLESS, Problem, Step, StepKind, Window
from solver_core.scoring.driver import Visit, from_nearest
from solver_core.scoring.schedule import earliest_end
from solver_core.traffic import FREE_FLOW
from solver_core.travel import Leg
from solver_core.underway.logbook import Arrival, Logbook
from solver_core.underway.onward import Onward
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
        self._arrivals: tuple[Arrival, ...] = ()
        self._is_on_a_leg = False  # It drove before a pause that is done.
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
        return [Step(StepKind.BREAK, index) for index in self.owed if self.vehicle.breaks[index].window.end < self.free]

    @property
    def next_call(self) -> Step | None:
        """The first step ahead that has a place."""
        return next((step for step in self.ahead if not step.is_pause), None)

    def logbook(self, last_leg: int = 0) -> Logbook:
        """Its hours until it is free."""
        return self._logbook(self.free, self._arrivals, last_leg)

    def location_of(self, step: Step, goods_at: Mapping[int, int]) -> int | None:
        """`goods_at` has, by stop, where a stopped vehicle stands with its goods."""
        if step.kind is StepKind.COLLECT:
            return goods_at.get(step.target)
        return self._problem.stops[step.target].location if step.kind is StepKind.STOP else step.target

    def driven_on(self, goods_at: Mapping[int, int], *, may_call: bool) -> "Standing":
        """This standing, and then the leg that the vehicle is on, with the call at its end if it `may_call`."""
        if self.record.stopped or self.is_back:
            return self
        call = self.next_call
        target = self.location_of(call, goods_at) if call else self.vehicle.end
        paused = self._paused_before_position()
        start = paused if paused is not self and paused._set_out(target) else self
        if self.ended is not None or target is None:
            return start
        is_on_its_way = start._is_on_its_way(target)
        if start._must_rest_on_the_way(target):
            start = start._rested_before_position(target)
        return start._arrived(target, call, may_call=may_call) if is_on_its_way else start

    def _arrived(self, target: int, call: Step | None, *, may_call: bool) -> "Standing":
        leading = list(itertools.takewhile(lambda each: each != call, self.ahead))
        planned, served, first = self._still_to_take(leading), call if may_call else None, len(self.steps)
        best = self._after(target, planned, served)
        # A rest that was planned ahead of need is no reason to be too late.
        if served and best.visits[-1].deviation > self._problem.max_lateness:
            breaks = [step for step in planned if step.kind is StepKind.BREAK]
            if (hurried := self._after(target, breaks, served)).free < best.free:
                best, planned = hurried, breaks
        # A break that would close meanwhile is taken first, if that harms no stop.
        for index in best.owed if call or target != self.place else ():
            closes, pause = self.vehicle.breaks[index].window.end, Step(StepKind.BREAK, index)
            if closes < best.free and pause not in planned and (call is None or (served and closes >= self._now)):
                places = [len(planned), *(place for place, step in enumerate(planned) if step.kind is StepKind.REST)]
                orders = ([*planned[:place], pause, *planned[place:]] for place in places)
                tried = ((self._after(target, order, served), order) for order in orders)
                paused, order = min(tried, key=lambda each: (each[0]._lateness(first), each[0].free))
                if call is None or paused._lateness(first) <= best._lateness(first):
                    best, planned = paused, order
        best.ahead += self.ahead[len(leading) + bool(served) :]
        return best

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
                self._is_on_a_leg |= times.arrival > self._time
            else:
                self._reach(self.location_of(step, {step.target: record.collected_at.get(number, 0)}), times.arrival)
            self._add(step, *times[:3])
        if waypoint:
            self._pass(waypoint)
        self.ahead = record.route.steps[record.done :]
        if record.stopped:
            self._stop()
        elif not self.ahead and record.finish is not None and self._time <= record.finish <= self._now:
            self._reach(self.vehicle.end, record.finish)
            self.ended, self.is_back = record.finish, True
        elif self.vehicle.end is None and self.next_call is None:
            self.ended = self._time

    def _pass(self, position: Position) -> None:
        self._reach(position.location, position.time)
        self.position = position

    def _stop(self) -> None:
        self.ended = self._time
        if self.place is None:  # A route with no start begins at its first stop.
            stops = [*(step.target for step in self.ahead if step.kind is StepKind.STOP), *self.record.on_board]
            if stops:
                self._pass(Position(self._problem.stops[stops[0]].location, self._time))

    def _paused_before_position(self) -> "Standing":
        """With the pauses that an earlier plan put on the way to its position."""
        after = self
        for step, times in self._planned():
            is_before = self.position and after._moving_from <= times.start <= times.departure <= self.position.time
            if not (step.is_pause and is_before and after._still_to_take([step])):
                break
            after = copy.copy(after)
            after._add(step, *times[:3])
            after.ahead, after._time, after._is_at_a_step = after.ahead[1:], self._time, False
        return after

    def _must_rest_on_the_way(self, target: int) -> bool:
        """Whether its position is the next place of its route, which it keeps to and has yet to reach."""
        if not self.vehicle.rests or self.position != (target, self._time) or self._time <= self._moving_from:
            return False
        call = self.next_call
        return self._arrivals[-1].leg > 0 and (self.locked > 0 or call is None or call.kind is StepKind.RELOAD)

    def _rested_before_position(self, target: int) -> "Standing":
        """It is at the wheel until its position's time, and each pause on the way puts that off."""
        after, now, (*earlier, last) = copy.copy(self), self._moving_from, self._arrivals
        on_the_way = itertools.takewhile(lambda pair: pair[0].is_pause and pair[1].start < self._time, self._planned())
        leading = [step for step, _ in on_the_way]
        clocks = self._logbook(now, earlier, ENDLESS).clocks
        as_timed = dataclasses.replace(self.vehicle, traffic=FREE_FLOW)
        onward = Onward(self._problem, as_timed, clocks, now, self._time - now)
        arrival, put_off = onward.arrive(self._still_to_take(leading))
        for step, visit in onward.taken:
            after._add(step, *visit[:3])
        after.ahead, after.position = (*put_off, *self.ahead[len(leading) :]), Position(target, arrival)
        after._arrivals, after._time, after._is_at_a_step = (*earlier, Arrival(arrival, last.leg)), arrival, False
        return after

    @property
    def _moving_from(self) -> int:
        """The first instant from the present on at which it is at none of its settled steps."""
        return max(self.visits[-1].departure if self.visits else self.departure, self._now)

    def _planned(self) -> Iterator[tuple[Step, Times]]:
        """The steps ahead, with the times that they came with."""
        return zip(self.ahead, self.record.times[len(self.record.times) - len(self.ahead) :], strict=True)

    def _still_to_take(self, pauses: Sequence[Step]) -> list[Step]:
        """Each rest, and each break that it owes, once."""
        owed = self.owed
        return [
            step
            for number, step in enumerate(pauses)
            if step.kind is StepKind.REST or (step.target in owed and step not in pauses[:number])
        ]

    def _is_on_its_way(self, target: int) -> bool:
        has_moved_on = not self.steps or self._time < self._now or self._is_on_a_leg
        if self.position is None:
            return has_moved_on
        is_there = target == self.place
        if is_there and (self.locked > 0 or self._set_out(target)):
            return True
        if self.visits and self.visits[-1].start >= self.position.time:
            return has_moved_on
        return self._time < self._now and self._set_out(target)

    def _set_out(self, target: int | None) -> bool:
        """Whether its route was planned from its position, as the time of its next arrival shows."""
        traffic, due = self.vehicle.traffic, self.record.finish
        time, left = self._time, float(self._leg(target).duration)
        for step, times in self._planned():
            if not step.is_pause:
                due = times.arrival
                break
            start = max(times.start, time)
            _, left = traffic.drive(time, left, start)
            time = max(start + self.vehicle.pause(step).duration, times.departure)
        return due is not None and abs(due - traffic.arrival(time, left)) < _SAME_TIME

    def _after(self, target: int, pauses: Sequence[Step], call: Step | None) -> "Standing":
        """At the leg's end, with only the pauses that it has put off `ahead`."""
        after, so_far = copy.copy(self), self.logbook(self._leg(target).duration)
        onward = Onward(self._problem, self.vehicle, so_far.clocks, self.free, so_far.left)
        if self.position and self.position.location == target:
            after.position = Position(target, max(self.position.time, self._now))
        if call:
            served = onward.serve(pauses, call, self._service(call, target))
            arrival, put_off, calls = served.arrival, list[Step](), [(call, served)]
        else:
            (arrival, put_off), calls = onward.arrive(pauses), []
        for step, visit in onward.taken:
            after._add(step, *visit[:3])
        after._reach(target, arrival)
        for step, visit in calls:
            if step.kind is StepKind.COLLECT:
                after.collected_at = {**self.collected_at, len(after.steps): target}
            after._add(step, *visit[:3])
        after.ahead = tuple(put_off)
        return after

    def _service(self, call: Step, place: int) -> int:
        stop = self._problem.stops[call.target]
        needs_setup = call.kind is StepKind.STOP and not (self.parked and place == self.place)
        return stop.service + stop.setup * needs_setup

    def _logbook(self, until: int, arrivals: Sequence[Arrival], last_leg: int) -> Logbook:
        steps = zip(self.steps, self.visits, strict=True)
        return Logbook(self.vehicle, Window(self.departure, until), steps, arrivals, last_leg)

    def _lateness(self, first: int) -> int:
        return sum(max(visit.deviation, 0) for visit in self.visits[first:])

    def _leg(self, target: int | None) -> Leg:
        if self.place is None or target is None:
            return Leg(0, 0)
        return self._problem.travel[self.vehicle.profile].leg(self.place, target) or Leg(0, 0)

    def _reach(self, target: int | None, time: int) -> None:
        if target is not None:
            leg, self._time = self._leg(target), max(self._time, time)
            self._arrivals += (Arrival(self._time, leg.duration),)
            self.distance += leg.distance
            self.parked &= target == self.place
            self.place, self._is_on_a_leg, self._is_at_a_step = target, False, False

    def _add(self, step: Step, arrival: int, start: int, departure: int) -> None:
        deviation = 0
        if step.kind is StepKind.BREAK:
            deviation = max(start - self.vehicle.breaks[step.target].window.end, 0)
        elif not step.is_pause:
            self.parked = step.kind is StepKind.STOP
            if self.parked and (windows := self._problem.stops[step.target].windows):
                deviation = from_nearest(windows, start)
        self.steps += (step,)
        self.visits += (Visit(arrival, start, departure, deviation),)
        self._time, self._is_at_a_step = departure, True
