"""The past and the routes for what remains of the day, joined."""

import dataclasses
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver_core.model import Member, Past, Route, Step, StepKind
from solver_core.scoring import RouteScore, Score, Violation
from solver_core.scoring.driver import Visit
from solver_core.scoring.journey import Journey, legs_driven
from solver_core.scoring.path import Path
from solver_core.scoring.plan import combine
from solver_core.scoring.schedule import Schedule
from solver_core.travel import Leg
from solver_core.underway.cargo import Cargo, stops_in, trips_with
from solver_core.underway.present import Present
from solver_core.underway.record import Position
from solver_core.underway.remaining import Remaining
from solver_core.underway.standing import Standing


class Status(NamedTuple):
    """What a route says beside its steps, so that it can be sent back. `collected_at` is by a step's number.

    `legs` lead to each of its calls, and then to its end.
    """

    done: int
    position: Position | None
    stopped: bool
    on_board: list[int]
    collected_at: Mapping[int, int]
    legs: Sequence[Leg] = ()


Parts = Iterable[tuple[Remaining, RouteScore]]  # routes, each of its own remaining problem


def whole_score(present: Present, parts: Parts) -> Score:
    """The score of the whole day. Only what remains of it can break a rule."""
    routes = []
    for remaining, part in parts:
        journey = _joined(present, remaining, part.journey)
        routes.append(RouteScore(journey, journey.cost, [_renamed(remaining, each) for each in part.violations]))
    routes.sort(key=lambda each: (each.journey.route.vehicle, each.journey.route.copy))
    return combine(present.problem, routes)


def statuses(present: Present, parts: Parts, score: Score) -> dict[Member, Status]:
    """For the routes of a whole score, and for the vehicles that stopped before they left."""
    found = {member: Status(0, None, True, [], {}) for member, each in present.records.items() if each.stopped}
    legs = {each.members[part.journey.route.vehicle]: _legs(present, each, part.journey) for each, part in parts}
    for route in (each.journey.route for each in score.routes):
        member = route.vehicle, route.copy
        collects = ((number, step) for number, step in enumerate(route.steps) if step.kind is StepKind.COLLECT)
        collected_at = {number: present.goods_at.get(step.target, 0) for number, step in collects}
        record, standing = present.records.get(member), present.standings.get(member)
        if record and standing:
            position, on_board = _position(present, standing, route), _on_board(present, standing, route)
            found[member] = Status(
                record.done, position, record.stopped, on_board, collected_at | standing.collected_at, legs[member]
            )
        else:
            found[member] = Status(0, record.position if record else None, False, [], collected_at, legs[member])
    return found


def _joined(present: Present, remaining: Remaining, part: Journey) -> Journey:
    member = remaining.members[part.route.vehicle]
    vehicle, standing = present.problem.vehicles[member[0]], present.standings.get(member)
    distance, finish = part.distance, part.schedule.finish
    if standing and not part.served:
        part = remaining.underway[member].way_home or part
    steps, visits = remaining.whole_steps(member, part), list(part.schedule.visits)
    for number, (step, visit) in enumerate(zip(steps, visits, strict=True)):
        if step.kind is StepKind.BREAK:
            visits[number] = visit._replace(deviation=max(visit.start - vehicle.breaks[step.target].window.end, 0))
    if standing:
        steps, visits = [*standing.steps, *steps], [*standing.visits, *visits]
    departure = standing.departure if standing else part.schedule.departure
    return Journey(
        Route(*member, tuple(steps)),
        dataclasses.replace(vehicle, past=Past(stopped=True)) if part.vehicle.so_far.stopped else vehicle,
        Path([], [], distance, part.path.missing_roads),
        trips_with(present.problem, present.records.get(member), steps, present.cargo_now),
        Schedule(departure, finish, visits, part.driving),
        _served(steps, visits),
    )


def _legs(present: Present, remaining: Remaining, part: Journey) -> list[Leg]:
    member = remaining.members[part.route.vehicle]
    if not (standing := present.standings.get(member)):
        return legs_driven(remaining.problem, part)
    onward = part if part.served else remaining.underway[member].way_home
    *settled, begun = standing.legs()
    first, *others = legs_driven(remaining.problem, onward) if onward else [Leg(0, 0)]
    return [*settled, Leg(begun.duration + first.duration, begun.distance + first.distance), *others]


def _served(steps: list[Step], visits: list[Visit]) -> list[tuple[int, Visit]]:
    return [(step.target, visit) for step, visit in zip(steps, visits, strict=True) if step.kind is StepKind.STOP]


def _renamed(remaining: Remaining, violation: Violation) -> Violation:
    vehicle, copy = remaining.members[violation.route.vehicle]
    return violation._replace(
        route=dataclasses.replace(violation.route, vehicle=vehicle, copy=copy),
        stop=None if violation.stop is None else remaining.calls[violation.stop].target,
    )


def _position(present: Present, standing: Standing, route: Route) -> Position | None:
    """Where the vehicle sets out from, unless its steps say so."""
    ahead = route.steps[len(standing.steps) :]
    onward = [step for step in ahead if not step.is_pause]
    if standing.place is None or standing.is_at_a_step or (standing.ended is not None and not onward):
        return standing.position
    target = standing.location_of(onward[0], present.goods_at) if onward else standing.vehicle.end
    goes_in = target == standing.place and not (onward and onward[0].kind is StepKind.STOP)
    # Read as part of the leg there, a break would start sooner, and restart the clocks at another time.
    pauses = itertools.takewhile(lambda step: step.is_pause, ahead)
    pauses_there = standing.vehicle.is_clocked and any(step.kind is StepKind.BREAK for step in pauses)
    is_implied = goes_in and standing.position is None and not pauses_there
    is_implied |= standing.free <= standing.departure and standing.place == standing.vehicle.start
    return None if is_implied else standing.whereabouts


def _on_board(present: Present, standing: Standing, route: Route) -> list[int]:
    """The goods that its steps do not imply."""
    problem, among_steps = present.problem, set(stops_in(route.steps))
    ahead = route.steps[standing.record.done :]
    later = set(stops_in(itertools.dropwhile(lambda step: step.kind is not StepKind.RELOAD, ahead)))

    def needs_naming(stop: int, goods: Cargo) -> bool:
        if any(problem.stops[stop].delivery) and not goods.from_depot:
            return False  # To name a stop says that its own delivery is on board too.
        source = problem.shipment_of[stop].pickup if stop in problem.shipment_of else stop
        is_implied = goods.was_collected or source in among_steps
        is_unexpected = standing.is_back or problem.stops[stop].release > standing.loaded_at
        is_unexpected |= stop in later and goods.from_depot and not (goods.was_collected or stop in present.failed)
        return stop not in among_steps or not is_implied or is_unexpected

    own = ((stop, goods) for stop, goods in present.cargo_now.items() if goods.holder.record is standing.record)
    return [stop for stop, goods in own if needs_naming(stop, goods)]
