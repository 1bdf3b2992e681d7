"""Whether the broker has room for new work."""

import contextlib
import logging
import shutil
from collections.abc import AsyncIterator
from pathlib import Path

from haiso.jobs import blobs, metrics
from haiso.jobs.broker import Broker
from haiso.jobs.errors import BrokerUnavailableError, StorageFullError
from haiso.jobs.record import Blob, new_name

log = logging.getLogger(__name__)

# New work may fill this much of the room that there is. The rest is for accepted jobs to run and end in.
_SHARE_FOR_NEW_WORK = 0.8
# Other programs may fill the disk too, so this much of it stays free, or a tenth of a small one.
_DISK_RESERVE = 256 << 20
# Storage that refuses only problems larger than this does not count as full.
_ORDINARY_PROBLEM = 256 << 10


class Storage:
    """Stores problems outside the reserve, and knows when it is full."""

    def __init__(self, broker: Broker, folder: Path | None) -> None:
        self.is_full = False
        self._broker = broker
        self._blobs = blobs.Blobs(broker)
        self._folder = folder
        self._wanted = 0

    async def put(self, folder: str, problem: bytes) -> Blob:
        """Store a problem, unless it would eat into the reserve."""
        async with self.admitting(len(problem)):
            return await self._blobs.put(folder, problem)

    @contextlib.asynccontextmanager
    async def admitting(self, size: int) -> AsyncIterator[None]:
        """For a block that stores new work of this size, unless that would eat into the reserve."""
        try:
            await self._check(size)
            if self._broker.is_stuck:
                raise BrokerUnavailableError(f"the broker is unavailable: {self._broker.trouble}")
            yield
        except StorageFullError:
            self.note_refusal(size)
            raise

    def note_refusal(self, size: int = _ORDINARY_PROBLEM) -> None:
        """Have `review` try for this much room. Only a write shows a limit of the server's or of a stream's own."""
        self._wanted = min(size, _ORDINARY_PROBLEM)

    async def review(self) -> None:
        """Bring `is_full` up to date."""
        try:
            await self._check(self._wanted)
            if self._wanted:
                await self._try_storing(self._wanted)
                self._wanted = 0
        except StorageFullError as error:
            if not self.is_full:
                log.error("new jobs are refused", extra={"cause": str(error)})
            self.is_full = True
        except BrokerUnavailableError:
            return
        else:
            if self.is_full:
                log.info("there is room for new jobs again")
            self.is_full = False
        metrics.STORAGE_FULL.set(self.is_full)

    async def _try_storing(self, size: int) -> None:
        folder = blobs.folder("trial.trial", new_name())
        try:
            # The server lets one write pass its limit, and refuses the next.
            for body in (bytes(size), b"next"):
                await self._blobs.put(folder, body)
        finally:
            await self._blobs.remove_all(folder)

    async def _check(self, size: int) -> None:
        disk = shutil.disk_usage(self._folder) if self._folder else None
        if disk and disk.free - size < min(_DISK_RESERVE, disk.total / 10):
            raise StorageFullError(f"the broker's disk is full: {disk.free:,} bytes are free; try again later")
        used, limit = await self._usage()
        if disk and not 0 < limit < used + disk.free:
            limit = used + disk.free
        if limit > 0 and used + size * self._broker.replicas > _SHARE_FOR_NEW_WORK * limit:
            needs = f", the request needs {size:,}" if size else ""
            raise StorageFullError(
                f"the broker's storage is full: {used:,} of {limit:,} bytes are used{needs}, "
                "and the last fifth is kept for accepted jobs. Delete ended jobs or days, or try again later"
            )

    async def _usage(self) -> tuple[int, int]:
        """The account's bytes and their limit, over all replicas. The limit is negative if there is none."""
        account, replicas = await self._broker.jetstream(lambda api: api.account_info()), self._broker.replicas
        if tier := (account.tiers or {}).get(f"R{replicas}"):
            return tier.storage, tier.limits.max_storage * replicas  # A tier's limit is for one replica.
        return account.storage, account.limits.max_storage
