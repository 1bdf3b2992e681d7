"""What a search has to tell the broker. It is sent in the background, so a slow broker never slows the search."""

import asyncio
import contextlib
import math
import time

from haiso.jobs import Claim
from haiso.v1.plan_pb2 import Progress
from haiso.v1.service_pb2 import Job

# Each event is a write to disk, so they thin out from nine a second to one as a search goes on.
_SHORTEST_GAP_S, _LONGEST_GAP_S = 0.11, 1.0
_GAP_PER_ELAPSED = 0.02


class Outbox:
    """Holds only the latest progress and the latest checkpoint."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._progress: Progress | None = None
        self._checkpoint: Job | None = None
        self._next_report = -math.inf
        self._filled = asyncio.Event()
        self._closed = False
        self.saved = asyncio.Event()  # Set while the last checkpoint offered is on the broker.

    def offer_progress(self, progress: Progress) -> None:
        """Replace the progress that waits to be sent."""
        self._progress = progress
        self._filled.set()

    def offer_checkpoint(self, checkpoint: Job) -> None:
        """Replace the checkpoint that waits to be sent."""
        self._checkpoint = checkpoint
        self.saved.clear()
        self._filled.set()

    def close(self) -> None:
        """Let `send` return after the write that is under way."""
        self._closed = True
        self._filled.set()

    async def send(self) -> None:
        """Send until closed. Raises ClaimLostError once the job is no longer this worker's."""
        while not self._closed:
            self._filled.clear()
            if (checkpoint := self._checkpoint) and await self._save(checkpoint):
                self._checkpoint = None
                self.saved.set()
            if (progress := self._progress) and time.monotonic() >= self._next_report:
                self._progress = None
                gap_s = min(max(_GAP_PER_ELAPSED * progress.elapsed_s, _SHORTEST_GAP_S), _LONGEST_GAP_S)
                self._next_report = time.monotonic() + gap_s
                await self._claim.report(progress)
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(self._next_report - time.monotonic() if self._progress else None):
                    await self._filled.wait()

    async def _save(self, checkpoint: Job) -> bool:
        return await self._claim.save_checkpoint(checkpoint) and checkpoint is self._checkpoint
