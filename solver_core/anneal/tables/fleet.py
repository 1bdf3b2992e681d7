"""The fleet as the search numbers it: kinds of vehicle, a route for each vehicle, and the nodes that are not stops."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solver_core.anneal.tables.familiar import with_familiar_vehicles
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.aspirations import Measure
from solver_core.model import Member, Problem, Route, Step, StepKind, Vehicle
from solver_core.native.structs import Ints, zeros

# Of each break or rest on a route, in order: its leg, and its index among the breaks followed by the rests.
Pauses = list[tuple[int, int]]


class Snapshot(NamedTuple):
    """A plan, as each route's visits."""

    nodes: Ints
    start: Ints  # [route]
    size: Ints

    def copy(self) -> "Snapshot":
        """One that later changes to this one leave alone."""
        return Snapshot(self.nodes.copy(), self.start.copy(), self.size.copy())


class Lock(NamedTuple):
    """A route's leading visits that stay, and the pauses among them."""

    visits: list[int]
    pauses: Pauses


class Numbering:
    """Translates between the model's routes and the search's."""

    def __init__(self, problem: Problem, start_routes: Sequence[Route]) -> None:
        self._stops = len(problem.stops)
        self._keeps_drivers = bool(problem.initial_routes) and Measure.STOPS_MOVED not in problem.aspirations
        self._starts = {(route.vehicle, route.copy): route for route in start_routes}
        self._named = {(route.vehicle, route.copy) for route in problem.initial_routes}
        self._named |= {(index, 0) for index, vehicle in enumerate(problem.vehicles) if vehicle.past}
        groups = _alike(problem)
        self.kinds, self.crews = [kind for kind, _ in groups], [crews for _, crews in groups]
        self.members = [self._worth_having(members) for members in groups.values()]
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

    def routes_of(self, plan: Snapshot, pauses_of: Callable[[int], Pauses]) -> list[Route]:
        """The used routes. Among vehicles that are alike and have no initial route, the first are the ones used."""
        routes = []
        free = {kind: iter([m for m in group if m not in self._named]) for kind, group in enumerate(self.members)}
        for number, kind, member in self._numbered():
            nodes, start = plan.nodes[plan.start[number] :][: plan.size[number]].tolist(), self._start(member)
            if any(node < self._stops for node in nodes):
                pauses = pauses_of(number) if self.kinds[kind].is_clocked else self.locks[number].pauses
                steps = self._steps(kind, nodes, pauses)
                routes.append(Route(*(member if member in self._named else next(free[kind])), steps, start.locked))
        if self._starts and self._keeps_drivers:
            routes = with_familiar_vehicles(routes, self._starts, self.members)
        return sorted(routes, key=lambda route: (route.vehicle, route.copy))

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
        firsts = {StepKind.BREAK: 0, StepKind.REST: len(self.kinds[kind].breaks)}
        pauses = [(position, firsts[step.kind] + step.target) for position, step in enumerate(steps) if step.is_pause]
        return Lock(self._nodes(kind, steps), [(place - rank, index) for rank, (place, index) in enumerate(pauses)])

    def _steps(self, kind: int, nodes: Sequence[int], pauses: Pauses) -> tuple[Step, ...]:
        steps, breaks = list(map(self._step, nodes)), len(self.kinds[kind].breaks)
        for leg, index in reversed(pauses):
            steps.insert(leg, Step(StepKind.BREAK, index) if index < breaks else Step(StepKind.REST, index - breaks))
        return tuple(steps)

    def _nodes(self, kind: int, steps: Sequence[Step]) -> list[int]:
        reload = self.kinds[kind].reload
        return [
            self.reload_node[step.target, reload.duration] if step.kind is StepKind.RELOAD and reload else step.target
            for step in steps
            if not step.is_pause
        ]

    def _step(self, node: int) -> Step:
        is_stop = node < self._stops
        return Step(StepKind.STOP, node) if is_stop else Step(StepKind.RELOAD, self.reloads[node - self._stops][0])


def _alike(problem: Problem) -> dict[tuple[Vehicle, frozenset[int]], list[Member]]:
    """Vehicles are of one kind if they differ only in their names, are in the same crews, and have not left."""
    groups: defaultdict[tuple[Vehicle, frozenset[int]], list[Member]] = defaultdict(list)
    for index, vehicle in enumerate(problem.vehicles):
        kind = dataclasses.replace(vehicle, id="", count=1, copy_of=vehicle.copy_of if vehicle.past else None)
        for copy in range(vehicle.count):
            groups[kind, problem.roster.crews_of(vehicle.member(copy))].append((index, copy))
    return groups


def reloads_of(vehicle: Vehicle) -> list[tuple[int, int]]:
    """The location and duration of each reload that a vehicle can make."""
    reload = vehicle.reload
    if reload is None or (reload.max_trips == 1 and not reload.before_end):
        return []
    return [(location, reload.duration) for location in reload.locations]
