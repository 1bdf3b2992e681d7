"""A vehicle's day so far, as the caller reports it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solver_core.model import Load, Member, Route
from solver_core.travel import Leg


class Times(NamedTuple):
    """The times that came with a step, and the load after it if that came too."""

    arrival: int
    start: int
    departure: int
    load: Load | None = None


class Position(NamedTuple):
    """Where and when a vehicle is next free. `detour` is what its way there has over the leg from its last place."""

    location: int
    time: int
    detour: Leg = Leg(0, 0)


@dataclass(frozen=True, slots=True)
class Record:
    """A route with the times of each step, of which those of the first `done` are facts.

    `departure` is set only if it has left. `collected_at` has the location of each done collect, by its step's number.
    `retried` has the numbers of the failed calls that are to be tried again.
    """

    route: Route
    times: tuple[Times, ...] = ()
    departure: int | None = None
    finish: int | None = None
    done: int = 0
    position: Position | None = None
    stopped: bool = False
    on_board: tuple[int, ...] = ()
    collected_at: Mapping[int, int] = field(default_factory=dict)
    retried: frozenset[int] = frozenset()
    silent: bool = False

    @property
    def member(self) -> Member:
        """The vehicle and its copy."""
        return self.route.vehicle, self.route.copy
