"""Whose goods are on which vehicle."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver_core.model import Load, Problem, Step, StepKind
from solver_core.scoring.path import Trip, total
from solver_core.underway.record import Record
from solver_core.underway.standing import Standing


class Cargo(NamedTuple):
    """The goods for one stop. `from_depot` says that its own delivery is among them."""

    holder: Standing
    load: Load
    from_depot: bool
    was_collected: bool


def stops_in(steps: Iterable[Step]) -> list[int]:
    """The stops that these steps serve."""
    return [step.target for step in steps if step.kind is StepKind.STOP]


def failures_in(steps: Iterable[Step]) -> list[int]:
    """The stops at which these steps call in vain."""
    return [step.target for step in steps if step.kind is StepKind.FAILED]


def cargo_of(problem: Problem, standings: Sequence[Standing]) -> dict[int, Cargo]:
    """By stop that is still to be served, the goods that are on a vehicle after the settled steps."""
    served = {stop: each for each in standings for stop in stops_in(each.steps)}
    shipped = {each.delivery: each for each in problem.shipments if each.pickup in served}
    listed = {each: {*_trip_under_way(problem, each), *each.record.on_board} for each in standings}
    named = set[int]().union(*listed.values())
    for each in (each for each in standings if not each.record.stopped):
        listed[each].update(stop for stop in failures_in(each.steps) if stop not in named)
    collectors = {stop: each for _, stop, each in sorted(_collects(standings), key=lambda collect: collect[0])}
    # Each source overrules those before it.
    holders = {stop: each for each in reversed(standings) for stop in listed[each]}
    holders |= {stop: served[shipment.pickup] for stop, shipment in shipped.items()}
    holders |= {stop: each for each in standings for stop in each.record.on_board}
    holders |= collectors
    found = {}
    for stop, holder in sorted(holders.items()):
        # What a stopped vehicle no longer names is sent anew from the depot.
        kept = stop in collectors and (not holder.record.stopped or stop in stops_in(holder.ahead))
        delivery = problem.stops[stop].delivery
        from_depot = any(delivery) and (stop in listed[holder] or (kept and stop not in shipped))
        if stop not in served and (from_depot or stop in shipped):
            load = total(problem, [delivery if from_depot else (), shipped[stop].load if stop in shipped else ()])
            found[stop] = Cargo(holder, load, from_depot, stop in collectors)
    return found


def _trip_under_way(problem: Problem, standing: Standing) -> Iterator[int]:
    """Its stops, but for those whose goods are yet to be collected, or were released after it left."""
    to_collect, loaded_at = set(), standing.loaded_at
    for kind, target in itertools.takewhile(lambda step: step.kind is not StepKind.RELOAD, standing.ahead):
        if kind is StepKind.COLLECT:
            to_collect.add(target)
        elif kind is StepKind.STOP and target not in to_collect and problem.stops[target].release <= loaded_at:
            yield target


def _collects(standings: Iterable[Standing]) -> Iterator[tuple[int, int, Standing]]:
    for each in standings:
        for step, visit in zip(each.steps, each.visits, strict=True):
            if step.kind is StepKind.COLLECT:
                yield visit.start, step.target, each


def trips_with(
    problem: Problem, record: Record | None, steps: Sequence[Step], cargo: Mapping[int, Cargo]
) -> list[Trip]:
    """The loads along a whole day's steps. `cargo` is as of the done steps, whose own loads stand where given."""
    facts = record.times[: record.done] if record else ()
    under_way = sum(step.kind is StepKind.RELOAD for step in steps[: len(facts)])
    collected = {step.target for step in steps if step.kind is StepKind.COLLECT}
    own = [stop for stop, each in cargo.items() if each.holder.record is record and each.from_depot]
    reloads = [number for number, step in enumerate(steps) if step.kind is StepKind.RELOAD]
    hold, trips = _Hold(problem, cargo), []
    for count, (before, after) in enumerate(zip([-1, *reloads], [*reloads, len(steps)], strict=True)):
        trip = steps[before + 1 : after]
        stops = stops_in(trip) + failures_in(trip) + (own if count == under_way else [])
        hold.reload(stop for stop in stops if stop not in collected or (stop in cargo and not cargo[stop].from_depot))
        loads = [hold.load, *map(hold.after, trip)]
        for number in range(max(before, 0), min(after, len(facts))):
            loads[number - before] = facts[number].load or loads[number - before]
        trips.append(Trip(0, loads))
    return trips


class _Hold:
    """What one vehicle has on board, as its day goes by."""

    def __init__(self, problem: Problem, cargo: Mapping[int, Cargo]) -> None:
        self._problem, self._cargo = problem, cargo
        self._deliveries: dict[int, Load] = {}
        self._others: dict[int, Load] = {}
        self.load = total(problem, ())

    def reload(self, stops: Iterable[int]) -> None:
        self._deliveries |= {stop: self._problem.stops[stop].delivery for stop in stops}
        self.load = total(self._problem, [*self._deliveries.values(), *self._others.values()])

    def after(self, step: Step) -> Load:
        kind, target = step
        shipment = self._problem.shipment_of.get(target)
        taken_on: list[Load] = []
        left: list[Load] = []
        if kind is StepKind.STOP:
            left = [self._deliveries.pop(target, ()), self._others.pop(target, ())]
            taken_on = [self._problem.stops[target].pickup]
            if shipment and target == shipment.pickup:
                taken_on.append(self._others.setdefault(shipment.delivery, shipment.load))
        elif kind is StepKind.COLLECT:
            goods = total(self._problem, [self._problem.stops[target].delivery, shipment.load if shipment else ()])
            taken_on = [self._others.setdefault(target, self._cargo[target].load if target in self._cargo else goods)]
        more, less = total(self._problem, [self.load, *taken_on]), total(self._problem, left)
        self.load = tuple(held - gone for held, gone in zip(more, less, strict=True))
        return self.load
