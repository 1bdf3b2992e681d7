"""The times that a vehicle had at its last report or search, which its delay and its silence are measured from."""

import itertools
from collections.abc import Iterable

from haiso import v1
from haiso.engine.days.state import copied
from haiso.engine.days.steps import ahead, less, past, set_steps, task_of

SILENT_AFTER_S = 1800


def remember(route: v1.Route) -> None:
    """Keep its times before the clock or a delay changes them, unless earlier ones are kept."""
    if route.tracking.HasField("timetable") or route.stopped:
        return
    timetable = route.tracking.timetable
    timetable.done, timetable.departure_s, timetable.return_s = route.done, route.departure_s, route.return_s
    for step in ahead(route):
        kind = step.WhichOneof("kind") or "stop"
        times = {"arrival_s": step.arrival_s, "start_s": step.start_s, "departure_s": step.departure_s}
        timetable.steps.add(**{kind: getattr(step, kind)}, location=step.location, **times)
    if route.HasField("position"):
        timetable.position.CopyFrom(route.position)


def forget(route: v1.Route) -> None:
    """A report has come, so its next times are the ones that count."""
    route.tracking.ClearField("due_s")
    start_anew(route)


def start_anew(route: v1.Route) -> None:
    """The same after a search, which is no news of the vehicle."""
    route.tracking.ClearField("timetable")
    route.tracking.late_s = 0
    if not route.tracking.ListFields():
        route.ClearField("tracking")


def due_by(route: v1.Route, time_s: int) -> int:
    """How many of its steps would be done by then, at the kept times."""
    return route.tracking.timetable.done + sum(step.start_s <= time_s for step in route.tracking.timetable.steps)


def kept_departure_s(route: v1.Route) -> int | None:
    """That of its last done step, if this has been assumed since the times were kept."""
    if route.done <= route.tracking.timetable.done:
        return None
    last = route.steps[route.done - 1]
    same = (step.departure_s for step in route.tracking.timetable.steps if task_of(step) == task_of(last))
    return min(same, key=lambda each: abs(each - last.departure_s), default=None)


def go_back(route: v1.Route, assumed_until_s: int | None = None) -> None:
    """Give the steps still to do their kept times. What was assumed since stays done, if it was due by then."""
    if not route.tracking.HasField("timetable"):
        return
    timetable, done = copied(route.tracking.timetable), past(route)
    if assumed_until_s is not None:
        del done[due_by(route, assumed_until_s) :]
        route.departure_s = route.departure_s if done else min(route.departure_s, timetable.departure_s)
    set_steps(route, done, less(timetable.steps, done[timetable.done :]))
    route.return_s = timetable.return_s
    route.ClearField("position")
    if timetable.HasField("position"):
        route.position.CopyFrom(timetable.position)


def carry_over(old: v1.Route, new: v1.Route) -> None:
    """After an edit, the kept times become the new ones, less the delay that each stop had before it."""
    if not old.tracking.HasField("timetable"):
        return
    kept, late_s = old.tracking.timetable, old.tracking.late_s
    due = {step.stop: step for step in kept.steps if step.stop}
    delays = {
        step.stop: (step.arrival_s - due[step.stop].arrival_s, step.start_s - due[step.stop].start_s)
        for step in ahead(old)
        if step.stop in due and step.start_s
    }
    new.tracking.ClearField("timetable")
    remember(new)
    timetable, (to_arrive, to_start) = new.tracking.timetable, next(iter(delays.values()), (late_s, late_s))
    for step in timetable.steps:
        to_arrive, to_start = delays.get(step.stop, (to_arrive, to_start))
        step.arrival_s = max(step.arrival_s - to_arrive, 0)
        step.start_s, step.departure_s = max(step.start_s - to_start, 0), max(step.departure_s - to_start, 0)
        to_arrive = to_start
    timetable.return_s = max(timetable.return_s - to_start, 0)
    if late_s:
        timetable.ClearField("position")
        if new.position.time_s == new.departure_s:
            timetable.departure_s = max(new.departure_s - late_s, 0)


def catch_up(route: v1.Route, before_s: int, now_s: int, *, is_plain: bool) -> bool:
    """The present has moved on, for a vehicle that has left. Return whether it must be timed again.

    One that `is_plain` has no rests, no traffic and no broken rule, so that the hour changes only what it makes late.
    """
    if route.done == len(route.steps):
        return any(before_s <= each <= now_s for each in (route.departure_s, route.position.time_s, route.return_s))
    if _take_pauses(route, now_s):
        return True
    first = route.steps[route.done]
    is_plain &= route.departure_s < before_s and not route.HasField("position")
    if first.arrival_s < now_s:
        remember(route)
        note_if_overdue(route, now_s)
        if not (is_plain and (first.stop or first.break_id) and now_s <= first.start_s):
            return True
        first.arrival_s = now_s  # It is waiting there, and an arrival that is not done is never in the past.
    events = route.departure_s, route.position.time_s, route.steps[route.done - 1].departure_s if route.done else 0
    has_passed = not is_plain and any(before_s <= each <= now_s for each in events)
    return has_passed or is_silent(route, now_s) != route.silent


def _take_pauses(route: v1.Route, now_s: int) -> bool:
    """Nobody reports a break or a rest. One that follows the done steps begins when its time comes."""
    begun = list(itertools.takewhile(lambda step: step.break_id and 0 < step.start_s < now_s, ahead(route)))
    if not (begun and route.done) or route.HasField("position"):
        return False
    remember(route)
    route.done += len(begun)
    note_if_overdue(route, now_s)
    return True


def note_if_overdue(route: v1.Route, now_s: int) -> None:
    """Keep when its next stop was due, before the present puts that off."""
    to_do = ahead(route)
    stop = next((step for step in to_do if step.stop), None)
    if stop is None or route.tracking.HasField("due_s") or not stop.start_s:
        return
    if stop.start_s < now_s or not to_do[0].stop:
        route.tracking.due_s = stop.start_s


def heed_next_stop(route: v1.Route, steps: Iterable[v1.Step]) -> None:
    """Before these become its steps to do. If they lead to another stop, that one has not been overdue."""
    old, new = (next((step.stop for step in each if step.stop), "") for each in (ahead(route), steps))
    if old != new and route.tracking.HasField("due_s"):
        route.tracking.ClearField("due_s")


def is_silent(route: v1.Route, now_s: int) -> bool:
    """Whether its next stop was due over half an hour ago, with no news since."""
    is_overdue = route.tracking.HasField("due_s") and now_s - route.tracking.due_s > SILENT_AFTER_S
    return is_overdue and not route.stopped and any(step.stop for step in ahead(route))
