"""Travel for kernels: one leg exactly, or the legs between a stop and a vector of cells."""

import math

from solver_core.anneal import lanes
from solver_core.anneal.lanes import Lanes
from solver_core.anneal.state import Chain
from solver_core.anneal.tables import MATRIX, PLANE
from solver_core.jit import inline, jit


@jit
def leg(chain: Chain, profile: int, origin: int, destination: int) -> tuple[int, int]:
    """The duration and the distance between two places."""
    roads = chain.problem.roads
    road = roads.profiles[profile]
    if road.geometry == MATRIX:
        entry = origin * roads.places + destination
        return roads.legs[road.durations + entry], roads.legs[road.distances + entry]
    dx = roads.points[profile, origin, 0] - roads.points[profile, destination, 0]
    dy = roads.points[profile, origin, 1] - roads.points[profile, destination, 1]
    if math.isnan(dx):
        return 0, 0
    if road.geometry == PLANE:
        length = int(math.sqrt(dx * dx + dy * dy) * road.scale + road.rounding)
        return length, length
    dz = roads.points[profile, origin, 2] - roads.points[profile, destination, 2]
    metres = math.asin(min(math.sqrt(dx * dx + dy * dy + dz * dz) / 2, 1.0)) * road.scale
    return int(metres / road.speed + 0.5), int(metres + 0.5)


@inline
def legs_around(chain: Chain, profile: int, place: int, cell: int) -> tuple[Lanes, Lanes, Lanes]:
    """For a visit to `place` after each cell from `cell`: the time to it, the time onward, and both distances."""
    roads, cells = chain.problem.roads, chain.cells
    road = roads.profiles[profile]
    if road.geometry == MATRIX:
        inward, onward = _look_up(chain, road.durations, road.symmetric, place, cell)
        if road.distances == road.durations:
            return inward, onward, inward + onward
        metres_in, metres_on = _look_up(chain, road.distances, road.symmetric, place, cell)
        return inward, onward, metres_in + metres_on
    dx = lanes.load(cells.x, cell) - roads.spots[profile, place, 0]
    dy = lanes.load(cells.y, cell) - roads.spots[profile, place, 1]
    if road.geometry == PLANE:
        metres = lanes.floor(lanes.larger(lanes.sqrt(dx * dx + dy * dy), 0) + road.rounding)
        seconds = metres
    else:
        dz = lanes.load(cells.z, cell) - roads.spots[profile, place, 2]
        chord = lanes.larger(lanes.sqrt(dx * dx + dy * dy + dz * dz), 0)
        metres = chord + chord * chord * chord * (1 / (6 * road.scale * road.scale))  # the arcsine, to two terms
        seconds = lanes.floor(metres * (1 / road.speed) + 0.5)
    return seconds, lanes.following(seconds), metres + lanes.following(metres)


@inline
def _look_up(chain: Chain, table: int, symmetric: bool, place: int, cell: int) -> tuple[Lanes, Lanes]:
    roads = chain.problem.roads
    outward = lanes.gather(roads.legs, table + place * roads.places, 1, chain.cells.place, cell)
    if symmetric:
        return outward, lanes.following(outward)
    return lanes.gather(roads.legs, table + place, roads.places, chain.cells.place, cell), lanes.following(outward)
