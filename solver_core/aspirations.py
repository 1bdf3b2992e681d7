"""What is good enough: the measures, and the paper's trapezoid over each."""

import math
from dataclasses import dataclass
from enum import StrEnum


class Measure(StrEnum):
    """What an aspiration can be about."""

    LOAD_PERCENT = "load_percent"
    ARRIVAL_DEVIATION = "arrival_deviation_s"
    VEHICLES_USED = "vehicles_used"
    DURATION_STDDEV = "duration_stddev_s"
    ROUTE_DURATION = "route_duration_s"
    STOPS_PER_ROUTE = "stops_per_route"
    STOPS_MOVED = "stops_moved"


# Past a limit, plans are ranked in these steps, so that a second nearer buys no detour.
STEP_SIZE = {
    Measure.LOAD_PERCENT: 5.0,
    Measure.ARRIVAL_DEVIATION: 300.0,
    Measure.VEHICLES_USED: 1.0,
    Measure.DURATION_STDDEV: 300.0,
    Measure.ROUTE_DURATION: 300.0,
    Measure.STOPS_PER_ROUTE: 1.0,
    Measure.STOPS_MOVED: 1.0,
}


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
