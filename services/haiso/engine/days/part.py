"""Some of a day's routes, or all, as the plain scorer sees them."""

import dataclasses
from collections.abc import Collection, Container, Iterable, Mapping

from haiso import v1
from haiso.engine.days.catalogue import Catalogue, Member
from haiso.engine.days.state import copied
from haiso.engine.translate import keep_records, to_day, to_plan
from solver_core.aspirations import Measure
from solver_core.editing.insertion import Insertion
from solver_core.explain.reason import Explanation
from solver_core.model import Window
from solver_core.underway import Editor

# Past this many, copying a whole matrix is quicker than picking from it.
_MOST_PLACES_PICKED = 100


def problem_for(
    problem: v1.Problem, catalogue: Catalogue, routes: Iterable[v1.InitialRoute], stops: Collection[str] | None
) -> v1.Problem:
    """With these routes, and only these stops or else all. The routes must name no others."""
    if stops is None:
        part = copied(problem)
        for entry, resolved in zip(part.travel, catalogue.travel, strict=True):
            if entry.HasField("osrm"):
                entry.CopyFrom(resolved)
        part.initial_routes.extend(routes)
        return part
    routes, own = list(routes), [stop for name, stop in catalogue.stops.items() if name in stops]
    places = {stop.location for stop in own}
    places.update(place for each in problem.vehicles for place in (each.start, each.end, *each.reload.locations))
    places.update(step.reload or step.location for route in routes for step in route.steps)
    places.update(route.position.location for route in routes)
    is_large = len(places) > _MOST_PLACES_PICKED and any(entry.HasField("matrix") for entry in catalogue.travel)
    part = v1.Problem(locations=problem.locations, travel=catalogue.travel) if is_large else catalogue.geography(places)
    part.time_zone, part.no_waiting = problem.time_zone, problem.no_waiting
    part.stops.extend(own)
    part.shipments.extend(each for stop in own if (each := catalogue.shipments.get(stop.id)) and each.pickup == stop.id)
    part.vehicles.extend(problem.vehicles)
    part.initial_routes.extend(routes)
    for measure in (each for each in Measure if each.spec.hard_bound is not None):
        getattr(part.aspirations, measure).CopyFrom(getattr(problem.aspirations, measure))
    return part


class Part:
    """An `Editor` that speaks of stops and vehicles by their ids."""

    def __init__(self, problem: v1.Problem) -> None:
        self.problem = problem
        self._day = to_day(problem)
        self._editor = Editor(self._day)
        self._stops = {stop.id: index for index, stop in enumerate(self._day.problem.stops)}
        self._vehicles = {vehicle.id: index for index, vehicle in enumerate(self._day.problem.vehicles)}

    @property
    def holders(self) -> Mapping[str, Member]:
        """By stop, the vehicle that has its goods on board."""
        return {self._day.problem.stops[stop].id: self._named(each) for stop, each in self._day.holders.items()}

    def mend(self, member: Member, *, always: bool) -> None:
        """Place a route's pauses anew: `always`, or if it breaks a rule."""
        self._editor.mend(self._numbered(member), always=always)

    def place(self, stop: str, only: Member | None = None, *, forced: bool = False) -> Member | Explanation:
        """Put an order where its quote says, or on one vehicle, where it may be `forced` to break a rule."""
        found = self._editor.place(self._stops[stop], only and self._numbered(only), forced=forced)
        return found if isinstance(found, Explanation) else self._named(found)

    def quote(self, stop: str, windows: tuple[Window, ...]) -> v1.Quote:
        """For a stop that is on no route, if it had these windows."""
        found = self._editor.quote(self._stops[stop], windows)
        if not isinstance(found, Insertion):
            return v1.Quote(reason=f"UNASSIGNED_REASON_{found.reason.name}", detail=found.detail)
        journey, own = found.after.journey, self._day.remaining_stop(self._stops[stop])
        vehicle, copy = self._named(self._day.member_of(journey.route))
        return v1.Quote(
            possible=True,
            vehicle=vehicle,
            copy=copy,
            start_s=next(visit.start for index, visit in journey.served if index == own),
            extra_cost=found.extra_cost,
            largest_delay_s=found.largest_delay,
        )

    def plan(self, explained: Container[str]) -> v1.Plan:
        """Of the routes as they now are. Its unassigned stops are only those to be `explained`."""
        day, score = self._day, self._editor.score()
        left_out = [stop for stop in score.unassigned if day.remaining.stops[stop].id in explained]
        result = day.result(score, day.explainer.as_given(dataclasses.replace(score, unassigned=left_out)))
        listed = [stop for stop in result.score.unassigned if day.problem.stops[stop].id in explained]
        plan = to_plan(day.problem, result._replace(score=dataclasses.replace(result.score, unassigned=listed)))
        keep_records(plan, self.problem.initial_routes)
        return plan

    def _numbered(self, member: Member) -> tuple[int, int]:
        return self._vehicles[member[0]], member[1]

    def _named(self, member: tuple[int, int]) -> Member:
        return self._day.problem.vehicles[member[0]].id, member[1]
