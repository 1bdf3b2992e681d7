"""Whether a vehicle is on its way to the next place of its route, and the steps that this settles."""

import copy
import dataclasses
import itertools
from collections.abc import Iterator, Mapping, Sequence

from solver_core.model import ENDLESS, Step, StepKind
from solver_core.traffic import FREE_FLOW
from solver_core.underway.onward import Onward
from solver_core.underway.record import Position, Times
from solver_core.underway.standing import Standing

# Drivers' lists keep times to the minute.
_SAME_TIME = 120


def driven_on(standing: Standing, goods_at: Mapping[int, int], *, may_call: bool) -> Standing:
    """The standing, and then the leg that the vehicle is on, with the call at its end if it `may_call`."""
    if standing.record.stopped or standing.is_back:
        return standing
    call = standing.next_call
    target = standing.location_of(call, goods_at) if call else standing.vehicle.end
    paused = _paused_as_planned(standing)
    if paused is not standing and _has_set_out(paused, target):
        standing = paused
    if standing.ended is not None or target is None:
        return standing
    is_on_its_way = _is_on_its_way(standing, target)
    if standing.vehicle.rests and standing.position and _is_yet_to_reach(standing, target):
        standing = _rested_on_the_way(standing, standing.position)
    return _arrived(standing, target, call if may_call else None) if is_on_its_way else _still_there(standing)


def has_a_way_home(standing: Standing) -> bool:
    """Whether a road leads from where it is next free to its end, directly or by a reload, if it needs one."""
    vehicle, place = standing.vehicle, standing.place
    if standing.ended is not None or place is None or vehicle.end is None:
        return True
    find_leg = standing.problem.travel[vehicle.profile].leg
    ways = (place, *(vehicle.reload.locations if vehicle.reload else ()))
    return any(find_leg(place, through) and find_leg(through, vehicle.end) for through in ways)


def served_next(standing: Standing, goods_at: Mapping[int, int]) -> Standing:
    """The standing, and then its next call, which must be a stop or a collect."""
    call = standing.next_call
    target = standing.location_of(call, goods_at) if call else None
    return standing if target is None else _arrived(standing, target, call)


def _still_there(standing: Standing) -> Standing:
    """A position that has passed is moved up to the present, as the plan will give it."""
    position = standing.position
    if not (position and position.time == standing.time < standing.now):
        return standing
    after = copy.copy(standing)
    after.position = position._replace(time=standing.now)
    after.put_off_arrival(standing.now)
    return after


def _is_on_its_way(standing: Standing, target: int) -> bool:
    is_behind = standing.time < standing.now
    has_moved_on = not standing.steps or is_behind or standing.is_on_a_leg
    if standing.position is None:
        return has_moved_on
    if target == standing.place and (standing.locked > 0 or _has_set_out(standing, target)):
        return True
    if standing.visits and standing.visits[-1].start >= standing.position.time:
        return has_moved_on
    return is_behind and _has_set_out(standing, target)


def _has_set_out(standing: Standing, target: int | None) -> bool:
    """Whether its route was planned from its position, as the time of its next arrival shows."""
    vehicle, due = standing.vehicle, standing.record.finish
    time, left = standing.time, float(standing.leg_to(target).duration)
    for step, times in _planned(standing):
        if not step.is_pause:
            due = times.arrival
            break
        start = max(times.start, time)
        _, left = vehicle.traffic.drive(time, left, start)
        time = max(start + vehicle.pause(step).duration, times.departure)
    return due is not None and abs(due - vehicle.traffic.arrival(time, left)) < _SAME_TIME


def _paused_as_planned(standing: Standing) -> Standing:
    """With the pauses that an earlier plan put on the way to its position."""
    after, position = standing, standing.position
    for step, times in _planned(standing):
        if not (position and step.is_pause and _still_to_take(after, [step])):
            break
        if not _moving_from(after) <= times.start <= times.departure <= position.time:
            break
        after = after.with_pause_before(position, step, times)
        after.ahead = after.ahead[1:]
    return after


def _is_yet_to_reach(standing: Standing, target: int) -> bool:
    """Whether its position lies ahead, at the next place of a route that it keeps to, and that is timed otherwise."""
    is_there = standing.position is not None and standing.position[:2] == (target, standing.time)
    if not is_there or standing.time <= _moving_from(standing):
        return False
    if next((times.arrival for _, times in _planned(standing)), standing.record.finish) == standing.time:
        return False
    call = standing.next_call
    return standing.arrivals[-1].leg > 0 and (standing.locked > 0 or call is None or call.kind is StepKind.RELOAD)


def _rested_on_the_way(standing: Standing, position: Position) -> Standing:
    """It is at the wheel until its position's time, and each pause on the way puts that off."""
    after, now = copy.copy(standing), _moving_from(standing)
    sooner = itertools.takewhile(lambda pair: pair[0].is_pause and pair[1].start < standing.time, _planned(standing))
    planned = [step for step, _ in sooner]
    clocks = standing.logbook(now, last_leg=ENDLESS).clocks
    as_timed = dataclasses.replace(standing.vehicle, traffic=FREE_FLOW)
    onward = Onward(standing.problem, as_timed, clocks, now, standing.time - now)
    arrival, put_off = onward.arrive(_still_to_take(standing, planned))
    for step, visit in onward.taken:
        after = after.with_pause_before(position._replace(time=arrival), step, visit)
    after.ahead = (*put_off, *standing.ahead[len(planned) :])
    return after


def _arrived(standing: Standing, target: int, served: Step | None) -> Standing:
    call, first = standing.next_call, len(standing.steps)
    if not served and standing.position and standing.position[:2] == (target, standing.time):
        # It is there by its position, so the pauses that follow are no part of the leg.
        there = _after(standing, target, (), None)
        there.ahead = standing.ahead
        return there
    leading = list(itertools.takewhile(lambda step: step.is_pause, standing.ahead))
    planned = _still_to_take(standing, leading)
    best = _after(standing, target, planned, served)
    # A rest that was planned ahead of need is no reason to be too late.
    if served and best.visits[-1].deviation > standing.problem.max_lateness:
        breaks = [step for step in planned if step.kind is StepKind.BREAK]
        if (hurried := _after(standing, target, breaks, served)).free < best.free:
            best, planned = hurried, breaks
    # A break that would close meanwhile is taken first, if that harms no stop.
    for index in best.owed if call or target != standing.place else ():
        closes, pause = standing.vehicle.breaks[index].window.end, Step(StepKind.BREAK, index)
        if closes < best.free and pause not in planned and (call is None or (served and closes >= standing.now)):
            tried = ((_after(standing, target, order, served), order) for order in _orders_with(pause, planned))
            paused, order = min(tried, key=lambda each: (_lateness(each[0], first), each[0].free))
            if call is None or _lateness(paused, first) <= _lateness(best, first):
                best, planned = paused, order
    best.ahead += standing.ahead[len(leading) + bool(served) :]
    return best


def _orders_with(pause: Step, planned: Sequence[Step]) -> Iterator[list[Step]]:
    """After all the planned pauses, or before one of the rests."""
    rests = (place for place, step in enumerate(planned) if step.kind is StepKind.REST)
    return ([*planned[:place], pause, *planned[place:]] for place in (len(planned), *rests))


def _after(standing: Standing, target: int, pauses: Sequence[Step], served: Step | None) -> Standing:
    """At the leg's end, with only the pauses that it has put off `ahead`."""
    after = copy.copy(standing)
    if standing.position and standing.position.location == target and standing.position.time < standing.now:
        after.position = standing.position._replace(time=standing.now)
        if standing.time == standing.position.time:
            after.put_off_arrival(standing.now)
    so_far = after.logbook(standing.free, last_leg=standing.leg_to(target).duration)
    onward = Onward(standing.problem, standing.vehicle, so_far.clocks, standing.free, so_far.left)
    call = onward.serve(pauses, served, _service(standing, served, target)) if served else None
    arrival, put_off = (call.arrival, []) if call else onward.arrive(pauses)
    for step, visit in onward.taken:
        after.add(step, visit)
    after.reach(target, arrival)
    is_overdue = standing.time < standing.now and not so_far.left and standing.place != target
    if standing.position and is_overdue and (there := after.whereabouts):
        after.position = there._replace(time=standing.now)  # Its times no longer show that it has set out.
    if served and call:
        if served.kind is StepKind.COLLECT:
            after.collected_at = {**standing.collected_at, len(after.steps): target}
        after.add(served, call)
    after.ahead = tuple(put_off)
    return after


def _service(standing: Standing, call: Step, place: int) -> int:
    stop = standing.problem.stops[call.target]
    needs_setup = call.kind is StepKind.STOP and not (standing.parked and place == standing.place)
    return stop.service + stop.setup * needs_setup


def _lateness(standing: Standing, first: int) -> int:
    return sum(max(visit.deviation, 0) for visit in standing.visits[first:])


def _moving_from(standing: Standing) -> int:
    """The first instant from the present on at which it is at none of its settled steps."""
    return max(standing.visits[-1].departure if standing.visits else standing.departure, standing.now)


def _planned(standing: Standing) -> Iterator[tuple[Step, Times]]:
    """The steps ahead, with the times that they came with."""
    times = standing.record.times
    return zip(standing.ahead, times[len(times) - len(standing.ahead) :], strict=True)


def _still_to_take(standing: Standing, pauses: Sequence[Step]) -> list[Step]:
    """Each rest, and each break that it owes, once."""
    owed = standing.owed
    return [
        step
        for number, step in enumerate(pauses)
        if step.kind is StepKind.REST or (step.target in owed and step not in pauses[:number])
    ]
