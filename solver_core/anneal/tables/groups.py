"""Stops that move with one another: the two ends of a shipment, and the stops of a visit."""

import dataclasses
import itertools
from collections.abc import Sequence

import numpy as np

from solver_core.anneal.tables.fleet import Numbering
from solver_core.anneal.tables.layout import Node
from solver_core.model import ENDLESS, Problem, Stop, Window
from solver_core.native.structs import Floats, Table, column


def proxy_stops(problem: Problem) -> list[Stop]:
    """Each visit as one stop, for the sake of its times."""
    return [_as_one([problem.stops[stop] for stop in visit]) for visit in problem.visits.values()]


def join_groups(problem: Problem, fleet: Numbering, nodes: Table[Node]) -> None:
    """Where a pickup is locked, its delivery moves alone, and within that route."""
    locked_on = {node: number for number, lock in fleet.locks.items() for node in lock.visits}
    column(nodes, "lead")[:] = column(nodes, "proxy")[:] = np.arange(len(nodes))
    for shipment in problem.shipments:
        nodes[shipment.pickup].boards, nodes[shipment.delivery].boards = 1, -1
    grouped = itertools.chain(
        (each.pickup for each in problem.shipments), (each[0] for each in problem.visits.values())
    )
    for visits in dict.fromkeys(map(problem.visits_for, grouped)):
        if len(visits) > 1 and visits[0][0] in locked_on:
            column(nodes, "bound_to")[list(visits[1])] = locked_on[visits[0][0]]
            visits = visits[1:]
        stops = list(itertools.chain(*visits))
        column(nodes, "lead")[stops], column(nodes, "next")[stops[:-1]] = stops[0], stops[1:]
        nodes[stops[0]].stops = len(stops)
        for visit, other in itertools.permutations(visits, 2):
            nodes[visit[0]].partner = other[0]
    column(nodes, "wishes")[:] = np.bincount(column(nodes, "lead"), column(nodes, "wish") > 0, len(nodes))


def add_proxies(problem: Problem, nodes: Table[Node]) -> None:
    """Fill the last nodes, which have their times already, from the stops of their visits."""
    proxies = dict(enumerate(problem.visits.values(), len(nodes) - len(problem.visits)))
    for index, visit in proxies.items():
        stops, nodes[visit[0]].proxy = list(visit), index
        column(nodes, "visit")[[*stops, index]] = visit[0]
        for name in ("needs", "lead", "stops", "partner", "former", "trip_cost", "trip_time", "parks"):
            column(nodes, name)[index] = column(nodes, name)[visit[0]]
        for name in ("bound_to", "before_reload", "joins_from"):
            column(nodes, name)[index] = column(nodes, name)[stops].max()
        nodes[index].boards = column(nodes, "boards")[stops].sum()
    partners = column(nodes, "partner")
    partners[partners >= 0] = column(nodes, "proxy")[partners[partners >= 0]]


def priorities(nodes: Table[Node], stops: int) -> Floats:
    """By stop, the summed priority of all that move with it."""
    leads = column(nodes, "lead")[:stops]
    summed: Floats = np.bincount(leads, column(nodes, "priority")[:stops]).astype(np.float64)[leads]
    return summed


def _as_one(stops: Sequence[Stop]) -> Stop:
    """It starts when each can be served in turn with no wait. If there is no such time, the wait counts as service."""
    offsets = list(itertools.accumulate((stop.service for stop in stops), initial=0))
    shifted = [
        [Window(start - offset, end - offset) for start, end in stop.windows]
        for stop, offset in zip(stops, offsets, strict=False)
        if stop.windows
    ]
    common, service = [Window(0, ENDLESS)], offsets[-1]
    for windows in shifted:
        overlaps = (Window(max(a.start, b.start), min(a.end, b.end)) for a, b in itertools.product(common, windows))
        common = [each for each in overlaps if each.start <= each.end]
    if not common:
        opens = max(windows[0].start for windows in shifted)
        last = min(max(each.end for each in windows if each.start <= opens) for windows in shifted)
        common, service = [Window(last, last)], service + max(opens - last, 0)
    release = max(stop.release for stop in stops)
    return dataclasses.replace(stops[0], service=service, windows=tuple(common) if shifted else (), release=release)
