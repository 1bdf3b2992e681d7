"""The day store. Each change is worked out from the day's last entry, and stored only if that is still the last."""

import asyncio
import contextlib
import re
from collections import defaultdict
from collections.abc import AsyncGenerator, Awaitable, Callable, Sequence
from typing import NamedTuple, TypeVar

from haiso.days import metrics, receipts
from haiso.days.content import Content
from haiso.days.entry import REVISIONS_KEPT, Entry
from haiso.days.errors import DayHasJobError, DayNotFoundError, StaleRevisionError, TooManyDaysError
from haiso.days.log import Log, key_of, subject
from haiso.days.planning import Adopt, Planning
from haiso.days.turns import Turns
from haiso.days.watch import follow
from haiso.errors import Fault, InvalidInputError
from haiso.jobs import JobStore
from haiso.jobs.errors import DamagedDataError, RequestConflictError, StorageFullError
from haiso.jobs.names import hashed, is_id, key_for, new_id
from haiso.jobs.record import MAX_NAME, Record
from haiso.v1.plan_pb2 import Options

Result = TypeVar("Result")
# The problem's name, and the sections that change.
Change = tuple[str, Content]


class Revision(NamedTuple):
    """A day at one moment."""

    entry: Entry
    content: Content


class DayStore:
    """Every caller's days, on the broker of its jobs. A caller sees only its own.

    A `digest` is the SHA-256 of a request's body, by which a repeat is told from another use of its request id.
    """

    def __init__(self, jobs: JobStore, adopt: Adopt) -> None:
        self._jobs = jobs
        self._log = Log(jobs.broker)
        self._planning = Planning(jobs, self._log, adopt)
        self._turns = Turns(jobs.broker)
        self._listening = asyncio.create_task(self._turns.listen_forever())
        self._creating = defaultdict[str, asyncio.Lock](asyncio.Lock)

    def close(self) -> None:
        """Call it before closing the job store."""
        self._listening.cancel()

    async def create(
        self, caller: str, request_id: str, digest: str, work: Callable[[], Awaitable[Change]], *, max_days: int
    ) -> Revision:
        """Store a day, or find the one that this request id made before, as it is now."""
        day_id = new_id(caller, request_id, "day")
        key = key_for(caller, day_id)
        while (entry := await self._log.last(key)) is None:
            name, content = await work()
            first = Entry(key=key, name=name[:MAX_NAME], request_id=request_id, digest=digest)
            async with self._creating[caller]:
                count = await self._log.stream.count_subjects(subject(key_for(caller, "*")))
                if count >= max_days and await self._log.last(key) is None:
                    raise TooManyDaysError(f"you have {max_days:,} days, which is the most allowed; delete one")
                if stored := await self._log.append(None, first, content, self._jobs.storage):
                    metrics.REVISIONS.labels("create").inc()
                    return Revision(stored, content)
        if entry.digest != digest:
            raise RequestConflictError(f"request_id {request_id!r} made day {day_id} with another problem or plan")
        return await self.get(caller, day_id)

    async def look(self, caller: str, day_id: str) -> Entry:
        """A day's last entry. If its job has ended, that is dealt with first."""

        async def itself(settled: Entry) -> Entry:
            return settled

        entry = await self._last(caller, day_id)
        return entry if await self._planning.is_settled(entry) else await self._in_turn(caller, day_id, itself)

    async def get(self, caller: str, day_id: str, revision: int = 0) -> Revision:
        """The present revision, or one that is kept."""
        last = await self.look(caller, day_id)
        return await self.revision(last, revision or last.revision)

    async def revision(self, last: Entry, revision: int) -> Revision:
        """A revision, as it was kept at the time of an entry."""
        _require_kept(last, revision)
        try:
            entry = await self._log.back_to(last, revision)
            return Revision(entry, await self._log.content(entry))
        except DamagedDataError:
            present = await self._log.last(last.key)
            if present is None or present.create_time != last.create_time:
                raise DayNotFoundError(f"day {last.id} has been deleted") from None
            _require_kept(present, revision)
            raise

    async def find(self, caller: str, request_id: str) -> Entry | None:
        """The day that a request id made."""
        with contextlib.suppress(DayNotFoundError):
            return await self.look(caller, new_id(caller, request_id, "day"))
        return None

    async def list(
        self, caller: str, page_size: int, page_token: str = "", *, newest_first: bool = False
    ) -> tuple[Sequence[Entry], str]:
        """A page of days in the order of their creation, and the token of the next page if there is one."""
        if not re.fullmatch(r"([0-9]{16}[0-9a-f]{24})?", page_token):
            raise InvalidInputError([Fault("page_token", f"{page_token[:40]!r} is not a token that ListDays gave")])
        subjects = await self._log.stream.subjects(subject(f"{hashed(caller)}.*"))
        entries = [entry for each in subjects if (entry := await self._log.last(key_of(each)))]
        entries.sort(key=_place, reverse=newest_first)
        if page_token:
            entries = [each for each in entries if _place(each) != page_token]
            entries = [each for each in entries if (_place(each) < page_token) == newest_first]
        page = []
        for entry in entries[:page_size]:
            with contextlib.suppress(DayNotFoundError):
                page.append(await self.look(caller, entry.id) if entry.job else entry)
        return page, _place(entries[page_size - 1]) if len(entries) > page_size else ""

    async def update(
        self,
        caller: str,
        day_id: str,
        request_id: str,
        digest: str,
        work: Callable[[Revision], Awaitable[Change]],
        *,
        expected: int = 0,
    ) -> tuple[int, Entry]:
        """The number of the revision that this request made, now or before, and the day's last entry."""

        async def attempt(last: Entry) -> tuple[int, Entry] | None:
            present = await self.revision(last, last.revision)
            if earlier := receipts.revision_of(present.content, request_id, digest):
                return earlier, last
            if expected not in (0, last.revision):
                raise StaleRevisionError(f"day {day_id} is at revision {last.revision}, and not at {expected}")
            name, changes = await work(present)
            entry = last.revised(name=name[:MAX_NAME])
            changes = {**changes, **receipts.added(present.content, request_id, digest, entry.revision)}
            if not (stored := await self._log.append(last, entry, changes, self._jobs.storage)):
                return None
            metrics.REVISIONS.labels("update").inc()
            return stored.revision, stored

        return await self._in_turn(caller, day_id, attempt)

    async def plan(
        self,
        caller: str,
        day_id: str,
        request_id: str,
        options: Options,
        work: Callable[[Content], Awaitable[bytes]],
        *,
        max_waiting: int | None = None,
        max_time_s: float | None = None,
    ) -> Record:
        """Start the day's job on the problem that `work` gives, or find the job that this request id made before."""
        tied = self._jobs.tied

        async def attempt(last: Entry) -> Record | None:
            if record := await tied.made_by(caller, request_id):
                return record
            if last.job:
                raise _has_job(last, last.job)
            problem = await work((await self.revision(last, last.revision)).content)
            ticket = await tied.draft(
                caller,
                request_id,
                problem,
                options,
                day=day_id,
                name=last.name,
                max_waiting=max_waiting,
                max_time_s=max_time_s,
            )
            if await self._log.append(last, last.followed(job=ticket, job_start=last.sequence), {}, None):
                return await tied.enqueue(ticket, max_waiting)
            await tied.discard(ticket)
            return None

        record = await self._in_turn(caller, day_id, attempt)
        if record.day != day_id or record.search_options() != options:
            raise RequestConflictError(f"request_id {request_id!r} made job {record.id} with another day or options")
        return record

    async def delete(self, caller: str, day_id: str) -> None:
        """Remove a day with all its data. Its ended jobs stay."""
        while True:
            try:
                last = await self.look(caller, day_id)
            except (DamagedDataError, StorageFullError):  # Its job has ended, and it cannot take the plan.
                last = await self._last(caller, day_id)
            if last.job and await self._planning.is_settled(last):
                raise _has_job(last, last.job)
            if await self._log.delete(last):
                return

    def watch(self, caller: str, day_id: str, revision: int = 0) -> AsyncGenerator[Entry]:
        """The entry of each kept revision past this one, until the day is deleted."""
        return follow(self._jobs.broker, self._log, lambda: self.look(caller, day_id), revision)

    async def _last(self, caller: str, day_id: str) -> Entry:
        if is_id(day_id) and (entry := await self._log.last(key_for(caller, day_id))):
            return entry
        raise DayNotFoundError(f"there is no day {day_id[:80]!r}")

    async def _in_turn(self, caller: str, day_id: str, attempt: Callable[[Entry], Awaitable[Result | None]]) -> Result:
        """Give `attempt` the last entry, settled, until it does not return None for a write that came second."""
        async with self._turns.turn(key_for(caller, day_id)) as turn:
            while True:
                await turn.wait()
                last = await self._planning.settle(caller, await self._last(caller, day_id))
                if last and (result := await attempt(last)) is not None:
                    return result
                await turn.lose()


def _require_kept(last: Entry, revision: int) -> None:
    if not last.keeps(revision):
        kept = f"it is at revision {last.revision}, and keeps the last {REVISIONS_KEPT}"
        raise DayNotFoundError(f"day {last.id} has no revision {revision}: {kept}")


def _has_job(day: Entry, job: Record) -> DayHasJobError:
    return DayHasJobError(f"day {day.id} is being planned by job {job.id}; wait for that to end, or cancel it")


def _place(entry: Entry) -> str:
    return f"{round(entry.create_time * 1e6):016}{entry.id}"
