"""Whose job starts next.

A free worker takes the oldest waiting job of the caller with the fewest running, and of those callers the one whose
last turn is longest ago. Each caller has one mark, written anew at each turn, so the marks' sequences give that order.
They can all be rebuilt from the tickets.
"""

import asyncio
import contextlib
import time
from typing import NamedTuple

from nats.aio.msg import Msg

from haiso.jobs import streams
from haiso.jobs.broker import RETRY_S, Broker
from haiso.jobs.errors import BrokerUnavailableError, StorageFullError
from haiso.jobs.messages import Delivery, Fence, Message, Stream
from haiso.jobs.queue import WAKE, Queue, owner_of, ticket_subject

_SERVED = b"served"
# The consumer learns of a new run a moment after the stream has it.
_NEW_RUN_S = 0.05


class _Bid(NamedTuple):
    """The least one wins."""

    running: int
    last_turn: int
    place: int
    ticket: Message


def _subject(owner: str) -> str:
    return f"haiso.turns.{owner}"


class Turns:
    """The stream of marks, and the choice that is made from it."""

    def __init__(self, broker: Broker) -> None:
        self.stream = Stream(broker, streams.TURNS)
        self._broker = broker
        self._queue = Queue(broker)

    async def join(self, owner: str) -> None:
        """Let an owner take turns. Call it after adding a ticket."""
        if not await self.stream.last(_subject(owner)):
            await self.stream.append(_subject(owner), b"", Fence(_subject(owner), 0))

    async def renew(self, idle_s: float) -> None:
        """Forget the owners that have had no job for so long, and add those that have a ticket but no mark."""
        async for mark in self.stream.walk(_subject("*")):
            if mark.time > time.time() - idle_s:
                break
            if not await self._queue.stream.after(ticket_subject(f"{owner_of(mark.subject)}.*"), 0):
                await self.stream.delete(mark.sequence)
        await self._join_all()

    async def next_run(self) -> Delivery:
        """Wait for a run. The choice is made only now, by the worker that is free, so a newcomer is never too late."""
        woken = asyncio.Event()

        async def wake(_: Msg) -> None:
            woken.set()

        woken.set()
        async with self._broker.listen(WAKE, wake, group=streams.CONSUMER):
            while True:
                expects_work = woken.is_set()
                woken.clear()
                try:
                    if run := await self._look(expects_work):
                        break
                except (BrokerUnavailableError, StorageFullError):
                    await asyncio.sleep(RETRY_S)
                    continue
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(self._broker.heartbeat_s):
                        await woken.wait()
        await self._queue.wake_a_worker()  # Several wake-ups may have come to this one.
        return run

    async def _look(self, expects_work: bool) -> Delivery | None:
        # A run that was handed back, or whose worker went silent, has had its turn and goes first.
        run = await self._queue.runs.pull(streams.CONSUMER)
        if run is None and (expects_work or await self._queue.depth()):
            while run is None and (await self._queue.has_untaken_run() or await self._give_turn()):
                run = await self._queue.runs.pull(streams.CONSUMER, _NEW_RUN_S)
        return run

    async def _give_turn(self) -> bool:
        """Start the job that is due. False if none waits."""
        while bid := await self._best_bid():
            if await self._queue.start(bid.ticket):
                await self.stream.append(_subject(owner_of(bid.ticket.subject)), _SERVED)
                return True
        # A gateway may have died between the ticket and the mark, or be of a release that wrote no marks.
        return bool(await self._queue.depth()) and await self._join_all()

    async def _best_bid(self) -> _Bid | None:
        started, marks = await asyncio.gather(self._queue.started(), self.stream.subjects(_subject("*")))
        bids = await asyncio.gather(*(self._bid(owner, started[owner]) for owner in map(owner_of, marks)))
        return min(filter(None, bids), default=None)

    async def _bid(self, owner: str, started: set[int]) -> _Bid | None:
        tickets = ticket_subject(f"{owner}.*")
        ticket = await self._queue.stream.after(tickets, 0)
        if ticket and ticket.sequence in started:
            ticket = await self._queue.stream.after(tickets, max(started))
        if ticket is None:
            return None
        mark = await self.stream.last(_subject(owner))
        return _Bid(len(started), mark.sequence if mark and mark.body == _SERVED else 0, ticket.sequence, ticket)

    async def _join_all(self) -> bool:
        """Whether any owner was missing."""
        owners = set(map(owner_of, await self._queue.stream.subjects(ticket_subject(">"))))
        missing = owners - set(map(owner_of, await self.stream.subjects(_subject("*"))))
        for owner in missing:
            await self.join(owner)
        return bool(missing)
