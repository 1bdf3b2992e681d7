"""What can keep one vehicle from one stop, one function each.

Only the first obstacle is ever asked for, so each test may assume that those before it passed.
"""

import dataclasses
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver_core.explain.bounds import Bounder, Bounds
from solver_core.explain.reason import Reason
from solver_core.limits import DISTANCE, DRIVING, DURATION, STOPS, Limit
from solver_core.model import MOST_PAUSES, Load, Problem, Shipment, Stop, Vehicle, Window
from solver_core.scoring.path import total
from solver_core.scoring.rules import capacity_in_words, overloads
from solver_core.scoring.schedule import earliest_end
from solver_core.scoring.wording import against, amount, duration, instant, quantity


class Obstacle(NamedTuple):
    """What keeps one vehicle from a stop, and by how much. The sentence is made only for the nearest miss."""

    reason: Reason
    shortfall: float
    sentence: Callable[[], str]


def of_stop(problem: Problem, bounder: Bounder, vehicle: Vehicle, stop: Stop) -> Iterator[Obstacle]:
    """In the order of their reasons."""
    yield from _capacity(problem, vehicle, {"delivery": stop.delivery, "pickup": stop.pickup})
    yield from _on_the_road(problem, bounder, bounder.of_stop(vehicle, stop))


def of_shipment(
    problem: Problem, bounder: Bounder, vehicle: Vehicle, shipment: Shipment, pickup: Stop, delivery: Stop
) -> Iterator[Obstacle]:
    """Each end is tested as a stop, the delivery by way of the pickup."""
    yield from _capacity(problem, vehicle, {"load": shipment.load})
    yield from (_at(f'its pickup, "{pickup.id}"', each) for each in of_stop(problem, bounder, vehicle, pickup))
    first = bounder.of_stop(vehicle, pickup)
    second = bounder.of_delivery(first, _service_spans(problem, first)[0].start, delivery)
    if math.isinf(second.arrival):
        sentence = f'No road leads from its pickup, "{pickup.id}", to its delivery, "{delivery.id}".'
        yield Obstacle(Reason.NO_ROAD, 0, sentence.__str__)
    loads = _capacity(problem, vehicle, {"delivery": delivery.delivery, "pickup": delivery.pickup})
    for obstacles in (loads, _on_the_road(problem, bounder, second)):
        yield from (_at(f'its delivery, "{delivery.id}"', each) for each in obstacles)
    yield from _limit(STOPS, vehicle, 2)


def of_visit(problem: Problem, bounder: Bounder, vehicle: Vehicle, stops: Sequence[Stop]) -> Iterator[Obstacle]:
    """Several stops at one place are tested as one. A pause may part their service, so none is taken into account."""
    opens = min(stop.windows[0].start if stop.windows else 0 for stop in stops)
    closings = [stop.windows[-1].end for stop in stops if stop.windows]
    whole = dataclasses.replace(
        stops[0],
        delivery=total(problem, (stop.delivery for stop in stops)),
        pickup=total(problem, (stop.pickup for stop in stops)),
        service=sum(stop.service for stop in stops),
        windows=(Window(opens, min(closings)),) if closings else (),
        release=max(stop.release for stop in stops),
    )
    yield from of_stop(problem, bounder, dataclasses.replace(vehicle, rests=(), breaks=()), whole)
    yield from _limit(STOPS, vehicle, len(stops))


def _on_the_road(problem: Problem, bounder: Bounder, bounds: Bounds) -> Iterator[Obstacle]:
    vehicle = bounds.vehicle
    yield from _no_road(problem, bounds)
    yield from _unbroken_service(bounds)
    yield from _window_and_shift(problem, bounds)
    yield from _departure(problem, bounds)
    yield from _limit(STOPS, vehicle, 1)
    effort = bounds.effort
    yield from _limit(DURATION, vehicle, effort.duration)
    yield from _limit(DRIVING, vehicle, effort.driving)
    if vehicle.max_distance is not None:
        yield from _limit(DISTANCE, vehicle, int(bounder.distance(vehicle, bounds.stop)))
    yield from _break(problem, bounds)
    if (count := sum(effort.rests.values()) - len(vehicle.breaks)) > MOST_PAUSES:
        sentence = f"A route through it needs at least {count:,} rests, and none is given more than {MOST_PAUSES:,}."
        yield Obstacle(Reason.REST, count, sentence.__str__)


def _at(end: str, obstacle: Obstacle) -> Obstacle:
    return obstacle._replace(sentence=lambda: f"It fails at {end}. {obstacle.sentence()}")


def _capacity(problem: Problem, vehicle: Vehicle, goods: Mapping[str, Load]) -> Iterator[Obstacle]:
    for name, loads in goods.items():
        for unit, load, capacity in zip(problem.units, loads, vehicle.capacity, strict=False):
            if overloads(problem, load, capacity):
                yield _too_heavy(problem, name, unit, load, capacity)


def _too_heavy(problem: Problem, name: str, unit: str, load: int, capacity: int) -> Obstacle:
    return Obstacle(
        Reason.CAPACITY,
        1 - capacity / load,
        lambda: (
            f"Its {name} is {amount(load, unit)} against a capacity of {capacity_in_words(problem, capacity, unit)}."
        ),
    )


def _no_road(problem: Problem, bounds: Bounds) -> Iterator[Obstacle]:
    place = problem.location_ids[bounds.stop.location]
    if math.isinf(bounds.arrival):
        yield Obstacle(Reason.NO_ROAD, 1, lambda: f'It is unreachable: no road leads to "{place}" from the start.')
    if math.isinf(bounds.back.seconds):
        yield Obstacle(Reason.NO_ROAD, 0, lambda: f'It is unreachable: no road leads from "{place}" to the end.')


def _unbroken_service(bounds: Bounds) -> Iterator[Obstacle]:
    service = bounds.stop.service
    for rest in bounds.vehicle.rests:
        if service > rest.after_working:
            sentence = (
                f'Its service takes {duration(service)}, and rest "{rest.id}", which may not split it, is due after'
                f" {duration(rest.after_working)} of work."
            )
            yield Obstacle(Reason.REST, service - rest.after_working, sentence.__str__)


def _service_spans(problem: Problem, bounds: Bounds) -> list[Window]:
    """When service could start, by each window that the vehicle can still reach."""
    (least, most), arrival, windows = problem.deviations, int(bounds.arrival), bounds.stop.windows
    return [
        Window(max(arrival, start + (least if problem.no_waiting else 0)), end + most)
        for start, end in windows or (Window(),)
        if arrival <= end + most or not windows
    ]


def _window_and_shift(problem: Problem, bounds: Bounds) -> Iterator[Obstacle]:
    spans, end, zone = _service_spans(problem, bounds), bounds.vehicle.shift.end, problem.time_zone
    if not spans:
        arrival, closes = int(bounds.arrival), bounds.stop.windows[-1].end
        yield Obstacle(
            Reason.WINDOW,
            arrival - closes,
            lambda: (
                f"Its window closes at {instant(closes, zone)}, and the earliest arrival is {instant(arrival, zone)}."
            ),
        )
    elif (finish := bounds.finish(spans[0].start)) > end:
        yield Obstacle(
            Reason.SHIFT,
            finish - end,
            lambda: (
                f"A route through it ends at {instant(finish, zone)} or later, and the shift at {instant(end, zone)}."
            ),
        )


def _departure(problem: Problem, bounds: Bounds) -> Iterator[Obstacle]:
    release, latest, zone = bounds.stop.release, bounds.vehicle.latest_departure, problem.time_zone
    if release > latest and not bounds.vehicle.reload:
        yield Obstacle(
            Reason.SHIFT,
            release - latest,
            lambda: (
                f"It is released at {instant(release, zone)}, and the vehicle must leave by {instant(latest, zone)}."
            ),
        )


def _limit(limit: Limit, vehicle: Vehicle, least: int) -> Iterator[Obstacle]:
    if (left := limit.left(vehicle)) is not None and least > left:
        needed, most = limit.spent(vehicle) + least, limit.spent(vehicle) + left
        yield Obstacle(
            Reason.ROUTE_LIMIT,
            1 - most / needed,
            lambda: f"A route through it {limit.verb} at least {quantity(needed, limit.unit)}, {against(limit, most)}.",
        )


def _break(problem: Problem, bounds: Bounds) -> Iterator[Obstacle]:
    """A break must start after the service, or end before it, if need be before the vehicle leaves."""
    vehicle, service, zone = bounds.vehicle, bounds.stop.service, problem.time_zone
    if not vehicle.breaks:
        return
    spans, out, back = _service_spans(problem, bounds), bounds.working(bounds.out), bounds.working(bounds.back)
    first_end = spans[0].start + service
    last_start = min(spans[-1].end, vehicle.shift.end - back - service)
    for pause in vehicle.breaks:
        opens, closes = pause.window
        fits_after = first_end <= closes
        fits_before = max(opens, vehicle.shift.start + out) + pause.duration <= last_start
        leaves_later = max(earliest_end(pause), vehicle.shift.start) + out <= last_start
        if not (fits_after or fits_before or leaves_later):
            sentence = (
                f'Break "{pause.id}" takes {duration(pause.duration)} and starts from {instant(opens, zone)} to'
                f" {instant(closes, zone)}. That is neither before its service, which starts by"
                f" {instant(last_start, zone)}, nor after it, as it ends at {instant(first_end, zone)} or later."
            )
            yield Obstacle(Reason.BREAK, first_end - closes, sentence.__str__)
