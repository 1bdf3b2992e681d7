"""Stops that are moved by hand."""

import itertools

from haiso import v1
from haiso.engine.days import timetable, whereabouts
from haiso.engine.days.catalogue import Member
from haiso.engine.days.draft import Draft, Touch
from haiso.engine.days.goods import joins_trip_under_way, name_goods
from haiso.engine.days.orders import put_on
from haiso.engine.days.state import copied
from haiso.engine.days.steps import ahead, calls, has_left, past, set_steps, stay_if_idle, task_of
from haiso.engine.validation.faults import quote, refuse
from haiso.errors import Fault


def move(draft: Draft, order: v1.Move) -> None:
    """The other stop of a shipment goes along, unless it is done or only the order on one route changes."""
    stop, catalogue = draft.catalogue.known_stop("stop", order.stop), draft.catalogue
    if draft.is_served(stop):
        refuse([Fault("stop", f"stop {quote(stop)} is done, and cannot be moved")])
    target = catalogue.known_member(order.vehicle, order.copy) if order.vehicle else None
    for name in ("copy", "before", "pin") if target is None else ():
        if getattr(order, name):
            refuse([Fault("vehicle", f"must be named beside {name}")])
    draft.settle()
    source, stops = draft.planned_on(stop), [each for each in catalogue.ends(stop) if not draft.is_served(each)]
    if target is not None:
        _check(draft, order, target)
    _pin(draft, order, stops)
    if target is not None and order.before and source == target:
        _put_before(draft, target, stop, order.before)
        return
    for member in sorted({each for name in stops for each in draft.naming(name)}):
        draft.strike(member, stops)
    draft.leave_out(stops)
    if target is None:
        return
    _allow_retry(draft, stops)
    if order.before:
        _put_before(draft, target, stop, order.before)
    if not put_on(draft, stop, target, forced=True):
        refuse([Fault("vehicle", _left_without(draft, target, stop) + ", and cannot reload")])


def divert(draft: Draft, member: Member, steps: list[v1.Step], touch: Touch) -> None:
    """Give a route other steps to do. A vehicle on the road first reaches the place that it was heading for."""
    route, now_s = draft.routes[member], draft.now_s or 0
    old, new = (list(map(task_of, calls(each)[:1])) for each in (ahead(route), steps))
    steps = list(map(copied, steps))
    if old != new and has_left(route, draft.now_s):
        if whereabouts.is_on_the_road(draft.catalogue, route, now_s):
            whereabouts.send_on(draft.catalogue, route, 0)
        draft.keep_to(member, None)
    timetable.heed_next_stop(route, steps)
    name_goods(draft.catalogue, route, draft.now_s)
    set_steps(route, past(route), steps)
    stay_if_idle(route, now_s)
    draft.touch(member, touch)


def _check(draft: Draft, order: v1.Move, target: Member) -> None:
    route, stop, name = draft.route(target), order.stop, draft.catalogue.name(target)
    if route.stopped:
        refuse([Fault("vehicle", f"vehicle {name} has stopped, and does nothing more")])
    stops = [step.stop for step in ahead(route)]
    if order.before and (draft.catalogue.known_stop("before", order.before) not in stops or order.before == stop):
        state = "is done" if draft.is_served(order.before) else f"is not among the other stops of vehicle {name}"
        refuse([Fault("before", f"stop {quote(order.before)} {state}")])
    holders = draft.part([target], [stop]).holders if draft.now_s is not None else {}
    for each in draft.catalogue.ends(stop):
        if (holder := holders.get(each, target)) != target and not draft.routes[holder].stopped:
            refuse([Fault("vehicle", f"the goods of stop {quote(each)} are on vehicle {draft.catalogue.name(holder)}")])
    if order.before and stop not in holders:
        sooner = ahead(route)[: stops.index(order.before)]
        if joins_trip_under_way(route, draft.catalogue.stops[stop], sooner, draft.now_s):
            refuse([Fault("before", _left_without(draft, target, stop) + ", and does not reload before then")])


def _left_without(draft: Draft, member: Member, stop: str) -> str:
    return f"vehicle {draft.catalogue.name(member)} has left without the goods of stop {quote(stop)}"


def _pin(draft: Draft, order: v1.Move, stops: list[str]) -> None:
    """A pin on the other stop of a shipment would hold both."""
    for stop in (draft.catalogue.stops[name] for name in stops):
        before = copied(stop)
        stop.ClearField("pinned")
        if order.pin and stop.id == order.stop:
            stop.pinned.CopyFrom(v1.VehicleReference(vehicle=order.vehicle, copy=order.copy))
        if stop != before and stop.id not in draft.problem.amendments.repinned:
            draft.problem.amendments.repinned.append(stop.id)


def _allow_retry(draft: Draft, stops: list[str]) -> None:
    """A stop that was given up is to be tried again, inside the windows that it has."""
    for stop in stops:
        for _, call in draft.calls_at(stop)[-1:]:
            if not call.retry_windows:
                call.retry_windows.extend(draft.catalogue.stops[stop].windows or [v1.Window()])


def _put_before(draft: Draft, member: Member, stop: str, before: str) -> None:
    steps = [step for step in ahead(draft.routes[member]) if step.stop != stop]
    sooner = list(itertools.takewhile(lambda step: step.stop != before, steps))
    divert(draft, member, [*sooner, v1.Step(stop=stop), *steps[len(sooner) :]], Touch.EDITED)
