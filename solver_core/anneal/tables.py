"""A problem as kernels read it. Instants count from the earliest shift's start."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.structs import Floats, Ints, Record, Singles, Table

MAX_UNITS = 16
NO_ROAD = 2**31 - 1
NO_LIMIT = 2**53
# With fewer stops than this, the search has time to spare, and takes no shortcuts.
FEW_STOPS = 30

MATRIX, PLANE, SPHERE = range(3)


class Node(Record):
    """Something that a route visits. The stops come first, then the reloads, starts and ends."""

    place: int  # a location; one past the last stands for an open end, no distance from anywhere
    service: int
    release: int
    first_window: int
    windows: int
    needs: int  # a column of `Tables.allowed`
    optional: bool
    reload: bool
    price: float  # of skipping it
    relief: float  # the room that leaving it out makes in a fleet that is too small, in mean orders


class Span(Record):
    """A node's windows as estimates see them: one span, from the first opening to the last time that is ideal."""

    opens: float
    closes: float
    service: float


class Rest(Record):
    """A driver's break."""

    opens: int
    closes: int
    duration: int


class Kind(Record):
    """Vehicles that differ in nothing but their names."""

    start: int  # a node, as is `end`
    end: int
    profile: int
    fixed: float
    per_second: float
    per_metre: float
    shift_start: int
    shift_end: int
    max_duration: int  # no more than the shift's length
    max_distance: int
    max_stops: int
    max_reloads: int
    first_reload: int  # into `Tables.reloads`
    reloads: int
    first_break: int  # into `Tables.breaks`
    breaks: int
    first_route: int
    routes: int
    max_load: Annotated[Floats, MAX_UNITS]  # the hard bound
    capacity: Annotated[Floats, MAX_UNITS]  # 100%


class Profile(Record):
    """One way to travel: offsets into `Roads.legs`, or the constants of a formula."""

    geometry: int
    durations: int
    distances: int  # equal to `durations` where the two tables are
    symmetric: bool
    scale: float  # metres for each unit of length on the plane, or of half-angle on the sphere
    speed: float
    rounding: float


class Roads(NamedTuple):
    """Travel between places."""

    profiles: Table[Profile]
    places: int
    legs: Ints  # every matrix, flat, one after another
    points: Floats  # [profile, place, axis]; NaN for the open end
    spots: Singles  # the same in metres from their centre, for estimates


class Aspiration(Record):
    """A trapezoid, and one natural step of its measure in this problem."""

    stated: bool
    limit_min: float
    ideal_min: float
    ideal_max: float
    limit_max: float
    step: float  # of the ranking
    unit: float  # of the energy


class Features(NamedTuple):
    """What a problem uses. It pays for nothing else."""

    timed: bool  # windows, releases or breaks
    durations: bool  # a route's duration is limited, aspired to, or priced while it can include waiting
    ranged: bool  # distance is limited
    selective: bool  # some vehicle may not visit some node
    gaps: bool  # roads are missing
    pickups: bool
    reloads: bool
    releases: bool
    several_windows: bool
    no_waiting: bool
    aspiring: bool
    optional: bool
    intricate: bool  # some rule is beyond the estimates, so each insertion is measured before it is chosen


class Tables(NamedTuple):
    """Everything about a problem that no search changes."""

    uses: Features
    stops: int
    units: int
    nodes: Table[Node]
    spans: Table[Span]
    windows: NDArray[np.int64]  # [window, start or end]
    deliveries: Floats  # [node, unit], in whole numbers
    pickups: Floats
    grains: Floats  # [unit]: grains of overload for each unit of load
    kinds: Table[Kind]
    allowed: NDArray[np.bool_]  # [kind, needs]
    reloads: Ints  # nodes
    breaks: Table[Rest]
    roads: Roads
    aspirations: Table[Aspiration]
    max_lateness: int
    max_earliness: int
    neighbours: NDArray[np.uint16]  # [stop, rank], the stop itself first
    orders: Singles  # [order, stop]: sort keys for reinsertion, an order repeated as often as it is likely
