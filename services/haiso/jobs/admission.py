"""Putting a new job in the queue, if there is room."""

import asyncio

from haiso.jobs.broker import Broker
from haiso.jobs.errors import QueueFullError, StorageFullError
from haiso.jobs.ledger import Ledger
from haiso.jobs.queue import Queue
from haiso.jobs.record import Record
from haiso.jobs.storage import Storage
from haiso.jobs.turns import Turns


class Admission:
    """The caps on new work. One process keeps them exactly; several may each let one more job in."""

    def __init__(self, broker: Broker, storage: Storage, max_queued: int) -> None:
        self._ledger = Ledger(broker)
        self._queue = Queue(broker)
        self._turns = Turns(broker)
        self._storage = storage
        self._max_queued = max_queued
        self._turn = asyncio.Lock()

    async def enqueue(self, first: Record, max_waiting: int | None) -> Record:
        """Write the ticket, then the record. A rival with the same request id, or a worker, may get to either first."""
        record = None
        try:
            while record is None:
                admitted = await self._admit(first, max_waiting)
                ticket = first if admitted else await self._queue.find(first.key)
                await self._turns.join(first.owner)
                record = (ticket and await self._ledger.write(ticket.create())) or await self._ledger.read(first.key)
        except QueueFullError as error:
            if isinstance(error, StorageFullError):
                self._storage.note_refusal()
            if await self._queue.find(first.key) != first:
                await self._ledger.blobs.remove(first.problem)
            raise
        if record.submission != first.submission:
            if record.ended:
                await self._queue.remove(first)
            await self._ledger.blobs.remove(first.problem)
        await self._queue.wake_a_worker()
        return record

    async def _admit(self, first: Record, max_waiting: int | None) -> bool:
        """Add a job's ticket within the caps. False if it has one already."""
        async with self._turn:
            try:
                await self.check_caps(first.owner, max_waiting)
            except QueueFullError:
                if await self._queue.find(first.key):
                    return False
                raise
            return await self._queue.add(first)

    async def check_caps(self, owner: str, max_waiting: int | None) -> None:
        """Refuse a job if the queue, or the owner's share of it, is full."""
        tickets = await self._queue.stream.count()
        if tickets >= self._max_queued:
            raise QueueFullError(f"the queue is full at {self._max_queued:,} jobs; try again later")
        if max_waiting is not None and tickets >= max_waiting and await self._queue.has_waiting(owner, max_waiting):
            raise QueueFullError(f"you have {max_waiting:,} jobs waiting, which is the most allowed; try again later")
