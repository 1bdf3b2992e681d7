"""What another process has used, and the means to kill it. Neither is fooled if its id has passed to a new process."""

import contextlib
import os
import sys
from typing import NamedTuple

__all__ = ["Meter", "Usage"]

_SIGKILL = 9


class Usage(NamedTuple):
    """Processor time, and resident memory. A process that has ended has no memory."""

    time_s: float = 0
    memory_mib: float = 0


class ProcMeter:
    """On Linux, from a file that is kept open."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._stat = open(f"/proc/{pid}/stat", "rb", buffering=0)  # noqa: SIM115

    def read(self) -> Usage:
        try:
            fields = os.pread(self._stat.fileno(), 1024, 0).rpartition(b")")[2].split()
        except ProcessLookupError:
            return Usage()
        ticks, pages = int(fields[11]) + int(fields[12]), int(fields[21])
        return Usage(ticks / os.sysconf("SC_CLK_TCK"), pages * os.sysconf("SC_PAGE_SIZE") / (1 << 20))

    def kill(self) -> None:
        with self._stat, contextlib.suppress(ProcessLookupError):
            if self.read().memory_mib:
                os.kill(self._pid, _SIGKILL)


class PsutilMeter:
    """Elsewhere."""

    def __init__(self, pid: int) -> None:
        import psutil

        self._process, self._ended = psutil.Process(pid), psutil.Error

    def read(self) -> Usage:
        with contextlib.suppress(self._ended):
            if self._process.is_running():
                return Usage(sum(self._process.cpu_times()[:2]), self._process.memory_info().rss / (1 << 20))
        return Usage()

    def kill(self) -> None:
        with contextlib.suppress(self._ended):
            self._process.kill()


Meter: type[ProcMeter | PsutilMeter] = ProcMeter if sys.platform == "linux" else PsutilMeter
