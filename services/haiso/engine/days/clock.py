"""The present, delays and breakdowns."""

from collections.abc import Container, Mapping

from haiso import v1
from haiso.engine.days import timetable, whereabouts
from haiso.engine.days.catalogue import Member
from haiso.engine.days.draft import Draft, Touch
from haiso.engine.days.steps import ahead, has_left, order_of, past, set_steps
from haiso.engine.validation.faults import quote, refuse
from haiso.errors import Fault
from solver_core.model import ENDLESS

MAX_LATE_S = 7 * 86_400


def set_now(draft: Draft, now: v1.Now, lates: Mapping[Member, int], pending: Container[str]) -> None:
    """`lates` are the delays of the same request. No stop that is `pending` is assumed, nor any step after it."""
    if not now.HasField("time_s"):
        refuse([Fault("time_s", "the present must be given")])
    if draft.now_s is not None and now.time_s < draft.now_s:
        _go_back(draft, now.time_s)
    elif not now.assume_done and any(map(draft.is_touched, draft.routes)):
        draft.settle()
    for member, route in list(draft.routes.items()) if now.assume_done else ():
        if member in lates and has_left(route, now.time_s) and not all(step.departure_s for step in ahead(route)):
            draft.touch(member, Touch.HEARD)  # A delay needs times to count from.
        time_as_of_its_news(draft, member, now.time_s)
    draft.problem.now_s = now.time_s
    for member, route in draft.routes.items() if now.assume_done else ():
        if route.stopped or not has_left(route, now.time_s):
            continue
        timetable.remember(route)
        _assume_by(route, now.time_s, lates.get(member), pending)
        route.tracking.ClearField("due_s")
        draft.touch(member, Touch.HEARD)


def start(draft: Draft) -> int:
    """The present. News that comes before any is taken to come before the first shift."""
    if draft.now_s is None:
        draft.problem.now_s = max(min(each.shift.start_s for each in draft.problem.vehicles) - 1, 0)
    return draft.problem.now_s


def time_as_of_its_news(draft: Draft, member: Member, until_s: int) -> None:
    """Time a touched route from its last done step, however long ago that was, so that more of it can be assumed."""
    route = draft.routes.get(member)
    if route is None or not draft.is_touched(member) or route.stopped:
        return
    now_s = route.steps[route.done - 1].start_s if route.done else draft.now_s
    if not route.done and now_s is not None and has_left(route, until_s):
        now_s = max(now_s, route.departure_s)
    draft.take(draft.part([member], now_s=now_s), only=member)


def assume(route: v1.Route, until_s: int, count: int) -> None:
    """Of its next so many steps, those that start by then are done. One with no times was put in by hand."""
    done, to_do = past(route), ahead(route)
    timed = [number for number, step in enumerate(to_do) if step.start_s or step.departure_s]
    begun = set(range(min(timed, default=len(to_do)) if route.departure_s == 0 else 0))
    begun = {each for each in begun | {each for each in timed if to_do[each].start_s <= until_s} if each < count}
    if not begun or (done and 0 < to_do[min(begun)].start_s < done[-1].start_s):
        return
    # What came before may have been assumed with a delay that no longer holds.
    if begin_s := to_do[min(begun)].arrival_s or to_do[min(begun)].start_s:
        route.departure_s = route.departure_s if done else min(route.departure_s, begin_s)
        for last in (step for step in done[-1:] if step.departure_s > begin_s):
            last.departure_s = to_do[min(begun)].arrival_s = max(begin_s, last.start_s)
    others = (step for number, step in enumerate(to_do) if number not in begun)
    set_steps(route, [*done, *(to_do[number] for number in sorted(begun))], others)


def be_late(draft: Draft, late: v1.Late, *, is_timed: bool = False) -> None:
    """`is_timed` says that the route has the times to count from, though it is touched."""
    member, now_s = draft.catalogue.known_member(late.vehicle, late.copy), start(draft)
    if late.by_s > MAX_LATE_S:
        refuse([Fault("by_s", f"is {late.by_s:,}, past the limit of {MAX_LATE_S:,}, which is a week")])
    if draft.is_touched(member) and not (is_timed and has_left(draft.routes[member], now_s)):
        draft.settle()
    route = draft.route(member)
    if route.stopped:
        return
    timetable.remember(route)
    route.tracking.late_s = late.by_s
    route.tracking.ClearField("due_s")
    _delay(draft, member, is_out=has_left(route, now_s))


def break_down(draft: Draft, broken: v1.Broken) -> None:
    """It stands at its last done place, or at its end if it is back."""
    member, now_s = draft.catalogue.known_member(broken.vehicle, broken.copy), start(draft)
    route, end = draft.route(member), draft.catalogue.vehicles[broken.vehicle].end
    if route.stopped:
        return
    if not has_left(route, now_s):
        route.departure_s = route.return_s = 0
        route.ClearField("position")
    elif end and route.done == len(route.steps) and 0 < route.return_s <= now_s and not draft.is_touched(member):
        route.position.CopyFrom(v1.Position(location=end, time_s=route.return_s))
    elif route.position.time_s >= now_s:
        route.ClearField("position")
    timetable.forget(route)
    route.stopped, route.tracking.broken_s = True, now_s
    draft.leave_out(({order_of(step) for step in ahead(route)} | {*route.on_board}) - {""})
    draft.touch(member, Touch.HEARD)


def _assume_by(route: v1.Route, now_s: int, late_s: int | None, pending: Container[str]) -> None:
    """A late vehicle has done what its timetable had it do so much earlier, at the times of its last delay."""
    until_s, most = now_s, len(route.steps)
    if late_s is not None:
        due = timetable.due_by(route, now_s - late_s)
        if 0 < route.tracking.late_s <= late_s and due >= route.done:
            most = due
        else:
            until_s = now_s - late_s
            timetable.go_back(route, until_s)
    stops = [step.stop if step.start_s else "" for step in route.steps[route.done : most]]
    assume(route, until_s, next((number for number, stop in enumerate(stops) if stop in pending), len(stops)))


def _delay(draft: Draft, member: Member, *, is_out: bool) -> None:
    """From its timetable, by its `late_s`: it leaves later, ends the call under way later, or else arrives later."""
    route, catalogue, now_s = draft.routes[member], draft.catalogue, draft.problem.now_s
    late_s, vehicle = route.tracking.late_s, catalogue.vehicles[route.vehicle]
    timetable.go_back(route)
    draft.keep_to(member, None)
    draft.touch(member, Touch.HEARD)
    if not is_out:
        due_s = route.tracking.timetable.departure_s or max(vehicle.shift.start_s, now_s, route.position.time_s)
        route.departure_s = route.return_s = 0
        route.tracking.timetable.departure_s = due_s
        first = vehicle.start or next(filter(None, map(catalogue.place_of, route.steps)), "")
        if late_s and (place := first or draft.problem.locations[0].id):
            route.position.CopyFrom(v1.Position(location=place, time_s=min(due_s + late_s, ENDLESS)))
    elif late_s:
        has_driven_on = route.done and route.steps[route.done - 1].reported.has_departure
        since_s = now_s if has_driven_on else now_s - late_s
        if call := whereabouts.call_under_way(catalogue, route, since_s, timetable.kept_departure_s(route)):
            route.position.CopyFrom(v1.Position(location=call.location, time_s=min(call.time_s + late_s, ENDLESS)))
        else:
            draft.keep_to(member, whereabouts.send_on(catalogue, route, late_s))
            if route.done == len(route.steps) and route.position.time_s <= now_s:  # It is back, even so.
                route.return_s = route.position.time_s


def _go_back(draft: Draft, now_s: int) -> None:
    """What was assumed or put off because of the wrong present is as it was before."""
    draft.settle()
    reports = [step for route in draft.routes.values() for step in past(route) if step.HasField("reported")]
    if (latest := max(reports, key=lambda step: step.start_s, default=None)) and latest.start_s > now_s:
        refuse([Fault("time_s", f"is {now_s}, before the report of stop {quote(latest.stop)} at {latest.start_s}")])
    draft.problem.now_s = now_s
    for member in draft.routes:
        _take_back(draft, member, now_s)


def _take_back(draft: Draft, member: Member, now_s: int) -> None:
    route, tracking = draft.routes[member], draft.routes[member].tracking
    is_out = has_left(route, now_s)
    done = sum(is_out and step.start_s <= now_s for step in past(route))
    is_timetable_later = done < (tracking.timetable.done if tracking.HasField("timetable") else route.done)
    timetable.go_back(route)
    route.done = done
    route.tracking.ClearField("due_s")
    if is_timetable_later:
        timetable.start_anew(route)
        route.ClearField("position")
    if route.stopped:
        route.tracking.broken_s = min(route.tracking.broken_s, now_s)
        draft.leave_out({order_of(step) for step in ahead(route)} - {""})
    if not is_out and (route.departure_s or route.return_s):
        draft.leave_out(route.on_board)
        del route.on_board[:]
        route.departure_s = route.return_s = 0
        if route.position.location != draft.catalogue.vehicles[route.vehicle].start or route.stopped:
            route.ClearField("position")
    if route.tracking.late_s:
        _delay(draft, member, is_out=is_out)
    elif is_out and not route.stopped:
        timetable.remember(route)
        timetable.note_if_overdue(route, now_s)
    else:
        timetable.start_anew(route)
    draft.touch(member, Touch.HEARD)
