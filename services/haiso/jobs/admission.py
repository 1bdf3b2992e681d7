"""Whether there is room in the queue for a new job."""

import asyncio

from haiso.jobs.errors import QueueFullError
from haiso.jobs.queue import Queue
from haiso.jobs.record import Record


class Admission:
    """The caps on new work. One process keeps them exactly; several may each let one more job in."""

    def __init__(self, queue: Queue, max_queued: int) -> None:
        self._queue = queue
        self._max_queued = max_queued
        self._turn = asyncio.Lock()

    async def admit(self, first: Record, max_waiting: int | None) -> bool:
        """Add a job's ticket within the caps. False if it has one already."""
        async with self._turn:
            try:
                await self._check_caps(first.owner, max_waiting)
            except QueueFullError:
                if await self._queue.find(first.key):
                    return False
                raise
            return await self._queue.add(first)

    async def _check_caps(self, owner: str, max_waiting: int | None) -> None:
        """Refuse a job if the queue, or the owner's share of it, is full."""
        tickets = await self._queue.stream.count()
        if tickets >= self._max_queued:
            raise QueueFullError(f"the queue is full at {self._max_queued:,} jobs; try again later")
        if max_waiting is not None and tickets >= max_waiting and await self._queue.has_waiting(owner, max_waiting):
            raise QueueFullError(f"you have {max_waiting:,} jobs waiting, which is the most allowed; try again later")
