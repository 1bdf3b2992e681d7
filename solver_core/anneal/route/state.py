"""A route, and the cells that hold its visits."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.tables.fleet import Numbering
from solver_core.anneal.tables.layout import MATRIX, MAX_RESTS, MAX_UNITS, SPHERE, Tables
from solver_core.anneal.tables.terms import ASPIRATIONS, TERMS
from solver_core.model import MOST_PAUSES
from solver_core.native.lanes import WIDTH
from solver_core.native.structs import Floats, Ints, Longs, Record, Singles, Table, column, zeros

# The cells begin with one empty route of each kind, which all unused vehicles of that kind share.
EMPTY_CELLS = 32
# A schedule keeps this many labels at once. It takes dozens of windows, or of breaks that overlap, to need more.
MOST_LABELS = 96
# The exact times of so many routes are remembered; a power of two.
MEMORIES = 2**14
# Of `Clock.drivers`, one follows given pauses, one tries another, and the rest are three crowds of so many.
FOLLOWER, TRIAL, CROWD = 0, 1, 32
# The rows of `Clock.pauses`. Each entry is its leg times PAUSES_PER_LEG plus its index, and the last is END.
TRIED, BEST = range(2)
PAUSES_PER_LEG, END = 32, 2**31 - 1


class Figures(Record):
    """The measures of a route. Summed over routes, they are the plan's."""

    cost: float
    used: float
    duration: float
    duration_squared: float
    windowed: float  # stops that have windows
    kept: float  # stops on their former route
    preferred: float  # stops on a vehicle that they prefer
    hopeful: float  # pending stops that prefer one
    unserved: float  # required stops; only a plan has these
    priority: float  # summed over those
    skipped: float  # the prices of optional stops, which are part of `cost`
    freed_room: float  # by the required stops that are left out
    absence: float  # the prices of their absence
    spread: float  # only a plan has these four, once it has been surveyed
    middle: float  # of the band of durations that the spread aims at
    outside: float  # that band, in seconds summed over the routes
    overlap: float
    excess: Annotated[Floats, TERMS]
    shortfall: Annotated[Floats, ASPIRATIONS]  # the sum over items of 1 - satisfaction
    steps: Annotated[Floats, ASPIRATIONS]  # past the limits


class Route(Record):
    """One vehicle's nodes are in the cells from `start`: its start, `size` visits, and its end."""

    number: int
    kind: int
    start: int
    size: int
    room: int  # visits that its cells can hold
    locked: int  # leading visits that stay
    first_locked_pause: int
    locked_pauses: int
    move: int  # the last that changed it
    # Each edit keeps these up to date.
    stops: int
    windowed: int
    kept: int
    preferred: int
    driving: int  # with the rests in its legs
    distance: int
    service: int
    forbidden: int  # missing roads, and calls that the vehicle may not make
    fresh_head: int  # leading cells whose times from the start still hold
    fresh_tail: int  # last cells whose times to the end do
    # `refresh` works these out.
    lateness: int
    finish: int  # the earliest
    leave_by: int  # the latest departure
    duration: int
    rate: float  # of a second more
    waiting: int
    paused: int  # the rests in its legs
    resting: int  # those that are left to its waits
    overload: float
    fullest: float  # percent
    load: Annotated[Longs, MAX_UNITS]  # all its deliveries
    figures: Figures
    # By how much the estimates were too high when it was last measured.
    excused_duration: int
    excused_overtime: int


class Timing(Record):
    """What a route's exact schedule adds to its figures."""

    key: int
    exhaustive: bool
    duration: int
    overtime: int
    excess: float  # these three of the arrival aspiration
    shortfall: float
    steps: float


class Label(Record):
    """Leaving at any t up to `leave_by`, a vehicle is free at max(t + duration, ready), and no more late."""

    taken: int  # a bit for each break that is behind it
    closing: int  # of the first break that is not
    overtime: int
    lateness: int
    duration: int
    ready: int
    leave_by: int
    rested: int  # the end of the last break in this leg, had there been nothing to drive
    put_off: bool  # for a break that could have been a step, which is no reason to be late
    excess: float  # these three of the arrival aspiration
    shortfall: float
    steps: float


class Driver(Record):
    """Where a driver with rests or traffic has got to."""

    departure: int
    now: int
    period: int  # of the traffic, no later than the present one
    left: float  # of the leg, in seconds on a free road
    driving: int
    working: int
    waiting: int
    resting: int  # the length so far of a rest at a place, which goes on until the next step starts
    first_rest: int
    rests: int
    overrun: int  # past windows and the shift
    breach: int  # the deviation that a hard rule forbids
    overdue: int  # past the limits of rests, in stretches that have ended
    slack: int  # how much later it could have left with no more overrun, rests and traffic aside
    cushion: int  # and still be free now
    taken: int  # a bit for each break that is behind it
    missed: int  # breaks, once it is home
    mended: int  # the first departure that has one of those behind it
    judged: bool  # whether to keep these three of the arrival aspiration
    excess: float
    shortfall: float
    steps: float
    # While pauses are being placed.
    paused: int  # their least length
    pauses: int
    last: int  # a row of `Clock.trail`
    faults: Annotated[Longs, 2]
    # For each rest, the `driving` and the `working` at which it is due.
    driving_due: Annotated[Longs, MAX_RESTS]
    working_due: Annotated[Longs, MAX_RESTS]


class Clock(NamedTuple):
    """Working space for placing pauses."""

    drivers: Table[Driver]
    pauses: Ints
    trail: Ints  # each pause that was tried, and the row of the one before it


class Space(Record):
    """How full the cells are."""

    top: int  # the first free one
    trail: int  # the first free row of `Clock.trail`
    every_pause: bool  # is tried, in the route that is being timed


class Cells(NamedTuple):
    """All routes, a column for each field, so that consecutive positions fill a vector."""

    space: Space
    sequence: Ints  # the visits of a route that is about to be written
    labels: Table[Label]
    clock: Clock
    timings: Table[Timing]
    flat: Ints  # the columns, end to end
    moving: Longs  # where those that move with their visits begin in `flat`; the rest are refreshed whole
    node: Ints
    place: Ints
    leg_duration: Ints  # to the next cell, as estimates see it
    free_duration: Ints  # the same with no rests and no traffic
    leg_distance: Ints
    gap: Ints  # 1 where that leg has no road
    joint: Ints  # 1 where it joins two stops of a visit, which no move may part
    x: Singles
    y: Singles
    z: Singles
    setup: Ints
    setup_paid: Ints
    opens: Ints
    closes: Ints
    dwell: Ints
    busy: Ints  # driving and service from the route's start until leaving
    pace: Singles  # the traffic's factor over the leg
    pause: Ints  # the rests in it
    aboard: Ints  # shipments, on leaving
    # These have a row for each number of breaks that are behind the vehicle.
    ready: Ints  # the earliest time to leave
    late_before: Ints  # the lateness up to here
    latest: Ints  # the latest arrival that makes nothing later
    late_after: Ints  # the lateness from here on
    # These have a row for each unit.
    room: Singles  # on leaving
    room_before: Singles  # the least in this trip until then
    room_after: Singles  # and from then on


def new_cells(tables: Tables, fleet: Numbering) -> Cells:
    """Cells for the worst case. Pages that are never written to take no memory."""
    # Each half holds the live routes three times over before it is compacted, and then one more move. A move can copy
    # every route six times, and one that keeps outgrowing its cells by a quarter adds up to six times its size.
    live = 2 * fleet.most_visits + 3 * WIDTH * min(fleet.routes, fleet.most_visits)
    half = EMPTY_CELLS * len(tables.kinds) + 15 * live + 8192
    # An odd number of vectors keeps the columns off each other's cache sets.
    length = (2 * half // WIDTH | 1) * WIDTH
    names = Cells._fields[Cells._fields.index("node") :]
    rows = dict.fromkeys(names[-7:-3], fleet.most_breaks + 1) | dict.fromkeys(names[-3:], tables.units)
    *firsts, total = np.cumsum([0, *(rows.get(name, 1) for name in names)]) * length
    block = zeros(total + WIDTH)
    flat = block[-block.ctypes.data // block.itemsize % WIDTH :][:total]
    views: dict[str, NDArray[Any]] = {}
    for name, first in zip(names, firsts, strict=True):
        view = flat[first:][: rows.get(name, 1) * length].reshape((rows[name], length) if name in rows else length)
        views[name] = view.view(np.float32) if Cells.__annotations__[name] == Singles else view
    if not tables.uses.clocked:
        views["free_duration"] = views["leg_duration"]
    moving = [firsts[names.index(name)] + row * length for name in _moving(tables) for row in range(rows.get(name, 1))]
    sequence, labels, timings = zeros(fleet.most_visits), Label.table(MOST_LABELS + 1), Timing.table(MEMORIES)
    return Cells(Space.one(), sequence, labels, _new_clock(fleet), timings, flat, np.array(moving), **views)


def _new_clock(fleet: Numbering) -> Clock:
    """Free pauses may fill half of the trail. The rest is for those that are locked."""
    pauses = MOST_PAUSES + fleet.most_visits
    trail = zeros(4 * CROWD * pauses).reshape(-1, 2)
    return Clock(Driver.table(TRIAL + 1 + 3 * CROWD), zeros(2 * pauses).reshape(2, -1), trail)


def _moving(tables: Tables) -> list[str]:
    uses, geometries = tables.uses, set(column(tables.roads.profiles, "geometry").tolist())
    return [
        *("node", "place", "leg_duration", "leg_distance"),
        *["free_duration"] * uses.clocked,
        *["gap"] * uses.gaps,
        *["joint"] * uses.visits,
        *["x", "y"] * (geometries != {MATRIX}),
        *["z"] * (SPHERE in geometries),
        *["setup", "setup_paid"] * uses.setups,
        *["opens", "closes", "dwell", "ready", "late_before", "latest", "late_after"] * uses.timed,
        *["busy"] * (uses.timed and (uses.durations or uses.releases or uses.shipments)),
    ]
