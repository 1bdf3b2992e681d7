"""Whether there is room for a new job."""

import asyncio
import shutil
from pathlib import Path

from haiso.jobs.broker import Broker
from haiso.jobs.errors import QueueFullError, StorageFullError
from haiso.jobs.queue import Queue
from haiso.jobs.record import Record

# New work may fill this much of the account's storage. The rest is for accepted jobs to run and end in.
_SHARE_FOR_NEW_WORK = 0.8
# Other programs may fill the disk too, so this much of it stays free, or a tenth of a small one.
_DISK_RESERVE = 256 << 20


class Admission:
    """The caps on new work. One process keeps them exactly; several may each let one more job in."""

    def __init__(self, broker: Broker, queue: Queue, max_queued: int, folder: Path | None) -> None:
        self._broker = broker
        self._queue = queue
        self._max_queued = max_queued
        self._folder = folder
        self._turn = asyncio.Lock()

    async def check_storage(self, size: int) -> None:
        """Refuse a problem of this many bytes if it would eat into the reserve."""
        if self._folder:
            disk = shutil.disk_usage(self._folder)
            if disk.free - size < min(_DISK_RESERVE, disk.total / 10):
                raise StorageFullError(f"the broker's disk is full: {disk.free:,} bytes are free; try again later")
        account = await self._broker.jetstream(lambda api: api.account_info())
        limit = account.limits.max_storage
        if limit > 0 and account.storage + size > _SHARE_FOR_NEW_WORK * limit:
            raise StorageFullError(
                f"the broker's storage is full: {account.storage:,} of {limit:,} bytes are used, the request needs "
                f"{size:,}, and the last fifth is kept for accepted jobs. Delete ended jobs, or try again later"
            )

    async def check_caps(self, owner: str, max_waiting: int | None) -> None:
        """Refuse a job if the queue, or the owner's share of it, is full."""
        tickets = await self._queue.stream.count()
        if tickets >= self._max_queued:
            raise QueueFullError(f"the queue is full at {self._max_queued:,} jobs; try again later")
        if max_waiting is not None and tickets >= max_waiting and await self._queue.has_waiting(owner, max_waiting):
            raise QueueFullError(f"you have {max_waiting:,} jobs waiting, which is the most allowed; try again later")

    async def admit(self, first: Record, max_waiting: int | None) -> bool:
        """Add a job's ticket within the caps. False if it has one already."""
        async with self._turn:
            try:
                await self.check_caps(first.key.partition(".")[0], max_waiting)
            except QueueFullError:
                if await self._queue.find(first.key):
                    return False
                raise
            return await self._queue.add(first)
