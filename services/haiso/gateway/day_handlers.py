"""What each call on a day does, whichever transport brought it."""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import AsyncGenerator, Awaitable
from functools import partial
from typing import TypeVar

from google.protobuf.message import Message

from haiso import v1
from haiso.calls import days as work
from haiso.calls.downloads import Download, check_format
from haiso.calls.requests import page_size_of
from haiso.capped import BugError
from haiso.days import Content, DayStore, Revision
from haiso.days.errors import DayNotFoundError
from haiso.engine.osrm import needs_osrm
from haiso.errors import InvalidInputError
from haiso.gateway.pool import Pool
from haiso.gateway.settings import GatewaySettings
from haiso.jobs import JobStore, blobs
from haiso.jobs.errors import DamagedDataError

__all__ = ["DayHandlers"]

log = logging.getLogger(__name__)

Holder = TypeVar("Holder", v1.CreateDayResponse, v1.GetDayResponse, v1.UpdateDayResponse, v1.DayEvent)

# A small request may hold a large day in memory, so only so many of one caller's do at a time.
_CALLS_PER_CALLER = 16
_QUICK_BYTES = 1 << 20  # which are parsed in a few milliseconds


class DayHandlers:
    """One method for each RPC, as in `Handlers`."""

    def __init__(self, settings: GatewaySettings, jobs: JobStore, pool: Pool) -> None:
        self._settings = settings
        self._jobs = jobs
        self._pool = pool
        self._store = DayStore(jobs, self._adopt)
        self._room = defaultdict[str, asyncio.Semaphore](lambda: asyncio.Semaphore(_CALLS_PER_CALLER))

    def close(self) -> None:
        self._store.close()

    async def create_day(self, caller: str, request: v1.CreateDayRequest) -> v1.CreateDayResponse:
        def create() -> Awaitable[tuple[str, Content]]:
            scoring = partial(work.create, request, self._settings.osrm)
            return self._pool.run(caller, "scoring the routes", scoring, network=needs_osrm(request.problem))

        digest = await _digest(request)
        day = await self._store.create(caller, request.request_id, digest, create, max_days=self._settings.max_days)
        return await _holding(v1.CreateDayResponse(), day)

    async def get_day(self, caller: str, request: v1.GetDayRequest) -> v1.GetDayResponse:
        async with self._room[caller]:
            return await _holding(v1.GetDayResponse(), await self._store.get(caller, request.id, request.revision))

    async def list_days(self, caller: str, request: v1.ListDaysRequest) -> v1.ListDaysResponse:
        if request.request_id:
            entry = await self._store.find(caller, request.request_id)
            return v1.ListDaysResponse(days=[entry.to_day()] if entry else [])
        entries, token = await self._store.list(
            caller, page_size_of(request), request.page_token, newest_first=request.newest_first
        )
        return v1.ListDaysResponse(days=[entry.to_day() for entry in entries], next_page_token=token)

    async def delete_day(self, caller: str, request: v1.DeleteDayRequest) -> v1.DeleteDayResponse:
        await self._store.delete(caller, request.id)
        return v1.DeleteDayResponse()

    async def watch_day(self, caller: str, request: v1.WatchDayRequest) -> AsyncGenerator[v1.DayEvent]:
        async def events() -> AsyncGenerator[v1.DayEvent]:
            async with contextlib.aclosing(self._store.watch(caller, request.id, request.cursor)) as entries:
                async for entry in entries:
                    event = v1.DayEvent(day_id=entry.id, cursor=entry.revision, day=entry.to_day())
                    if not request.omit_content:
                        try:
                            async with self._room[caller]:
                                await _holding(event, await self._store.revision(entry, entry.revision))
                        except DayNotFoundError:
                            continue  # It is too old by now; or the day is deleted, which the next entry shows.
                    yield event

        return events()

    async def update_day(self, caller: str, request: v1.UpdateDayRequest) -> v1.UpdateDayResponse:
        async def update(present: Revision) -> tuple[str, Content]:
            wanted = {each.restore.revision for each in request.updates if each.HasField("restore")}
            kept = (number for number in sorted(wanted) if present.entry.keeps(number))
            earlier = {number: (await self._store.revision(present.entry, number)).content for number in kept}
            updating = partial(work.update, present.content, request, earlier, self._settings.osrm)
            network = any(_may_ask_osrm(each, present.content) for each in request.updates)
            return await self._pool.run(caller, "updating the day", updating, network=network)

        async with self._room[caller]:
            digest = await _digest(v1.UpdateDayRequest(updates=request.updates))
            number, last = await self._store.update(
                caller, request.id, request.request_id, digest, update, expected=request.revision
            )
            response = v1.UpdateDayResponse(revision=number)
            if request.omit_day:
                return response
            return await _holding(
                response, await self._store.revision(last, number if last.keeps(number) else last.revision)
            )

    async def plan_day(self, caller: str, request: v1.PlanDayRequest) -> v1.PlanDayResponse:
        def problem(content: Content) -> Awaitable[bytes]:
            return self._pool.run(caller, "checking the request", partial(work.job_problem, content, request.options))

        if caller in self._settings.webhooks:
            await self._jobs.notices(caller).subscribe()  # Or a job that ends at once could go unannounced.
        async with self._room[caller]:
            record = await self._store.plan(
                caller,
                request.id,
                request.request_id,
                request.options,
                problem,
                max_waiting=self._settings.max_waiting,
                max_time_s=self._settings.max_time_limit,
            )
        job = await self._jobs.get(caller, record.id) if record.ended else record.to_job()
        return v1.PlanDayResponse(job=await self.concluded(caller, job))

    async def quote_stop(self, caller: str, request: v1.QuoteStopRequest) -> v1.QuoteStopResponse:
        async with self._room[caller]:
            entry, content = await self._store.get(caller, request.id)
            quoting = partial(work.quote, content, request, self._settings.osrm)
            network = work.uses_roads(content) and request.HasField("location")
            quotes = await self._pool.run(caller, "quoting the stop", quoting, network=network)
        return v1.QuoteStopResponse(revision=entry.revision, quotes=quotes)

    async def get_day_report(self, caller: str, request: v1.GetDayReportRequest) -> Download:
        file_format = check_format(request.format)
        async with self._room[caller]:
            entry, content = await self._store.get(caller, request.id, request.revision)
            name = f"{entry.id}-{entry.revision}"
            writing = partial(work.report, content, name, file_format, self._settings.tiles, self._settings.osrm)
            return await self._pool.run(caller, "writing the plan", writing, network=work.uses_roads(content))

    async def concluded(self, caller: str, job: v1.Job) -> v1.Job:
        """A job as its caller may see it: if it has ended, its day has taken its plan, or the plan says why not."""
        if job.day and job.HasField("end_time") and job.HasField("plan"):
            await self.settle(caller, job.day)
            if warning := await self._jobs.tied.warning(caller, job.id):
                job.plan.warnings.append(warning)
        return job

    async def settle(self, caller: str, day_id: str) -> None:
        """Have a day deal with its job, if that has ended."""
        with contextlib.suppress(DayNotFoundError, DamagedDataError):
            await self._store.look(caller, day_id)

    async def _adopt(self, caller: str, began: Content, present: Content, plan: v1.Plan) -> Content | str:
        """What would fail every time must not stop the day for good."""
        try:
            adopting = partial(work.adopt, began, present, plan, self._settings.osrm)
            return await self._pool.run(caller, "carrying the updates over", adopting)
        except InvalidInputError as error:
            return f"The day keeps its plan, and does not take this one: {error.faults[0]}."
        except BugError as error:
            log.error("a day could not take its job's plan", extra={"error": error.origin})
            return "The day keeps its plan, and does not take this one: the gateway failed; its log has the cause."


def _may_ask_osrm(update: v1.Update, content: Content) -> bool:
    brings_locations = bool(update.add.locations) or update.HasField("restore")
    return needs_osrm(update.problem) or (brings_locations and work.uses_roads(content))


async def _digest(request: Message) -> str:
    return await blobs.digest(await blobs.serialize(request))


async def _holding(message: Holder, revision: Revision) -> Holder:
    """The message, with the whole day in it."""
    message.day.CopyFrom(revision.entry.to_day())
    fill = partial(work.fill, revision.content, message.day.problem, message.day.plan)
    if sum(map(len, revision.content.values())) < _QUICK_BYTES:
        fill()
    else:
        await asyncio.to_thread(fill)
    return message
