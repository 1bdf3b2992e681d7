"""Who may serve a stop: vehicles by their skills, and vehicles by name."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple


class Reference(NamedTuple):
    """A vehicle by its id: one copy of it or, with none, any."""

    vehicle: str
    copy: int | None = None

    def __str__(self) -> str:
        return self.vehicle if self.copy is None else f"{self.vehicle} #{self.copy + 1}"

    def is_in(self, crew: "Crew") -> bool:
        """Whether a crew names this copy, or its whole entry."""
        return self in crew or Reference(self.vehicle) in crew


# The vehicles that a stop names. It is empty if the stop names none.
Crew = frozenset[Reference]


class Needs(NamedTuple):
    """A vehicle must have every skill, and be in every crew."""

    skills: frozenset[str] = frozenset()
    crews: frozenset[Crew] = frozenset()

    def are_met(self, skills: frozenset[str], member: Reference) -> bool:
        """By one copy of a vehicle with these skills."""
        return self.skills <= skills and all(map(member.is_in, self.crews))


class Roster:
    """Numbers some crews, and tells which of them a vehicle is in. Copies that are in the same ones are alike."""

    def __init__(self, crews: Iterable[Crew]) -> None:
        self.numbers = {crew: number for number, crew in enumerate(dict.fromkeys(filter(None, crews)))}
        self._naming: defaultdict[Reference, list[int]] = defaultdict(list)
        for crew, number in self.numbers.items():
            for reference in crew:
                self._naming[reference].append(number)

    def crews_of(self, member: Reference) -> frozenset[int]:
        """By their numbers."""
        return frozenset((*self._naming.get(member, ()), *self._naming.get(Reference(member.vehicle), ())))
