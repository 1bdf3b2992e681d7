"""Where a vehicle that has left is next free, by the times of its plan alone, so that an edit does not move it."""

from collections.abc import Callable

from haiso import v1
from haiso.engine.days.catalogue import Catalogue
from haiso.engine.days.steps import ahead, calls, order_of, past
from solver_core.model import ENDLESS

IsGone = Callable[[v1.Step], bool]


def call_under_way(
    catalogue: Catalogue, route: v1.Route, time_s: int, departure_s: int | None = None
) -> v1.Position | None:
    """The place of its last done step and when it is free there, if it has not driven on by then.

    `departure_s` stands in for that step's own.
    """
    last = route.steps[route.done - 1] if route.done else None
    if last is None or not (here := catalogue.place_of(last)):
        return None
    free_s = departure_s or last.departure_s
    if route.position.time_s > last.start_s:
        if route.position.location != here:
            return None
        free_s = max(free_s, route.position.time_s)
    return v1.Position(location=here, time_s=free_s) if free_s >= time_s else None


def send_on(catalogue: Catalogue, route: v1.Route, late_s: int, is_gone: IsGone = lambda _: False) -> v1.Step | None:
    """Put its position at the next place of its route, as late as that, and return the step there."""
    end, done = catalogue.vehicles[route.vehicle].end, past(route)
    last_s = done[-1].departure_s if done else route.departure_s
    here = next((catalogue.place_of(step) for step in reversed(calls(done))), "")
    target, due_s, spared_s, next_call = (end, route.return_s, 0, None) if end else (here, last_s, 0, None)
    for step in ahead(route):
        if catalogue.place_of(step) and not is_gone(step):
            target, due_s, next_call = catalogue.place_of(step), step.arrival_s, step
            break
        # Pauses are still to be taken, and an order that is gone needs no service.
        spared_s += step.departure_s - (step.arrival_s or step.start_s)
        step.arrival_s = step.start_s = step.departure_s = 0
    if target:
        route.position.CopyFrom(
            v1.Position(location=target, time_s=min(max(due_s - spared_s + late_s, last_s), ENDLESS))
        )
    return next_call


def is_on_the_road(catalogue: Catalogue, route: v1.Route, now_s: int) -> bool:
    """Whether it has set out for the next place of its route, or is there, with no position that it must pass first."""
    due_s = next((step.arrival_s for step in calls(ahead(route))), route.return_s)
    is_elsewhere = now_s <= route.position.time_s < due_s
    return route.departure_s < now_s and not is_elsewhere and not call_under_way(catalogue, route, now_s)


def has_lost_its_way(catalogue: Catalogue, route: v1.Route, now_s: int, is_gone: IsGone) -> bool:
    """Whether the leg that it is on begins or ends at an order that is gone, so that only its plan can time it."""
    done, to_do = calls(past(route)), calls(ahead(route))
    if not to_do and 0 < route.return_s <= now_s:
        return False
    if done and order_of(done[-1]) and not catalogue.place_of(done[-1]):
        return True
    return bool(to_do) and is_gone(to_do[0]) and is_on_the_road(catalogue, route, now_s)
