"""What is known of each job: its records, its progress and its checkpoint."""

import dataclasses
import logging
from dataclasses import replace

from haiso.jobs import metrics, streams
from haiso.jobs.blobs import Blobs, Stored
from haiso.jobs.broker import Broker
from haiso.jobs.errors import DamagedDataError, JobNotFoundError
from haiso.jobs.messages import Fence, Stream
from haiso.jobs.record import Blob, Record, decode, encode
from haiso.v1.plan_pb2 import Progress
from haiso.v1.service_pb2 import Job

log = logging.getLogger(__name__)

STATE, PROGRESS, CHECKPOINT, ROADS = "state", "progress", "checkpoint", "roads"


def subject(key: str, kind: str) -> str:
    """Where one kind of a job's messages goes."""
    return f"haiso.jobs.{key}.{kind}"


def worker_subject(running: Record, question: str) -> str:
    """Where the worker that wrote a RUNNING record listens."""
    return f"haiso.ask.{running.key}.{running.write_id}.{question}"


def pointer_to(blob: Blob, **more: object) -> bytes:
    """The stored form of a checkpoint or roads message."""
    return encode({"blob": dataclasses.asdict(blob), **more})


class Ledger:
    """The jobs stream."""

    def __init__(self, broker: Broker) -> None:
        self.stream = Stream(broker, streams.JOBS)
        self.blobs = Blobs(broker)

    async def read(self, key: str) -> Record | None:
        """A job's present record."""
        message = await self.stream.last(subject(key, STATE))
        return Record.decode(message.body, message.sequence) if message else None

    async def reread(self, record: Record) -> Record:
        """The present record of a job that may have been deleted meanwhile."""
        present = await self.read(record.key)
        if present is None or present.submission != record.submission:
            raise JobNotFoundError(f"job {record.id} has been deleted")
        return present

    async def load(self, record: Record, blob: Blob, kind: type[Stored]) -> Stored:
        """One of a job's blobs."""
        try:
            return await self.blobs.get(blob, kind)
        except DamagedDataError:
            await self.reread(record)
            raise

    async def write(self, record: Record) -> Record | None:
        """Store a record directly after the one that it came from, or return None if another got there first.

        It is safe to repeat: the write id shows whether an attempt that went unanswered was stored.
        """
        fence = Fence(subject(record.key, STATE), record.sequence)
        sequence = await self.stream.swap(fence.subject, record.encode(), fence)
        if not sequence:
            successor = await self.stream.after(fence.subject, fence.sequence)
            if successor is None or decode(successor.body)["write_id"] != record.write_id:
                return None
            sequence = successor.sequence
        metrics.count(record)
        log.info("job %s", record.state.lower(), extra=record.log_fields)
        return replace(record, sequence=sequence)

    async def note(self, running: Record, kind: str, body: bytes, *, replace: bool = False) -> bool:
        """Store progress or a pointer, unless the job has moved on from this record."""
        fence = Fence(subject(running.key, STATE), running.sequence)
        return bool(await self.stream.swap(subject(running.key, kind), body, fence, replace=replace))

    async def progress(self, key: str) -> Progress | None:
        """A job's latest progress."""
        message = await self.stream.last(subject(key, PROGRESS))
        return Progress.FromString(message.body) if message else None

    async def checkpoint_blob(self, key: str) -> Blob | None:
        """The blob that holds a job's checkpoint."""
        message = await self.stream.last(subject(key, CHECKPOINT))
        return Blob(**decode(message.body)["blob"]) if message else None

    async def checkpoint(self, key: str) -> Job | None:
        """A job's best plan so far, with its progress and history."""
        missing = None
        while (blob := await self.checkpoint_blob(key)) and blob != missing:
            try:
                return await self.blobs.get(blob, Job)
            except DamagedDataError:
                missing = blob  # The worker removes a checkpoint once it has stored the next.
        return None

    async def to_job(self, record: Record) -> Job:
        """A record's public message, with its plan if it has one."""
        job = await self.load(record, record.result, Job) if record.result else Job()
        job.ClearField("progress")
        job.MergeFrom(record.to_job())
        return job
