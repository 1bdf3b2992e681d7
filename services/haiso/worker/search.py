"""One job's search, driven from the event loop a slice at a time."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Executor
from typing import TypeVar

from haiso.engine import Run
from haiso.runtime.history import add_to_history
from haiso.v1.plan_pb2 import Progress
from haiso.v1.service_pb2 import Job
from haiso.worker.metrics import SlotMetrics
from haiso.worker.outbox import Outbox

Result = TypeVar("Result")

# A crash costs at most the time between checkpoints, which grows with the search from 1 s to 10 s.
_SHORTEST_GAP_S, _LONGEST_GAP_S = 1.0, 10.0
_GAP_PER_ELAPSED = 0.05
# Scoring a large plan takes a while, and stops the search. It gets a fiftieth of the time, or a fifth if callers ask.
_REST_PER_SCORING, _REST_PER_WANTED_SCORING = 50, 4
# A checkpoint this late would only delay the result.
_LAST_CHECKPOINT_FRACTION = 0.9


class Search:
    """Runs the solver on the slot's thread. Between slices it gives progress and checkpoints to the outbox."""

    def __init__(self, thread: Executor, outbox: Outbox, metrics: SlotMetrics) -> None:
        self._thread = thread
        self._outbox = outbox
        self._metrics = metrics
        self._run: Run | None = None
        self._progress = Progress()
        self._history: list[Progress] = []
        self._offered: Progress | None = None
        self._offered_at = time.monotonic()
        self._scoring_s = 0.0
        self._wanted: asyncio.Event | None = None

    async def run(self, start: Callable[[], Run], earlier: Job | None) -> Job:
        """Search to the end, and return the plan with its progress and history."""
        if earlier:
            self._progress, self._history = earlier.progress, list(earlier.history)
        self._run = await self._on_thread(start)
        slices = iter(self._run)
        while progress := await self._on_thread(lambda: next(slices, None)):
            self._record(progress)
            if self._is_checkpoint_due():
                await self._offer_checkpoint(self._run)
        return await self._snapshot(self._run)

    async def best_so_far(self) -> Job | None:
        """A checkpoint of a search that was stopped, if it came as far as a plan."""
        return await self._snapshot(self._run) if self._run else None

    async def store_best(self) -> None:
        """Return once the best plan so far is on the broker."""
        if self._offered is None or _quality(self._offered) != _quality(self._progress):
            self._wanted = self._wanted or asyncio.Event()
            await self._wanted.wait()
        await self._outbox.saved.wait()

    def _record(self, progress: Progress) -> None:
        self._metrics.show(progress, self._progress)
        self._outbox.offer_progress(progress)
        self._progress = progress
        add_to_history(self._history, progress)

    def _is_checkpoint_due(self) -> bool:
        rested_s = time.monotonic() - self._offered_at
        if self._wanted:
            return rested_s >= _REST_PER_WANTED_SCORING * self._scoring_s
        gap_s = checkpoint_gap_s(self._progress.elapsed_s)
        is_late = self._progress.fraction_done > _LAST_CHECKPOINT_FRACTION
        return rested_s >= max(gap_s, _REST_PER_SCORING * self._scoring_s) and not is_late

    async def _offer_checkpoint(self, run: Run) -> None:
        began = time.monotonic()
        self._outbox.offer_checkpoint(await self._snapshot(run))
        self._offered, self._offered_at = self._progress, time.monotonic()
        self._scoring_s = self._offered_at - began
        if self._wanted:
            self._wanted.set()
            self._wanted = None

    async def _snapshot(self, run: Run) -> Job:
        disagreed = run.disagrees
        job = await self._on_thread(lambda: Job(plan=run.plan(), progress=self._progress, history=self._history))
        self._metrics.disagreements.inc(run.disagrees and not disagreed)
        return job

    async def _on_thread(self, work: Callable[[], Result]) -> Result:
        return await asyncio.get_running_loop().run_in_executor(self._thread, work)


def checkpoint_gap_s(elapsed_s: float) -> float:
    """The time between checkpoints, so far into a search."""
    return min(max(_GAP_PER_ELAPSED * elapsed_s, _SHORTEST_GAP_S), _LONGEST_GAP_S)


def _quality(progress: Progress) -> tuple[float, float]:
    return progress.best_cost, progress.best_satisfaction
