"""The fleet as the search numbers it: kinds of vehicle, a route for each vehicle, and the nodes that are not stops."""

import dataclasses
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.aspirations import Measure
from solver_core.model import Problem, Route, Step, StepKind, Vehicle
from solver_core.native.structs import Ints, zeros

Member = tuple[int, int]  # a vehicle and its copy


class Snapshot(NamedTuple):
    """A plan, as each route's visits."""

    nodes: Ints
    start: Ints  # [route]
    size: Ints


class Lock(NamedTuple):
    """A route's leading visits that stay, and the leg and index of each break among them."""

    visits: list[int]
    breaks: list[tuple[int, int]]


class Numbering:
    """Translates between the model's routes and the search's."""

    def __init__(self, problem: Problem, start_routes: Sequence[Route]) -> None:
        self._stops, self._counts_moves = len(problem.stops), Measure.STOPS_MOVED in problem.aspirations
        self._starts = {(route.vehicle, route.copy): route for route in start_routes}
        self._named = {(route.vehicle, route.copy) for route in problem.initial_routes}
        self._named |= {(index, 0) for index, vehicle in enumerate(problem.vehicles) if vehicle.past}
        groups: defaultdict[Vehicle, list[Member]] = defaultdict(list)
        for index, vehicle in enumerate(problem.vehicles):
            groups[dataclasses.replace(vehicle, id="", count=1)] += [(index, copy) for copy in range(vehicle.count)]
        self.kinds = [kind for kind, members in groups.items() if members]
        self.members = [self._worth_having(groups[kind]) for kind in self.kinds]
        self.routes = FIRST_ROUTE + sum(map(len, self.members))
        # Each (location, duration) at which some vehicle reloads is a node, numbered after the stops.
        self.reloads = sorted({reload for kind in self.kinds for reload in reloads_of(kind)})
        self.reload_node = {reload: self._stops + index for index, reload in enumerate(self.reloads)}
        self.most_breaks = max((len(kind.breaks) for kind in self.kinds), default=0)
        # A reload that is not locked stands beside a stop.
        self.most_visits = (3 if self.reloads else 1) * self._stops + sum(len(each.steps) for each in start_routes) + 4
        self.number_of = {member: number for number, _, member in self._numbered()}
        self.locks = {number: self._lock(kind, member) for number, kind, member in self._numbered()}

    def empty_plan(self) -> Snapshot:
        """Room for any plan three times over."""
        return Snapshot(zeros(3 * self.most_visits), zeros(self.routes), zeros(self.routes))

    def start_plan(self) -> Snapshot:
        """The start routes."""
        plan, top = self.empty_plan(), 0
        for number, kind, member in self._numbered():
            nodes = self._nodes(kind, self._start(member).steps)
            plan.start[number], plan.size[number] = top, len(nodes)
            plan.nodes[top : top + len(nodes)] = nodes
            top += len(nodes)
        return plan

    def routes_of(self, plan: Snapshot) -> list[Route]:
        """The used routes. Among vehicles that are alike and have no initial route, the first are the ones used."""
        routes = []
        free = {kind: iter([m for m in group if m not in self._named]) for kind, group in enumerate(self.members)}
        for number, kind, member in self._numbered():
            nodes, start = plan.nodes[plan.start[number] :][: plan.size[number]].tolist(), self._start(member)
            if any(node < self._stops for node in nodes):
                steps = (*start.steps[: start.locked], *map(self._step, nodes[len(self.locks[number].visits) :]))
                routes.append(Route(*(member if member in self._named else next(free[kind])), steps, start.locked))
        if self._starts and not self._counts_moves:
            routes = self._with_familiar_vehicles(routes)
        return sorted(routes, key=lambda route: (route.vehicle, route.copy))

    def _with_familiar_vehicles(self, routes: list[Route]) -> list[Route]:
        """Deal the unlocked routes among vehicles that are alike, so that each keeps most of the stops that it had."""
        kind_of = {member: kind for kind, members in enumerate(self.members) for member in members}
        had = {step: member for member, start in self._starts.items() for step in start.steps if _is_stop(step)}
        free = {index: route for index, route in enumerate(routes) if not route.locked}
        shared = Counter((index, had[step]) for index, route in free.items() for step in route.steps if step in had)
        taken, dealt = {member for member, start in self._starts.items() if start.locked}, list(routes)
        pairs = [pair for pair, _ in shared.most_common()]
        pairs += [(index, (route.vehicle, route.copy)) for index, route in free.items()]
        others = (
            (index, each)
            for index in list(free)
            if index in free
            for each in self.members[kind_of[_member(routes[index])]]
        )
        for index, member in itertools.chain(pairs, others):
            if index in free and member not in taken and kind_of.get(member) == kind_of[_member(routes[index])]:
                dealt[index] = Route(*member, free.pop(index).steps)
                taken.add(member)
        return dealt

    def _worth_having(self, members: list[Member]) -> list[Member]:
        """No plan uses more vehicles than it has stops."""
        named, starts = self._named, self._starts
        return [each for index, each in enumerate(members) if index <= self._stops or each in named or each in starts]

    def _numbered(self) -> Iterator[tuple[int, int, Member]]:
        flat = ((kind, member) for kind, members in enumerate(self.members) for member in members)
        return ((number, *pair) for number, pair in enumerate(flat, FIRST_ROUTE))

    def _start(self, member: Member) -> Route:
        return self._starts.get(member) or Route(*member, ())

    def _lock(self, kind: int, member: Member) -> Lock:
        steps = self._start(member).steps[: self._start(member).locked]
        breaks = [(position, step.target) for position, step in enumerate(steps) if step.kind is StepKind.BREAK]
        return Lock(self._nodes(kind, steps), [(place - rank, index) for rank, (place, index) in enumerate(breaks)])

    def _nodes(self, kind: int, steps: Sequence[Step]) -> list[int]:
        reload = self.kinds[kind].reload
        return [
            self.reload_node[step.target, reload.duration] if step.kind is StepKind.RELOAD and reload else step.target
            for step in steps
            if step.kind is not StepKind.BREAK
        ]

    def _step(self, node: int) -> Step:
        is_stop = node < self._stops
        return Step(StepKind.STOP, node) if is_stop else Step(StepKind.RELOAD, self.reloads[node - self._stops][0])


def _member(route: Route) -> Member:
    return route.vehicle, route.copy


def _is_stop(step: Step) -> bool:
    return step.kind is StepKind.STOP


def reloads_of(vehicle: Vehicle) -> list[tuple[int, int]]:
    """The location and duration of each reload that a vehicle can make."""
    reload = vehicle.reload
    if reload is None or (reload.max_trips == 1 and not reload.before_end):
        return []
    return [(location, reload.duration) for location in reload.locations]
