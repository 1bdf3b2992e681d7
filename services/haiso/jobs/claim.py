"""A worker's side of the protocol: what it reads and writes while it has a job."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable
from typing import Self

from nats.aio.msg import Msg

from haiso.jobs import blobs, metrics
from haiso.jobs.broker import Broker, patiently
from haiso.jobs.errors import BrokerUnavailableError, ClaimLostError, StorageFullError
from haiso.jobs.ledger import CHECKPOINT, PROGRESS, ROADS, STATE, Ledger, pointer_to, subject, worker_subject
from haiso.jobs.messages import Delivery
from haiso.jobs.queue import Queue
from haiso.jobs.record import Blob, Record, decode
from haiso.v1.plan_pb2 import Progress
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import Job

_PROGRESS_KEPT = 200
_MAX_ERROR_LENGTH = 4000


class Claim:
    """A job that this worker runs. Every write is fenced by the RUNNING record, and may raise ClaimLostError."""

    def __init__(self, broker: Broker, run: Delivery, running: Record) -> None:
        self.job_id = running.id
        self.log_fields = running.log_fields
        self.max_time_s = running.max_time_s
        self.options = running.search_options()
        self.lost = asyncio.Event()
        # The worker's answer to a caller who wants the best plan now: it returns once that is stored.
        self.on_plan_wanted: Callable[[], Awaitable[None]] | None = None
        self._broker = broker
        self._ledger = Ledger(broker)
        self._queue = Queue(broker)
        self._run = run
        self._record = running
        self._checkpoint: Blob | None = None
        self._reports = 0

    @contextlib.asynccontextmanager
    async def attended(self) -> AsyncIterator[Self]:
        """Answer callers and watch the record for the length of a block."""
        watching = asyncio.create_task(self._watch_record())
        try:
            async with self._broker.listen(worker_subject(self._record, "plan"), self._answer):
                yield self
        finally:
            watching.cancel()

    async def problem(self) -> Problem:
        """The problem as submitted."""
        return await patiently(lambda: self._ledger.blobs.get(self._record.problem, Problem))

    async def roads(self) -> tuple[Problem, list[str]] | None:
        """What an earlier run gave to `save_roads`."""
        note = await patiently(lambda: self._ledger.stream.last(subject(self._record.key, ROADS)))
        if note is None:
            return None
        fields = decode(note.body)
        return await patiently(lambda: self._ledger.blobs.get(Blob(**fields["blob"]), Problem)), fields["warnings"]

    async def save_roads(self, problem: Problem, warnings: list[str]) -> None:
        """Keep the problem with its road times, so that a later run sees the same ones."""
        blob = await patiently(lambda: self._put(problem))
        await patiently(lambda: self._note(ROADS, pointer_to(blob, warnings=warnings)))

    async def checkpoint(self) -> Job | None:
        """The best plan of the earlier runs, with its progress and history."""
        if self._record.runs == 1:
            return None
        self._checkpoint = await patiently(lambda: self._ledger.checkpoint_blob(self._record.key))
        return await patiently(lambda: self._ledger.checkpoint(self._record.key))

    async def report(self, progress: Progress) -> None:
        """Publish progress, if the broker takes it now."""
        self._reports += 1
        with contextlib.suppress(BrokerUnavailableError, StorageFullError):
            await self._note(PROGRESS, progress.SerializeToString(), replace=self._reports % _PROGRESS_KEPT == 0)

    async def save_checkpoint(self, checkpoint: Job) -> bool:
        """Store the best plan so far with its progress and history, and say whether the broker took it now."""
        blob = None
        try:
            blob = await self._put(checkpoint)
            await self._note(CHECKPOINT, pointer_to(blob), replace=True)
        except BrokerUnavailableError:
            return False  # The pointer may have been stored, so the blob stays.
        except StorageFullError:
            await self._forget(blob)
            return False
        except ClaimLostError:
            await self._forget(blob)
            raise
        await self._forget(self._checkpoint)
        self._checkpoint = blob
        return True

    async def succeed(self, result: Job) -> None:
        """End the job with its plan, progress and history."""
        blob = await patiently(lambda: self._put(result))
        await self._end(self._record.succeed(blob, result.progress))
        metrics.SOLVE_TIME.observe(result.plan.summary.elapsed_s)
        metrics.FINAL_SATISFACTION.observe(result.plan.summary.satisfaction)

    async def fail(self, error: str) -> None:
        """End the job with an error."""
        await self._end(self._record.fail(error[:_MAX_ERROR_LENGTH]))

    async def release(self) -> None:
        """Give the job to another worker, at no cost in attempts."""
        await self._write(self._record.release())
        await self._queue.give_back(self._run)

    async def _end(self, ended: Record) -> None:
        await self._write(ended)
        await patiently(lambda: self._queue.finish(self._run, ended))
        await self._forget(self._checkpoint)

    async def _write(self, record: Record) -> None:
        if not await patiently(lambda: self._ledger.write(record)):
            raise ClaimLostError

    async def _note(self, kind: str, body: bytes, *, replace: bool = False) -> None:
        if not await self._ledger.note(self._record, kind, body, replace=replace):
            raise ClaimLostError

    async def _put(self, message: Problem | Job) -> Blob:
        folder = blobs.folder(self._record.key, self._record.submission)
        return await self._ledger.blobs.put(folder, await blobs.serialize(message))

    async def _forget(self, blob: Blob | None) -> None:
        if blob:
            with contextlib.suppress(BrokerUnavailableError):  # Left to the sweep.
                await self._ledger.blobs.remove(blob)

    async def _answer(self, question: Msg) -> None:
        if self.on_plan_wanted:
            await self.on_plan_wanted()
        await self._broker.tell(question.reply)

    async def _watch_record(self) -> None:
        """Notice a cancel or a takeover even while there is nothing to write."""
        while not self.lost.is_set():
            await asyncio.sleep(self._broker.heartbeat_s)
            present = await patiently(lambda: self._ledger.stream.last(subject(self._record.key, STATE)))
            if present is None or present.sequence > self._record.sequence:
                self.lost.set()
