"""A day and its job.

No worker knows of days. Instead, whoever looks at a day first looks at its job, and if that has ended, writes the entry
that deals with it. So nobody can see the job's end and then the day without its plan, whatever has died in between.
"""

import contextlib
from collections.abc import Awaitable, Callable

from haiso.days import metrics
from haiso.days.content import Content
from haiso.days.entry import Entry
from haiso.days.log import Log
from haiso.jobs import JobStore
from haiso.jobs.errors import DamagedDataError, JobNotFoundError, QueueFullError
from haiso.jobs.record import Record
from haiso.v1.plan_pb2 import Plan

# From the caller, the contents when the job began and now, and its plan: the sections that change, or why none can.
Adopt = Callable[[str, Content, Content, Plan], Awaitable[Content | str]]


class Planning:
    """Brings a day's entry up to date with its job."""

    def __init__(self, jobs: JobStore, log: Log, adopt: Adopt) -> None:
        self._jobs = jobs.tied
        self._log = log
        self._adopt = adopt

    async def is_settled(self, entry: Entry) -> bool:
        """Whether the day has no job, or one that waits or runs."""
        if entry.job is None:
            return True
        record = await self._jobs.find(entry.job)
        return record is not None and not record.ended

    async def settle(self, caller: str, entry: Entry) -> Entry | None:
        """The entry once it is settled, or None if another was written meanwhile."""
        if entry.job is None:
            return entry
        record = await self._jobs.find(entry.job)
        if record is None and await self._jobs.is_drafted(entry.job):
            with contextlib.suppress(QueueFullError):  # The next look shows what became of it.
                await self._jobs.enqueue(entry.job)
            if (record := await self._jobs.find(entry.job)) is None:
                return entry
        if record and not record.ended:
            return entry
        outcome = await self._outcome(caller, entry, record) if record and not entry.dropped else entry.dropped
        if not isinstance(outcome, str):
            if taken := await self._log.append(entry, entry.revised(job=None), outcome, None):
                metrics.REVISIONS.labels("job").inc()
            return taken
        if outcome and record:
            # Decided in the day before the job is told, since a rival may be about to find that the plan does fit.
            if not entry.dropped:
                if not (decided := await self._log.append(entry, entry.followed(dropped=outcome), {}, None)):
                    return None
                entry = decided
                metrics.DROPPED_PLANS.inc()
            await self._jobs.warn(record, outcome)
        return await self._log.append(entry, entry.followed(job=None, dropped=""), {}, None)

    async def _outcome(self, caller: str, entry: Entry, ended: Record) -> Content | str:
        """The sections that the job changes; or else its warning, which is empty if it has no plan."""
        try:
            plan = await self._jobs.plan(ended)
        except (JobNotFoundError, DamagedDataError):
            plan = None
        if plan is None:
            return ""
        began = await self._log.content(await self._log.at(entry.key, entry.job_start))
        return await self._adopt(caller, began, await self._log.content(entry), plan)
