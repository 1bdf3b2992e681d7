"""Turning a problem into the tables that kernels read."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.tables.clock import encode_breaks, encode_rests, encode_traffic
from solver_core.anneal.tables.crews import encode_crews
from solver_core.anneal.tables.fleet import Numbering, reloads_of
from solver_core.anneal.tables.geography import Geography, nearest_kinds, survey, trip_costs
from solver_core.anneal.tables.groups import add_proxies, priorities
from solver_core.anneal.tables.kinds import encode_kinds, paid_rates
from solver_core.anneal.tables.layout import (
    FEW_STOPS,
    NO_ROAD,
    Aspiration,
    Features,
    Kind,
    LockedPause,
    Node,
    Tables,
)
from solver_core.anneal.tables.nodes import encode_loads, encode_nodes
from solver_core.anneal.tables.roads import encode_roads
from solver_core.anneal.tables.streets import encode_streets
from solver_core.anneal.tables.terms import GRAINS_PER_ORDER, MEASURES
from solver_core.aspirations import Measure, Trapezoid
from solver_core.model import ENDLESS, CostCap, Problem
from solver_core.native.structs import Floats, Longs, Singles, Table, column
from solver_core.neighbours import NEIGHBOURS

# Single precision is exact for four times this many seconds from the origin.
_LEAD_TIME = 2**22
# Where pay is flat, time counts in the energy for this share of what it costs once it is paid for.
_HASTE = 0.1
_EVERY_PREFERENCE = Measure.PREFERENCES_MISSED, 0
_OF_ALL_DAYS = Measure.DURATION_STDDEV, Measure.DURATION_SPREAD


def encode(problem: Problem, fleet: Numbering) -> tuple[Tables, Geography]:
    """The tables, and the scales from which temperatures and weights start."""
    stops, origin = len(problem.stops), _origin(problem)
    roads = encode_roads(problem.travel, len(problem.location_ids))
    crews, kinds = encode_crews(problem, fleet), encode_kinds(problem, fleet, origin)
    nodes, windows, spans = encode_nodes(problem, fleet, origin, crews)
    deliveries, pickups, shipped = encode_loads(problem, len(nodes))
    sizes = np.maximum.reduce([deliveries, pickups, shipped])[:stops]
    order_size = sizes.sum(axis=0) / np.maximum((sizes > 0).sum(axis=0), 1)
    grains = GRAINS_PER_ORDER / np.maximum(order_size, 1)
    commonest = kinds[int(column(kinds, "routes").argmax())]
    places = column(nodes, "place").astype(np.int32)
    geography = survey(roads, commonest.profile, places[:stops], int(places[commonest.start]))
    column(nodes, "trip_cost")[:stops], column(nodes, "trip_time")[:stops] = trip_costs(roads, fleet, places[:stops])
    add_proxies(problem, nodes)
    bulk = sizes @ grains
    if small_fleet := _is_too_small(kinds, nodes, deliveries[:stops]):
        column(nodes, "freed_room")[:stops] = bulk / GRAINS_PER_ORDER * ~column(nodes, "optional")[:stops]
    locked = [each for lock in fleet.locks.values() for each in lock.pauses]
    cap = problem.cost_cap or CostCap(math.inf, 0)
    gaps = bool((roads.legs == NO_ROAD).any())
    tables = Tables(
        uses=_features(problem, fleet, selective=not crews.allowed.all(), gaps=gaps, small_fleet=small_fleet),
        stops=stops,
        units=len(problem.units),
        formers=len(problem.former),
        wishes=problem.preferences_lost + int(np.count_nonzero(crews.wishes)),
        first_proxy=len(nodes) - len(problem.visits),
        nodes=nodes,
        windows=windows,
        spans=spans,
        deliveries=deliveries,
        pickups=pickups,
        shipped=shipped,
        lightening=(deliveries - pickups - shipped).T.copy(),
        grains=grains,
        kinds=kinds,
        allowed=crews.allowed,
        preferred=crews.preferred,
        named=crews.named,
        reloads=np.array([fleet.reload_node[reload] for kind in fleet.kinds for reload in reloads_of(kind)], np.int32),
        breaks=encode_breaks(fleet.kinds, origin),
        rests=encode_rests(fleet.kinds),
        traffic=encode_traffic(fleet.kinds, origin),
        locked_pauses=LockedPause.table(len(locked), leg=[leg for leg, _ in locked], index=[at for _, at in locked]),
        roads=roads,
        aspirations=_aspirations(problem, geography, order_size, commonest.capacity),
        streets=encode_streets(problem, fleet),
        cost_cap=float(cap.cost),
        cap_left_out=(float(cap.priority), float(cap.unserved)),
        haste=_HASTE * float(np.average(paid_rates(kinds), weights=column(kinds, "routes"))) * problem.pays_for_idling,
        max_lateness=int(problem.max_lateness),
        max_earliness=int(problem.max_earliness),
        ideal_lateness=int(problem.ideal_lateness),
        ideal_earliness=int(problem.ideal_earliness),
        neighbours=geography.neighbours,
        near_kinds=nearest_kinds(roads, kinds, nodes, crews.allowed, stops),
        orders=_orders(bulk, geography.remoteness, nodes),
    )
    return tables, geography


def _origin(problem: Problem) -> int:
    """The earliest shift's start, unless the windows lie so far from it that estimates would blur them."""
    closings = [stop.windows[0].end for stop in problem.stops if stop.windows and stop.windows[0].end < ENDLESS]
    return max(min(vehicle.shift.start for vehicle in problem.vehicles), min(closings, default=0) - _LEAD_TIME)


def _is_too_small(kinds: Table[Kind], nodes: Table[Node], deliveries: Longs) -> bool:
    """Whether the required deliveries exceed all that the fleet can carry, leaving aside any that fits no vehicle."""
    loads = column(kinds, "max_load")[:, : deliveries.shape[1]]
    trips = column(kinds, "routes") * (column(kinds, "max_reloads") + 1.0)
    wanted = ~column(nodes, "optional")[: len(deliveries)] & (deliveries <= loads.max(axis=0)).all(axis=1)
    return bool((deliveries[wanted].sum(axis=0) > trips @ loads).any())


def _features(problem: Problem, fleet: Numbering, *, selective: bool, gaps: bool, small_fleet: bool) -> Features:
    releases = any(stop.release for stop in problem.stops)
    pickups = any(any(stop.pickup) for stop in problem.stops)
    clocked = any(kind.is_clocked for kind in fleet.kinds)
    timed = any(stop.windows for stop in problem.stops) or releases or fleet.most_breaks > 0 or clocked
    no_waiting = problem.no_waiting and timed
    rises = any(kind.pay.rate_at(ENDLESS) > kind.pay.rate_at(0) for kind in fleet.kinds)
    durations = (
        no_waiting
        or rises
        or bool({*_OF_ALL_DAYS, Measure.ROUTE_DURATION} & problem.aspirations.keys())
        or any(
            kind.max_duration is not None or (kind.pay.rate_at(0) > 0 if timed else kind.shift.end < ENDLESS)
            for kind in fleet.kinds
        )
    )
    ranged = any(kind.max_distance is not None or kind.max_driving is not None for kind in fleet.kinds)
    setups = any(stop.setup for stop in problem.stops)
    several_windows = any(len(stop.windows) > 1 for stop in problem.stops)
    under_way = any(kind.past for kind in fleet.kinds)
    trips = pickups or under_way or bool(fleet.reloads or problem.shipments)
    optional = any(stop.skip_cost is not None for stop in problem.stops)
    rewards_padding = _rewards_padding(problem, trips=trips, optional=optional)
    few_stops = len(problem.stops) < FEW_STOPS
    bounded = not (gaps or no_waiting or few_stops)
    unseen = fleet.most_breaks, several_windows, timed and durations, fleet.reloads, releases, clocked
    soft = Measure.ARRIVAL_DEVIATION in problem.aspirations
    return Features(
        timed=timed,
        clocked=clocked,
        durations=durations,
        ranged=ranged,
        selective=selective,
        gaps=gaps,
        trips=trips,
        reloads=bool(fleet.reloads),
        releases=releases,
        shipments=bool(problem.shipments),
        visits=bool(problem.visits),
        groups=bool(problem.shipments or problem.visits),
        preferences=any(stop.preferred for stop in problem.stops),
        rises=rises,
        setups=setups,
        several_windows=several_windows,
        no_waiting=no_waiting,
        aspiring=bool(problem.aspirations),
        mendable=any(each != _EVERY_PREFERENCE for each in _ideals(problem)),
        optional=optional,
        small_fleet=small_fleet,
        under_way=under_way,
        rewards_padding=rewards_padding,
        exhaustive_pauses=rewards_padding and clocked and not few_stops,
        few_stops=few_stops,
        bounded=bounded,
        simple=bounded and not any((*unseen, soft, ranged, setups, under_way)),
    )


def _ideals(problem: Problem) -> list[tuple[Measure, float]]:
    return [(measure, levels.ideal_max) for measure, levels in problem.aspirations.items()]


def _rewards_padding(problem: Problem, *, trips: bool, optional: bool) -> bool:
    stated = problem.aspirations
    lower = {measure for measure, levels in stated.items() if levels.ideal_min > 0}
    lengthens = Measure.ROUTE_DURATION in lower or any(measure in stated for measure in _OF_ALL_DAYS)
    return lengthens or (trips and Measure.LOAD_PERCENT in lower) or (optional and Measure.OVERLAP_PERCENT in stated)


def _aspirations(problem: Problem, geography: Geography, order_size: Floats, capacity: Floats) -> Table[Aspiration]:
    """A unit of each measure is about what one stop adds to it, so weights start alike whatever the scale."""
    stop_time = geography.duration + sum(stop.service for stop in problem.stops) / max(len(problem.stops), 1)
    shares = [100 * size / room for size, room in zip(order_size, capacity, strict=False) if size and room]
    counts = Measure.VEHICLES_USED, Measure.STOPS_PER_ROUTE, Measure.STOPS_MOVED, Measure.PREFERENCES_MISSED
    units = {Measure.LOAD_PERCENT: max(shares, default=1.0)} | dict.fromkeys(counts, 1.0)
    units[Measure.OVERLAP_PERCENT] = 100 * NEIGHBOURS / max(len(problem.neighbour_pairs), NEIGHBOURS)
    table = Aspiration.table(len(MEASURES))
    for term, measure in enumerate(MEASURES):
        corners = problem.aspirations.get(measure, Trapezoid())
        is_more_than_overload = corners.ideal_min > 0 or corners.ideal_max < 100
        table[term] = Aspiration.one(
            stated=measure in problem.aspirations,
            is_priced=not measure.spec.in_baseline or (measure is Measure.LOAD_PERCENT and is_more_than_overload),
            limit_min=corners.limit_min,
            ideal_min=corners.ideal_min,
            ideal_max=corners.ideal_max,
            limit_max=corners.limit_max,
            step=measure.spec.step,
            unit=units.get(measure, stop_time),
        )
    return table


def _orders(bulk: Floats, remoteness: Singles, nodes: Table[Node]) -> Singles:
    """Sort keys as whole ranks, so that a random fraction added to each breaks only ties."""
    opens, closes, prices = (column(nodes, name)[: len(bulk)] for name in ("opens", "closes", "price"))
    orders: list[tuple[int, NDArray[Any]]] = [(4, np.zeros(len(bulk))), (4, -bulk), (2, -remoteness), (1, remoteness)]
    if len(set(zip(opens, closes, strict=True))) > 1:
        orders += [(2, closes - opens), (1, opens), (1, -closes)]
    if prices.any():
        orders += [(4, -prices)]
    if (urgency := priorities(nodes, len(bulk))).any():
        orders += [(2 * odds, _ranks(key) - len(bulk) * urgency) for odds, key in orders]
        orders += [(4, -urgency / (bulk + 1))]
    return np.array([_ranks(key) for odds, key in orders for _ in range(odds)], np.float32)


def _ranks(keys: NDArray[Any]) -> NDArray[np.intp]:
    return np.unique(keys, return_inverse=True)[1]
