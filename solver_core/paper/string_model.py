"""The string model (§3): a whole plan as one list of symbols.

A symbol is a stop's index, a separator or a reload. The separators cut the string into one piece for each vehicle, in
order, and a piece with no stop is an unused vehicle. Reloads cut a piece into trips. A reload does nothing unless it
stands between two stops of a vehicle that has a trip left, so every order of the symbols is a plan.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from solver_core.model import Route, Step, StepKind
from solver_core.native.jit import inline, kernel
from solver_core.paper.case import Case
from solver_core.paper.roads import NOWHERE, driving_time

SEPARATOR = -1
RELOAD = -2

Symbols = NDArray[np.int64]


@inline
def next_trip(symbols: Symbols, begin: int, end: int, trips_left: int) -> tuple[int, int]:
    """The span of the first trip in `symbols[begin:end]`. It starts with a stop, or is empty if there is none."""
    while begin < end and symbols[begin] == RELOAD:
        begin += 1
    if trips_left == 1:
        return begin, end
    trip_end = begin
    while trip_end < end and symbols[trip_end] != RELOAD:
        trip_end += 1
    return begin, trip_end


@inline
def nearest_depot(case: Case, piece: int, origin: int, destination: int) -> tuple[int, int]:
    """Where a piece's vehicle reloads between two locations, and the seconds that it drives to get there."""
    vehicle = case.vehicles[piece]
    nearest, approach, shortest = NOWHERE, 0, 0
    for index in range(vehicle["first_depot"], vehicle["last_depot"]):
        depot = case.depots[index]
        there = driving_time(case.roads, vehicle["profile"], origin, depot)
        through = there + driving_time(case.roads, vehicle["profile"], depot, destination)
        if nearest == NOWHERE or through < shortest:
            nearest, approach, shortest = depot, there, through
    return nearest, approach


def encode(case: Case, routes: Sequence[Route], random: np.random.Generator) -> Symbols:
    """The string of some routes, with the stops that they leave out put in at random. With no routes, any string."""
    pieces: list[list[int]] = [[] for _ in case.vehicles]
    for route in routes:
        piece = _free_piece(case, pieces, route)
        pieces[piece] = [
            step.target if step.kind is StepKind.STOP else RELOAD
            for step in route.steps
            if step.kind is StepKind.STOP or (step.kind is StepKind.RELOAD and case.depots.size)
        ]
    placed: set[int] = set()
    symbols = []
    for symbol in [symbol for piece in pieces for symbol in (*piece, SEPARATOR)][:-1]:
        if symbol < 0 or symbol not in placed:
            symbols.append(symbol)
            placed.add(symbol)
    for stop in range(len(case.stops)):
        if stop not in placed:
            symbols.insert(random.integers(len(symbols) + 1), stop)
    symbols += [RELOAD] * (_reload_symbols(case) - symbols.count(RELOAD))
    string = np.array(symbols, np.int64)
    return string if routes else random.permutation(string)


def _free_piece(case: Case, pieces: list[list[int]], route: Route) -> int:
    """The route's own piece, or one alike where the fleet has more copies than the string has pieces."""
    alike = np.flatnonzero(case.vehicles["kind"] == route.vehicle).tolist()
    own = alike[route.copy : route.copy + 1]
    return int(next((piece for piece in own + alike if not pieces[piece]), alike[0]))


def _reload_symbols(case: Case) -> int:
    """Twice the trips that the smallest reloading vehicle would need, since orders seldom fill a trip."""
    reloading = case.vehicles[case.vehicles["max_trips"] > 1]
    capacities = case.capacities[:, reloading["kind"]]
    trips = case.deliveries.sum(axis=1)[:, None] / np.where(capacities > 0, capacities, math.inf)
    allowed = int((reloading["max_trips"] - 1).sum())
    return min(2 * math.ceil(trips.max(initial=0.0)), allowed, len(case.stops) - 1)


def decode(case: Case, symbols: Symbols) -> list[Route]:
    """The routes of the vehicles that a string uses."""
    depots = np.full(len(symbols), NOWHERE)
    bounds = np.array([-1, *np.flatnonzero(symbols == SEPARATOR), len(symbols)], np.int64)
    _find_reloads(case, symbols, bounds, depots)
    routes = []
    for piece, vehicle in enumerate(case.vehicles):
        span = slice(bounds[piece] + 1, bounds[piece + 1])
        if steps := tuple(_steps(symbols[span].tolist(), depots[span].tolist())):
            routes.append(Route(int(vehicle["kind"]), int(vehicle["copy"]), steps))
    return routes


def _steps(symbols: list[int], depots: list[int]) -> Iterator[Step]:
    for symbol, depot in zip(symbols, depots, strict=True):
        if symbol != RELOAD:
            yield Step(StepKind.STOP, symbol)
        elif depot != NOWHERE:
            yield Step(StepKind.RELOAD, depot)


@kernel
def _find_reloads(case: Case, symbols: Symbols, bounds: NDArray[np.int64], depots: NDArray[np.int64]) -> None:
    """Write its depot at the position of each reload that takes effect."""
    for piece in range(len(case.vehicles)):
        trips_left, end = case.vehicles[piece]["max_trips"], bounds[piece + 1]
        _, reload = next_trip(symbols, bounds[piece] + 1, end, trips_left)
        while reload < end:
            trips_left -= 1
            begin, trip_end = next_trip(symbols, reload, end, trips_left)
            if begin < end:
                before, after = case.stops[symbols[reload - 1]], case.stops[symbols[begin]]
                depots[reload] = nearest_depot(case, piece, before["location"], after["location"])[0]
            reload = trip_end
