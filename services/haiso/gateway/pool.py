"""The capped processes in which a gateway does all work whose cost a caller controls.

| Lane | Takes |
| --- | --- |
| Quick | Nearly every call at first. One that proves long moves on, and starts afresh if it must wait for its place |
| Long | Those, and calls with much input |
| Network | Work that mostly waits for another server |

So a small call waits for no long one, not even its own caller's.
"""

import asyncio
import contextlib
import functools
import logging
from collections.abc import Callable
from typing import TypeVar

from google.rpc import code_pb2

from haiso.capped import LOOK_S, CapError, CappedProcess, Caps, Order
from haiso.errors import HaisoError
from haiso.gateway.lanes import Lane
from haiso.gateway.metrics import STOPPED_CALLS
from haiso.gateway.status import CallError

__all__ = ["Pool"]

log = logging.getLogger(__name__)

ResultT = TypeVar("ResultT")

_PACKAGES = ("haiso.calls", "haiso.formats", "haiso.report")
_QUICK_S, _QUICK_MIB, _QUICK_INPUT_BYTES = 0.25, 256, 8 << 20  # A matrix of 1,000 locations fits.


class _NotQuickError(Exception):
    """The work is long, and the long lane has no place for it now."""


class Pool:
    def __init__(self, caps: Caps) -> None:
        self._new_process = functools.partial(CappedProcess, caps, _PACKAGES)
        self._quick, self._long, self._network = Lane(), Lane(), Lane()
        self._idle: list[CappedProcess] = []
        self._warming = asyncio.create_task(self._warm_up())

    async def run(self, caller: str, doing: str, work: Callable[[], ResultT], *, network: bool = False) -> ResultT:
        """The result of `work`, a `functools.partial` of a function in `haiso.calls`. Cancelling this kills it.

        The work may be started twice, so it must change nothing. `doing` names it in the refusal at a cap. Set
        `network` if it waits for another server; a wait that needs no process belongs between two runs.
        """
        order = await asyncio.to_thread(Order, doing, work)
        lane = self._network if network else self._quick if len(order.packed) < _QUICK_INPUT_BYTES else self._long
        try:
            try:
                return await self._run_in(lane, caller, order)
            except _NotQuickError:
                return await self._run_in(self._long, caller, order)
        except CapError as error:
            STOPPED_CALLS.labels(error.cap).inc()
            log.warning("a call passed a cap", extra={"cause": str(error)} | ({"caller": caller} if caller else {}))
            raise

    def close(self) -> None:
        """Call it once every call has ended."""
        self._warming.cancel()
        while self._idle:
            self._idle.pop().kill()

    async def _run_in(self, lane: Lane, caller: str, order: Order[ResultT]) -> ResultT:
        async with lane.turn(caller) as turn:
            process = await self._take_process()
            outcome = asyncio.wrap_future(process.begin(order))
            try:
                while not (await asyncio.wait([outcome], timeout=LOOK_S))[0]:
                    time_s, memory_mib = process.check()
                    is_long = time_s > _QUICK_S or memory_mib > _QUICK_MIB
                    if is_long and turn.lane is self._quick and not turn.move_to(self._long):
                        raise _NotQuickError
                return outcome.result()
            finally:
                # Only a quick call's process is used again, since Python seldom gives memory back.
                if outcome.done() and not isinstance(outcome.exception(), CapError) and turn.lane is self._quick:
                    self._idle.append(process)
                else:
                    outcome.cancel()
                    process.kill()

    async def _take_process(self) -> CappedProcess:
        while self._idle:
            if (process := self._idle.pop()).is_alive:
                return process
            process.kill()
        try:
            return await asyncio.to_thread(self._new_process)
        except HaisoError as error:
            log.error("a call could not start", extra={"cause": str(error)})
            raise CallError(code_pb2.UNAVAILABLE, str(error)) from None

    async def _warm_up(self) -> None:
        """The first process takes a second to start, which the first call should not have to wait for."""
        with contextlib.suppress(CallError):
            self._idle.append(await self._take_process())
