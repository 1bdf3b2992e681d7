"""What one chain of the search keeps and changes."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.structs import Floats, Ints, Record, Singles, Table
from solver_core.anneal.tables import MAX_UNITS, Tables
from solver_core.anneal.terms import ASPIRATIONS, TERMS

# Route numbers below FIRST_ROUTE say where else a stop can be. Route TRIAL is where an insertion is tried out.
UNASSIGNED, PENDING, FOREIGN, TRIAL, FIRST_ROUTE = range(5)

# The cells begin with one empty route of each kind, which all unused vehicles of that kind share.
EMPTY_CELLS = 32

NOW, BEFORE, WITH_TRIAL = range(3)

# In place of the leg in which a break is taken.
LATEST, SKIPPED = -1, -2


class Figures(Record):
    """The exact measures of a route. Summed over routes, they are the plan's."""

    cost: float
    used: float
    duration: float
    duration_squared: float
    windowed: float  # stops that have windows
    unserved: float  # required stops; only a plan has these
    skipped: float  # the prices of optional stops, which are part of `cost`
    relief: float  # of the required stops that are left out
    excess: Annotated[Floats, TERMS]
    shortfall: Annotated[Floats, ASPIRATIONS]  # the sum over items of 1 - satisfaction
    steps: Annotated[Floats, ASPIRATIONS]  # past the limits


class Route(Record):
    """One vehicle's nodes are in the cells from `start`: its start, `size` visits, and its end."""

    kind: int
    start: int
    size: int
    stops: int
    locked: int  # leading visits that stay
    load: Annotated[Floats, MAX_UNITS]  # all its deliveries
    room: int  # visits that its cells can hold
    driving: int
    distance: int
    service: int
    waiting: float  # as estimated
    move: int  # the last that changed it
    figures: Figures


class Cells(NamedTuple):
    """All routes, a column for each field, so that consecutive positions fill a vector.

    A move copies each route that it changes to free cells. To undo it is to point back at the old ones.
    """

    flat: Ints  # the columns, end to end
    columns: NDArray[np.int64]  # where those that this problem uses begin in `flat`
    node: Ints
    place: Ints
    leg_duration: Ints  # to the next cell
    leg_distance: Ints
    x: Singles
    y: Singles
    z: Singles
    ready: Singles  # the earliest time to leave
    latest: Singles  # the latest arrival that makes nothing later
    busy: Singles  # driving and service from the route's start until leaving
    leave_by: Singles  # the latest departure from the start that is on time up to here
    unhurried: Singles  # the earliest arrival that leads to no waiting


class Fleet(NamedTuple):
    """The routes that this chain may change: one list of those in use, and a stack of spares for each kind."""

    used: Ints
    spares: Ints  # a kind's stack begins at its first route
    spare_count: Ints  # [kind]
    slot: Ints  # [route]: its index in `used` or `spares`
    seeds: Ints  # the stops around which moves are made


class Snapshot(NamedTuple):
    """A plan, as each route's visits."""

    nodes: Ints
    start: Ints  # [route]
    size: Ints


class Rank(Record):
    """A plan that breaks no hard rule, in the order of the ranking. Lower is better."""

    unserved: float
    past_limit: float
    dissatisfaction: float
    steps: float
    cost: float


class Standing(Record):
    """How a plan fares in each aspiration."""

    shortfall: Annotated[Floats, ASPIRATIONS]
    steps: Annotated[Floats, ASPIRATIONS]
    vehicles: float
    deviation: float


class Best(NamedTuple):
    """The best plan seen, and the routes in which the current plan may differ from it."""

    plan: Snapshot
    rank: Rank
    standing: Standing
    stale: Ints
    is_stale: NDArray[np.bool_]


class Steering(Record):
    """The upper layer: the weights, what they aim at, and what they have observed."""

    weights: Annotated[Floats, TERMS]
    floor: Annotated[Floats, TERMS]
    ceiling: Annotated[Floats, TERMS]
    met: Annotated[Floats, TERMS]  # moves with each term met, since the weights last changed
    observed: Annotated[Floats, ASPIRATIONS]  # satisfaction summed over the slice's moves
    aim_min: Annotated[Floats, ASPIRATIONS]  # the ideal range, widened where it proved out of reach
    aim_max: Annotated[Floats, ASPIRATIONS]
    conceded_shortfall: Annotated[Floats, ASPIRATIONS]  # this much still counts as met
    foreign: Annotated[Floats, TERMS]  # excess in the routes of other chains
    conceded_steps: Annotated[Floats, ASPIRATIONS]
    shortfall_units: float  # a wholly dissatisfied item counts as this much more excess
    lure: float  # skipping a stop counts as this much more than its price
    relief_weight: float  # leaving out the bulky stops makes room for more of the small
    temperature: float
    target: float  # the share of moves to spend with each term met
    period: int  # moves between changes of the weights
    moves: int  # since the last
    strict: bool  # no plan may break a hard rule
    careful: bool  # measure each insertion, though the problem is not intricate


class Move(Record):
    """The move being made."""

    number: int
    touched: int
    pending: int
    top: int  # the first free cell when it began
    blink: float  # the share of positions that insertion overlooks
    bold: bool  # it overlooks many, and tries reloads that nothing calls for
    foresight: float  # the share of the aspirations' weights that insertion heeds
    picky: bool  # the stop being placed may break no rule
    careful: bool
    trials: int  # insertions measured for that stop
    hasty: bool  # the route being measured is only a trial, in a large problem


class Choice(Record):
    """The best place found so far for a stop."""

    added: float
    route: int
    position: int  # it goes after this one
    reload: int  # a node to add with it, or -1
    reload_first: bool


class Lead(Record):
    """A vector of positions in one route, and the best of them that has yet to be measured."""

    route: int
    first: int
    open_lanes: int
    lane: int
    base: float
    estimate: float


class Timing(Record):
    """A route driven from one departure."""

    departure: int
    finish: int
    waiting: int
    slack: int  # the departure can be this much later with every window kept
    overtime: int
    lateness: int
    windowed: int
    excess: float  # these three of the arrival aspiration
    shortfall: float
    steps: float


class Counters(Record):
    """Fill levels and generators."""

    random: np.uint64
    top: int  # the first free cell
    compact_at: int
    used: int
    seeds: int
    stale: int
    best_top: int
    scan: int


class Chain(NamedTuple):
    """One plan under annealing, with its working space."""

    problem: Tables
    counters: Counters
    cells: Cells
    routes: Table[Route]
    route_of: Ints  # [node]
    totals: Table[Figures]  # the plan's: NOW, BEFORE the move, and WITH_TRIAL
    fleet: Fleet
    best: Best
    steering: Steering
    move: Move
    choice: Choice
    timing: Timing
    doubtful: NDArray[np.bool_]  # [stop]: no vehicle can serve it alone
    locked_breaks: Ints  # [route, break]: its leg, or LATEST
    break_legs: Ints  # [0 for the one tried or 1 for the best, break]
    touched: Ints
    saved: Table[Route]  # the touched routes as they were
    pending: Ints
    keys: Singles
    candidates: Ints
    leads: Table[Lead]
    scanned: NDArray[np.int64]  # [route]: the last scan that listed it
    sequence: Ints
