"""Orders that are added and cancelled."""

import re
from collections.abc import Collection, Iterable, Sequence

from haiso import v1
from haiso.engine.days.catalogue import Member
from haiso.engine.days.draft import Draft, Touch
from haiso.engine.days.goods import loaded
from haiso.engine.validation import validate
from haiso.engine.validation.faults import quote, refuse
from haiso.errors import Fault, InvalidInputError, NoPlaceError
from solver_core.explain.reason import Explanation

_ENTRY = re.compile(r"(stops|locations|shipments)\[(\d+)\]")


def add(draft: Draft, new: v1.Add) -> None:
    """One order after another, in the order given."""
    if not new.stops:
        refuse([Fault("stops", "there is no stop to add")])
    draft.settle()
    extend(draft, new.stops, new.locations, new.shipments)
    ids, amendments = [stop.id for stop in new.stops], draft.problem.amendments
    amendments.cancelled[:] = [stop for stop in amendments.cancelled if stop not in ids]
    amendments.added.extend(ids)
    part, edited, tried = draft.part(None), list[Member](), set[str]()
    for index, stop in enumerate(ids):
        if stop in tried:
            continue
        order = [each for each in draft.catalogue.served_with(stop) if each in ids]
        tried.update(order)
        if not isinstance(found := part.place(stop), Explanation):
            edited.append(found)
        elif new.must_fit:
            raise NoPlaceError([Fault(f"stops[{index}]", f"stop {quote(stop)} fits nowhere. {found.detail}")])
        else:
            draft.leave_out(order, found)
    draft.take(part, edited)


def extend(
    draft: Draft, stops: Sequence[v1.Stop], locations: Sequence[v1.Location], shipments: Sequence[v1.Shipment]
) -> None:
    """Give the problem more orders, or refuse them by their own numbers. A location that it has may be given again."""
    problem, catalogue, ids = draft.problem, draft.catalogue, {stop.id for stop in stops}
    new = [index for index, each in enumerate(locations) if each.id not in catalogue.places]
    for index, location in enumerate(locations):
        if index in new and any(entry.HasField("matrix") for entry in problem.travel):
            cause = f"a matrix cannot take the new location {quote(location.id)}; use one that the day has"
            refuse([Fault(f"locations[{index}]", cause)])
        if index not in new and not _agree(location, problem.locations[catalogue.places[location.id]]):
            refuse([Fault(f"locations[{index}].id", f"the day has a location {quote(location.id)} somewhere else")])
    for index, stop in enumerate(stops):
        if stop.id in catalogue.stops:
            refuse([Fault(f"stops[{index}].id", f"the day has a stop {quote(stop.id)} already")])
    for index, shipment in enumerate(shipments):
        for end in (end for end in ("pickup", "delivery") if getattr(shipment, end) not in ids):
            refuse([Fault(f"shipments[{index}].{end}", f"{quote(getattr(shipment, end))} is not among the new stops")])
    firsts = {name: len(getattr(problem, name)) for name in ("stops", "locations", "shipments")}
    problem.stops.extend(stops)
    problem.locations.extend(locations[index] for index in new)
    problem.shipments.extend(shipments)

    def renumbered(entry: re.Match[str]) -> str:
        number = int(entry[2]) - firsts[entry[1]]
        return entry[0] if number < 0 else f"{entry[1]}[{new[number] if entry[1] == 'locations' else number}]"

    try:
        validate(problem)
    except InvalidInputError as error:
        faults = (Fault(_ENTRY.sub(renumbered, each.field), each.description) for each in error.faults)
        raise InvalidInputError(faults) from None
    draft.look_again()


def cancel(draft: Draft, order: v1.Cancel) -> None:
    """A failed call goes with its order."""
    stops = draft.catalogue.ends(draft.catalogue.known_stop("stop", order.stop))
    for stop in filter(draft.is_served, stops):
        whose = "" if stop == order.stop else ", the other stop of its shipment,"
        refuse([Fault("stop", f"stop {quote(stop)}{whose} is done, and cannot be cancelled")])
    members = {member for stop in stops for member in draft.naming(stop)}
    if any(map(draft.is_touched, members)):
        draft.settle()
    for route in (draft.routes[member] for member in members & draft.routes.keys()):
        on_board = {*route.on_board, *loaded(draft.catalogue, route, draft.now_s)}
        route.tracking.cancelled_on_board.extend(stop for stop in stops if stop in on_board)
    visit = {member for stop in draft.catalogue.served_with(stops[0]) for member in draft.naming(stop)}
    remove(draft.problem, stops)
    draft.problem.amendments.cancelled.extend(stops)
    draft.look_again()
    for member in sorted(visit):
        draft.strike(member, ())
        draft.touch(member, Touch.AMENDED)


def remove(problem: v1.Problem, stops: Collection[str]) -> None:
    """Take stops out of a problem, with their shipments and all that its amendments say of them."""
    amendments = problem.amendments
    for entries, numbers in (
        (problem.stops, [number for number, stop in enumerate(problem.stops) if stop.id in stops]),
        (
            problem.shipments,
            [n for n, each in enumerate(problem.shipments) if each.pickup in stops or each.delivery in stops],
        ),
        (amendments.retried, [number for number, stop in enumerate(amendments.retried) if stop.id in stops]),
        (amendments.added, [number for number, stop in enumerate(amendments.added) if stop in stops]),
        (amendments.repinned, [number for number, stop in enumerate(amendments.repinned) if stop in stops]),
    ):
        for number in reversed(numbers):
            del entries[number]


def put_on(draft: Draft, stop: str, member: Member, *, forced: bool) -> bool:
    """Put what is on no route of a stop's order where it fits best on one vehicle, or else leave it out."""
    draft.route(member)
    part = draft.part([member], [stop])
    found = part.place(stop, member, forced=forced)
    if isinstance(found, Explanation):
        ends = draft.catalogue.ends(stop)
        draft.leave_out((each for each in ends if not (draft.is_served(each) or draft.planned_on(each))), found)
    draft.take(part, [] if isinstance(found, Explanation) else [member])
    return not isinstance(found, Explanation)


def use_retry_windows(draft: Draft, name: str) -> None:
    """Give a stop the windows of its last retry, or its own again if it has none."""
    retries = [step.retry_windows for _, step in draft.calls_at(name) if step.retry_windows]
    stop, retried = draft.catalogue.stops[name], draft.problem.amendments.retried
    number = next((number for number, each in enumerate(retried) if each.id == name), None)
    if retries:
        if number is None:
            retried.add(id=name, windows=stop.windows)
        set_windows(stop, retries[-1])
    elif number is not None:
        set_windows(stop, retried[number].windows)
        del retried[number]


def set_windows(stop: v1.Stop, windows: Iterable[v1.Window]) -> None:
    """In place of its own."""
    del stop.windows[:]
    stop.windows.extend(windows)


def _agree(given: v1.Location, known: v1.Location) -> bool:
    stated = (field.name for field, _ in given.ListFields() if field.name != "name")
    return all(getattr(given, name) == getattr(known, name) for name in stated)
