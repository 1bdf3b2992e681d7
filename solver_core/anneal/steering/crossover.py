"""A child of two plans: the one, with a group of neighbouring routes from the other (Nagata and Kobayashi, 2010)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.anneal.tables.roads import legs_between
from solver_core.native.structs import Ints, Mask, Singles, column

# The group holds up to so many stops, and the routes that may then change half as many more.
MOST_STOPS, MARGIN = 90, 1.5
# So many groups are drawn in search of one in which the parents differ.
DRAWS = 4


class Visits(NamedTuple):
    """A plan as one list, in which each route's visits are together and in order."""

    nodes: Ints
    routes: Ints

    @classmethod
    def of(cls, plan: Snapshot) -> "Visits":
        """A copy of a plan."""
        routes = np.repeat(np.arange(len(plan.size), dtype=np.int32), plan.size)
        firsts = np.cumsum(plan.size) - plan.size
        return cls(plan.nodes[(plan.start - firsts)[routes] + np.arange(len(routes))], routes)

    def snapshot(self, routes: int) -> Snapshot:
        """The same for a chain."""
        start = np.zeros(routes, np.int32)
        start[self.routes[::-1]] = np.arange(len(self.routes))[::-1]
        return Snapshot(self.nodes, start, np.bincount(self.routes, minlength=routes).astype(np.int32))

    def where(self, kept: Mask) -> "Visits":
        """Only these of the visits."""
        return Visits(self.nodes[kept], self.routes[kept])


class Child(NamedTuple):
    """A plan that lacks some stops, and the routes and unassigned stops among which it is to be mended."""

    plan: Snapshot
    own_routes: Mask
    own_stops: Mask


class Crossover:
    """Makes children for one problem. A route with a lock or a past is never handed from plan to plan."""

    def __init__(self, draft: Draft, random: np.random.Generator) -> None:
        self._problem, self._random = draft.problem, random
        self._kind_of, self._routes = column(draft.routes, "kind"), len(draft.routes)
        self._places = column(draft.problem.nodes, "place").astype(np.int32)
        locks = column(draft.routes, "locked") + column(draft.routes, "locked_pauses")
        self._free = (locks == 0) & ~column(draft.problem.kinds, "past")["has_left"][self._kind_of]
        self._free[:FIRST_ROUTE] = False

    def child(self, heir: Visits, donor: Visits) -> Child:
        """Where the two are alike, the child is the heir less one route."""
        problem, stops, random = self._problem, self._problem.stops, self._random
        for _ in range(DRAWS):
            centre, size = random.integers(stops, size=1), random.uniform(0.15, 1) * min(MOST_STOPS, stops / 2)
            apart = legs_between(problem.roads, problem.kinds[0].profile, self._places[centre], self._places)[0]
            gift = donor.where((self._nearest(donor, apart, size) & self._free)[donor.routes])
            gift = self._covering(donor, self._covering(heir, gift))
            if self._is_new(gift, heir):
                given = self._count(heir.where(self._stops_in(gift)[heir.nodes]))
                replaced = self._free & (2 * given >= self._count(heir))
                break
        else:
            gift, given = gift.where(gift.routes < 0), np.zeros(self._routes, np.int64)
            replaced = self._free & self._nearest(heir, apart, 1)
        visits = self._joined(heir, gift, replaced)
        lacking = np.flatnonzero(self._stops_in(heir) & ~self._stops_in(visits))
        own_routes = (given > 0) | self._nearest(visits, apart, MARGIN * size) | (self._count(visits) == 0)
        own_stops = np.zeros(stops, np.bool_)
        own_stops[np.argsort(apart[:stops])[: int(MARGIN * size)]] = own_stops[lacking] = True
        return Child(visits.snapshot(self._routes), own_routes, own_stops)

    def _covering(self, plan: Visits, others: Visits) -> Visits:
        """The plan's routes that have at least half of their stops among the others."""
        shared = self._count(plan.where(self._stops_in(others)[plan.nodes]))
        return plan.where((self._free & (2 * shared >= self._count(plan)))[plan.routes])

    def _joined(self, heir: Visits, gift: Visits, replaced: Mask) -> Visits:
        """A stop that both would serve stays, by the toss of a coin, in the heir's routes or in the gift."""
        kept = heir.where(~replaced[heir.routes])
        if self._random.random() < 0.5:
            kept = kept.where(~self._stops_in(gift)[kept.nodes])
        else:
            gift = gift.where(~self._stops_in(kept)[gift.nodes])
        kept = kept.where(((self._count(kept) > 0) | ~self._free)[kept.routes])
        unused, numbers = self._free & (self._count(kept) == 0), np.zeros(self._routes, np.int32)
        for number in np.flatnonzero(self._count(gift)):
            alike = unused & (self._kind_of == self._kind_of[number])
            numbers[number] = number if alike[number] else alike.argmax()
            unused[numbers[number]] = False
        gift = Visits(gift.nodes, numbers[gift.routes]).where(numbers[gift.routes] >= FIRST_ROUTE)
        return Visits(np.concatenate([kept.nodes, gift.nodes]), np.concatenate([kept.routes, gift.routes]))

    def _nearest(self, visits: Visits, apart: Singles, stops: float) -> Mask:
        """The fewest routes that hold so many stops, by their least and their mean distance."""
        sizes, distances = np.bincount(visits.routes, minlength=self._routes), apart[visits.nodes]
        least = np.full(self._routes, np.inf, np.float32)
        np.minimum.at(least, visits.routes, distances)
        order = np.argsort(least + np.bincount(visits.routes, distances, self._routes) / np.maximum(sizes, 1))
        chosen = np.zeros(self._routes, np.bool_)
        chosen[order[: np.searchsorted(np.cumsum(sizes[order]), stops) + 1]] = True
        return chosen

    def _is_new(self, gift: Visits, heir: Visits) -> bool:
        """Whether any stop of the gift has other neighbours, or another kind of vehicle, than in the heir."""
        own = self.surroundings(gift)
        return bool(((own >= 0) & (own != self.surroundings(heir))).any())

    def surroundings(self, visits: Visits) -> NDArray[np.int64]:
        """By stop, a number that stands for the two beside it, either way round, and for its vehicle's kind."""
        squares, linked = (visits.nodes + np.int64(1)) ** 2, visits.routes[1:] == visits.routes[:-1]
        marks = self._kind_of[visits.routes].astype(np.int64)
        marks[1:] += squares[:-1] * linked
        marks[:-1] += squares[1:] * linked
        by_node = np.full(len(self._places), -1)
        by_node[visits.nodes] = marks
        return by_node[: self._problem.stops]

    def _stops_in(self, visits: Visits) -> Mask:
        """By node."""
        held = np.zeros(len(self._places), np.bool_)
        held[visits.nodes] = True
        held[self._problem.stops :] = False
        return held

    def _count(self, visits: Visits) -> NDArray[np.int64]:
        """The stops of each route."""
        return np.bincount(visits.routes[visits.nodes < self._problem.stops], minlength=self._routes)
