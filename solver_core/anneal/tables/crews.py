"""Which kinds of vehicle may serve each stop, and which it prefers."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from solver_core.anneal.tables.fleet import Numbering, reloads_of
from solver_core.anneal.tables.layout import FIRST_ROUTE, UNASSIGNED
from solver_core.model import Problem
from solver_core.native.structs import Ints, Mask
from solver_core.needs import Crew, Needs

# A stop tries the routes that it names wherever they are, if there are no more than this.
MOST_NAMED = 4

Key = TypeVar("Key", bound=Hashable)


class Crews(NamedTuple):
    """As in `Tables`, with each stop's and reload's column of `allowed`, and each stop's of `preferred`."""

    allowed: Mask
    needs: list[int]
    preferred: Mask
    wishes: list[int]
    named: Ints


def encode_crews(problem: Problem, fleet: Numbering) -> Crews:
    """Stops that ask the same of a vehicle share a column."""
    is_in = np.zeros((len(fleet.kinds), len(problem.roster.numbers)), np.bool_)
    for index, crews in enumerate(fleet.crews):
        is_in[index, list(crews)] = True
    stops, numbers = range(len(problem.stops)), problem.roster.numbers
    distinct, needs = _numbered(Needs(), (problem.needs_of(problem.served_with(stop)) for stop in stops))
    offered = {skills: [each.skills <= skills for each in distinct] for skills in {kind.skills for kind in fleet.kinds}}
    allowed = np.zeros((len(fleet.kinds), len(distinct) + len(fleet.reloads)), np.bool_)
    needs += range(len(distinct), allowed.shape[1])
    for index, kind in enumerate(fleet.kinds):
        allowed[index, : len(distinct)] = offered[kind.skills]
        allowed[index, [needs[fleet.reload_node[reload]] for reload in reloads_of(kind)]] = True
    for index, each in enumerate(distinct):
        allowed[:, index] &= is_in[:, [numbers[crew] for crew in each.crews]].all(axis=1)
    wished, wishes = _numbered(Crew(), (stop.preferred for stop in problem.stops))
    preferred = np.zeros((len(fleet.kinds), len(wished)), np.bool_)
    preferred[:, 1:] = is_in[:, [numbers[crew] for crew in wished[1:]]]
    named = np.zeros((len(stops), 0), np.int32)
    if any(stop.allowed or stop.pinned or stop.preferred for stop in problem.stops):
        usual, only = _few_routes(fleet, preferred)[wishes], _few_routes(fleet, allowed)[needs[: len(stops)]]
        named = np.where(only[:, :1] != UNASSIGNED, only, usual)
    return Crews(allowed, needs, preferred, wishes, named)


def _numbered(first: Key, keys: Iterable[Key]) -> tuple[list[Key], list[int]]:
    """The distinct keys after a given one, and each key's number among them."""
    numbers = {first: 0}
    by_key = [numbers.setdefault(key, len(numbers)) for key in keys]
    return list(numbers), by_key


def _few_routes(fleet: Numbering, kinds: Mask) -> Ints:
    """For each column, the routes of its kinds if they are few."""
    sizes = [len(members) for members in fleet.members]
    routes = np.full((kinds.shape[1], MOST_NAMED), UNASSIGNED, np.int32)
    for index, chosen in enumerate(kinds.T):
        if len(numbers := np.flatnonzero(np.repeat(chosen, sizes))) <= MOST_NAMED:
            routes[index, : len(numbers)] = FIRST_ROUTE + numbers
    return routes
