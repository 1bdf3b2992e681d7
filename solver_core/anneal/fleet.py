"""The fleet as the search numbers it: kinds of vehicle, a route for each vehicle, and the nodes that are not stops."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solver_core.anneal.state import FIRST_ROUTE, LATEST, Snapshot
from solver_core.anneal.structs import Ints
from solver_core.model import Problem, Route, Step, StepKind, Vehicle

Member = tuple[int, int]  # a vehicle and its copy


class Numbering:
    """Translates between the model's routes and the search's."""

    def __init__(self, problem: Problem, start_routes: Sequence[Route]) -> None:
        self._stops = len(problem.stops)
        self._starts = {(route.vehicle, route.copy): route for route in start_routes}
        self._named = {(route.vehicle, route.copy) for route in problem.initial_routes}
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
        # A reload that is not locked stands between two stops.
        self.most_visits = 2 * self._stops + sum(len(route.steps) for route in start_routes) + 2

    def empty_plan(self) -> Snapshot:
        """Room for any plan twice over."""
        return Snapshot(*(np.zeros(length, np.int32) for length in (2 * self.most_visits, self.routes, self.routes)))

    def start_plan(self) -> tuple[Snapshot, Ints, Ints]:
        """The start routes, each one's number of locked visits, and the legs of its locked breaks."""
        plan, locked = self.empty_plan(), np.zeros(self.routes, np.int32)
        break_legs = np.full((self.routes, self.most_breaks), LATEST, np.int32)
        top = 0
        for number, kind, member in self._numbered():
            route = self._starts.get(member, Route(*member, ()))
            plan.start[number] = top
            for index, step in enumerate(route.steps):
                if step.kind is not StepKind.BREAK:
                    plan.nodes[top] = self._node(kind, step)
                    top += 1
                    locked[number] += index < route.locked
                elif index < route.locked:
                    break_legs[number, step.target] = top - plan.start[number]
            plan.size[number] = top - plan.start[number]
        return plan, locked, break_legs

    def routes_of(self, plan: Snapshot, break_legs: Ints) -> list[Route]:
        """The used routes. Among vehicles that are alike and have no initial route, the first are the ones used."""
        routes = []
        free = {kind: iter([m for m in group if m not in self._named]) for kind, group in enumerate(self.members)}
        for number, kind, member in self._numbered():
            nodes = plan.nodes[plan.start[number] :][: plan.size[number]].tolist()
            if any(node < self._stops for node in nodes):
                steps = self._steps(nodes, break_legs[number, : len(self.kinds[kind].breaks)].tolist())
                locked = self._starts[member].locked if member in self._starts else 0
                routes.append(Route(*(member if member in self._named else next(free[kind])), steps, locked))
        return sorted(routes, key=lambda route: (route.vehicle, route.copy))

    def _worth_having(self, members: list[Member]) -> list[Member]:
        """No plan uses more vehicles than it has stops."""
        return [member for index, member in enumerate(members) if index <= self._stops or member in self._starts]

    def _numbered(self) -> Iterator[tuple[int, int, Member]]:
        flat = ((kind, member) for kind, members in enumerate(self.members) for member in members)
        return ((number, *pair) for number, pair in enumerate(flat, FIRST_ROUTE))

    def _node(self, kind: int, step: Step) -> int:
        reload = self.kinds[kind].reload
        return (
            self.reload_node[step.target, reload.duration] if step.kind is StepKind.RELOAD and reload else step.target
        )

    def _steps(self, nodes: Iterable[int], break_legs: list[int]) -> tuple[Step, ...]:
        steps = [
            Step(StepKind.STOP, node)
            if node < self._stops
            else Step(StepKind.RELOAD, self.reloads[node - self._stops][0])
            for node in nodes
        ]
        for leg, index in sorted(((leg, index) for index, leg in enumerate(break_legs) if leg >= 0), reverse=True):
            steps.insert(leg, Step(StepKind.BREAK, index))
        return tuple(steps)


def reloads_of(vehicle: Vehicle) -> list[tuple[int, int]]:
    """The location and duration of each reload that a vehicle can make."""
    reload = vehicle.reload
    return [(location, reload.duration) for location in reload.locations] if reload and reload.max_trips != 1 else []
