"""The stops, reloads, starts and ends, as kernels read them."""

from typing import Any

import numpy as np

from solver_core.anneal.tables.fleet import Numbering, reloads_of
from solver_core.anneal.tables.layout import FOREIGN, HORIZON, NO_LIMIT, Node
from solver_core.model import Problem
from solver_core.native.structs import Ints, Longs, Mask, Table, column


def encode_windows(problem: Problem, origin: int) -> tuple[Longs, Ints]:
    """Every stop's windows, after one that is always open; and the same as estimates see them."""
    windows = np.array([(-NO_LIMIT, NO_LIMIT), *(each for stop in problem.stops for each in stop.windows)]) - origin
    ideal = -int(problem.ideal_earliness * problem.no_waiting), int(problem.ideal_lateness)
    return windows, np.clip(windows + ideal, -HORIZON, HORIZON).astype(np.int32)


def encode_nodes(problem: Problem, fleet: Numbering, origin: int, spans: Ints, needs: list[int]) -> Table[Node]:
    """The stops, then the reloads, then each kind's start and end."""
    stops, open_end = problem.stops, len(problem.location_ids)
    ends = [open_end if end is None else end for kind in fleet.kinds for end in (kind.start, kind.end)]
    nodes = Node.table(len(stops) + len(fleet.reloads) + len(ends), partner=-1, release=-NO_LIMIT)
    per_second = min(kind.per_hour for kind in fleet.kinds) / 3600
    columns: dict[str, list[Any]] = {
        "place": [stop.location for stop in stops] + [location for location, _ in fleet.reloads] + ends,
        "service": [stop.service for stop in stops] + [duration for _, duration in fleet.reloads],
        "setup": [stop.setup for stop in stops],
        "release": [stop.release - origin if stop.release else -NO_LIMIT for stop in stops],
        "windows": [len(stop.windows) for stop in stops],
        "needs": needs,
        "optional": [stop.skip_cost is not None for stop in stops],
        "price": [stop.skip_cost or 0.0 for stop in stops],
        "least_cost": [0.0 if stop.skip_cost is not None else per_second * stop.service for stop in stops],
    }
    for name, values in columns.items():
        column(nodes, name)[: len(values)] = values
    counts = column(nodes, "windows")
    lasts = np.cumsum(counts) * (counts > 0)
    column(nodes, "first_window")[:] = firsts = lasts - np.maximum(counts - 1, 0)
    column(nodes, "opens")[:], column(nodes, "closes")[:] = spans[firsts, 0], spans[lasts, 1]
    _join_shipments(problem, fleet, nodes)
    _recall_the_past(problem, fleet, nodes)
    return nodes


def _join_shipments(problem: Problem, fleet: Numbering, nodes: Table[Node]) -> None:
    """Where a pickup is locked, its delivery moves alone, and within that route."""
    locked_on = {node: number for number, lock in fleet.locks.items() for node in lock.visits}
    for shipment in problem.shipments:
        pickup, delivery = nodes[shipment.pickup], nodes[shipment.delivery]
        pickup.boards, delivery.boards = 1, -1
        if shipment.pickup in locked_on:
            delivery.bound_to = locked_on[shipment.pickup]
        else:
            pickup.partner, delivery.partner = shipment.delivery, shipment.pickup


def _recall_the_past(problem: Problem, fleet: Numbering, nodes: Table[Node]) -> None:
    """Whose each stop was, which vehicle has its goods, and where each vehicle is parked."""
    stops = problem.stops
    for index, member in problem.former.items():
        nodes[index].former = fleet.number_of.get(member, FOREIGN)
    for index, stop in enumerate(stops):
        if stop.aboard:
            nodes[index].before_reload = stop.aboard.before_reload
            for end in problem.served_with(index):
                nodes[end].bound_to = fleet.number_of[stop.aboard.vehicle, 0]
    column(nodes, "joins_from")[: len(stops)] = [NO_LIMIT if any(stop.delivery) else stop.release for stop in stops]
    column(nodes, "parks")[: len(stops)] = True
    column(nodes, "parks")[-2 * len(fleet.kinds) :: 2] = [bool(kind.past and kind.past.parked) for kind in fleet.kinds]


def encode_loads(problem: Problem, nodes: int) -> tuple[Longs, Longs, Longs]:
    """By node and unit: the deliveries, the pickups, and what else comes on board or leaves."""
    deliveries, pickups, shipped = np.zeros((3, nodes, len(problem.units)), np.int64)
    for index, stop in enumerate(problem.stops):
        deliveries[index], pickups[index] = stop.delivery or 0, stop.pickup or 0
    for shipment in problem.shipments:
        shipped[shipment.pickup] = shipment.load or 0
        shipped[shipment.delivery] = -shipped[shipment.pickup]
    for index, stop in enumerate(problem.stops):
        shipped[index] -= (stop.aboard and stop.aboard.load) or 0
    return deliveries, pickups, shipped


def permissions(problem: Problem, fleet: Numbering) -> tuple[list[int], Mask]:
    """Number what each stop and reload asks of a vehicle, and tabulate which kinds offer it."""
    skill_sets: dict[frozenset[str], int] = {frozenset(): 0}
    together = ([problem.stops[end].skills for end in problem.served_with(stop)] for stop in range(len(problem.stops)))
    needs = [skill_sets.setdefault(skills[0] | skills[-1], len(skill_sets)) for skills in together]
    needs += range(len(skill_sets), len(skill_sets) + len(fleet.reloads))
    offered = {skills: [wanted <= skills for wanted in skill_sets] for skills in {kind.skills for kind in fleet.kinds}}
    allowed = np.zeros((len(fleet.kinds), len(skill_sets) + len(fleet.reloads)), np.bool_)
    for index, kind in enumerate(fleet.kinds):
        allowed[index, : len(skill_sets)] = offered[kind.skills]
        allowed[index, [needs[fleet.reload_node[reload]] for reload in reloads_of(kind)]] = True
    return needs, allowed
