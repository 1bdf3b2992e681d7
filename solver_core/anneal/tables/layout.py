"""A problem as kernels read it. Instants count from an origin near the day's work."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.native.structs import Floats, Ints, Longs, Mask, Record, Singles, Table

MAX_UNITS = MAX_BREAKS = 16
MAX_RESTS = 8
RISES = 2
NO_ROAD = 2**31 - 1
NO_LIMIT = 2**53
# Estimates keep instants in 32 bits, and see no further than this from the origin.
HORIZON = 2**30
# With fewer stops than this, the search has time to spare, and takes no shortcuts.
FEW_STOPS = 30
# With more kinds of vehicle than this, a stop tries only some that start near it.
FEW_KINDS = 12

MATRIX, PLANE, SPHERE = range(3)
# The one period of a road with no traffic.
FREE_FLOW = 0

# Route numbers below FIRST_ROUTE say where else a stop can be. SCRATCH is a route that belongs to no plan.
UNASSIGNED, PENDING, FOREIGN, SCRATCH, FIRST_ROUTE = range(5)


class Node(Record):
    """Something that a route visits. The stops come first, then the reloads, starts and ends.

    Last come the proxies: the stops of a visit are priced as one node, which no route ever holds.
    """

    place: int  # a location; one past the last stands for an open end, no distance from anywhere
    service: int
    setup: int
    release: int
    first_window: int  # a node with none points at one that is always open
    windows: int
    opens: int  # as estimates see it: one span, from the first opening to the last time that is ideal
    closes: int
    needs: int  # a column of `Tables.allowed`
    wish: int  # a column of `Tables.preferred`, or 0 if it prefers no vehicle
    lead: int  # the first of the stops that move with it, which stands for them all
    next: int  # among those, or -1
    stops: int  # that are put in when it is: those of its visit, and of its partner's
    wishes: int  # how many of those prefer a vehicle
    visit: int  # the first stop of its visit, or -1 if it is alone
    proxy: int  # what is priced in its place; itself, unless it is the first of a visit
    partner: int  # the other end of its shipment if the two move together, or else -1
    boards: int  # 1 at a shipment's pickup, and -1 at its delivery
    bound_to: int  # the route that has its goods on board, or else UNASSIGNED
    former: int  # the route that had it before, or else UNASSIGNED
    before_reload: bool  # its goods are of a trip under way
    joins_from: int  # it can join a trip under way that left no sooner
    parks: bool  # the next stop needs no set-up if it is at the same place
    optional: bool
    priority: int
    price: float  # of skipping it
    least_cost: float  # of serving it
    trip_cost: float  # the least that a trip of its own costs beyond that
    trip_time: float  # and takes beyond its service
    freed_room: float  # by leaving it out of a fleet that is too small, in mean orders


class Break(Record):
    """A driver's break."""

    opens: int
    closes: int
    duration: int


class Rest(Record):
    """A rule on a driver's hours."""

    duration: int
    after_driving: int
    after_working: int
    driven: int  # on its clock at departure, as is `worked`
    worked: int
    by_length: int  # in a kind's n-th, which of its rests is the n-th longest


class Period(Record):
    """The time from one edge of the traffic to the next."""

    ends: int
    factor: float


class LockedPause(Record):
    """A break or a rest among a route's locked steps."""

    leg: int
    index: int  # among its vehicle's breaks, followed by its rests


class Past(Record):
    """What a vehicle that has left brings to the rest of its day. For any other, all zeros."""

    has_left: bool
    stopped: bool
    duration: int
    stops: int
    fullest: float  # percent
    idle_duration: int  # of its route if that has no stop, as is the distance
    idle_distance: int
    loaded_at: int
    carried: Annotated[Longs, MAX_UNITS]  # through any reload, until it is delivered
    collected: Annotated[Longs, MAX_UNITS]  # until the first reload


class Kind(Record):
    """Vehicles that differ in nothing but their names."""

    start: int  # a node, as is `end`
    end: int
    profile: int
    fixed: float  # with the cost of its past
    per_second: float  # the least; each of the rises adds to it from a length of day on
    rise_after: Annotated[Longs, RISES]
    rise: Annotated[Floats, RISES]
    per_metre: float
    shift_start: int
    shift_end: int
    latest_departure: int
    max_duration: int  # unless it is clocked, no more than the shift's length
    max_driving: int
    max_distance: int
    max_stops: int
    max_reloads: int
    unloads: bool  # its pickups, before it ends
    first_reload: int  # into `Tables.reloads`
    reloads: int
    first_break: int  # into `Tables.breaks`
    breaks: int
    first_rest: int  # into `Tables.rests`
    rests: int
    first_period: int  # into `Tables.traffic`
    slowest: float  # the factor of its worst traffic
    clocked: bool  # it has rests or meets traffic
    first_route: int
    routes: int
    max_load: Annotated[Longs, MAX_UNITS]  # the hard bound
    capacity: Annotated[Floats, MAX_UNITS]  # 100%
    past: Past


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
    is_priced: bool  # the baseline does without it, so a cap on cost limits it
    limit_min: float
    ideal_min: float
    ideal_max: float
    limit_max: float
    step: float  # of the ranking
    unit: float  # of the energy


class Streets(NamedTuple):
    """What overlap is taken over. A call is a stop or, numbered after the stops, a place where one is done."""

    first_pair: Ints  # [place]: into `paired`
    paired: Ints  # each pair stands under both of its places
    first_call: Ints  # [place]: into `calls`
    calls: Ints
    past: Ints  # [call that is done, place or route]


class Features(NamedTuple):
    """What a problem uses. It pays for nothing else."""

    timed: bool  # windows, releases, breaks, rests or traffic
    clocked: bool  # rests or traffic
    durations: bool  # a route's duration is limited, aspired to, or priced while it can include waiting
    ranged: bool  # distance or driving is limited
    selective: bool  # some vehicle may not visit some node
    gaps: bool  # roads are missing
    trips: bool  # the load that matters is not simply the sum of a route's deliveries
    reloads: bool
    releases: bool
    shipments: bool
    visits: bool
    groups: bool  # either of those two, so that stops move with one another
    preferences: bool
    rises: bool  # in some driver's pay
    setups: bool
    several_windows: bool
    no_waiting: bool
    aspiring: bool
    mendable: bool  # what one stop adds to some aspiration, a later one may take away
    optional: bool
    small_fleet: bool  # it cannot carry all that is required
    under_way: bool  # some vehicle has left
    rewards_padding: bool  # some aspiration gains by a longer or a fuller route, or by one that skips a stop
    exhaustive_pauses: bool  # a move that may stand has its pauses placed with no shortcut, which could pad
    few_stops: bool
    bounded: bool  # a glance can rule out a place: no insertion mends anything, and there are stops enough to hurry
    simple: bool  # that glance sees every rule


class Tables(NamedTuple):
    """Everything about a problem that no search changes."""

    uses: Features
    stops: int
    units: int
    formers: int  # stops that have a former route
    wishes: int  # stops of the whole day whose preference is not met, unless a route meets it
    first_proxy: int
    nodes: Table[Node]
    windows: Longs  # [window, start or end]
    spans: Ints  # the same as estimates see them: widened by the deviation that is ideal
    deliveries: Longs  # [node, unit]
    pickups: Longs
    shipped: Longs  # taken on at a shipment's pickup; negative where that, or what was on board, is delivered
    lightening: Longs  # [unit, node]: all three together
    grains: Floats  # [unit]: grains of overload for each unit of load
    kinds: Table[Kind]
    allowed: Mask  # [kind, needs]
    preferred: Mask  # [kind, wish]
    named: Ints  # [stop, rank]: the routes that it prefers or is held to if they are few, and then UNASSIGNED
    reloads: Ints  # nodes
    breaks: Table[Break]
    rests: Table[Rest]
    traffic: Table[Period]
    locked_pauses: Table[LockedPause]
    roads: Roads
    aspirations: Table[Aspiration]
    streets: Streets
    cost_cap: float  # infinite if there is none
    cap_left_out: tuple[float, float]  # a plan that leaves out less may cost more; see `Rank.left_out`
    haste: float  # the first `Weights.haste`, which is 0 unless some pay starts flat
    max_lateness: int
    max_earliness: int
    ideal_lateness: int
    ideal_earliness: int
    neighbours: NDArray[np.uint16]  # [stop, rank], the stop itself first
    near_kinds: Ints  # [stop, rank]: of many kinds of vehicle, those that may serve it, the nearest first
    orders: Singles  # [order, stop]: sort keys for reinsertion, an order repeated as often as it is likely
