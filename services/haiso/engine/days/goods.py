"""What a vehicle has taken from the depot. A route says so only by its steps, so an edit must not lose it."""

import itertools
from collections.abc import Sequence

from haiso import v1
from haiso.engine.days.catalogue import Catalogue
from haiso.engine.days.steps import ahead, has_left, past


def loaded(catalogue: Catalogue, route: v1.Route, now_s: int | None) -> list[str]:
    """The stops of the trip under way whose deliveries it has left with."""
    if not has_left(route, now_s):
        return []
    trip = list(itertools.takewhile(lambda step: not step.reload, ahead(route)))
    others, loaded_s = {step.collect for step in route.steps}, _loaded_s(route)
    stops = (catalogue.stops.get(step.stop) for step in trip if step.stop not in others)
    return [stop.id for stop in stops if stop and any(stop.delivery.values()) and stop.release_s <= loaded_s]


def name_goods(catalogue: Catalogue, route: v1.Route, now_s: int | None) -> None:
    """Put them in its `on_board`, before its steps change. The scorer takes out those that the new steps imply."""
    route.on_board.extend([stop for stop in loaded(catalogue, route, now_s) if stop not in route.on_board])


def joins_trip_under_way(route: v1.Route, stop: v1.Stop, steps_before: Sequence[v1.Step], now_s: int | None) -> bool:
    """Whether a stop after these steps would need goods from the depot on the trip that has left."""
    if not has_left(route, now_s) or any(step.reload for step in steps_before):
        return False
    return any(stop.delivery.values()) or stop.release_s > _loaded_s(route)


def _loaded_s(route: v1.Route) -> int:
    return max([route.departure_s, *(step.departure_s for step in past(route) if step.reload)])
