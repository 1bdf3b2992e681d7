"""Whose job starts next.

A free worker takes the oldest waiting job of the caller with the fewest running, and of those callers the one whose
last turn is longest ago. Each caller has one mark, written anew at each turn, so the marks' sequences give that order.
They can all be rebuilt from the tickets.
"""

import asyncio
import contextlib
import heapq
import random
import time
from typing import NamedTuple

from nats.aio.msg import Msg

from haiso.jobs import streams
from haiso.jobs.broker import Broker
from haiso.jobs.errors import BrokerUnavailableError, StorageFullError
from haiso.jobs.messages import Delivery, Fence, Message, Stream
from haiso.jobs.queue import WAKE, Queue, owner_of, ticket_subject

_SERVED = b"served"
_LEAST_WAIT_S, _MOST_WAIT_S = 0.05, 2.0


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
            if not await self._queue.ticket_after(owner_of(mark.subject), 0):
                await self.stream.delete(mark.sequence)
        await self._join_all()

    async def next_run(self) -> Delivery:
        """Wait for a run. The choice is made only now, by the worker that is free, so a newcomer is never too late."""
        woken = asyncio.Event()

        async def wake(_: Msg) -> None:
            woken.set()

        async with self._broker.listen(WAKE, wake, group=streams.CONSUMER):
            # A cluster may still count the run that this worker has just finished, so the first look trusts no count.
            run = await self._look(trusts_depth=False)
            while run is None:
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(self._broker.heartbeat_s):
                        await woken.wait()
                woken.clear()
                run = await self._look(trusts_depth=True)
        await self._queue.wake_a_worker()  # Several wake-ups may have come to this one.
        return run

    async def _look(self, *, trusts_depth: bool) -> Delivery | None:
        with contextlib.suppress(BrokerUnavailableError, StorageFullError):
            # A run that was handed back, or whose worker went silent, has had its turn and goes first.
            run = await self._queue.runs.pull(streams.CONSUMER)
            if run or (trusts_depth and not await self._queue.depth()):
                return run
            began = time.monotonic()
            while run is None and await self._give_turns():
                # The slower the choice, the longer a worker waits for a rival's before it makes another.
                wait_s = min(max((time.monotonic() - began) * random.uniform(1, 4), _LEAST_WAIT_S), _MOST_WAIT_S)
                run = await self._queue.runs.pull(streams.CONSUMER, wait_s)
                began = time.monotonic()
            return run
        return None

    async def _give_turns(self) -> bool:
        """Start a job for this worker, and one for each that waits on a pull. False if no job waits."""
        started, marks = await asyncio.gather(self._queue.started(), self.stream.subjects(_subject("*")))
        offers = await asyncio.gather(*(self._bid(owner, started[owner]) for owner in map(owner_of, marks)))
        if not (bids := sorted(filter(None, offers))):
            # A gateway may have died between the ticket and the mark, or be of a release that wrote no marks.
            return bool(await self._queue.depth()) and await self._join_all()
        # Counted after the bids: a rival that has served these workers since then has also taken the first ticket.
        for _ in range(await self._queue.runs_wanted()):
            if not bids or not await self._queue.start((bid := heapq.heappop(bids)).ticket):
                break
            owner = owner_of(bid.ticket.subject)
            turn, following = await asyncio.gather(
                self.stream.append(_subject(owner), _SERVED), self._queue.ticket_after(owner, bid.place)
            )
            if following:
                heapq.heappush(bids, _Bid(bid.running + 1, turn, following.sequence, following))
        return True

    async def _bid(self, owner: str, started: set[int]) -> _Bid | None:
        ticket = await self._queue.ticket_after(owner, 0)
        if ticket and ticket.sequence in started:
            ticket = await self._queue.ticket_after(owner, max(started))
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
