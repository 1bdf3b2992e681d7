"""What is good enough: the one table of measures, and the paper's trapezoid over each."""

import math
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Self


class Unit(StrEnum):
    """What the values of a measure or of a limit are in."""

    SECOND = auto()
    METRE = auto()
    PERCENT = auto()
    VEHICLE = auto()
    STOP = auto()

    @property
    def is_counted(self) -> bool:
        """Whether values are whole things."""
        return self in (Unit.VEHICLE, Unit.STOP)


class Scope(Enum):
    """What one value of a measure is taken of."""

    PLAN = auto()
    ROUTE = auto()
    STOP = auto()


@dataclass(frozen=True, slots=True)
class Spec:
    """All that haiso knows of a measure, but for how to take it. Phrases have `{}` for a level."""

    name: str
    flag: str
    unit: Unit
    scope: Scope
    step: float  # past a limit, plans are ranked in these steps, so that a second nearer buys no detour
    help: str
    at_most: str
    at_least: str = ""  # empty if nobody would want more of it
    hard_bound: float | None = None  # the rule that holds unless an upper limit widens it
    in_baseline: bool = False  # above its hard bound, if it has one
    in_paper: bool = False

    @property
    def title(self) -> str:
        """Its name, to head a row or a column."""
        return self.name.capitalize()


class Measure(StrEnum):
    """What an aspiration can be about. Its value is its field in `Aspirations`."""

    spec: Spec

    def __new__(cls, field: str, spec: Spec | None = None) -> Self:
        """A row of the table. `Measure(field)` looks one up."""
        member = str.__new__(cls, field)
        member._value_ = field
        member.__dict__["spec"] = spec
        return member

    # fmt: off
    LOAD_PERCENT = "load_percent", Spec(
        "load", "--load", Unit.PERCENT, Scope.ROUTE, step=5, hard_bound=100, in_baseline=True, in_paper=True,
        help="Each vehicle's load, such as 70%.. or 100:110.",
        at_most="a load of up to {}", at_least="a load of at least {}",
    )
    ARRIVAL_DEVIATION = "arrival_deviation_s", Spec(
        "lateness", "--lateness", Unit.SECOND, Scope.STOP, step=300, hard_bound=0, in_baseline=True, in_paper=True,
        help="Time past a window, such as 0:15min.",
        at_most="lateness of up to {}",
    )
    VEHICLES_USED = "vehicles_used", Spec(
        "vehicles used", "--vehicles-used", Unit.VEHICLE, Scope.PLAN, step=1, in_paper=True,
        help="Such as 6, or 6:8.",
        at_most="using at most {}", at_least="using at least {}",
    )
    DURATION_STDDEV = "duration_stddev_s", Spec(
        "balance", "--balance", Unit.SECOND, Scope.PLAN, step=300, in_paper=True,
        help="The standard deviation of the routes' durations, such as 30min.",
        at_most="a standard deviation of at most {}",
    )
    ROUTE_DURATION = "route_duration_s", Spec(
        "route duration", "--route-duration", Unit.SECOND, Scope.ROUTE, step=300,
        help="Such as 8h, or 6h..8h.",
        at_most="keeping each route within {}", at_least="giving each route at least {}",
    )
    STOPS_PER_ROUTE = "stops_per_route", Spec(
        "stops per route", "--stops-per-route", Unit.STOP, Scope.ROUTE, step=1,
        help="Such as 12, or 8..12.",
        at_most="keeping each route within {}", at_least="giving each route at least {}",
    )
    STOPS_MOVED = "stops_moved", Spec(
        "stops moved", "--moved", Unit.STOP, Scope.PLAN, step=1, in_baseline=True,
        help="From the given routes, such as 0, or 5:20.",
        at_most="moving at most {}",
    )
    DURATION_SPREAD = "duration_spread_s", Spec(
        "spread", "--spread", Unit.SECOND, Scope.PLAN, step=300,
        help="The longest day minus the shortest, such as 1h.",
        at_most="keeping the days within {} of each other",
    )
    OVERLAP_PERCENT = "overlap_percent", Spec(
        "overlap", "--overlap", Unit.PERCENT, Scope.PLAN, step=1,
        help="The share of neighbouring stops that are on different routes, such as 15%.",
        at_most="an overlap of at most {}",
    )
    PREFERENCES_MISSED = "preferences_missed", Spec(
        "preferences", "--preferences", Unit.STOP, Scope.PLAN, step=1,
        help="Stops that get none of their usual drivers, such as 0, or 5:20.",
        at_most="leaving at most {} without a usual driver",
    )
    # fmt: on


@dataclass(frozen=True, slots=True)
class Trapezoid:
    """The paper's (a, b, c, d). Both corners of an open side are infinite."""

    limit_min: float = -math.inf
    ideal_min: float = -math.inf
    ideal_max: float = math.inf
    limit_max: float = math.inf

    def satisfaction(self, value: float) -> float:
        """1 between the ideals, 0 past a limit, and linear between."""
        if self.past_limit(value):
            return 0.0
        if value < self.ideal_min:
            return (value - self.limit_min) / (self.ideal_min - self.limit_min)
        if value > self.ideal_max:
            return (self.limit_max - value) / (self.limit_max - self.ideal_max)
        return 1.0

    def miss(self, value: float) -> float:
        """From the ideal range to the value: negative below it, positive above."""
        return value - min(max(value, self.ideal_min), self.ideal_max)

    def past_limit(self, value: float) -> float:
        """How far outside the limits the value is, on either side."""
        return max(self.limit_min - value, value - self.limit_max, 0.0)
