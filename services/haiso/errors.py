"""The errors that haiso raises."""

from collections.abc import Iterable
from dataclasses import dataclass

__all__ = ["Fault", "HaisoError", "InvalidInputError", "NoPlaceError"]


class HaisoError(Exception):
    """Something failed, and the message says what."""


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with the input: where it is, and a sentence with the id and the value."""

    field: str
    description: str

    def __str__(self) -> str:
        return f"{self.field}: {self.description}" if self.field else self.description


class InvalidInputError(HaisoError, ValueError):
    """The input is refused: INVALID_ARGUMENT over gRPC, and exit status 2 on the command line."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class NoPlaceError(InvalidInputError):
    """An order that was added with `must_fit` fits nowhere: FAILED_PRECONDITION over gRPC."""
