"""Another problem under the same routes: a mended sheet, or an earlier revision's."""

from collections.abc import Iterable, Mapping

from haiso import v1
from haiso.engine.days.draft import Draft, Touch
from haiso.engine.days.grafting import Graft
from haiso.engine.days.orders import remove, use_retry_windows
from haiso.engine.days.state import State, copied
from haiso.engine.days.steps import ahead, has_left, order_of, past, set_steps
from haiso.engine.translate.problem import count_of
from haiso.engine.validation import validate, warnings_about
from haiso.engine.validation.faults import quote, refuse
from haiso.errors import Fault


def replace(draft: Draft, given: v1.Problem) -> None:
    """What updates did to the orders is done to the new ones."""
    problem, old = copied(given), draft.problem.amendments
    for name in ("initial_routes", "amendments", "now_s"):
        problem.ClearField(name)
    validate(problem)
    draft.settle()
    cancelled = set(old.cancelled)
    ends = ({each.pickup, each.delivery} for each in problem.shipments)
    remove(problem, cancelled.union(*(each for each in ends if each & cancelled)))
    own = {stop.id for stop in problem.stops}
    added = [stop for stop in old.added if stop not in own]
    _carry_stops(draft, problem, added)
    for step in (step for route in draft.routes.values() for step in past(route)):
        if order_of(step) and order_of(step) not in own and order_of(step) not in added:
            refuse([Fault("stops", f"stop {quote(order_of(step))} is done, so the problem must still have it")])
    for member in _missing(draft, problem):
        refuse([Fault("vehicles", f"vehicle {draft.catalogue.name(member)} has left, so the fleet must still have it")])
    _carry_pins(draft, problem)
    repinned = [stop for stop in old.repinned if stop in own or stop in added]
    if added or old.cancelled or repinned:
        problem.amendments.CopyFrom(v1.Amendments(added=added, cancelled=old.cancelled, repinned=repinned))
    _swap(draft, problem)


def restore(draft: Draft, undo: v1.Restore, earlier: Mapping[int, State]) -> None:
    """The orders that were served since, and the vehicles that have left since, stay."""
    if undo.revision not in earlier:
        refuse([Fault("revision", f"the day keeps no revision {undo.revision}")])
    draft.settle()
    problem, plan = copied(earlier[undo.revision].problem), earlier[undo.revision].plan
    own, graft = {stop.id for stop in problem.stops}, Graft(draft)
    called = {order_of(step) for route in draft.routes.values() for step in past(route)} - own - {""}
    kept = {end for stop in called for end in draft.catalogue.ends(stop)} - own
    _carry_stops(draft, problem, [stop for stop in draft.catalogue.stops if stop in kept])
    if kept:
        problem.amendments.cancelled[:] = [stop for stop in problem.amendments.cancelled if stop not in kept]
        problem.amendments.added.extend(sorted(kept))
    for vehicle, copy in _missing(draft, problem):
        entry = next((each for each in problem.vehicles if each.id == vehicle), None)
        if entry is None:
            problem.vehicles.append(draft.catalogue.vehicles[vehicle])
        else:
            entry.count = max(entry.count, copy + 1)
    _swap(draft, problem)
    graft.take(plan)
    graft.give_reasons(plan.unassigned)
    graft.find_homes()


def _carry_stops(draft: Draft, problem: v1.Problem, stops: Iterable[str]) -> None:
    """With their own windows, their shipments and their locations."""
    wanted, retried = list(stops), {each.id: each.windows for each in draft.problem.amendments.retried}
    for stop in (copied(draft.catalogue.stops[name]) for name in wanted):
        if stop.id in retried:
            del stop.windows[:]
            stop.windows.extend(retried[stop.id])
        problem.stops.append(stop)
    problem.shipments.extend(each for each in draft.problem.shipments if {each.pickup, each.delivery} <= set(wanted))
    _carry_places(draft, problem, (draft.catalogue.stops[name].location for name in wanted))


def _carry_places(draft: Draft, problem: v1.Problem, places: Iterable[str]) -> None:
    for place in sorted(set(places) - {"", *(location.id for location in problem.locations)}):
        if any(entry.HasField("matrix") for entry in problem.travel):
            refuse([Fault("locations", f"the day still needs location {quote(place)}, which a matrix cannot take")])
        problem.locations.append(draft.problem.locations[draft.catalogue.places[place]])


def _missing(draft: Draft, problem: v1.Problem) -> list[tuple[str, int]]:
    """The vehicles that have left, and that the problem lacks."""
    counts = {vehicle.id: count_of(vehicle) for vehicle in problem.vehicles}
    out = (member for member, route in draft.routes.items() if has_left(route, draft.now_s))
    return sorted(member for member in out if member[1] >= counts.get(member[0], 0))


def _carry_pins(draft: Draft, problem: v1.Problem) -> None:
    """The new problem's own pin counts unless a move has overruled it. A pin to a vehicle that is gone lapses."""
    counts, by_hand = {each.id: count_of(each) for each in problem.vehicles}, set(draft.problem.amendments.repinned)
    for stop in problem.stops:
        old = draft.catalogue.stops.get(stop.id)
        if old and (stop.id in by_hand or not stop.HasField("pinned") or stop.pinned == old.pinned):
            stop.ClearField("pinned")
            if old.HasField("pinned") and old.pinned.copy < counts.get(old.pinned.vehicle, 0):
                stop.pinned.CopyFrom(old.pinned)


def _swap(draft: Draft, problem: v1.Problem) -> None:
    """Every route is fitted to the problem, and touched."""
    out = [route for route in draft.routes.values() if has_left(route, draft.now_s)]
    _carry_places(draft, problem, (step.reload or step.location for route in out for step in past(route)))
    _carry_places(draft, problem, (route.position.location for route in out))
    _carry_places(
        draft, problem, (p for each in problem.vehicles for p in (each.start, each.end, *each.reload.locations))
    )
    problem.ClearField("now_s")
    if draft.now_s is not None:
        problem.now_s = draft.now_s
    validate(problem)
    outdated = set(warnings_about(draft.problem))
    draft.problem, draft.violations = problem, []
    draft.look_again()
    fresh = [each for each in warnings_about(problem) if "no initial routes" not in each]
    draft.warnings = [*(each for each in draft.warnings if each not in outdated), *fresh]
    for member, route in list(draft.routes.items()):
        if not draft.catalogue.has(member):
            draft.drop(member)
            continue
        set_steps(route, draft.catalogue.possible(member, past(route)), draft.catalogue.possible(member, ahead(route)))
        if not has_left(route, draft.now_s) and route.HasField("position"):
            route.position.location = draft.catalogue.vehicles[route.vehicle].start or problem.locations[0].id
        draft.strike(member, ())
        draft.touch(member, Touch.AMENDED)
    for stop in {step.stop for route in draft.routes.values() for step in past(route) if step.failed}:
        use_retry_windows(draft, stop)
    for stop in (each.id for each in list(problem.amendments.retried)):
        use_retry_windows(draft, stop)
    draft.leave_out(draft.catalogue.stops)
