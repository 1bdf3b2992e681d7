"""Reports of stops that were served, and of calls that failed."""

from collections.abc import Callable, Sequence

from haiso import v1
from haiso.engine.days import clock, history, timetable
from haiso.engine.days.catalogue import Member
from haiso.engine.days.draft import Draft, Touch
from haiso.engine.days.orders import put_on, use_retry_windows
from haiso.engine.days.state import copied
from haiso.engine.days.steps import ahead, has_left, past, unload
from haiso.engine.validation.faults import in_order, quote, refuse
from haiso.engine.validation.limits import MAX_WINDOWS
from haiso.errors import Fault
from solver_core.model import ENDLESS

Call = tuple[Member, v1.Step]

# After a failed call that is to be tried again, a report this much later is of another visit.
_ANOTHER_VISIT_S = 1800


def done(draft: Draft, report: v1.Done, *, assumes: bool) -> Callable[[], None]:
    """If the request `assumes` what is not reported, the steps planned before it are done too.

    It returns what puts the rest of the order on a route, which must wait until nothing more is to be assumed.
    """
    if not report.HasField("start_s"):
        refuse([Fault("start_s", "the time at which service started must be given")])
    has_departure = report.HasField("departure_s")
    if has_departure and report.departure_s < report.start_s:
        refuse([Fault("departure_s", f"is {report.departure_s}, before start_s at {report.start_s}")])
    call = v1.Step(stop=report.stop, start_s=report.start_s, departure_s=report.departure_s)
    call.reported.has_departure = has_departure
    return _report(draft, report, call, "start_s", assumes)


def failed(draft: Draft, report: v1.Failed, *, assumes: bool) -> Callable[[], None]:
    """The same for a call that was no service."""
    if not report.HasField("time_s"):
        refuse([Fault("time_s", "the time of the call must be given")])
    if len(report.windows) > MAX_WINDOWS:
        refuse([Fault("windows", f"{len(report.windows):,} windows are past the limit of {MAX_WINDOWS}")])
    refuse(fault for index, window in enumerate(report.windows) for fault in in_order(f"windows[{index}]", window))
    call = v1.Step(stop=report.stop, start_s=report.time_s, failed=True, retry_windows=report.windows)
    call.reported.SetInParent()
    return _report(draft, report, call, "time_s", assumes)


def _report(draft: Draft, report: v1.Done | v1.Failed, call: v1.Step, field: str, assumes: bool) -> Callable[[], None]:
    stop = draft.catalogue.known_stop("stop", report.stop)
    member = _vehicle_of(draft, report, call)
    route = draft.route(member)
    if route.stopped and route.tracking.HasField("broken_s") and call.start_s > route.tracking.broken_s:
        broke = f"vehicle {draft.catalogue.name(member)} broke down at {route.tracking.broken_s}"
        refuse([Fault(field, f"is {call.start_s}, but {broke}")])
    _check_shipment(draft, call, field)
    if assumes and has_left(route, call.start_s) and not route.stopped:
        clock.time_as_of_its_news(draft, member, call.start_s)
        route = draft.routes[member]
        stops = [step.stop for step in ahead(route)]
        clock.assume(route, call.start_s - 1, stops.index(stop) if stop in stops else len(stops))
    replaced = [(each, copied(step)) for each, step in _same_visit(draft, (member, call))]
    draft.problem.now_s = max(draft.problem.now_s, call.start_s)
    is_last_visit = all(step.start_s <= call.start_s or (each, step) in replaced for each, step in draft.calls_at(stop))
    for each, step in replaced:
        history.withdraw(draft.routes[each], step)
        draft.touch(each, Touch.HEARD)
    for other in draft.naming(stop) if is_last_visit else ():
        if other != member:
            _take_from(draft, other, call)
    _record(draft, member, call, field, [step for each, step in replaced if each == member])
    use_retry_windows(draft, stop)
    if not is_last_visit and (draft.is_served(stop) or draft.planned_on(stop)):
        return lambda: None
    return _follow_up(draft, *draft.calls_at(stop)[-1])


def _vehicle_of(draft: Draft, report: v1.Done | v1.Failed, call: v1.Step) -> Member:
    if report.vehicle:
        return draft.catalogue.known_member(report.vehicle, report.copy)
    if report.copy:
        refuse([Fault("vehicle", "must be named beside copy")])
    calls, planned = draft.calls_at(call.stop), draft.planned_on(call.stop)
    nearest = min(calls, key=lambda each: abs(each[1].start_s - call.start_s), default=None)
    if nearest and (planned is None or _is_one_visit(draft, nearest, (nearest[0], call))):
        return nearest[0]
    carriers = [each for end in draft.catalogue.ends(call.stop) for each in draft.naming(end)]
    if not (planned or carriers):
        refuse([Fault("vehicle", f"must be named, as stop {quote(call.stop)} is on no route")])
    return planned or carriers[0]


def _check_shipment(draft: Draft, call: v1.Step, field: str) -> None:
    """Its goods are not delivered before they are picked up."""
    if not (shipment := draft.catalogue.shipments.get(call.stop)):
        return
    is_pickup = call.stop == shipment.pickup
    other = shipment.delivery if is_pickup else shipment.pickup
    for _, step in (each for each in draft.calls_at(other)[-1:] if each[1].HasField("reported")):
        pickup, delivery = (call, step) if is_pickup else (step, call)
        ends = f"shipment {quote(shipment.id)} is picked up at {pickup.start_s} and delivered at {delivery.start_s}"
        if pickup.start_s > delivery.start_s and not delivery.failed:
            refuse([Fault(field, f"is {call.start_s}, so that {ends}")])
        if pickup.failed and not (delivery.failed or pickup.retry_windows):
            refuse([Fault("stop", f"shipment {quote(shipment.id)} cannot be delivered if its pickup failed")])


def _same_visit(draft: Draft, new: Call) -> list[Call]:
    """The done calls that a report replaces. An assumed one stays only if the report corrects an earlier failure."""
    calls = draft.calls_at(new[1].stop)
    same = [each for each in calls if _is_one_visit(draft, each, new)]
    assumed = [each for each in calls if not (each[1].HasField("reported") or each[1].failed) and each not in same]
    return same if same else assumed


def _is_one_visit(draft: Draft, one: Call, other: Call) -> bool:
    """A second visit follows only a failed call: by another vehicle, after another stop, or when it was to be tried."""
    (first_member, first), (second_member, second) = sorted((one, other), key=lambda call: call[1].start_s)
    if not first.failed or first.start_s == second.start_s:
        return True
    starts = (step.start_s for step in past(draft.routes[first_member]) if step.stop and step.stop != first.stop)
    has_moved_on = first_member != second_member or any(first.start_s < each < second.start_s for each in starts)
    retries = (min(window.start_s, first.start_s + _ANOTHER_VISIT_S) for window in first.retry_windows)
    return not has_moved_on and not any(opens_s <= second.start_s for opens_s in retries)


def _take_from(draft: Draft, member: Member, call: v1.Step) -> None:
    """Another vehicle has made the call. If that served the stop, it had the goods."""
    draft.strike(member, {call.stop})
    if not call.failed:
        unload(draft.routes[member], {call.stop})
    draft.touch(member, Touch.HEARD)


def _record(draft: Draft, member: Member, call: v1.Step, field: str, replaced: Sequence[v1.Step]) -> None:
    """A position outlasts only a report that says nothing new of where the vehicle is."""
    route, now_s = draft.routes[member], draft.problem.now_s
    if not (route.departure_s or route.return_s or route.done):
        route.departure_s = call.start_s
    history.record(draft.catalogue, route, call, now_s, field)
    if not call.failed:
        unload(route, {call.stop})
    is_latest = all(step.start_s <= call.start_s for step in past(route) if step.stop)
    is_the_same = not call.reported.has_departure and any(step.start_s == call.start_s for step in replaced)
    if is_latest and not is_the_same:
        route.ClearField("position")
        draft.keep_to(member, None)
    if route.done == len(route.steps) and not route.HasField("position"):
        last, vehicle = route.steps[-1], draft.catalogue.vehicles[route.vehicle]
        home_s = draft.catalogue.drive_s(vehicle, draft.catalogue.place_of(last), vehicle.end, last.departure_s)
        route.return_s = min(last.departure_s + home_s, ENDLESS)
    timetable.forget(route)
    draft.touch(member, Touch.HEARD)


def _follow_up(draft: Draft, member: Member, call: v1.Step) -> Callable[[], None]:
    """After the last call at a stop, the rest of its order leaves the routes, unless it is on the right one."""
    ends = draft.catalogue.ends(call.stop)
    rest = ends[ends.index(call.stop) + (not call.failed) :]
    for each, step in (done for stop in rest[1:] for done in draft.calls_at(stop)):
        if not step.HasField("reported"):  # What was not picked up was not delivered.
            history.withdraw(draft.routes[each], copied(step))
    rest = [stop for stop in rest if not draft.is_served(stop)]
    planned = draft.planned_on(rest[0]) if rest else None
    if not rest or (not call.failed and (planned == member or draft.calls_at(rest[0]))):
        return lambda: None
    is_wanted, is_forced = bool(call.retry_windows) or not call.failed, planned is not None and not call.failed
    for other in sorted({each for stop in rest for each in draft.naming(stop)}):
        draft.strike(other, rest)
        draft.touch(other, Touch.HEARD)
    draft.leave_out(rest)
    calls = len(draft.calls_at(rest[0]))

    def put_back() -> None:
        """Unless a later update of the request has dealt with it."""
        is_as_it_was = rest[0] in draft.catalogue.stops and len(draft.calls_at(rest[0])) == calls
        is_open = is_as_it_was and not (draft.is_served(rest[0]) or draft.planned_on(rest[0]))
        if is_wanted and is_open and draft.catalogue.has(member) and not draft.route(member).stopped:
            put_on(draft, rest[0], member, forced=is_forced)

    return put_back
