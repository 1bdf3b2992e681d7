"""Each vehicle as it is for what remains of the day."""

import dataclasses
import itertools
from collections.abc import Iterator
from typing import Any

from solver_core.aspirations import Unit
from solver_core.editing.repair import completed
from solver_core.limits import LIMITS
from solver_core.model import ENDLESS, Break, Load, Member, Past, Route, Step, StepKind, Vehicle, Window
from solver_core.scoring.journey import Journey
from solver_core.scoring.path import changed, load_percent, total
from solver_core.scoring.rules import overloads
from solver_core.travel import Leg
from solver_core.underway.cargo import stops_in, trips_with
from solver_core.underway.present import Present
from solver_core.underway.standing import Standing

_NO_TIME_LIMITS: dict[str, Any] = {limit.attribute: None for limit in LIMITS if limit.unit is Unit.SECOND}


def not_left(present: Present, member: Member) -> Vehicle:
    """A vehicle that is still at its start. Its count is 0 if it has stopped, or may no longer leave."""
    vehicle, record = present.problem.vehicles[member[0]], present.records.get(member)
    ready = record.position.time if record and record.position else 0
    earliest, latest = max(vehicle.shift.start, present.now, ready), max(vehicle.latest_departure, ready)
    return dataclasses.replace(
        vehicle,
        id=present.name(member),
        copy_of=vehicle.member(member[1]),
        count=0 if earliest > latest or (record and record.stopped) else 1,
        shift=Window(earliest, vehicle.shift.end),
        latest_departure=latest,
    )


class Underway:
    """A vehicle that has left.

    `goods` has, by stop, the load that leaves it there. `breaks` numbers those of `vehicle` as the whole day does.
    `way_home` is what it does if it is given no stop, unless its day has ended. `overload` is what it is let off,
    and `overdue` are the stretches of its settled steps that lack a rest.
    """

    def __init__(self, present: Present, standing: Standing) -> None:
        self._problem, self._standing = present.problem, standing
        member, whole, free = standing.record.member, standing.vehicle, standing.free
        held = {stop: each.load for stop, each in present.cargo.items() if each.holder.record.member == member}
        self.goods, collected = held, self._collected()
        self.overload = self._overload(total(self._problem, [collected, *held.values()]))
        if any(self.overload):
            self.goods, collected = self._lightened(collected)
        owed = sorted(self._owed(), key=lambda pair: pair[1].window)
        self.breaks = [index for index, _ in owed]
        reload, is_open = whole.reload, not (standing.record.stopped or standing.is_back)
        if reload and reload.max_trips is not None:
            trips = reload.max_trips - sum(step.kind is StepKind.RELOAD for step in standing.steps)
            reload, is_open = (
                dataclasses.replace(reload, max_trips=max(trips, 1)),
                is_open and (trips > 0 or bool(held)),
            )
        trips_so_far = trips_with(self._problem, standing.record, standing.steps, present.cargo_now)
        logbook = standing.logbook(free)
        self.overdue = logbook.overdue
        past = Past(
            duration=free - standing.departure,
            distance=standing.distance,
            stops=len(stops_in(standing.steps)),
            load_percent=max(load_percent(trip.peak, whole.capacity) for trip in trips_so_far),
            carried=total(self._problem, self.goods.values()),
            collected=collected,
            loaded_at=standing.loaded_at if is_open else -1,
            parked=standing.parked,
            driving=logbook.driving,
            clocks=logbook.clocks,
            served=frozenset(self._problem.stops[stop].location for stop in stops_in(standing.steps)),
            stopped=standing.record.stopped,
        )
        vehicle = dataclasses.replace(
            whole,
            id=present.name(member),
            count=1,
            start=standing.place,
            shift=Window(free, whole.shift.end),
            latest_departure=free,
            copy_of=whole.member(member[1]),
            reload=None if standing.record.stopped else reload,
            breaks=tuple(pause for _, pause in owed),
            past=past,
        )
        vehicle = _with_what_is_left(vehicle)
        self.way_home = self._way_home(vehicle) if standing.ended is None else None
        home = self.way_home
        idle = Leg(home.schedule.duration, home.path.distance) if home else Leg((standing.ended or 0) - free, 0)
        self.vehicle = dataclasses.replace(vehicle, past=dataclasses.replace(past, idle=idle))

    def _collected(self) -> Load:
        trip = itertools.takewhile(lambda step: step.kind is not StepKind.RELOAD, reversed(self._standing.steps))
        return total(self._problem, (self._problem.stops[stop].pickup for stop in stops_in(trip)))

    def _overload(self, load: Load) -> Load:
        def most(capacity: int) -> int:
            about = max(round(capacity * self._problem.max_load_percent / 100), capacity)
            return about - overloads(self._problem, about, capacity)

        return tuple(
            max(held - most(room), 0) for held, room in zip(load, self._standing.vehicle.capacity, strict=True)
        )

    def _lightened(self, collected: Load) -> tuple[dict[int, Load], Load]:
        """The loads, less the overload. It is taken off the goods that are due first, so that it is soonest gone."""
        order = dict.fromkeys(stop for stop in [*stops_in(self._standing.ahead), *self.goods] if stop in self.goods)
        excess, lighter = self.overload, []
        for load in [*(self.goods[stop] for stop in order), collected]:
            let_off = tuple(map(min, load, excess))
            lighter.append(changed(load, (), let_off))
            excess = changed(excess, (), let_off)
        return dict(zip(order, lighter, strict=False)), lighter[-1]

    def _owed(self) -> Iterator[tuple[int, Break]]:
        """None can lie before the remaining route, and those that are overdue follow one another at once."""
        free = soonest = self._standing.free
        for index in () if self._standing.record.stopped else self._standing.owed:
            pause = self._standing.vehicle.breaks[index]
            opens, closes = max(pause.window.start, free), max(pause.window.end, soonest)
            yield index, dataclasses.replace(pause, window=Window(opens, closes))
            if opens <= soonest:
                soonest += pause.duration

    def _way_home(self, vehicle: Vehicle) -> Journey:
        """With its pauses and its last unloading, however long that takes.

        It goes by a reload if no road is direct, or if its route ends so and that costs less.
        """
        endless = Window(vehicle.shift.start, ENDLESS)
        unhurried = dataclasses.replace(vehicle, shift=endless, **_NO_TIME_LIMITS)
        alone = dataclasses.replace(self._problem, stops=(), shipments=(), vehicles=(unhurried,), aspirations={})
        ways = [completed(alone, Route(0, 0, ()))]
        if ways[0].journey.path.missing_roads and vehicle.reload:
            ways += (completed(alone, Route(0, 0, (Step(StepKind.RELOAD, each),))) for each in vehicle.reload.locations)
        ending = itertools.takewhile(lambda step: step.kind is not StepKind.STOP, reversed(self._standing.ahead))
        if reloads := [step for step in ending if step.kind is StepKind.RELOAD]:
            as_planned = completed(alone, Route(0, 0, tuple(reversed(reloads))))
            ways += [] if as_planned.violations else [as_planned]
        return min(ways, key=lambda way: (len(way.journey.path.missing_roads), way.cost)).journey


def _with_what_is_left(vehicle: Vehicle) -> Vehicle:
    stated = ((limit, most) for limit in LIMITS if (most := limit.left(vehicle)) is not None)
    left: dict[str, Any] = {limit.attribute: most - limit.spent(vehicle) for limit, most in stated}
    return dataclasses.replace(vehicle, **left)
