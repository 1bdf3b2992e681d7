"""A capped process, as its parent sees it."""

import contextlib
import pickle
from collections.abc import Sequence
from concurrent import futures
from typing import TypeVar

from haiso.capped.caps import Caps
from haiso.capped.meters import Meter, Usage
from haiso.capped.orders import Order, receive, send
from haiso.capped.starting import start
from haiso.errors import HaisoError

__all__ = ["LOOK_S", "CappedProcess", "run"]

ResultT = TypeVar("ResultT")

# How often to `check`. A process can take about 50 MB more in this time.
LOOK_S = 0.02


class CappedProcess:
    """Does one order at a time. The parent holds it to its caps from outside, which works in native code too."""

    def __init__(self, caps: Caps, packages: Sequence[str]) -> None:
        """Waits until it has started and has loaded `packages`."""
        try:
            self._channel = start(packages)
            self._meter = Meter(int(receive(self._channel.outcomes)))
        except (OSError, EOFError) as error:
            cause = getattr(error, "strerror", None) or "it ended at once"
            raise HaisoError(f"a process for this work could not be started: {cause}") from None
        self._caps = caps
        self._thread = futures.ThreadPoolExecutor(1, "haiso-capped")
        self._doing = ""
        self._earlier_s = 0.0

    @property
    def is_alive(self) -> bool:
        return self._meter.read().memory_mib > 0

    def begin(self, order: Order[ResultT]) -> futures.Future[ResultT]:
        """Starts the work. Call `check` every `LOOK_S` until it is done."""
        self._doing, self._earlier_s = order.doing, self._meter.read().time_s
        return self._thread.submit(self._exchange, order)

    def check(self) -> Usage:
        """What the work has taken. Past a cap it raises CapError, and the caller must `kill`."""
        total_s, memory_mib = self._meter.read()
        if memory_mib > self._caps.memory_mib:
            raise self._caps.memory_passed(self._doing)
        if total_s - self._earlier_s > self._caps.time_s:
            raise self._caps.time_passed(self._doing)
        return Usage(total_s - self._earlier_s, memory_mib)

    def kill(self) -> futures.Future[None]:
        """Ends it now. The future is done once all that it held in this process is released."""
        self._meter.kill()
        gone = self._thread.submit(self._release)
        self._thread.shutdown(wait=False)
        return gone

    def _exchange(self, order: Order[ResultT]) -> ResultT:
        result: ResultT
        try:
            send(self._channel.orders, order.packed)
            result, error = pickle.loads(receive(self._channel.outcomes))
        except (OSError, EOFError):
            raise self._caps.process_lost(order.doing) from None
        if isinstance(error, MemoryError):
            raise self._caps.memory_passed(order.doing)
        if error:
            raise error
        return result

    def _release(self) -> None:
        for stream in (self._channel.orders, self._channel.outcomes):
            with contextlib.suppress(OSError):
                stream.close()
        self._channel.reap()


def run(order: Order[ResultT], caps: Caps, packages: Sequence[str]) -> ResultT:
    """Does one order in a process of its own, and waits for it."""
    process = CappedProcess(caps, packages)
    try:
        outcome = process.begin(order)
        while not futures.wait([outcome], LOOK_S).done:
            process.check()
        return outcome.result()
    finally:
        process.kill().result()
