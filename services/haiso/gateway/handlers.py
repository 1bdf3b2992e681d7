"""What each call does, whichever transport brought it."""

import asyncio
from collections.abc import AsyncGenerator, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from google.protobuf.message import Message
from google.rpc import code_pb2

from haiso import v1
from haiso.engine import osrm
from haiso.engine.validation import validate
from haiso.errors import Fault, InvalidInputError
from haiso.gateway import documents
from haiso.gateway.downloads import Download, check_format, download
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError
from haiso.jobs import JobStore

__all__ = ["Events", "Handlers", "check"]

ResultT = TypeVar("ResultT")
Events = AsyncGenerator[v1.Event, None]

_MAX_REQUEST_ID = 256
_DEFAULT_PAGE_SIZE = 100
_MAX_PAGE_SIZE = 1000


def check(request: Message, settings: GatewaySettings) -> None:
    """Refuses a bad request. With a problem in it, this is too slow for the event loop."""
    if isinstance(request, v1.SolveRequest | v1.SubmitJobRequest | v1.EvaluatePlanRequest | v1.RenderPlanRequest):
        if not request.HasField("problem"):
            raise InvalidInputError([Fault("problem", "the request has no problem")])
    elif isinstance(request, v1.ReadProblemRequest) and not request.HasField("file"):
        raise InvalidInputError([Fault("file", "the request has no file")])
    elif getattr(request, "id", None) == "":
        raise InvalidInputError([Fault("id", "the job's id is empty")])
    if isinstance(request, v1.ListJobsRequest) and request.state not in v1.JobState.values():
        raise InvalidInputError([Fault("state", f"{request.state} is not one of {', '.join(v1.JobState.keys()[1:])}")])
    if isinstance(request, v1.SolveRequest | v1.SubmitJobRequest):
        if len(request.request_id) > _MAX_REQUEST_ID:
            sentence = f"has {len(request.request_id):,} characters; the limit is {_MAX_REQUEST_ID}"
            raise InvalidInputError([Fault("request_id", sentence)])
        validate(request.problem, request.options)
        if request.options.time_limit_s > settings.max_time_limit:
            allowed = f"this service allows at most {settings.max_time_limit:,g} (--max-time-limit)"
            raise InvalidInputError([Fault("options.time_limit_s", f"is {request.options.time_limit_s:,g}; {allowed}")])


class Handlers:
    """One method for each RPC. Each takes the caller's name and a request that has passed `check`."""

    def __init__(self, settings: GatewaySettings, store: JobStore) -> None:
        self._settings = settings
        self._store = store
        # Scoring may wait on OSRM for minutes, so it stays out of the threads that check submissions.
        self._scoring = ThreadPoolExecutor(4, "haiso-scoring")
        # One at a time, since a large workbook takes much memory.
        self._reading = ThreadPoolExecutor(1, "haiso-reading")

    def close(self) -> None:
        for threads in (self._scoring, self._reading):
            threads.shutdown(wait=False, cancel_futures=True)

    async def solve(self, caller: str, request: v1.SolveRequest) -> Events:
        job = await self._submit(caller, request)
        return self._store.watch(caller, job.id, 0)

    async def submit_job(self, caller: str, request: v1.SubmitJobRequest) -> v1.SubmitJobResponse:
        return v1.SubmitJobResponse(job=None if request.validate_only else await self._submit(caller, request))

    async def watch_job(self, caller: str, request: v1.WatchJobRequest) -> Events:
        return self._store.watch(caller, request.id, request.cursor)

    async def get_job(self, caller: str, request: v1.GetJobRequest) -> v1.GetJobResponse:
        job = await self._store.get(caller, request.id)
        if request.omit_history:
            job.ClearField("history")
        problem = await self._store.problem(caller, request.id) if request.include_problem else None
        return v1.GetJobResponse(job=job, problem=problem)

    async def list_jobs(self, caller: str, request: v1.ListJobsRequest) -> v1.ListJobsResponse:
        page_size = min(request.page_size or _DEFAULT_PAGE_SIZE, _MAX_PAGE_SIZE)
        jobs, token = await self._store.list(
            caller, page_size, request.page_token, state=request.state, newest_first=request.newest_first
        )
        return v1.ListJobsResponse(jobs=jobs, next_page_token=token)

    async def cancel_job(self, caller: str, request: v1.CancelJobRequest) -> v1.CancelJobResponse:
        return v1.CancelJobResponse(job=await self._store.cancel(caller, request.id))

    async def delete_job(self, caller: str, request: v1.DeleteJobRequest) -> v1.DeleteJobResponse:
        await self._store.delete(caller, request.id)
        return v1.DeleteJobResponse()

    async def evaluate_plan(self, caller: str, request: v1.EvaluatePlanRequest) -> v1.EvaluatePlanResponse:
        return await self._in_thread(lambda: documents.score(request, self._settings))

    async def read_problem(self, caller: str, request: v1.ReadProblemRequest) -> v1.ReadProblemResponse:
        return await asyncio.get_running_loop().run_in_executor(self._reading, documents.read, request)

    async def render_plan(self, caller: str, request: v1.RenderPlanRequest) -> v1.RenderPlanResponse:
        return await self._in_thread(lambda: documents.render(request, self._settings))

    async def get_report(self, caller: str, request: v1.GetReportRequest) -> Download:
        file_format = check_format(request.format)
        job = await self._store.get(caller, request.id)
        if not job.HasField("plan"):
            raise CallError(code_pb2.FAILED_PRECONDITION, f"job {job.id} has no plan to report on")
        problem = await self._store.problem(caller, request.id)
        return await self._in_thread(lambda: download(problem, job, file_format, self._settings.tiles))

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

    async def _in_thread(self, work: Callable[[], ResultT]) -> ResultT:
        try:
            return await asyncio.get_running_loop().run_in_executor(self._scoring, work)
        except osrm.OsrmError as error:
            raise CallError(code_pb2.UNAVAILABLE, str(error)) from error
