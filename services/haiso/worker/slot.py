"""The place where one job runs at a time."""

import asyncio
import functools
import gc
import logging
import time
from collections.abc import Awaitable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from haiso import engine
from haiso.calls.flags import without_advice_to_the_operator
from haiso.engine import osrm
from haiso.engine.validation import reject_unknown_fields
from haiso.errors import HaisoError
from haiso.jobs import Claim, JobStore
from haiso.jobs.errors import ClaimLostError
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import Job
from haiso.worker.metrics import SlotMetrics
from haiso.worker.outbox import Outbox
from haiso.worker.search import Search

log = logging.getLogger(__name__)


async def first_of(*waits: Awaitable[Any]) -> None:
    """Wait until one is done, and cancel the others."""
    tasks = [asyncio.ensure_future(wait) for wait in waits]
    try:
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in tasks:
            task.cancel()
    await asyncio.wait(tasks)


class Slot:
    """Takes jobs until told to stop. All solver code runs on its one thread, so the event loop stays free."""

    def __init__(
        self, number: int, max_threads: int, max_time_s: float, osrm_url: str | None, stop: asyncio.Event
    ) -> None:
        self.is_ready = False
        self._max_threads = max_threads
        self._max_time_s = max_time_s
        self._osrm_url = osrm_url
        self._stop = stop
        self._metrics = SlotMetrics(number)
        self._thread = ThreadPoolExecutor(1, "haiso-solver")

    async def warm_up(self) -> None:
        """Compile or load the kernels, so that no job's time goes on that."""
        await asyncio.get_running_loop().run_in_executor(self._thread, engine.warm_up)
        gc.freeze()  # What is loaded now stays, so the collection after each job need not look at it.
        self.is_ready = True
        self._metrics.ready.set(1)

    async def work(self, store: JobStore) -> None:
        """Run jobs, one after another."""
        while True:
            run = asyncio.create_task(store.next_run())
            await first_of(run, self._stop.wait())
            if run.cancelled():
                return
            with self._metrics.busy.track_inprogress():
                async with store.take(run.result()) as claim:
                    if claim:
                        await self._run(claim)
                # A set-up cannot be interrupted, and the slot is not free until it is over and its arrays are gone.
                await first_of(asyncio.wrap_future(self._thread.submit(gc.collect)), self._stop.wait())
            if self._stop.is_set():
                return

    async def _run(self, claim: Claim) -> None:
        outbox = Outbox(claim)
        search = Search(self._thread, outbox, self._metrics)
        claim.on_plan_wanted = search.store_best
        sending = asyncio.create_task(outbox.send())
        solving = asyncio.create_task(self._solve(claim, search))
        try:
            await first_of(solving, asyncio.wait([sending]), claim.lost.wait(), self._stop.wait())
            outbox.close()
            await sending
            if claim.lost.is_set():
                raise ClaimLostError
            await (self._drain(claim, search) if solving.cancelled() else self._end(claim, solving))
        except ClaimLostError:
            log.info("the job was cancelled or taken over", extra=claim.log_fields)
        finally:
            sending.cancel()

    async def _solve(self, claim: Claim, search: Search) -> Job:
        began = time.monotonic()
        problem, earlier = await claim.problem(), await claim.checkpoint()
        for message in (problem, claim.options):  # A newer gateway's rule is never dropped in silence.
            await asyncio.to_thread(reject_unknown_fields, message)
        warnings: list[str] = []
        if osrm.needs_osrm(problem):
            problem, warnings = await self._with_roads(claim, problem)
            began = time.monotonic()
        start = functools.partial(
            engine.Run,
            problem,
            claim.options,
            max_threads=self._max_threads,
            max_time_s=min(claim.max_time_s or self._max_time_s, self._max_time_s),
            began=began,
            resume_plan=earlier.plan if earlier else None,
            resume_progress=earlier.progress if earlier else None,
            warnings=warnings,
        )
        return await search.run(start, earlier)

    async def _with_roads(self, claim: Claim, problem: Problem) -> tuple[Problem, list[str]]:
        if stored := await claim.roads():
            return stored
        # On a thread of its own, so that a job cancelled meanwhile does not keep the slot waiting for OSRM.
        thread = ThreadPoolExecutor(1, "haiso-osrm")
        fetching = thread.submit(osrm.resolve, problem, self._osrm_url)
        thread.shutdown(wait=False)
        problem, warnings = await asyncio.wrap_future(fetching)
        await claim.save_roads(problem, warnings)
        return problem, warnings

    async def _end(self, claim: Claim, solved: asyncio.Task[Job]) -> None:
        error = solved.exception()
        if error is None:
            await claim.succeed(solved.result())
        elif isinstance(error, ClaimLostError):
            raise error
        else:
            log.error("the job cannot be done", exc_info=error, extra=claim.log_fields)
            await claim.fail(_explain(error))

    async def _drain(self, claim: Claim, search: Search) -> None:
        if checkpoint := await search.best_so_far():
            await claim.save_checkpoint(checkpoint)
        await claim.release()


def _explain(error: BaseException) -> str:
    """For the caller, to whom the names inside haiso mean nothing."""
    if isinstance(error, HaisoError):
        return without_advice_to_the_operator(str(error))
    if isinstance(error, MemoryError):
        return "the worker ran out of memory"
    return "the solver failed; the worker's log has the cause"
