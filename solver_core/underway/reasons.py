"""Why a stop is left out of the remaining day: where its goods are, and the lateness that would let it in."""

import dataclasses
import functools
import math
from collections.abc import Iterable, Iterator

from solver_core.aspirations import Measure, Trapezoid
from solver_core.editing.repair import completed
from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.unservable import can_take
from solver_core.model import ENDLESS, Route, Step, StepKind
from solver_core.scoring import RouteScore
from solver_core.scoring.path import location_of, trace, trips_of
from solver_core.scoring.schedule import drive, earliest_departure
from solver_core.scoring.wording import instant, names
from solver_core.underway.present import Present
from solver_core.underway.remaining import Remaining
from solver_core.underway.unavoidable import whole_minutes

# The vehicles that could come soonest are scored in full.
_VEHICLES_TRIED = 3


class Reasons:
    """Adds to what the scorer says of a stop of the remaining problem."""

    def __init__(self, present: Present, remaining: Remaining) -> None:
        self._present, self._remaining, self._problem = present, remaining, remaining.problem
        wishes = dict(self._problem.aspirations)
        on_time = wishes.get(Measure.ARRIVAL_DEVIATION, Trapezoid())
        wishes[Measure.ARRIVAL_DEVIATION] = dataclasses.replace(on_time, ideal_max=0, limit_max=ENDLESS)
        self._lenient = dataclasses.replace(self._problem, aspirations=wishes)
        self._planned = {route.vehicle: route for route in self._problem.initial_routes}
        self._too_late = functools.cache(self._find_too_late)
        self._lateness_as_planned = functools.cache(self._find_lateness_as_planned)

    def prepare(self, stops: Iterable[int]) -> None:
        """Work out now what `explain` would need for these stops."""
        for stop in stops:
            self.explain(stop, Explanation(Reason.NO_PLACE, ""))

    def explain(self, index: int, found: Explanation) -> Explanation:
        """`found` is the scorer's."""
        if found.reason in (Reason.WINDOW, Reason.NO_PLACE, Reason.PRIORITY):
            found = self._too_late(self._problem.served_with(index)) or self._with_advice(index, found)
        ends = (self._problem.stops[end] for end in self._problem.served_with(index))
        if carriers := sorted({end.aboard.vehicle for end in ends if end.aboard}):
            found = self._of_carrier(index, *carriers) or found
        return self.with_state(index, found)

    def with_state(self, index: int, found: Explanation) -> Explanation:
        """In the words of the whole day, in which vehicles have stopped or are silent, and goods are on board."""
        present, stop = self._present, self._remaining.calls[index].target
        if self._is_rescued(index):
            name = present.problem.stops[stop].id
            detail = found.detail.removeprefix(f'Shipment "{name}" cannot be served. ')
            detail = detail.replace(f'It fails at its pickup, "{name} (to collect)".', "They cannot be collected.")
            found = found._replace(detail=detail.replace(f'It fails at its delivery, "{name}". ', ""))
        found = self._of_skills(stop) or found
        silent = [present.name(member) for member, record in present.records.items() if record.silent]
        if silent and found.reason not in (Reason.SKILL, Reason.NOT_IN_ROUTES):
            found = found._replace(detail=f"{found.detail} Silent vehicles were not tried: {names(silent)}.")
        return self._with_goods(stop, found)

    def of_set_aside(self) -> dict[int, Explanation]:
        """By stop of the whole day that the remaining problem lacks, why it would be on no route."""
        present, found = self._present, {}
        for stop, member in self._remaining.set_aside.items():
            detail = f'It waits for vehicle "{present.name(member)}", which is silent.'
            found[stop] = Explanation(Reason.NO_PLACE, detail)
        for stop, call in present.given_up.items():
            where = "" if call.stop == stop else f' at its pickup, "{present.problem.stops[call.stop].id}",'
            when = instant(call.time, present.problem.time_zone)
            detail = (
                f'Vehicle "{present.name(call.member)}" called{where} at {when}, and could not serve it.'
                " No windows were given for another try."
            )
            found[stop] = self._with_goods(stop, Explanation(Reason.FAILED, detail))
        return found

    def _with_goods(self, stop: int, found: Explanation) -> Explanation:
        if (goods := self._present.cargo.get(stop)) is None:
            return found
        where = f'vehicle "{self._present.name(goods.holder.record.member)}"'
        state = ", which has stopped" if goods.holder.record.stopped else ", which is back" * goods.holder.is_back
        return found._replace(detail=f"Its goods are on {where}{state}. {found.detail}")

    def _is_rescued(self, index: int) -> bool:
        shipment = self._problem.shipment_of.get(index)
        return shipment is not None and self._remaining.calls[shipment.pickup].kind is StepKind.COLLECT

    def _of_skills(self, stop: int) -> Explanation | None:
        """If only vehicles that have stopped have those that it needs."""
        if not (skills := self._present.problem.stops[stop].skills):
            return None
        pairs = zip(self._remaining.members, self._problem.vehicles, strict=True)
        able = [self._present.records.get(member) for member, vehicle in pairs if skills <= vehicle.skills]
        if able and all(record and record.stopped for record in able):
            return Explanation(Reason.SKILL, f"It needs {names(sorted(skills))}, which no working vehicle has.")
        return None

    def _of_carrier(self, index: int, carrier: int, other: int | None = None) -> Explanation | None:
        """What keeps the only vehicle that could serve a stop from it, where the scorer cannot say."""
        if other is not None:
            both = names([self._problem.vehicles[each].id for each in (carrier, other)])
            return Explanation(
                Reason.NO_PLACE, f"The two stops of its shipment have their goods on two vehicles: {both}."
            )
        member, whole = self._remaining.members[carrier], self._present.problem
        if self._present.records[member].stopped:
            detail = "Goods for a stop of an open shipment cannot be collected; send them anew from the depot."
            return Explanation(Reason.NO_PLACE, detail)
        ends = whole.served_with(self._remaining.calls[index].target)
        needs = frozenset[str]().union(*(whole.stops[end].skills for end in ends if end not in self._present.served))
        if lacking := sorted(needs - whole.vehicles[member[0]].skills):
            return Explanation(Reason.SKILL, f"It needs {names(lacking)}, which the vehicle with its goods lacks.")
        return None

    def _find_too_late(self, stops: tuple[int, ...]) -> Explanation | None:
        if not any(self._problem.stops[stop].windows for stop in stops):
            return None
        ways = sorted(self._straight_ways(stops), key=lambda way: way[0])
        tried = [completed(self._lenient, route) for _, route in ways[:_VEHICLES_TRIED]]
        bounds = [*map(_lateness, tried), *(bound for bound, _ in ways[_VEHICLES_TRIED:][:1])]
        if not tried or min(bounds) <= self._problem.max_lateness:
            return None
        best = min(tried, key=lambda each: (len(each.violations), _lateness(each)))
        stop, visit = max(best.journey.served, key=lambda pair: pair[1].deviation)
        late, where = whole_minutes(visit.deviation), f' at "{self._problem.stops[stop].id}"' * (len(stops) > 1)
        detail = (
            f'It can no longer be reached in time: vehicle "{best.journey.vehicle.id}" would arrive{where} at'
            f" {instant(visit.start, self._problem.time_zone)}, {late:,} min late. {_advice(late)}"
        )
        if best.violations:
            detail += f" Another rule would still stand in the way. {best.violations[0].detail}"
        return Explanation(Reason.WINDOW, detail)

    def _straight_ways(self, stops: tuple[int, ...]) -> Iterator[tuple[float, Route]]:
        """Each vehicle's routes to these stops and no others, with the least lateness that each can have."""
        ends = [self._problem.stops[stop] for stop in stops]
        calls = tuple(Step(StepKind.STOP, stop) for stop in stops)
        needs = self._problem.needs_of(stops)
        for index, vehicle in enumerate(self._problem.vehicles):
            if not vehicle.can_meet(needs) or not all(can_take(vehicle, end) for end in ends):
                continue
            if vehicle.past and vehicle.reload and not all(map(vehicle.past.admits, ends)):
                ways = [(Step(StepKind.RELOAD, place), *calls) for place in vehicle.reload.locations]
            else:
                ways = [calls]
            routes = (Route(index, 0, way) for way in ways)
            late, route = min(((self._least_lateness(each), each) for each in routes), key=lambda pair: pair[0])
            if late < math.inf and vehicle.shift.start <= min(vehicle.latest_departure, vehicle.shift.end):
                yield late, route

    def _least_lateness(self, route: Route) -> float:
        """With no pause, from the earliest departure. This is asked of every vehicle, so it seeks no better one."""
        problem, vehicle = self._lenient, self._problem.vehicles[route.vehicle]
        path, trips = trace(problem, route), trips_of(problem, route)
        if set(path.missing_roads) - {(location_of(problem, route.steps[-1]), vehicle.end)}:
            return math.inf
        times = drive(problem, vehicle, route, path, trips, earliest_departure(vehicle, trips))
        return max(0, *(visit.deviation for visit in times.visits))

    def _with_advice(self, index: int, found: Explanation) -> Explanation:
        former = self._problem.former.get(index)
        late = self._lateness_as_planned(former[0]) if former and former[0] in self._planned else 0
        if late <= self._problem.max_lateness:
            return found
        detail = f"In the order planned, its route would now be up to {whole_minutes(late):,} min late."
        return found._replace(detail=f"{found.detail} {detail} {_advice(whole_minutes(late))}")

    def _find_lateness_as_planned(self, vehicle: int) -> int:
        scored = completed(self._lenient, self._planned[vehicle])
        return 0 if scored.violations else _lateness(scored)


def _lateness(route: RouteScore) -> int:
    return max((visit.deviation for _, visit in route.journey.served), default=0)


def _advice(late: int) -> str:
    return f"A limit_max of {60 * late} on arrival_deviation_s would allow that."
