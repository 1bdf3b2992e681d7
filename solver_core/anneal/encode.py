"""Turning a problem into the tables that kernels read."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.fleet import Numbering, reloads_of
from solver_core.anneal.geography import Geography, survey
from solver_core.anneal.roads import encode_roads
from solver_core.anneal.state import FIRST_ROUTE
from solver_core.anneal.structs import Floats, Singles, Table, column
from solver_core.anneal.tables import (
    MAX_UNITS,
    NO_LIMIT,
    NO_ROAD,
    Aspiration,
    Features,
    Kind,
    Node,
    Rest,
    Span,
    Tables,
)
from solver_core.anneal.terms import GRAINS_PER_ORDER, MEASURES
from solver_core.aspirations import STEP_SIZE, Measure, Trapezoid
from solver_core.model import ENDLESS, Problem, Vehicle


def encode(problem: Problem, fleet: Numbering) -> tuple[Tables, Geography]:
    """The tables, and the scales from which temperatures and weights start."""
    origin = min(kind.shift.start for kind in fleet.kinds)
    stops = len(problem.stops)
    roads = encode_roads(problem.travel, len(problem.location_ids))
    needs, allowed = _permissions(problem, fleet)
    nodes = _nodes(problem, fleet, origin, needs)
    spans = _spans(problem, nodes, origin)
    deliveries, pickups = (_loads(problem, name, len(nodes)) for name in ("delivery", "pickup"))
    order_size = np.maximum(deliveries, pickups).sum(axis=0) / np.maximum(((deliveries + pickups) > 0).sum(axis=0), 1)
    grains = GRAINS_PER_ORDER / np.maximum(order_size, 1)
    kinds = _kinds(problem, fleet, origin)
    commonest = kinds[int(column(kinds, "routes").argmax())]
    places = column(nodes, "place").astype(np.int32)
    opens, closes = column(spans, "opens")[:stops], column(spans, "closes")[:stops]
    geography = survey(roads, commonest.profile, places[:stops], int(places[commonest.start]))
    bulk = (np.maximum(deliveries, pickups) @ grains)[:stops]
    if _is_too_small(kinds, nodes, deliveries):
        column(nodes, "relief")[:stops] = bulk / GRAINS_PER_ORDER * ~column(nodes, "optional")[:stops]
    breaks = [rest for kind in fleet.kinds for rest in kind.breaks]
    uses = _features(problem, fleet, selective=not allowed.all(), gaps=bool((roads.legs == NO_ROAD).any()))
    tables = Tables(
        uses=uses,
        stops=stops,
        units=len(problem.units),
        nodes=nodes,
        spans=spans,
        windows=np.array([window for stop in problem.stops for window in stop.windows], np.int64).reshape(-1, 2)
        - origin,
        deliveries=deliveries,
        pickups=pickups,
        grains=grains,
        kinds=kinds,
        allowed=allowed,
        reloads=np.array([fleet.reload_node[reload] for kind in fleet.kinds for reload in reloads_of(kind)], np.int32),
        breaks=Rest.table(
            len(breaks),
            opens=[rest.window.start - origin for rest in breaks],
            closes=[rest.window.end - origin for rest in breaks],
            duration=[rest.duration for rest in breaks],
        ),
        roads=roads,
        aspirations=_aspirations(problem, geography, order_size, commonest.capacity),
        max_lateness=int(min(problem.max_lateness, NO_LIMIT)),
        max_earliness=int(min(problem.max_earliness, NO_LIMIT)),
        neighbours=geography.neighbours,
        orders=_orders(bulk, geography.remoteness, opens, closes, [stop.skip_cost or 0.0 for stop in problem.stops]),
    )
    return tables, geography


def _is_too_small(kinds: Table[Kind], nodes: Table[Node], deliveries: Floats) -> bool:
    """Whether the required deliveries exceed all that the fleet can carry, leaving aside any that fits no vehicle."""
    loads = column(kinds, "max_load")[:, : deliveries.shape[1]]
    trips = column(kinds, "routes") * (column(kinds, "max_reloads") + 1.0)
    wanted = ~column(nodes, "optional") & (deliveries <= loads.max(axis=0)).all(axis=1)
    return bool((deliveries[wanted].sum(axis=0) > trips @ loads).any())


def _features(problem: Problem, fleet: Numbering, *, selective: bool, gaps: bool) -> Features:
    windows = any(stop.windows for stop in problem.stops)
    several_windows = any(len(stop.windows) > 1 for stop in problem.stops)
    releases = any(stop.release for stop in problem.stops)
    pickups = any(any(stop.pickup) for stop in problem.stops)
    breaks, reloads = fleet.most_breaks > 0, bool(fleet.reloads)
    timed = windows or releases or breaks
    arrival = problem.aspirations.get(Measure.ARRIVAL_DEVIATION, Trapezoid())
    return Features(
        timed=timed,
        durations=bool({Measure.DURATION_STDDEV, Measure.ROUTE_DURATION} & problem.aspirations.keys())
        or any(
            kind.max_duration is not None or (kind.per_hour > 0 if timed else kind.shift.end < ENDLESS)
            for kind in fleet.kinds
        ),
        ranged=any(kind.max_distance is not None for kind in fleet.kinds),
        selective=selective,
        gaps=gaps,
        pickups=pickups,
        reloads=reloads,
        releases=releases,
        several_windows=several_windows,
        no_waiting=problem.no_waiting,
        aspiring=bool(problem.aspirations),
        optional=any(stop.skip_cost is not None for stop in problem.stops),
        intricate=any((several_windows, releases, pickups, breaks, reloads, gaps))
        or (windows and (problem.no_waiting or arrival.miss(0) != 0)),
    )


def _permissions(problem: Problem, fleet: Numbering) -> tuple[list[int], NDArray[np.bool_]]:
    """Number what each stop and reload asks of a vehicle, and tabulate which kinds offer it."""
    skill_sets: dict[frozenset[str], int] = {frozenset(): 0}
    needs = [skill_sets.setdefault(stop.skills, len(skill_sets)) for stop in problem.stops]
    needs += range(len(skill_sets), len(skill_sets) + len(fleet.reloads))
    offered = {skills: [wanted <= skills for wanted in skill_sets] for skills in {kind.skills for kind in fleet.kinds}}
    allowed = np.zeros((len(fleet.kinds), len(skill_sets) + len(fleet.reloads)), np.bool_)
    for index, kind in enumerate(fleet.kinds):
        allowed[index, : len(skill_sets)] = offered[kind.skills]
        allowed[index, [needs[fleet.reload_node[reload]] for reload in reloads_of(kind)]] = True
    return needs, allowed


def _nodes(problem: Problem, fleet: Numbering, origin: int, needs: list[int]) -> Table[Node]:
    stops, open_end = problem.stops, len(problem.location_ids)
    ends = [open_end if end is None else end for kind in fleet.kinds for end in (kind.start, kind.end)]
    total = len(stops) + len(fleet.reloads) + len(ends)
    windows = [len(stop.windows) for stop in stops]
    columns: dict[str, list[Any]] = {
        "place": [stop.location for stop in stops] + [location for location, _ in fleet.reloads] + ends,
        "service": [stop.service for stop in stops] + [duration for _, duration in fleet.reloads],
        "release": [max(stop.release - origin, 0) for stop in stops],
        "first_window": _firsts(windows),
        "windows": windows,
        "needs": needs,
        "optional": [stop.skip_cost is not None for stop in stops],
        "reload": [False] * len(stops) + [True] * len(fleet.reloads),
        "price": [stop.skip_cost or 0.0 for stop in stops],
    }
    return Node.table(total, **{name: values + [0] * (total - len(values)) for name, values in columns.items()})


def _spans(problem: Problem, nodes: Table[Node], origin: int) -> Table[Span]:
    ideal = problem.aspirations.get(Measure.ARRIVAL_DEVIATION, Trapezoid()).ideal_max
    grace = min(max(ideal, 0), problem.max_lateness)
    opens, closes = column(nodes, "release").astype(float), np.full(len(nodes), float(ENDLESS))
    for index, stop in enumerate(problem.stops):
        if stop.windows:
            closes[index] = stop.windows[-1].end - origin + grace
            if not problem.no_waiting:
                opens[index] = max(opens[index], stop.windows[0].start - origin)
    return Span.table(len(nodes), opens=opens, closes=closes, service=column(nodes, "service"))


def _loads(problem: Problem, name: str, nodes: int) -> Floats:
    loads = np.zeros((nodes, len(problem.units)))
    for index, stop in enumerate(problem.stops):
        loads[index] = getattr(stop, name) or 0
    return loads


def _kinds(problem: Problem, fleet: Numbering, origin: int) -> Table[Kind]:
    kinds = Kind.table(len(fleet.kinds))
    first_end = len(problem.stops) + len(fleet.reloads)
    for index, vehicle in enumerate(fleet.kinds):
        capacity = [*vehicle.capacity, *[0] * (MAX_UNITS - len(vehicle.capacity))]
        kinds[index] = Kind.one(
            start=first_end + 2 * index,
            end=first_end + 2 * index + 1,
            profile=vehicle.profile,
            fixed=vehicle.fixed_cost,
            per_second=vehicle.per_hour / 3600,
            per_metre=vehicle.per_km / 1000,
            shift_start=vehicle.shift.start - origin,
            shift_end=vehicle.shift.end - origin,
            max_duration=min(_limit(vehicle.max_duration), vehicle.shift.end - vehicle.shift.start),
            max_distance=_limit(vehicle.max_distance),
            max_stops=_limit(vehicle.max_stops),
            max_reloads=_max_reloads(vehicle),
            reloads=len(reloads_of(vehicle)),
            breaks=len(vehicle.breaks),
            routes=len(fleet.members[index]),
            max_load=[_max_load(amount, problem.max_load_percent) for amount in capacity],
            capacity=capacity,
        )
    for first, count, base in (
        ("first_reload", "reloads", 0),
        ("first_break", "breaks", 0),
        ("first_route", "routes", FIRST_ROUTE),
    ):
        column(kinds, first)[:] = np.add(base, _firsts(column(kinds, count).tolist()))
    return kinds


def _max_load(capacity: int, percent: float) -> float:
    """The most whose share of the capacity, as a float, is within `percent`."""
    load = min(math.floor(capacity * Fraction(percent) / 100), NO_LIMIT)
    return float(load + 1 if capacity and 100 * (load + 1) / capacity <= percent else load)


def _max_reloads(vehicle: Vehicle) -> int:
    return _limit(vehicle.reload.max_trips) - 1 if vehicle.reload and reloads_of(vehicle) else 0


def _limit(value: int | None) -> int:
    return NO_LIMIT if value is None else value


def _firsts(counts: list[int]) -> list[int]:
    return [int(first) for first in np.cumsum([0, *counts])[:-1]]


def _aspirations(problem: Problem, geography: Geography, order_size: Floats, capacity: Floats) -> Table[Aspiration]:
    """A unit of each measure is about what one stop adds to it, so weights start alike whatever the scale."""
    stop_time = geography.duration + sum(stop.service for stop in problem.stops) / max(len(problem.stops), 1)
    shares = [100 * size / room for size, room in zip(order_size, capacity, strict=False) if size and room]
    units = {Measure.LOAD_PERCENT: max(shares, default=1.0), Measure.VEHICLES_USED: 1.0, Measure.STOPS_PER_ROUTE: 1.0}
    table = Aspiration.table(len(MEASURES))
    for term, measure in enumerate(MEASURES):
        corners = problem.aspirations.get(measure, Trapezoid())
        table[term] = Aspiration.one(
            stated=measure in problem.aspirations,
            limit_min=corners.limit_min,
            ideal_min=corners.ideal_min,
            ideal_max=corners.ideal_max,
            limit_max=corners.limit_max,
            step=STEP_SIZE[measure],
            unit=units.get(measure, stop_time),
        )
    return table


def _orders(bulk: Floats, remoteness: Singles, opens: Floats, closes: Floats, prices: list[float]) -> Singles:
    """Sort keys as whole ranks, so that a random fraction added to each breaks only ties."""
    orders: list[tuple[int, NDArray[Any]]] = [(4, np.zeros(len(bulk))), (4, -bulk), (2, -remoteness), (1, remoteness)]
    if len(set(zip(opens, closes, strict=True))) > 1:
        orders += [(2, closes - opens), (1, opens), (1, -closes)]
    if any(prices):
        orders += [(4, -np.array(prices))]
    return np.array([np.unique(key, return_inverse=True)[1] for odds, key in orders for _ in range(odds)], np.float32)
