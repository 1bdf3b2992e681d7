"""The stops, reloads, starts and ends, as kernels read them."""

from typing import Any

import numpy as np

from solver_core.anneal.tables.crews import Crews
from solver_core.anneal.tables.fleet import Numbering
from solver_core.anneal.tables.groups import join_groups, proxy_stops
from solver_core.anneal.tables.layout import FOREIGN, HORIZON, NO_LIMIT, Node
from solver_core.model import Problem, Stop
from solver_core.native.structs import Ints, Longs, Table, column


def encode_nodes(problem: Problem, fleet: Numbering, origin: int, crews: Crews) -> tuple[Table[Node], Longs, Ints]:
    """The stops, then the reloads, each kind's start and end, and the proxies.

    With them come all windows, after one that is always open; and the same as estimates see them.
    """
    stops, open_end = problem.stops, len(problem.location_ids)
    ends = [open_end if end is None else end for kind in fleet.kinds for end in (kind.start, kind.end)]
    others = [Stop("", place, service=seconds) for place, seconds in (*fleet.reloads, *((end, 0) for end in ends))]
    every = [*stops, *others, *proxy_stops(problem)]
    nodes = Node.table(len(every), next=-1, stops=1, visit=-1, partner=-1)
    per_second = min(kind.pay.rate_at(0) for kind in fleet.kinds) / 3600
    columns: dict[str, list[Any]] = {
        "place": [each.location for each in every],
        "service": [each.service for each in every],
        "setup": [each.setup for each in every],
        "release": [each.release - origin if each.release else -NO_LIMIT for each in every],
        "windows": [len(each.windows) for each in every],
        "needs": crews.needs,
        "wish": crews.wishes,
        "optional": [stop.skip_cost is not None for stop in stops],
        "priority": [stop.priority for stop in stops],
        "price": [stop.skip_cost or 0.0 for stop in stops],
        "least_cost": [0.0 if stop.skip_cost is not None else per_second * stop.service for stop in stops],
    }
    for name, values in columns.items():
        column(nodes, name)[: len(values)] = values
    windows = np.array([(-NO_LIMIT, NO_LIMIT), *(window for each in every for window in each.windows)]) - origin
    ideal = -int(problem.ideal_earliness * problem.no_waiting), int(problem.ideal_lateness)
    spans, counts = np.clip(windows + ideal, -HORIZON, HORIZON).astype(np.int32), column(nodes, "windows")
    lasts = np.cumsum(counts) * (counts > 0)
    column(nodes, "first_window")[:] = firsts = lasts - np.maximum(counts - 1, 0)
    column(nodes, "opens")[:], column(nodes, "closes")[:] = spans[firsts, 0], spans[lasts, 1]
    join_groups(problem, fleet, nodes)
    _recall_the_past(problem, fleet, nodes)
    return nodes, windows, spans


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
    starts = column(nodes, "parks")[len(stops) + len(fleet.reloads) :: 2]
    starts[: len(fleet.kinds)] = [kind.so_far.parked for kind in fleet.kinds]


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
    for proxy, visit in enumerate(problem.visits.values(), nodes - len(problem.visits)):
        for loads in (deliveries, pickups, shipped):
            loads[proxy] = loads[list(visit)].sum(axis=0)
    return deliveries, pickups, shipped
