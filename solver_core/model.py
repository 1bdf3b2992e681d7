"""A valid problem and its routes, with every reference resolved to an index.

Times are whole seconds and distances whole metres. A load holds one integer per unit of the problem, in millionths.
"""

import functools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.aspirations import Measure, Trapezoid
from solver_core.needs import Crew, Needs, Reference, Roster
from solver_core.neighbours import neighbour_pairs
from solver_core.pay import Pay
from solver_core.traffic import FREE_FLOW, Traffic
from solver_core.travel import Leg, Travel

LOAD_SCALE = 1_000_000
# The last instant that a plan can state, and so the end of whatever has none.
ENDLESS = 2**32 - 1
# No route is given more breaks and rests than this.
MOST_PAUSES = 1000

Load = tuple[int, ...]
Member = tuple[int, int]  # the index of a vehicle, and its copy


class Window(NamedTuple):
    """A span of time, both ends included."""

    start: int = 0
    end: int = ENDLESS


class Aboard(NamedTuple):
    """A stop's goods, on a vehicle that has left. No other may serve the stop.

    `load` is part of the vehicle's `Past.carried`, and leaves it at the stop. With `before_reload`, the stop may not
    come after a reload.
    """

    vehicle: int
    load: Load
    before_reload: bool


@dataclass(frozen=True, slots=True)
class Stop:
    """One order at one place. Its windows are in order and do not overlap.

    The stops with one `together` key are a visit: all have a skip cost, or none has.
    """

    id: str
    location: int
    delivery: Load = ()
    pickup: Load = ()
    service: int = 0
    windows: tuple[Window, ...] = ()
    skills: frozenset[str] = frozenset()
    release: int = 0
    skip_cost: float | None = None
    setup: int = 0
    aboard: Aboard | None = None
    priority: int = 0
    allowed: Crew = frozenset()
    pinned: Crew = frozenset()
    preferred: Crew = frozenset()
    together: str = ""


@dataclass(frozen=True, slots=True)
class Shipment:
    """Two stops that one vehicle serves in this order, or not at all. Both have a skip cost, or neither has."""

    id: str
    pickup: int
    delivery: int
    load: Load = ()


@dataclass(frozen=True, slots=True)
class Reload:
    """Where a vehicle may end one trip and begin the next."""

    locations: tuple[int, ...]
    duration: int = 0
    max_trips: int | None = None
    before_end: bool = False


@dataclass(frozen=True, slots=True)
class Break:
    """A pause that starts inside its window: on the route, or before or after it."""

    id: str
    window: Window
    duration: int


@dataclass(frozen=True, slots=True)
class Rest:
    """At most so much driving, and so much work, between pauses of at least `duration`."""

    id: str
    duration: int
    after_driving: int = ENDLESS
    after_working: int = ENDLESS


class Clock(NamedTuple):
    """The seconds since the last pause that was long enough for a rest."""

    driving: int = 0
    working: int = 0


@dataclass(frozen=True, slots=True)
class Past:
    """What a vehicle that has left brings to the rest of its day.

    Its count is 1. It is next free at its `start`, at `shift.start`, which is its `latest_departure` too. Its breaks
    are those that it owes, and its limits are what is left of them. A limit may be negative, and the shift may end
    before it starts: it then serves no stop.

    Cost and aspirations see `duration`, `distance` and `stops` added to the route's own, and a load of at least
    `load_percent`. The vehicle is used even with no stop. Its route then lasts and covers `idle`, which may be
    negative for one that is back, and is held to no rule.
    """

    duration: int = 0
    distance: int = 0
    stops: int = 0
    load_percent: float = 0.0
    idle: Leg = Leg(0, 0)  # noqa: RUF009
    carried: Load = ()  # stays on board through any reload, but for each `Aboard.load` that is served
    collected: Load = ()  # pickups for the depot: on board until the first reload, which `before_end` asks for
    loaded_at: int = -1  # when the trip under way left; see `admits`
    parked: bool = False  # a first stop at `start` needs no set-up
    driving: int = 0
    clocks: tuple[Clock, ...] = ()  # one for each rest, and none past its limits
    served: frozenset[int] = frozenset()  # the locations of its done stops, which overlap counts as its own
    stopped: bool = False  # it does nothing more: it is still used, but the spread leaves it out

    def admits(self, stop: Stop) -> bool:
        """Whether the stop may come before the first reload."""
        return stop.release <= self.loaded_at and not any(stop.delivery)


NO_PAST = Past()


@dataclass(frozen=True, slots=True)
class Vehicle:
    """`count` vehicles that are alike. Breaks are in the order of their windows."""

    id: str
    count: int = 1
    start: int | None = None
    end: int | None = None
    profile: int = 0
    capacity: Load = ()
    shift: Window = field(default_factory=Window)
    max_duration: int | None = None
    max_distance: int | None = None
    max_stops: int | None = None
    skills: frozenset[str] = frozenset()
    reload: Reload | None = None
    breaks: tuple[Break, ...] = ()
    fixed_cost: float = 0.0
    pay: Pay = Pay()  # noqa: RUF009
    per_km: float = 0.0
    latest_departure: int = ENDLESS
    past: Past | None = None
    rests: tuple[Rest, ...] = ()
    max_driving: int | None = None
    traffic: Traffic = FREE_FLOW  # that of its profile
    copy_of: Reference | None = None  # what stops call it, where it stands for one copy of the whole day's vehicle

    def member(self, copy: int) -> Reference:
        """What stops call one of its copies."""
        return self.copy_of or Reference(self.id, copy)

    def can_meet(self, needs: Needs) -> bool:
        """Whether any of its copies does."""
        named = {each.copy or 0 for crew in needs.crews for each in crew if each.vehicle == self.id}
        return any(needs.are_met(self.skills, self.member(copy)) for copy in named or (0,))

    @property
    def so_far(self) -> Past:
        """What came before its route; for a vehicle that has not left, nothing."""
        return self.past or NO_PAST

    @property
    def is_clocked(self) -> bool:
        """Whether it has rests or meets traffic, so that how long a leg takes depends on what came before."""
        return bool(self.rests or self.traffic.edges)

    @property
    def plain(self) -> "Vehicle":
        """The same with no rests and no traffic."""
        return replace(self, rests=(), traffic=FREE_FLOW) if self.is_clocked else self

    @property
    def clocks(self) -> tuple[Clock, ...]:
        """Each rest's, at departure."""
        return self.so_far.clocks or (Clock(),) * len(self.rests)

    def pause(self, step: "Step") -> Break | Rest:
        """The break or the rest that a step takes."""
        return self.breaks[step.target] if step.kind is StepKind.BREAK else self.rests[step.target]


class StepKind(Enum):
    """What a driver does at a step."""

    STOP = auto()
    RELOAD = auto()
    BREAK = auto()
    REST = auto()
    COLLECT = auto()  # takes a stop's goods off a stopped vehicle; a search sees it as a shipment's pickup
    FAILED = auto()  # a call at a stop that was no service; it is always done, so no search sees it


class Step(NamedTuple):
    """`target` indexes the problem's stops, its locations, or the vehicle's breaks or rests, by `kind`."""

    kind: StepKind
    target: int

    @property
    def is_pause(self) -> bool:
        """Whether it is a break or a rest, which has no place of its own. Any other step is a call."""
        return self.kind is StepKind.BREAK or self.kind is StepKind.REST


@dataclass(frozen=True, slots=True)
class Route:
    """What one vehicle does, in order. The first `locked` steps may not change."""

    vehicle: int
    copy: int
    steps: tuple[Step, ...]
    locked: int = 0

    @property
    def bare(self) -> "Route":
        """Its calls alone, with no pause and no lock."""
        return Route(self.vehicle, self.copy, tuple(step for step in self.steps if not step.is_pause))


class CostCap(NamedTuple):
    """The most that a plan may cost, unless it leaves out less than the baseline's `priority` and `unserved`."""

    cost: float
    unserved: int
    priority: int = 0

    def overspend(self, cost: float, priority: float, unserved: float) -> float:
        """How far a plan with these figures is above the cap."""
        return 0.0 if (priority, unserved) < (self.priority, self.unserved) else max(cost - self.cost, 0.0)


@dataclass(frozen=True, eq=False)
class Problem:
    """Everything that a search needs to know.

    `former` has, by stop, the vehicle and copy that had it; each of those has an initial route, if only an empty one.
    `Measure.STOPS_MOVED` counts the stops in it that are unassigned or on any other route.

    `neighbour_pairs` are the locations that `Measure.OVERLAP_PERCENT` is taken over, in rows of two. They are worked
    out once, and only if it is stated. So a problem that is derived from a whole day keeps the whole day's.
    """

    location_ids: tuple[str, ...]
    units: tuple[str, ...]
    travel: tuple[Travel, ...]
    stops: tuple[Stop, ...]
    vehicles: tuple[Vehicle, ...]
    aspirations: Mapping[Measure, Trapezoid] = field(default_factory=dict)
    no_waiting: bool = False
    initial_routes: tuple[Route, ...] = ()
    shipments: tuple[Shipment, ...] = ()
    former: Mapping[int, Member] = field(default_factory=dict)
    time_zone: str = ""  # where instants are Unix time; only sentences read it
    cost_cap: CostCap | None = None
    preferences_lost: int = 0  # by stops of the whole day that this problem no longer has
    neighbour_pairs: NDArray[np.int32] = field(default_factory=lambda: np.empty((0, 2), np.int32))

    def __post_init__(self) -> None:
        if Measure.OVERLAP_PERCENT in self.aspirations and not len(self.neighbour_pairs):
            pairs = neighbour_pairs(self.travel[0], (stop.location for stop in self.stops))
            object.__setattr__(self, "neighbour_pairs", pairs)

    @functools.cached_property
    def shipment_of(self) -> Mapping[int, Shipment]:
        """By stop, the shipment that it is an end of."""
        return {stop: each for each in self.shipments for stop in (each.pickup, each.delivery)}

    @functools.cached_property
    def visits(self) -> Mapping[str, tuple[int, ...]]:
        """By `together` key, its stops in a likely order: the soonest due first, and unloading before loading."""

        def turn(index: int) -> tuple[int, bool, int]:
            stop = self.stops[index]
            return stop.windows[-1].end if stop.windows else ENDLESS, any(stop.pickup), stop.setup

        found: dict[str, list[int]] = {}
        for index, stop in enumerate(self.stops):
            if stop.together:
                found.setdefault(stop.together, []).append(index)
        return {key: tuple(sorted(stops, key=turn)) for key, stops in found.items() if len(stops) > 1}

    def visit_of(self, stop: int) -> tuple[int, ...]:
        """The stop alone, or all those that have its `together` key."""
        return self.visits.get(self.stops[stop].together, (stop,))

    def visits_for(self, stop: int) -> tuple[tuple[int, ...], ...]:
        """The stop's own visit or, for a shipment, that of the pickup and that of the delivery.

        A shipment's stop has a key only where the goods of a visit are collected from a stopped vehicle.
        """
        visit = self.visit_of(stop)
        shipment = next(filter(None, map(self.shipment_of.get, visit)), None)
        return (self.visit_of(shipment.pickup), self.visit_of(shipment.delivery)) if shipment else (visit,)

    def served_with(self, stop: int) -> tuple[int, ...]:
        """The stops of those visits. One vehicle serves them all, or none is served."""
        return sum(self.visits_for(stop), ())

    def needs_of(self, stops: Iterable[int]) -> Needs:
        """What a vehicle must be, to serve all these stops."""
        skills, crews = frozenset[str](), set[Crew]()
        for stop in (self.stops[index] for index in stops):
            skills |= stop.skills
            crews.update(filter(None, (stop.allowed, stop.pinned, self._carrier_of(stop))))
        return Needs(skills, frozenset(crews))

    @functools.cached_property
    def roster(self) -> Roster:
        """Of every crew that a stop names."""
        crews = ((each.allowed, each.pinned, each.preferred, self._carrier_of(each)) for each in self.stops)
        return Roster(crew for named in crews for crew in named)

    @functools.cached_property
    def pays_for_idling(self) -> bool:
        """Whether some driver's pay is flat for a while, so that duration must decide between plans of one cost."""
        return any(vehicle.pay.starts_flat for vehicle in self.vehicles)

    def _carrier_of(self, stop: Stop) -> Crew:
        return frozenset([self.vehicles[stop.aboard.vehicle].member(0)] if stop.aboard else ())

    @property
    def max_load_percent(self) -> float:
        """The hard bound on load. An aspiration can widen it, and never narrows it."""
        return self._widened(Measure.LOAD_PERCENT)

    @property
    def max_lateness(self) -> float:
        """The hard bound on seconds after a window."""
        return self._widened(Measure.ARRIVAL_DEVIATION)

    @property
    def max_earliness(self) -> float:
        """The hard bound on seconds before a window, which only `no_waiting` can use."""
        limit = self.aspirations.get(Measure.ARRIVAL_DEVIATION, Trapezoid()).limit_min
        return max(0.0, -limit) if math.isfinite(limit) else 0.0

    @functools.cached_property
    def deviations(self) -> tuple[int, int]:
        """The least and the most whole seconds from a window that break no rule."""
        return -int(self.max_earliness), int(self.max_lateness)

    @property
    def ideal_lateness(self) -> float:
        """The seconds after a window that no aspiration minds."""
        ideal = self.aspirations.get(Measure.ARRIVAL_DEVIATION, Trapezoid()).ideal_max
        return min(max(0.0, ideal), self.max_lateness)

    @property
    def ideal_earliness(self) -> float:
        """The seconds before a window that no aspiration minds."""
        ideal = self.aspirations.get(Measure.ARRIVAL_DEVIATION, Trapezoid()).ideal_min
        return min(max(0.0, -ideal), self.max_earliness)

    def _widened(self, measure: Measure) -> float:
        bound, limit = float(measure.spec.hard_bound or 0), self.aspirations.get(measure, Trapezoid()).limit_max
        return max(bound, limit) if math.isfinite(limit) else bound
