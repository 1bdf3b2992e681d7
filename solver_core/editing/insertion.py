"""The best place for one more order, with every other stop on its vehicle and in its order.

Options are tried in the order of a lower bound on their cost, until none can beat the best. The scorer decides.
"""

import heapq
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver_core.editing.harm import faults_of
from solver_core.editing.host import Host, Option, Run
from solver_core.editing.pauses import with_least_broken_pauses
from solver_core.editing.repair import completed
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.scoring import RouteScore, Rule, score_route

# Of two places that cost the same, the first stays.
_SAME_COST = 1e-9
# Where every place does harm, so many of the least late are scored.
_MOST_HARMFUL_TRIED = 64
# Past this, the stops of a visit are tried only in their likely order.
_MOST_PERMUTED = 3


class Insertion(NamedTuple):
    """One route before and after. An idle vehicle's has no steps before, and costs nothing."""

    before: RouteScore
    after: RouteScore

    @property
    def extra_cost(self) -> float:
        """Of the route."""
        return self.after.cost - self.before.cost

    @property
    def largest_delay(self) -> int:
        """The most by which a stop that was on the route starts later."""
        starts = {stop: visit.start for stop, visit in self.after.journey.served}
        return max([0, *(starts[stop] - visit.start for stop, visit in self.before.journey.served)])


def mended(problem: Problem, route: Route) -> RouteScore:
    """With its pauses placed anew and its last unloading, even if it breaks a rule."""
    scored = completed(problem, route)
    if scored.violations and not problem.vehicles[route.vehicle].is_clocked:
        return score_route(problem, with_least_broken_pauses(problem, scored.journey.route))
    return scored


class Inserter:
    """Remembers what it has worked out of each route, for problems that differ only in the new stops' windows."""

    def __init__(self) -> None:
        self._hosts: dict[tuple[Route, frozenset[int]], Host] = {}

    def cheapest(
        self, problem: Problem, routes: Iterable[RouteScore], runs: Sequence[Run], *, at_once: bool = False
    ) -> Insertion | None:
        """Of the places on these routes that do no harm: any, or only those before the first call."""
        needs = problem.needs_of(call.target for run in runs for call in run)
        able = (each for each in routes if needs.are_met(each.journey.vehicle.skills, each.journey.member))
        options = enumerate(self._options(problem, able, runs, harmless=True))
        queue = [
            (option.least_cost, number, host, option)
            for number, (host, option) in options
            if not (at_once and option.places[0][0])
        ]
        heapq.heapify(queue)
        best, to_beat = None, math.inf
        while queue and queue[0][0] < to_beat:
            _, _, host, option = heapq.heappop(queue)
            route = host.route_for(option)
            if host.scored.journey.vehicle.is_clocked and host.closer_bound(problem, route) >= to_beat:
                continue
            found = Insertion(host.scored, mended(problem, route))
            if found.extra_cost < to_beat and not _harm(problem, found):
                best, to_beat = found, found.extra_cost - _SAME_COST
        return best

    def least_harmful(self, problem: Problem, route: RouteScore, runs: Sequence[Run]) -> Insertion | None:
        """On one route, whatever it breaks. None if the vehicle has left without the goods, and cannot reload."""
        if found := self.cheapest(problem, [route], runs):
            return found
        options = self._options(problem, [route], runs, harmless=False)
        likely = heapq.nsmallest(_MOST_HARMFUL_TRIED, options, key=lambda pair: pair[1][:2])
        tried = (Insertion(route, mended(problem, host.route_for(option))) for host, option in likely)
        return min(tried, key=lambda each: (*_gravity(problem, each), each.extra_cost), default=None)

    def _options(
        self, problem: Problem, routes: Iterable[RouteScore], runs: Sequence[Run], *, harmless: bool
    ) -> Iterator[tuple[Host, Option]]:
        places = frozenset(problem.stops[call.target].location for run in runs for call in run)
        orders = itertools.permutations(runs[-1]) if len(runs[-1]) <= _MOST_PERMUTED else [runs[-1]]
        variants = [(*runs[:-1], order) for order in orders]
        for scored in routes:
            spared = places & {problem.stops[stop].location for stop, _ in scored.journey.served}
            if (key := (scored.journey.route, spared)) not in self._hosts:
                self._hosts[key] = Host(problem, scored, spared)
            for variant in variants:
                host = self._hosts[key]
                yield from ((host, option) for option in host.options(problem, variant, harmless=harmless))


def runs_for(problem: Problem, stops: Iterable[int]) -> list[Run]:
    """These stops, which are served with one another: one visit, or a pickup's and its delivery's."""
    wanted = set(stops)
    visits = ([stop for stop in visit if stop in wanted] for visit in problem.visits_for(min(wanted)))
    return [tuple(Step(StepKind.STOP, stop) for stop in visit) for visit in visits if visit]


def _harm(problem: Problem, insertion: Insertion) -> dict[object, int]:
    return dict(faults_of(problem, insertion.after) - faults_of(problem, insertion.before))


def _gravity(problem: Problem, insertion: Insertion) -> tuple[int, int, int]:
    """What no driver could do, then the rules that are broken, and then the lateness."""
    violations = insertion.after.violations
    impossible = sum(each.rule in (Rule.ON_BOARD, Rule.SHIPMENT, Rule.NO_ROAD) for each in violations)
    return impossible, len({each.rule for each in violations}), insertion.after.journey.schedule.overrun
