"""How much one piece of work may take, and the refusal of one that takes more."""

from dataclasses import dataclass
from typing import Literal

from haiso.errors import Fault, InvalidInputError

__all__ = ["CapError", "Caps"]


class CapError(InvalidInputError):
    """The work passed a cap. The same input would do so again, which makes this a refusal and no passing fault."""

    def __init__(self, cap: Literal["time", "memory"], sentence: str) -> None:
        super().__init__([Fault("", sentence)])
        self.args = (cap, sentence)
        self.cap = cap


@dataclass(frozen=True, slots=True)
class Caps:
    """Processor time, so that neither a busy machine nor a wait on the network counts; and resident memory.

    On a desktop's core, the largest honest inputs take about a third of the time and half of the memory.
    """

    time_s: float = 30.0
    memory_mib: int = 2048

    def time_passed(self, doing: str) -> CapError:
        """`doing` begins the sentence, as "reading the file" does."""
        cap = f"{self.time_s:,g} s of processor time (HAISO_MAX_CALL_TIME)"
        return CapError("time", f"{doing} was stopped at the cap of {cap}")

    def memory_passed(self, doing: str) -> CapError:
        return CapError("memory", f"{doing} was stopped at the cap of {self._memory}")

    def process_lost(self, doing: str) -> CapError:
        """A native library that is denied memory aborts, and so does not say why."""
        return CapError("memory", f"{doing} ended its process, most likely by asking for more than {self._memory}")

    @property
    def _memory(self) -> str:
        return f"{self.memory_mib:,} MiB of memory (HAISO_MAX_CALL_MEMORY)"
