"""What every method of search offers to the code that drives it."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from solver_core.aspirations import Measure
from solver_core.model import Route


@dataclass(frozen=True, slots=True)
class Budget:
    """How much a search may do. At most one of `seconds` and `iterations` is set.

    `began` is the `time.monotonic()` from which seconds count. A resumed search has it set back by the time already
    spent, and starts with the fraction and the iterations already done.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int = 1
    began: float = field(default_factory=time.monotonic)
    fraction_done: float = 0.0
    iterations_done: int = 0

    def elapsed(self) -> float:
        """Seconds spent so far."""
        return time.monotonic() - self.began


class Term(NamedTuple):
    """One weighted term of the energy."""

    satisfaction: float
    weight: float


@dataclass(frozen=True, slots=True)
class Progress:
    """A search at one moment of its cooling. `satisfaction` is the paper's Π, and `satisfaction_target` its Π₀."""

    fraction_done: float
    temperature: float
    satisfaction: float
    satisfaction_target: float
    terms: Mapping[Measure, Term]
    best_cost: float
    best_satisfaction: float
    iterations: int


class Search(Protocol):
    """A search that has a whole plan from the moment it is made: `Method(problem, budget, start_routes)`."""

    def __iter__(self) -> Iterator[Progress]:
        """Search until the budget is spent, reporting after each slice of some tens of milliseconds."""

    def routes(self) -> Sequence[Route]:
        """The routes to return if the search ended now. Call it between slices.

        A vehicle with rests or traffic has all its pauses. Any other's unlocked breaks are for the scorer to place.
        """

    def start(self) -> Sequence[Route]:
        """The routes that its result must be no worse than: those that it began with, but with no padding."""
