"""Changes to a day's routes that need no search."""

import dataclasses
import functools
from collections.abc import Sequence

from solver_core.editing.host import Run
from solver_core.editing.insertion import Inserter, Insertion, mended, runs_for
from solver_core.editing.repair import without_empty_trips
from solver_core.explain.no_opening import why_no_opening
from solver_core.explain.reason import Explanation, Reason
from solver_core.model import Member, Problem, Route, Window
from solver_core.scoring import RouteScore, Score, score_route
from solver_core.scoring.journey import follow, idle
from solver_core.scoring.plan import combine
from solver_core.scoring.route import is_used
from solver_core.underway.cargo import stops_in
from solver_core.underway.day import Day


class Editor:
    """Stops and vehicles are numbered as in the whole day, and the routes are those of what remains of it."""

    def __init__(self, day: Day) -> None:
        self._day, self._problem, self._inserter = day, day.remaining, Inserter()
        self._routes = {day.member_of(route): route for route in day.remaining.initial_routes}
        self._score = functools.cache(functools.partial(_scored, day.remaining))

    def score(self) -> Score:
        """Of the routes as they now are."""
        scores = map(self._score, self._routes.values())
        return combine(self._problem, [each for each in scores if each.journey.served or each.journey.vehicle.past])

    def mend(self, member: Member, *, always: bool) -> None:
        """Place a route's pauses anew: `always`, which drops its empty trips too, or if it breaks a rule."""
        route = self._routes.get(member)
        if route and is_used(route) and (always or self._score(route).violations):
            tidy = without_empty_trips(self._problem, route) if always else route
            self._routes[member] = mended(self._problem, tidy).journey.route

    def place(self, stop: int, only: Member | None, *, forced: bool) -> Member | Explanation:
        """Put what is on no route of a stop's order in its best place. On `only` one vehicle, it may be `forced`."""
        found = self._find(self._problem, stop, only, forced=forced)
        if isinstance(found, Explanation):
            return found
        member = self._day.member_of(found.after.journey.route)
        self._routes[member] = found.after.journey.route
        return member

    def quote(self, stop: int, windows: tuple[Window, ...]) -> Insertion | Explanation:
        """The best place for a stop that is on no route, if it had these windows."""
        stops, own = list(self._problem.stops), self._day.remaining_stop(stop)
        assert own is not None
        stops[own] = dataclasses.replace(stops[own], windows=windows)
        return self._find(dataclasses.replace(self._problem, stops=tuple(stops)), stop, None, forced=False)

    def _find(self, problem: Problem, stop: int, only: Member | None, *, forced: bool) -> Insertion | Explanation:
        own = self._day.remaining_stop(stop)
        if own is None:  # The vehicle is on its way there, and the other stop of a shipment may be left.
            others = (self._day.remaining_stop(each) for each in self._day.problem.served_with(stop))
            if (own := next((each for each in others if each is not None), None)) is None:
                return self._where_settled(only)
        order, hosts = set(problem.served_with(own)), self._hosts(only)
        if forced and len(problem.visits_for(own)) == 1:
            order = {own}  # The other stops of its visit stay where they are.
        placed = {
            stop: member for member, route in self._routes.items() for stop in order.intersection(stops_in(route.steps))
        }
        if placed:
            hosts = [each for each in hosts if self._day.member_of(each.journey.route) in placed.values()]
            if not hosts:
                return Explanation(
                    Reason.TOGETHER, "The other stops of its visit are on a vehicle that cannot take it."
                )
        if order == placed.keys():
            return Insertion(hosts[0], hosts[0])
        return self._insert(problem, own, hosts, runs_for(problem, order - placed.keys()), forced=forced)

    def _where_settled(self, only: Member | None) -> Insertion | Explanation:
        if hosts := self._hosts(only) if only else []:
            return Insertion(hosts[0], hosts[0])
        return Explanation(Reason.FAILED, "A call at it failed, and no windows were given for another try.")

    def _insert(
        self, problem: Problem, stop: int, hosts: Sequence[RouteScore], runs: Sequence[Run], *, forced: bool
    ) -> Insertion | Explanation:
        if forced and hosts:
            found = self._inserter.least_harmful(problem, hosts[0], runs)
        elif (begun := self._day.visit_begun(stop)) is not None:
            own = (each for each in hosts if self._day.member_of(each.journey.route) == begun)
            found = self._inserter.cheapest(problem, own, runs, at_once=True)
            return found or Explanation(Reason.TOGETHER, "Its visit is under way, and it cannot join that.")
        else:
            found = self._inserter.cheapest(problem, hosts, runs)
        why = found or why_no_opening(problem, stop, {each.journey.route.vehicle for each in hosts})
        return self._day.with_state(stop, why) if isinstance(why, Explanation) else why

    def _hosts(self, only: Member | None) -> list[RouteScore]:
        """Each vehicle that may take a stop, those in use first. Of idle copies that are alike, the first."""
        day, problem, spares = self._day, self._problem, dict[object, Route]()
        routes = [route for member, route in self._routes.items() if only in (None, member)]
        in_use = [route for route in routes if is_used(route) or problem.vehicles[route.vehicle].past]
        for member in [only] if only else day.members:
            route = day.empty_route(member)
            vehicle = problem.vehicles[route.vehicle]
            if vehicle.count and not (vehicle.past or is_used(self._routes.get(member, route))):
                spares.setdefault(
                    (member[0], vehicle.shift, problem.roster.crews_of(vehicle.member(route.copy))), route
                )
        working = (route for route in in_use if not problem.vehicles[route.vehicle].so_far.stopped)
        heard = (route for route in working if only or day.member_of(route) not in day.silent)
        return [self._score(route) for route in (*heard, *spares.values())]


def _scored(problem: Problem, route: Route) -> RouteScore:
    """With no stop, a vehicle that has left drives home, and any other costs nothing."""
    if is_used(route):
        return score_route(problem, route)
    if problem.vehicles[route.vehicle].past:
        journey = idle(problem, route.vehicle)
        return RouteScore(journey, journey.cost, [])
    return RouteScore(follow(problem, Route(route.vehicle, route.copy, ())), 0.0, [])
