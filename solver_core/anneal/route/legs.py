"""Travel for kernels: one leg exactly, or the legs between a place and a vector of cells."""

import math

from solver_core.anneal.route.state import Cells
from solver_core.anneal.tables.layout import MATRIX, PLANE, Roads
from solver_core.native import lanes
from solver_core.native.jit import inline, jit
from solver_core.native.lanes import Lanes


@jit
def leg(roads: Roads, profile: int, origin: int, destination: int) -> tuple[int, int]:
    """The duration and the distance between two places. Both are NO_ROAD where there is none."""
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
def legs_around(
    roads: Roads, cells: Cells, profile: int, entry: int, exit: int, cell: int
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The seconds and metres to `entry` from each cell from `cell` on, and from `exit` to the cell after each."""
    onward, metres_on = _legs(roads, cells, profile, exit, cell, True)
    inward, metres_in = onward, metres_on
    if entry != exit or not roads.profiles[profile].symmetric:
        inward, metres_in = _legs(roads, cells, profile, entry, cell, False)
    return inward, metres_in, lanes.following(onward), lanes.following(metres_on)


@inline
def _legs(roads: Roads, cells: Cells, profile: int, place: int, cell: int, outward: bool) -> tuple[Lanes, Lanes]:
    road = roads.profiles[profile]
    if road.geometry == MATRIX:
        first, stride = (place * roads.places, 1) if outward else (place, roads.places)
        seconds = lanes.gather(roads.legs, road.durations + first, stride, cells.place, cell)
        if road.distances == road.durations:
            return seconds, seconds
        return seconds, lanes.gather(roads.legs, road.distances + first, stride, cells.place, cell)
    dx = lanes.load(cells.x, cell) - roads.spots[profile, place, 0]
    dy = lanes.load(cells.y, cell) - roads.spots[profile, place, 1]
    if road.geometry == PLANE:
        metres = lanes.floor(lanes.larger(lanes.sqrt(dx * dx + dy * dy), 0) + road.rounding)
        return metres, metres
    dz = lanes.load(cells.z, cell) - roads.spots[profile, place, 2]
    chord = lanes.larger(lanes.sqrt(dx * dx + dy * dy + dz * dz), 0)
    metres = chord + chord * chord * chord * (1 / (6 * road.scale * road.scale))  # the arcsine, to two terms
    return lanes.floor(metres * (1 / road.speed) + 0.5), metres


@inline
def elsewhere(places: Lanes, place: int) -> Lanes:
    """1 in each lane that has another place, and 0 in the rest."""
    return lanes.smaller((places - place) * (places - place), 1)
