"""The job store: a caller's side of the protocol.

A ticket is written before its record, and removed only after the record is terminal. So whatever crashes, a job that
has a live record also has a ticket that brings it to a worker.
"""

import asyncio
import contextlib
import logging
import re
from collections.abc import AsyncGenerator, Awaitable, Callable, Sequence
from typing import Self

from haiso.errors import Fault, InvalidInputError
from haiso.jobs import blobs, sweep, taking
from haiso.jobs.admission import Admission
from haiso.jobs.broker import Broker, patiently
from haiso.jobs.claim import Claim
from haiso.jobs.errors import (
    BrokerUnavailableError,
    JobNotEndedError,
    JobNotFoundError,
    RequestConflictError,
    UnfitBrokerError,
)
from haiso.jobs.ledger import Ledger, worker_subject
from haiso.jobs.listing import submissions
from haiso.jobs.messages import Delivery
from haiso.jobs.names import hashed, is_id, key_for, new_id
from haiso.jobs.notices import Notices
from haiso.jobs.queue import Queue
from haiso.jobs.record import MAX_NAME, RUNNING, Record, new_name, pack
from haiso.jobs.settings import BrokerSettings
from haiso.jobs.storage import Storage
from haiso.jobs.tied import TiedJobs
from haiso.jobs.turns import Turns
from haiso.jobs.watch import follow
from haiso.v1.plan_pb2 import Options, Progress
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import Event, Job, JobState

log = logging.getLogger(__name__)

DEFAULT_MAX_QUEUED = 100_000
_MAX_CURSOR = 2**63
# How long a worker gets to store a fresh plan. After that its last checkpoint serves.
_FRESH_FOR_GET_S, _FRESH_FOR_CANCEL_S = 0.25, 0.7
_STORAGE_REVIEW_S = 0.5


class JobStore:
    """Every caller's jobs. A caller is a name, "" with no authentication, and sees only its own."""

    def __init__(self, settings: BrokerSettings, *, max_queued: int = DEFAULT_MAX_QUEUED) -> None:
        """Start connecting. Until that succeeds, calls raise BrokerUnavailableError."""
        self.broker = Broker(settings)
        self._ledger = Ledger(self.broker)
        self._queue = Queue(self.broker)
        self._turns = Turns(self.broker)
        self.storage = Storage(self.broker, settings.folder)
        self._admission = Admission(self.broker, self.storage, max_queued)
        self.tied = TiedJobs(self.broker, self.storage, self._admission)
        self._mending = asyncio.create_task(self._mend_forever())

    @classmethod
    async def connect(
        cls, settings: BrokerSettings, *, max_queued: int = DEFAULT_MAX_QUEUED, timeout_s: float = 30
    ) -> Self:
        """A store that is connected."""
        store = cls(settings, max_queued=max_queued)
        try:
            async with asyncio.timeout(timeout_s):
                await store.wait_connected()
        except (TimeoutError, UnfitBrokerError):
            await store.close()
            raise BrokerUnavailableError(f"the broker is unavailable: {store.broker.trouble}") from None
        return store

    @property
    def connected(self) -> bool:
        """Whether the broker answers, and its streams work."""
        return self.broker.ready.is_set()

    @property
    def is_stuck(self) -> bool:
        """Whether the broker stores nothing until it is restarted."""
        return self.broker.is_stuck

    async def wait_connected(self) -> None:
        """Wait until the broker answers. Raises UnfitBrokerError if the first contact showed that it will not do."""
        if (reason := await asyncio.shield(self.broker.verdict)) and not self.connected:
            raise UnfitBrokerError(f"the broker cannot be used: {reason}")
        await self.broker.ready.wait()

    async def close(self) -> None:
        """Disconnect."""
        self._mending.cancel()
        await self.broker.close()

    async def submit(
        self,
        caller: str,
        request_id: str,
        problem: Problem,
        options: Options | None,
        *,
        max_waiting: int | None = None,
        max_time_s: float | None = None,
    ) -> Job:
        """Store a job, or find the one that this request id made before."""
        job_id = new_id(caller, request_id)
        key, options, body = key_for(caller, job_id), options or Options(), await blobs.serialize(problem)
        record = await self._ledger.read(key) if request_id else None
        if record is None:
            submission = new_name()
            first = Record(
                key=key,
                submission=submission,
                name=problem.name[:MAX_NAME],
                request_id=request_id,
                options=pack(options),
                problem=await self.storage.put(blobs.folder(key, submission), body),
                caller=caller,
                max_time_s=max_time_s,
            )
            record = await self._admission.enqueue(first, max_waiting)
            if record.submission == submission:
                return record.to_job()
        if not await self._is_same_request(record, problem, body, options):
            raise RequestConflictError(f"request_id {request_id!r} made job {job_id} with another problem or options")
        return await self._ledger.to_job(record)

    async def _is_same_request(self, record: Record, problem: Problem, body: bytes, options: Options) -> bool:
        if record.day or record.search_options() != options:
            return False
        if record.problem.sha256 == await blobs.digest(body):
            return True
        # Equal messages may have other bytes under another release of protobuf.
        return await asyncio.to_thread(problem.__eq__, await self._ledger.load(record, record.problem, Problem))

    async def get(self, caller: str, job_id: str) -> Job:
        """A job with its plan, or its best so far."""
        record = await self._read(caller, job_id)
        if record.ended or not record.runs:
            return await self._ledger.to_job(record)
        best = await self._best_so_far(record, _FRESH_FOR_GET_S) or Job()
        # Read again: a job that ended meanwhile has dropped its checkpoint.
        record = await self._read(caller, job_id)
        if record.ended:
            return await self._ledger.to_job(record)
        job = await self._summary(record)
        if best.HasField("plan"):
            job.plan.CopyFrom(best.plan)
            job.history.extend(best.history)
            if best.progress.elapsed_s > job.progress.elapsed_s:
                job.progress.CopyFrom(best.progress)
        return job

    async def problem(self, caller: str, job_id: str) -> Problem:
        """A job's problem, as submitted."""
        record = await self._read(caller, job_id)
        return await self._ledger.load(record, record.problem, Problem)

    async def list(
        self, caller: str, page_size: int, page_token: str = "", *, state: int = 0, newest_first: bool = False
    ) -> tuple[Sequence[Job], str]:
        """A page of jobs without their plans, and the token of the next page if there is one."""
        if not re.fullmatch(r"[0-9]{0,18}", page_token):
            raise InvalidInputError([Fault("page_token", f"{page_token[:40]!r} is not a token that ListJobs gave")])
        wanted = JobState.Name(state).removeprefix("JOB_STATE_") if state else None
        past = int(page_token) if page_token else None
        found = submissions(self._ledger, self._queue, hashed(caller), wanted, past, newest_first=newest_first)
        jobs: list[Job] = []
        async for place, record in found:
            if len(jobs) == page_size:
                return jobs, str(past)
            jobs.append(await self._summary(record))
            past = place
        return jobs, ""

    async def find(self, caller: str, request_id: str) -> Job | None:
        """The job that a request id made, without its plan."""
        record = await self._ledger.read(key_for(caller, hashed(caller, request_id)))
        return await self._summary(record) if record else None

    async def cancel(self, caller: str, job_id: str) -> Job:
        """Stop a job, and keep its best plan so far. An ended job stays as it is."""
        record = await self._read(caller, job_id)
        was_live = not record.ended
        while not record.ended:
            result, progress = None, Progress()
            if best := await self._best_so_far(record, _FRESH_FOR_CANCEL_S):
                folder = blobs.folder(record.key, record.submission)
                result, progress = await self._ledger.blobs.put(folder, await blobs.serialize(best)), best.progress
            record = await self._ledger.write(record.cancel(result, progress)) or await self._read(caller, job_id)
        await self._queue.remove(record, has_just_ended=was_live)
        return await self._ledger.to_job(record)

    async def delete(self, caller: str, job_id: str, *, settle: Callable[[str], Awaitable[None]] | None = None) -> None:
        """Remove an ended job with all its data. Before that, `settle` is given its day, which may need its plan."""
        record = await self._read(caller, job_id)
        if not record.ended:
            raise JobNotEndedError(f"job {job_id} is {record.state.lower()}; cancel it before deleting it")
        if record.day and settle:
            await settle(record.day)
        await sweep.erase(self._ledger, self._queue, record)

    async def watch(self, caller: str, job_id: str, cursor: int = 0) -> AsyncGenerator[Event]:
        """A job's events past a cursor, to its end."""
        record = await self._read(caller, job_id)
        async with contextlib.aclosing(follow(self.broker, self._ledger, record, min(cursor, _MAX_CURSOR))) as events:
            async for event in events:
                yield event

    async def watch_storage_forever(self) -> None:
        """Keep `storage.is_full` up to date until cancelled."""
        while True:
            await self.storage.review()
            await asyncio.sleep(_STORAGE_REVIEW_S)

    def notices(self, caller: str) -> Notices:
        """The notices that a caller's jobs have ended."""
        return Notices(self.broker, hashed(caller))

    async def queue_depth(self) -> int:
        """How many jobs wait for their first worker."""
        return await self._queue.depth()

    async def sweep(self, retention_s: float, grace_s: float = sweep.ORPHAN_GRACE_S) -> None:
        """Remove the jobs that ended longer ago than the retention, and data that belongs to no job."""
        await self._turns.renew(grace_s)
        if erased := await sweep.sweep_jobs(self._ledger, self._queue, retention_s, grace_s):
            log.info("ended jobs were swept", extra={"count": erased})
        await sweep.sweep_blobs(self._ledger, self._queue, grace_s)

    async def next_run(self) -> Delivery:
        """Wait for the run of the job that is due. Call it only with a free slot."""
        return await self._turns.next_run()

    def take(self, run: Delivery) -> contextlib.AbstractAsyncContextManager[Claim | None]:
        """Claim a run's job for the length of a block; None if there is nothing to run."""
        return taking.take(self.broker, run)

    async def _mend_forever(self) -> None:
        while await self.broker.queue_made.wait():
            self.broker.queue_made.clear()
            await patiently(lambda: sweep.fail_stranded(self._ledger, self._queue))

    async def _read(self, caller: str, job_id: str) -> Record:
        if is_id(job_id) and (record := await self._ledger.read(key_for(caller, job_id))):
            return record
        raise JobNotFoundError(f"there is no job {job_id[:80]!r}")

    async def _summary(self, record: Record) -> Job:
        job = record.to_job()
        if record.runs and not record.ended and (progress := await self._ledger.progress(record.key)):
            job.progress.CopyFrom(progress)
        return job

    async def _best_so_far(self, record: Record, patience_s: float) -> Job | None:
        if record.state == RUNNING:
            await self.broker.ask(worker_subject(record, "plan"), patience_s)
        return await self._ledger.checkpoint(record.key) if record.runs else None
