"""One entry of a day's log, and its stored form: a line of JSON, and then its patches if they are small."""

import dataclasses
import time
from dataclasses import dataclass, field, replace
from typing import Any, Self

from haiso.jobs.errors import DamagedDataError
from haiso.jobs.messages import Message
from haiso.jobs.record import DAYS_FORMAT, Blob, Record, decode, encode, new_name
from haiso.v1.service_pb2 import Day

REVISIONS_KEPT = 100
_NOT_IN_THE_LINE = ("patches", "sequence", "stored_time")


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """A day's state after one write, which may be stored only directly after its parent.

    Most entries are revisions. The others start a job, close one that changed nothing, or delete the day.
    """

    key: str  # "<caller's hash>.<day id>"
    name: str
    request_id: str
    digest: str  # Of the request that created it.
    format: int = DAYS_FORMAT
    revision: int = 1
    create_time: float = field(default_factory=time.time)
    update_time: float = field(default_factory=time.time)
    job: Record | None = None  # The ticket of the job whose end the day has not yet dealt with.
    job_start: int = 0  # The sequence of the entry that it started from.
    dropped: str = ""  # Why that job's plan is not taken, until the job has been told.
    is_deleted: bool = False
    write_id: str = field(default_factory=new_name)
    parent: int = 0  # The sequence of the entry before.
    depth: int = 0  # How many entries back the whole content is stored. At 0, the patches start from nothing.
    sizes: dict[str, int] = field(default_factory=dict)  # Of each section's patch, in their order.
    blob: Blob | None = None  # The patches, if they are large.
    patches: bytes = b""
    sequence: int = 0
    stored_time: float = 0  # By the broker's clock.

    def followed(self, **changes: Any) -> Self:
        """The next entry, as yet without its patches."""
        return replace(self, write_id=new_name(), parent=self.sequence, sizes={}, blob=None, patches=b"", **changes)

    def revised(self, **changes: Any) -> Self:
        """The next revision."""
        return self.followed(revision=self.revision + 1, update_time=time.time(), **changes)

    @property
    def id(self) -> str:
        """The id that the caller knows."""
        return self.key.partition(".")[2]

    @property
    def oldest_revision(self) -> int:
        """The first that is still kept."""
        return max(self.revision - REVISIONS_KEPT + 1, 1)

    def keeps(self, revision: int) -> bool:
        """Whether a revision can still be read."""
        return self.oldest_revision <= revision <= self.revision

    def to_day(self) -> Day:
        """The public message, without its problem and its plan."""
        day = Day(id=self.id, revision=self.revision, name=self.name, request_id=self.request_id)
        day.job = self.job.id if self.job else ""
        day.create_time.FromMicroseconds(round(self.create_time * 1e6))
        day.update_time.FromMicroseconds(round(self.update_time * 1e6))
        return day

    def encode(self) -> bytes:
        """The stored form."""
        fields = {name: value for name, value in dataclasses.asdict(self).items() if name not in _NOT_IN_THE_LINE}
        return encode(fields | {"job": self.job and self.job.encode().decode()}) + b"\n" + self.patches

    @classmethod
    def decode(cls, message: Message) -> Self:
        """Read the stored form. Fields that a later release added within this format are passed over."""
        line, _, patches = message.body.partition(b"\n")
        stored = decode(line, "day")
        fields = {each.name: stored[each.name] for each in dataclasses.fields(cls) if stored.get(each.name) is not None}
        try:
            fields |= {"job": Record.decode(fields["job"].encode())} if "job" in fields else {}
            fields |= {"blob": Blob(**fields["blob"])} if "blob" in fields else {}
            return cls(**fields, patches=patches, sequence=message.sequence, stored_time=message.time)
        except TypeError as error:
            raise DamagedDataError("a stored record is incomplete") from error
