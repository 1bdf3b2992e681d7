"""Jobs that are tied to a day, which stores the ticket before the queue does.

That one write decides that the job exists. So whoever finds the ticket there, and no job, may finish the submit.
"""

from haiso.jobs import blobs
from haiso.jobs.admission import Admission
from haiso.jobs.broker import Broker
from haiso.jobs.ledger import Ledger
from haiso.jobs.messages import Fence
from haiso.jobs.names import key_for, new_id
from haiso.jobs.record import DAYS_FORMAT, Record, new_name, pack
from haiso.jobs.storage import Storage
from haiso.v1.plan_pb2 import Options, Plan


def warning_blob(ended: Record) -> str:
    """Where a job is told that its day did not take its plan. Being among its blobs, that goes when the job does."""
    return f"{blobs.folder(ended.key, ended.submission)}.warning"


def _warning_subject(ended: Record) -> str:
    return f"{warning_blob(ended)}.0"


class TiedJobs:
    """The steps of a submit, for a day to put its own write between, and what a day asks of its job."""

    def __init__(self, broker: Broker, storage: Storage, admission: Admission) -> None:
        self._ledger = Ledger(broker)
        self._storage = storage
        self._admission = admission

    async def made_by(self, caller: str, request_id: str) -> Record | None:
        """The job that a request id made, for whichever day or for none."""
        return await self._ledger.read(key_for(caller, new_id(caller, request_id))) if request_id else None

    async def draft(
        self,
        caller: str,
        request_id: str,
        problem: bytes,
        options: Options,
        *,
        day: str,
        name: str,
        max_waiting: int | None,
        max_time_s: float | None,
    ) -> Record:
        """Store a problem, and give its ticket. Nothing runs until that is enqueued."""
        key, submission = key_for(caller, new_id(caller, request_id)), new_name()
        await self._admission.check_caps(key.partition(".")[0], max_waiting)
        return Record(
            key=key,
            submission=submission,
            format=DAYS_FORMAT,
            day=day,
            name=name,
            request_id=request_id,
            options=pack(options),
            problem=await self._storage.put(blobs.folder(key, submission), problem),
            caller=caller,
            max_time_s=max_time_s,
        )

    async def discard(self, ticket: Record) -> None:
        """Remove a draft that its day did not store."""
        await self._ledger.blobs.remove(ticket.problem)

    async def enqueue(self, ticket: Record, max_waiting: int | None = None) -> Record:
        """Make the job, unless it is there. The record is a rival's if that took the request id first."""
        return await self._admission.enqueue(ticket, max_waiting)

    async def find(self, ticket: Record) -> Record | None:
        """The present record of this ticket's job."""
        record = await self._ledger.read(ticket.key)
        return record if record and record.submission == ticket.submission else None

    async def is_drafted(self, ticket: Record) -> bool:
        """Whether its problem is stored. It is removed when the job is refused, and when the job is deleted."""
        return bool(await self._ledger.blobs.stream.count_subjects(f"{ticket.problem.subject}.*"))

    async def plan(self, ended: Record) -> Plan | None:
        """An ended job's plan, if it has one."""
        job = await self._ledger.to_job(ended)
        return job.plan if job.HasField("plan") else None

    async def warn(self, ended: Record, sentence: str) -> None:
        """Give an ended job its one warning."""
        subject = _warning_subject(ended)
        await self._ledger.blobs.stream.swap(subject, sentence.encode(), Fence(subject, 0))

    async def warning(self, caller: str, job_id: str) -> str:
        """What `warn` was given, if anything."""
        record = await self._ledger.read(key_for(caller, job_id))
        message = await self._ledger.blobs.stream.last(_warning_subject(record)) if record else None
        return message.body.decode() if message else ""
