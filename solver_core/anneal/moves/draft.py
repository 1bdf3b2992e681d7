"""A plan under change, with its working space."""

from typing import NamedTuple

import numpy as np

from solver_core.anneal.route.energy import Weights
from solver_core.anneal.route.estimate.insertion import Pricing, new_pricing
from solver_core.anneal.route.state import Cells, Figures, Route, new_cells
from solver_core.anneal.tables.fleet import Numbering
from solver_core.anneal.tables.layout import FIRST_ROUTE, Tables
from solver_core.native.dice import Dice
from solver_core.native.structs import Floats, Ints, Longs, Mask, Record, Singles, Table, column, zeros

NOW, BEFORE = range(2)
# In `Draft.scanned`: a route that is no candidate, as it is another chain's, or none at all.
NEVER = 2**62


class Counts(Record):
    """Fill levels."""

    used: int
    seeds: int
    compact_at: int
    scan: int


class Fleet(NamedTuple):
    """The routes that may change: one list of those in use, and a stack of spares for each kind."""

    used: Ints
    spares: Ints  # a kind's stack begins at its first route
    spare_count: Ints  # [kind]
    slot: Ints  # [route]: its index in `used` or `spares`
    seeds: Ints  # the stops around which moves are made


class Move(Record):
    """The move being made."""

    number: int
    touched: int
    pending: int
    top: int  # the first free cell when it began
    blink: float  # the share of positions that insertion overlooks
    counts_absences: bool  # required stops may be left out, at the price of their absence
    fleet_is_closed: bool  # no other vehicle may be used
    absentee: int  # a stop to place before the others, or -1


class Choice(Record):
    """The best place found so far for a stop."""

    added: float
    route: int
    first: int  # a node
    position: int  # it goes after this one
    second: int  # a node to add with it, or -1
    second_position: int  # as the route stands now
    longer: float  # the seconds that it adds


class Pairs(Record):
    """Counts of the pairs of neighbouring places."""

    served: int  # at both ends
    parted: int  # and by no one vehicle


class Survey(NamedTuple):
    """Working space for the measures that are no sum over routes."""

    by_duration: Ints  # the routes, as last sorted
    days: Floats  # their durations
    callers: Ints  # [call]: its route, even if that is another chain's, or else UNASSIGNED
    is_caller: Mask  # [route]: at the place in hand
    pairs: Pairs


class Draft(NamedTuple):
    """Kernels allocate nothing, so every array is sized for the worst case."""

    problem: Tables
    cells: Cells
    routes: Table[Route]
    route_of: Ints  # [node]
    totals: Table[Figures]  # the plan's: NOW, and BEFORE the move
    fleet: Fleet
    counts: Counts
    dice: Dice
    move: Move
    pricing: Pricing
    choice: Choice
    choices: Table[Choice]  # that one NOW, and BEFORE the route in hand made its offers
    survey: Survey
    unservable: Mask  # [stop]: no vehicle can serve it alone
    absence: Floats  # [stop]: the price of leaving out a required one, while absences are counted
    touched: Ints
    saved: Table[Route]  # the touched routes as they were
    pending: Ints  # stops that move with one another are there by their lead
    keys: Singles
    candidates: Ints
    scanned: Longs  # [route]: the last scan that listed it


def new_draft(tables: Tables, fleet: Numbering, weights: Weights, seed: np.random.SeedSequence) -> Draft:
    """A draft that has yet to adopt a plan."""
    count, kinds, stops = fleet.routes, len(tables.kinds), tables.stops
    routes, totals = Route.table(count), Figures.table(2)
    column(routes, "number")[:] = np.arange(count)
    column(routes, "kind")[FIRST_ROUTE:] = np.repeat(np.arange(kinds), column(tables.kinds, "routes"))
    column(routes, "locked")[FIRST_ROUTE:] = [len(lock.visits) for lock in fleet.locks.values()]
    breaks = column(routes, "locked_pauses")
    breaks[FIRST_ROUTE:] = [len(lock.pauses) for lock in fleet.locks.values()]
    column(routes, "first_locked_pause")[:] = np.cumsum(breaks) - breaks
    choices, callers = Choice.table(2), zeros(len(tables.streets.calls))
    by_duration = np.arange(FIRST_ROUTE, count, dtype=np.int32)
    return Draft(
        problem=tables,
        cells=new_cells(tables, fleet),
        routes=routes,
        route_of=zeros(len(tables.nodes)),
        totals=totals,
        fleet=Fleet(zeros(count), zeros(count), zeros(kinds), zeros(count), zeros(stops)),
        counts=Counts.one(),
        dice=Dice.one(state=seed.generate_state(1, np.uint64)[0]),
        move=Move.one(absentee=-1),
        pricing=new_pricing(weights, totals[NOW]),
        choice=choices[NOW],
        choices=choices,
        survey=Survey(by_duration, np.zeros(count), callers, np.zeros(count, np.bool_), Pairs.one()),
        unservable=np.zeros(stops, np.bool_),
        absence=np.zeros(stops),
        touched=zeros(count),
        saved=Route.table(count),
        pending=zeros(stops),
        keys=np.zeros(stops, np.float32),
        candidates=zeros(count + 1),
        scanned=np.full(count, NEVER),
    )
