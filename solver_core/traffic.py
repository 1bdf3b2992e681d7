"""How long a drive takes at a given hour. It changes speed at each edge, so leaving later never arrives earlier."""

import bisect
import math
from collections.abc import Iterable
from typing import NamedTuple

# An arrival is rounded up, but not for the error of floating point.
ROUNDING_ERROR = 1e-6


class Traffic(NamedTuple):
    """Until each of the `edges`, driving takes the factor of the same index. The last factor holds for ever."""

    edges: tuple[int, ...] = ()
    factors: tuple[float, ...] = (1.0,)

    @classmethod
    def of(cls, spans: Iterable[tuple[int, int, float]]) -> "Traffic":
        """From the start, end and factor of spans that do not overlap."""
        edges: list[int] = []
        factors = [1.0]
        for start, end, factor in sorted(spans):
            if edges and edges[-1] == start:
                del edges[-1], factors[-1]
            edges += start, end
            factors += factor, 1.0
        return cls(tuple(edges), tuple(factors))

    def drive(self, now: int, left: float, until: float = math.inf) -> tuple[int, float]:
        """Drive what takes `left` seconds on a free road, halting at `until`. Return the time, and what is left."""
        index = bisect.bisect_right(self.edges, now)
        while True:
            end = min(self.edges[index], until) if index < len(self.edges) else until
            needed = left * self.factors[index] - ROUNDING_ERROR
            if needed <= end - now:
                return now + math.ceil(needed), 0.0
            left -= (end - now) / self.factors[index]
            now, index = int(end), index + 1
            if now == until:
                return now, left

    def arrival(self, now: int, seconds: float) -> int:
        """When a drive ends that takes so many seconds on a free road."""
        return self.drive(now, seconds)[0]


FREE_FLOW = Traffic()
