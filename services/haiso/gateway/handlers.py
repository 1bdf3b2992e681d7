"""What each call does, whichever transport brought it."""

from collections.abc import AsyncGenerator
from contextlib import aclosing
from functools import partial

from google.rpc import code_pb2

from haiso import v1
from haiso.calls import documents
from haiso.calls.downloads import Download, check_format, download, needs_roads
from haiso.calls.requests import page_size_of
from haiso.capped import CapError
from haiso.engine.osrm import needs_osrm
from haiso.formats import Lookups
from haiso.gateway.day_handlers import DayHandlers
from haiso.gateway.lookups import SharedGeocoder
from haiso.gateway.pool import Pool
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError
from haiso.geocoding import Address, Geocoder
from haiso.jobs import JobStore

__all__ = ["Events", "Handlers"]

Events = AsyncGenerator[v1.Event, None]

_DEFAULT_LOOKUP_TIME_S = 20.0


class Handlers:
    """One method for each RPC but those on `days`. Each takes the caller's name and a checked request.

    They run on the event loop, so any work that grows with the input goes to the pool.
    """

    def __init__(self, settings: GatewaySettings, store: JobStore, pool: Pool) -> None:
        self._settings = settings
        self._store = store
        self._pool = pool
        self.days = DayHandlers(settings, store, pool)
        self._geocoder = (
            SharedGeocoder(Geocoder(settings.geocoder, settings.geocoder_rate)) if settings.geocoder else None
        )

    async def solve(self, caller: str, request: v1.SolveRequest) -> Events:
        job = await self._submit(caller, request)
        return self._store.watch(caller, job.id, 0)

    async def submit_job(self, caller: str, request: v1.SubmitJobRequest) -> v1.SubmitJobResponse:
        return v1.SubmitJobResponse(job=None if request.validate_only else await self._submit(caller, request))

    async def watch_job(self, caller: str, request: v1.WatchJobRequest) -> Events:
        async def events() -> Events:
            async with aclosing(self._store.watch(caller, request.id, request.cursor)) as stored:
                async for event in stored:
                    await self.days.concluded(caller, event.job)
                    yield event

        return events()

    async def get_job(self, caller: str, request: v1.GetJobRequest) -> v1.GetJobResponse:
        job = await self.days.concluded(caller, await self._store.get(caller, request.id))
        if request.omit_history:
            job.ClearField("history")
        problem = await self._store.problem(caller, request.id) if request.include_problem else None
        return v1.GetJobResponse(job=job, problem=problem)

    async def list_jobs(self, caller: str, request: v1.ListJobsRequest) -> v1.ListJobsResponse:
        if request.request_id:
            job = await self._store.find(caller, request.request_id)
            is_wanted = job is not None and request.state in (v1.JobState.JOB_STATE_UNSPECIFIED, job.state)
            return v1.ListJobsResponse(jobs=[job] if job and is_wanted else [])
        jobs, token = await self._store.list(
            caller, page_size_of(request), request.page_token, state=request.state, newest_first=request.newest_first
        )
        return v1.ListJobsResponse(jobs=jobs, next_page_token=token)

    async def cancel_job(self, caller: str, request: v1.CancelJobRequest) -> v1.CancelJobResponse:
        return v1.CancelJobResponse(job=await self.days.concluded(caller, await self._store.cancel(caller, request.id)))

    async def delete_job(self, caller: str, request: v1.DeleteJobRequest) -> v1.DeleteJobResponse:
        await self._store.delete(caller, request.id, settle=partial(self.days.settle, caller))
        return v1.DeleteJobResponse()

    async def evaluate_plan(self, caller: str, request: v1.EvaluatePlanRequest) -> v1.EvaluatePlanResponse:
        work = partial(documents.score, request, self._settings.osrm)
        return await self._pool.run(caller, "scoring the routes", work, network=needs_osrm(request.problem))

    async def read_problem(self, caller: str, request: v1.ReadProblemRequest) -> v1.ReadProblemResponse:
        async def read(lookups: Lookups | None) -> tuple[v1.ReadProblemResponse, list[Address]]:
            return await self._pool.run(caller, "reading the file", partial(documents.read, request, lookups))

        try:
            response, wanted = await read(Lookups() if self._geocoder else None)
            if self._geocoder and wanted:
                limit_s = request.lookup_time_s if request.HasField("lookup_time_s") else _DEFAULT_LOOKUP_TIME_S
                response, _ = await read(await self._geocoder.look_up(caller, wanted, limit_s))
            return response
        except CapError as error:  # which is a fault of the file like any other
            return v1.ReadProblemResponse(faults=[v1.Remark(description=str(error))])

    async def render_plan(self, caller: str, request: v1.RenderPlanRequest) -> v1.RenderPlanResponse:
        work = partial(documents.render, request, self._settings.osrm, self._settings.tiles)
        return await self._pool.run(caller, "writing the plan", work, network=needs_osrm(request.problem))

    async def get_report(self, caller: str, request: v1.GetReportRequest) -> Download:
        file_format = check_format(request.format)
        job = await self.days.concluded(caller, await self._store.get(caller, request.id))
        if not job.HasField("plan"):
            raise CallError(code_pb2.FAILED_PRECONDITION, f"job {job.id} has no plan to report on")
        problem = await self._store.problem(caller, request.id)
        work = partial(download, problem, job, file_format, self._settings.tiles, self._settings.osrm)
        return await self._pool.run(caller, "writing the plan", work, network=needs_roads(f".{file_format}", problem))

    async def _submit(self, caller: str, request: v1.SolveRequest | v1.SubmitJobRequest) -> v1.Job:
        if caller in self._settings.webhooks:
            await self._store.notices(caller).subscribe()  # Or a job that ends at once could go unannounced.
        return await self._store.submit(
            caller,
            request.request_id,
            request.problem,
            request.options,
            max_waiting=self._settings.max_waiting,
            max_time_s=self._settings.max_time_limit,
        )
