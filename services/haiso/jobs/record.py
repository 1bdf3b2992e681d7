"""A job's record, its state machine, and its stored form."""

import base64
import dataclasses
import json
import secrets
import time
from dataclasses import dataclass, field, replace
from typing import Any, Self

from haiso.jobs.errors import DamagedDataError, NewerFormatError
from haiso.v1.plan_pb2 import Options, Progress
from haiso.v1.service_pb2 import Job, JobState

# Raise it for what an older process would misread: a field of a record that must not be passed over, a new value of an
# enum, a new meaning. Not for a new field of a problem: a worker fails a job with one that it does not know.
FORMAT = 3
# Each thing is written in the lowest format that will do, so that older processes can go on with the rest.
JOBS_FORMAT, DAYS_FORMAT = 2, 3
MAX_LOST_RUNS = 3
MAX_NAME = 1024

QUEUED, RUNNING, SUCCEEDED, FAILED, CANCELLED = "QUEUED", "RUNNING", "SUCCEEDED", "FAILED", "CANCELLED"

#   submit --> QUEUED ------claim-----> RUNNING --succeed--> SUCCEEDED
#                |  ^--release, lose----' |  '---fail, lose a third time--> FAILED
#                '--------cancel----------'------------------------------> CANCELLED
# A QUEUED job fails only if its ticket is lost.
_NEXT = {QUEUED: {RUNNING, CANCELLED, FAILED}, RUNNING: {QUEUED, SUCCEEDED, FAILED, CANCELLED}}


@dataclass(frozen=True, slots=True)
class Blob:
    """Where some bytes are kept, and how to know that they are whole."""

    subject: str
    chunks: int
    sha256: str


def new_name() -> str:
    """A name that nobody else will choose."""
    return secrets.token_hex(8)


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    """One state of a job. Each change gives a new record, which may be stored only directly after this one."""

    key: str  # "<caller's hash>.<job id>", the part that all of the job's subjects share.
    submission: str  # Tells this job from an earlier, deleted one with the same request id.
    name: str
    request_id: str
    options: str
    problem: Blob
    format: int = JOBS_FORMAT  # It is never raised, so older gateways can follow their jobs on newer workers.
    day: str = ""  # The id of the day that it plans.
    caller: str = ""  # For the logs.
    max_time_s: float | None = None  # The operator's cap when it was submitted.
    state: str = QUEUED
    revision: int = 0
    write_id: str = field(default_factory=new_name)
    runs: int = 0
    lost_runs: int = 0
    create_time: float = field(default_factory=time.time)
    start_time: float | None = None
    end_time: float | None = None
    progress: str = ""
    result: Blob | None = None
    error: str = ""
    sequence: int = 0  # Its place in the stream; not part of the stored form.

    def create(self) -> Self:
        """A gateway or a worker makes the first record from the ticket. Both may try, so each signs its own."""
        return replace(self, write_id=new_name())

    def claim(self) -> Self:
        """A worker takes the job."""
        return self._become(RUNNING, runs=self.runs + 1, start_time=self.start_time or time.time())

    def release(self) -> Self:
        """A worker that is shutting down gives it back, at no cost in attempts."""
        return self._become(QUEUED)

    def lose(self) -> Self:
        """Its worker has gone silent."""
        lost = replace(self, lost_runs=self.lost_runs + 1)
        if lost.lost_runs < MAX_LOST_RUNS:
            return lost._become(QUEUED)
        return lost.fail(f"{MAX_LOST_RUNS} workers were lost while running this job; it may need more memory")

    def succeed(self, result: Blob, progress: Progress) -> Self:
        """The search is over, and its plan is stored."""
        return self._become(SUCCEEDED, end_time=time.time(), result=result, progress=pack(progress))

    def cancel(self, result: Blob | None, progress: Progress) -> Self:
        """The caller stops it, and keeps the best plan if there is one."""
        return self._become(CANCELLED, end_time=time.time(), result=result, progress=pack(progress))

    def fail(self, error: str) -> Self:
        """It cannot be done."""
        return self._become(FAILED, end_time=time.time(), error=error)

    def _become(self, state: str, **changes: Any) -> Self:
        if state not in _NEXT.get(self.state, ()):
            raise ValueError(f"a job cannot go from {self.state} to {state}")
        return replace(self, state=state, revision=self.revision + 1, write_id=new_name(), **changes)

    @property
    def id(self) -> str:
        """The id that the caller knows."""
        return self.key.partition(".")[2]

    @property
    def owner(self) -> str:
        """The hash of the caller's name."""
        return self.key.partition(".")[0]

    @property
    def log_fields(self) -> dict[str, str]:
        """What names the job in a line of the log."""
        return {"job_id": self.id} | ({"caller": self.caller} if self.caller else {})

    @property
    def ended(self) -> bool:
        """Whether the state is terminal."""
        return self.state not in _NEXT

    def search_options(self) -> Options:
        """The options as submitted."""
        return Options.FromString(base64.b64decode(self.options))

    def to_job(self) -> Job:
        """The public message, without its plan."""
        state = JobState.Name(JobState.Value(f"JOB_STATE_{self.state}"))
        job = Job(id=self.id, state=state, name=self.name, request_id=self.request_id, error=self.error)
        job.day = self.day
        for name in ("create_time", "start_time", "end_time"):
            if instant := getattr(self, name):
                getattr(job, name).FromMicroseconds(round(instant * 1e6))
        if self.progress:
            job.progress.ParseFromString(base64.b64decode(self.progress))
        return job

    def encode(self) -> bytes:
        """The stored form."""
        fields = dataclasses.asdict(self)
        del fields["sequence"]
        return encode(fields)

    @classmethod
    def decode(cls, body: bytes, sequence: int = 0) -> Self:
        """Read the stored form. Fields that a later release added within this format are passed over."""
        stored = decode(body)
        fields = {each.name: stored[each.name] for each in dataclasses.fields(cls) if each.name in stored}
        try:
            blobs: dict[str, Any] = {name: Blob(**fields[name]) for name in ("problem", "result") if fields.get(name)}
            return cls(**fields | blobs, sequence=sequence)
        except TypeError as error:
            raise DamagedDataError("a stored record is incomplete") from error


def pack(message: Options | Progress) -> str:
    """A small message as text."""
    return base64.b64encode(message.SerializeToString()).decode()


def encode(fields: dict[str, Any]) -> bytes:
    """JSON that states its format. Only a record has its own; the other kinds are still in the first."""
    return json.dumps({"format": 1, **fields}).encode()


def decode(body: bytes, noun: str = "job") -> dict[str, Any]:
    """Read what `encode` wrote, in this release or an earlier one."""
    try:
        fields = dict(json.loads(body))
        version = int(fields["format"])
    except (ValueError, TypeError, KeyError) as error:
        raise DamagedDataError("a stored record cannot be read") from error
    if version > FORMAT:
        raise NewerFormatError(
            f"the {noun} is stored in format {version}, and this haiso reads up to {FORMAT}: upgrade it"
        )
    return fields
