"""The hard rules of a route, one function each."""

import functools
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from solver_core.limits import LIMITS, Limit
from solver_core.model import Problem, Route, StepKind
from solver_core.scoring.journey import Journey
from solver_core.scoring.overdue import missing_rest
from solver_core.scoring.path import parted_visits, pickups_left
from solver_core.scoring.wording import (
    against,
    amount,
    crew_names,
    duration_with_seconds,
    instant,
    names,
    number,
    quantity,
)


class Rule(Enum):
    """Named as in the API."""

    CAPACITY = auto()
    SKILL = auto()
    WINDOW = auto()
    SHIFT = auto()
    NO_ROAD = auto()
    MAX_DURATION = auto()
    MAX_DISTANCE = auto()
    MAX_STOPS = auto()
    RELOAD = auto()
    BREAK = auto()
    REPEATED_STOP = auto()
    SHIPMENT = auto()
    ON_BOARD = auto()
    REST = auto()
    MAX_DRIVING = auto()
    ALLOWED_VEHICLES = auto()
    PINNED = auto()
    TOGETHER = auto()


class Violation(NamedTuple):
    """A rule that a route breaks, at a stop if `stop` is set."""

    rule: Rule
    route: Route
    stop: int | None
    detail: str


# A rule yields each of its breaches: the stop, if it is at one, and a sentence.
Breaches = Iterator[tuple[int | None, str]]


def violations_of(problem: Problem, journey: Journey) -> list[Violation]:
    """Every breach of a rule that can be seen on one route alone."""
    return [
        Violation(rule, journey.route, stop, detail)
        for rule, check in _IN_ORDER
        for stop, detail in check(problem, journey)
    ]


def overloads(problem: Problem, load: int, capacity: int) -> bool:
    """Whether a load in one unit is past the hard bound."""
    return load > capacity and (capacity == 0 or 100 * load / capacity > problem.max_load_percent)


def capacity_in_words(problem: Problem, capacity: int, unit: str) -> str:
    """A capacity, with the overload that an aspiration allows."""
    percent = problem.max_load_percent
    return amount(capacity, unit) + (f" (loaded to {number(percent)}% at most)" if percent > 100 and capacity else "")


def _capacity(problem: Problem, journey: Journey) -> Breaches:
    for count, trip in enumerate(journey.trips, 1):
        for unit, load, capacity in zip(problem.units, trip.peak, journey.vehicle.capacity, strict=True):
            if overloads(problem, load, capacity):
                who = f"Trip {count}" if len(journey.trips) > 1 else "The route"
                room = capacity_in_words(problem, capacity, unit)
                yield None, f"{who} carries {amount(load, unit)} against a capacity of {room}."


def _skill(problem: Problem, journey: Journey) -> Breaches:
    for index, _ in journey.served:
        stop = problem.stops[index]
        if not stop.skills <= journey.vehicle.skills:
            lacking = names(sorted(stop.skills - journey.vehicle.skills))
            yield index, f'Stop "{stop.id}" needs {lacking}, which the vehicle lacks.'


def _allowed_vehicles(problem: Problem, journey: Journey) -> Breaches:
    for index, _ in journey.served:
        if (stop := problem.stops[index]).allowed and not journey.member.is_in(stop.allowed):
            yield index, f'Stop "{stop.id}" may be served only by {crew_names(stop.allowed)}.'


def _pinned(problem: Problem, journey: Journey) -> Breaches:
    for index, _ in journey.served:
        if (stop := problem.stops[index]).pinned and not journey.member.is_in(stop.pinned):
            yield index, f'Stop "{stop.id}" is pinned to {crew_names(stop.pinned)}.'


def _together(problem: Problem, journey: Journey) -> Breaches:
    for run in parted_visits(problem, journey.route):
        others = names([problem.stops[stop].id for stop in problem.visit_of(run[0]) if stop not in run])
        yield run[0], f'Stop "{problem.stops[run[0]].id}" must be served in one visit with {others}, and is not.'


def _window(problem: Problem, journey: Journey) -> Breaches:
    for index, visit in journey.served:
        if not visit.deviation:
            continue
        side, allowed = ("late", problem.max_lateness) if visit.deviation > 0 else ("early", problem.max_earliness)
        if abs(visit.deviation) > allowed:
            when = f"{instant(visit.start, problem.time_zone)}, {duration_with_seconds(abs(visit.deviation))} {side}"
            grace = f"; {duration_with_seconds(int(allowed))} is allowed" if allowed else ""
            yield index, f'Stop "{problem.stops[index].id}" starts at {when}{grace}.'


def _shift(problem: Problem, journey: Journey) -> Breaches:
    departure, latest = journey.schedule.departure, journey.vehicle.latest_departure
    zone = problem.time_zone
    if departure > latest:
        yield None, f"The route leaves at {instant(departure, zone)}, and may leave until {instant(latest, zone)}."
    finish, end = journey.schedule.finish, journey.vehicle.shift.end
    if finish > end:
        yield None, f"The route ends at {instant(finish, zone)}, and the shift at {instant(end, zone)}."


def _no_road(problem: Problem, journey: Journey) -> Breaches:
    for origin, destination in journey.path.missing_roads:
        between = f'from "{problem.location_ids[origin]}" to "{problem.location_ids[destination]}"'
        yield None, f"There is no road {between}; the route's figures leave that leg out."


def _limit(limit: Limit, problem: Problem, journey: Journey) -> Breaches:
    if (left := limit.left(journey.vehicle)) is not None:
        value, most = getattr(journey, limit.figure), limit.spent(journey.vehicle) + left
        if value > most:
            yield None, f"The route {limit.verb} {quantity(value, limit.unit)} {against(limit, most)}."


def _rest(problem: Problem, journey: Journey) -> Breaches:
    for stretch in sorted(journey.schedule.overdue, key=lambda each: each.span):
        yield missing_rest(problem, journey, stretch)


def _reload(problem: Problem, journey: Journey) -> Breaches:
    reload, trips = journey.vehicle.reload, len(journey.trips)
    if reload and reload.before_end:
        calls = [step.kind for step in journey.route.steps if not step.is_pause]
        trips -= calls[-1:] == [StepKind.RELOAD]
        pickups = zip(pickups_left(problem, journey.route), problem.units, strict=True)
        if loads := " and ".join(amount(load, unit) for load, unit in pickups if load):
            yield None, f"The route ends with {loads} of pickups on board, and must unload them first."
    if len(journey.trips) == 1:
        return
    for kind, location in journey.route.steps:
        if kind is StepKind.RELOAD and (reload is None or location not in reload.locations):
            yield None, f'The vehicle may not reload at "{problem.location_ids[location]}".'
    if reload and reload.max_trips is not None and trips > reload.max_trips:
        left = " left" if journey.vehicle.past else ""
        yield None, f"The route has {trips:,} trips{left} against a limit of {reload.max_trips:,}."


def _break(problem: Problem, journey: Journey) -> Breaches:
    breaks, taken = journey.vehicle.breaks, set()
    if not breaks:
        return
    for (kind, index), visit in zip(journey.route.steps, journey.schedule.visits, strict=True):
        if kind is not StepKind.BREAK:
            continue
        if index in taken:
            yield None, f'Break "{breaks[index].id}" is taken more than once.'
        elif visit.deviation:
            when = f"{instant(visit.start, problem.time_zone)}, {duration_with_seconds(visit.deviation)} late"
            yield None, f'Break "{breaks[index].id}" starts at {when}.'
        taken.add(index)
    for pause in journey.schedule.missed:
        yield None, f'Break "{pause.id}" is due by {instant(pause.window.end, problem.time_zone)}, and is not taken.'


def _shipment(problem: Problem, journey: Journey) -> Breaches:
    positions = {stop: position for position, (stop, _) in enumerate(journey.served) if stop in problem.shipment_of}
    for stop, position in positions.items():
        shipment = problem.shipment_of[stop]
        pickup, delivery = problem.stops[shipment.pickup].id, problem.stops[shipment.delivery].id
        name = f'Shipment "{shipment.id}"'
        if shipment.delivery not in positions:
            yield stop, f'{name} is picked up at "{pickup}", and this route does not deliver it to "{delivery}".'
        elif shipment.pickup not in positions:
            yield stop, f'{name} is delivered to "{delivery}", and this route does not pick it up at "{pickup}".'
        elif position < positions[shipment.pickup]:
            yield stop, f'{name} is delivered to "{delivery}" before it is picked up at "{pickup}".'


def _on_board(problem: Problem, journey: Journey) -> Breaches:
    past, reloaded = journey.vehicle.past, False
    for kind, index in journey.route.steps:
        reloaded |= kind is StepKind.RELOAD
        if kind is not StepKind.STOP:
            continue
        stop = problem.stops[index]
        if stop.aboard and stop.aboard.vehicle != journey.route.vehicle:
            yield index, f'The goods of stop "{stop.id}" are on vehicle "{problem.vehicles[stop.aboard.vehicle].id}".'
        elif stop.aboard and stop.aboard.before_reload and reloaded:
            yield index, f'Stop "{stop.id}" belongs to the trip under way, and comes after a reload.'
        elif past and not reloaded and not past.admits(stop):
            yield index, f'Stop "{stop.id}" cannot join a trip that has left; the vehicle must reload first.'


_CHECKS: dict[Rule, Callable[[Problem, Journey], Breaches]] = {
    Rule.CAPACITY: _capacity,
    Rule.SKILL: _skill,
    Rule.WINDOW: _window,
    Rule.SHIFT: _shift,
    Rule.NO_ROAD: _no_road,
    **{Rule[limit.attribute.upper()]: functools.partial(_limit, limit) for limit in LIMITS},
    Rule.RELOAD: _reload,
    Rule.BREAK: _break,
    Rule.SHIPMENT: _shipment,
    Rule.ON_BOARD: _on_board,
    Rule.REST: _rest,
    Rule.ALLOWED_VEHICLES: _allowed_vehicles,
    Rule.PINNED: _pinned,
    Rule.TOGETHER: _together,
}
_IN_ORDER = sorted(_CHECKS.items(), key=lambda each: each[0].value)
