"""Allocating a chain. Kernels allocate nothing, so every array is sized here for the worst case."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.fleet import Numbering
from solver_core.anneal.lanes import WIDTH
from solver_core.anneal.state import (
    EMPTY_CELLS,
    FIRST_ROUTE,
    Best,
    Cells,
    Chain,
    Choice,
    Counters,
    Figures,
    Fleet,
    Lead,
    Move,
    Rank,
    Route,
    Standing,
    Steering,
    Timing,
)
from solver_core.anneal.structs import Ints, column
from solver_core.anneal.tables import MATRIX, SPHERE, Tables


def new_chain(
    tables: Tables, fleet: Numbering, locked: Ints, locked_breaks: Ints, seed: np.random.SeedSequence
) -> Chain:
    """A chain that has yet to adopt a plan."""
    routes, kinds, stops = fleet.routes, len(tables.kinds), tables.stops
    kind_of = np.concatenate([np.zeros(FIRST_ROUTE), np.repeat(np.arange(kinds), column(tables.kinds, "routes"))])
    return Chain(
        problem=tables,
        counters=Counters.one(random=seed.generate_state(1, np.uint64)[0]),
        cells=_cells(tables, fleet),
        routes=Route.table(routes, kind=kind_of, locked=locked),
        route_of=_ints(len(tables.nodes)),
        totals=Figures.table(3),
        fleet=Fleet(_ints(routes), _ints(routes), _ints(kinds), _ints(routes), _ints(stops)),
        best=Best(
            fleet.empty_plan(), Rank.one(unserved=math.inf), Standing.one(), _ints(routes), np.zeros(routes, np.bool_)
        ),
        steering=Steering.one(),
        move=Move.one(),
        choice=Choice.one(),
        timing=Timing.one(),
        doubtful=np.zeros(stops, np.bool_),
        locked_breaks=locked_breaks.copy(),
        break_legs=np.zeros((2, fleet.most_breaks), np.int32),
        touched=_ints(routes),
        saved=Route.table(routes),
        pending=_ints(stops),
        keys=np.zeros(stops, np.float32),
        candidates=_ints(routes + 1),
        leads=Lead.table(routes + fleet.most_visits // (WIDTH - 1) + 1),
        scanned=np.zeros(routes, np.int64),
        sequence=_ints(fleet.most_visits),
    )


def _ints(length: int) -> Ints:
    return np.zeros(length, np.int32)


def _cells(tables: Tables, fleet: Numbering) -> Cells:
    # Each half holds the live routes three times over before it is compacted, and then one more move. A move can copy
    # every route four times, and one that keeps outgrowing its cells by a quarter adds up to six times its size.
    live = 2 * fleet.most_visits + 3 * WIDTH * min(fleet.routes, fleet.most_visits)
    half = EMPTY_CELLS * len(tables.kinds) + 13 * live + 8192
    # An odd number of vectors keeps the columns off each other's cache sets.
    length = (2 * half // WIDTH | 1) * WIDTH
    names = Cells._fields[2:]
    block = _ints(len(names) * length + WIDTH)
    flat = block[-block.ctypes.data // block.itemsize % WIDTH :][: len(names) * length]
    views: dict[str, NDArray[Any]] = dict(zip(names, flat.reshape(-1, length), strict=True))
    views |= {name: views[name].view(np.float32) for name in names[names.index("x") :]}

    geometries = set(column(tables.roads.profiles, "geometry").tolist())
    used = ["node", "place", "leg_duration", "leg_distance"]
    used += (
        ["x", "y"] * (geometries != {MATRIX}) + ["z"] * (SPHERE in geometries) + ["ready", "latest"] * tables.uses.timed
    )
    used += ["busy", "leave_by", "unhurried"] * (tables.uses.timed and tables.uses.durations)
    return Cells(flat, np.array([names.index(name) * length for name in used], np.int64), **views)
