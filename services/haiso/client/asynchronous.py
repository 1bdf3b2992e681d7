"""The client for asyncio. The blocking client runs this same code."""

import time
import uuid
from collections.abc import AsyncGenerator, Callable, Iterable, Sequence
from contextlib import aclosing
from typing import ClassVar, Self, Unpack

from haiso import v1
from haiso.client.errors import JobFailedError, JobTimeoutError, ServiceError
from haiso.client.gateways import Attempts, Gateways
from haiso.client.link import AsyncLink, BlockingLink
from haiso.client.settings import DEFAULT_ADDRESS, ClientOptions, ClientSettings
from haiso.errors import Fault, InvalidInputError

__all__ = ["AsyncClient"]

# About three years. gRPC takes a deadline that it cannot count to as one that has passed.
_LONGEST_TIMEOUT_S = 1e8


class AsyncClient:
    """`Client` for asyncio: the same arguments, methods and errors."""

    _link_class: ClassVar[type[AsyncLink | BlockingLink]] = AsyncLink

    def __init__(self, address: str | Sequence[str] = DEFAULT_ADDRESS, **options: Unpack[ClientOptions]) -> None:
        settings = ClientSettings(address, **options)
        self._gateways = Gateways(settings, self._link_class(settings))

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        await self._gateways.close()

    async def solve(
        self,
        problem: v1.Problem,
        options: v1.Options | None = None,
        *,
        request_id: str = "",
        on_progress: Callable[[v1.Progress], object] | None = None,
        timeout_s: float | None = None,
    ) -> v1.Plan:
        if timeout_s is not None and not timeout_s >= 0:
            raise InvalidInputError([Fault("timeout_s", f"must be 0 or more, but is {timeout_s}")])
        deadline = None if timeout_s is None else time.monotonic() + min(timeout_s, _LONGEST_TIMEOUT_S)
        job = v1.Job()
        try:
            job = await self._submit(problem, options, request_id, Attempts(deadline))
            async with aclosing(self._watch(job.id, 0, Attempts(deadline))) as events:
                async for event in events:
                    if event.HasField("job"):
                        job = event.job
                    elif on_progress:
                        on_progress(event.progress)
        except ServiceError as error:
            if timeout_s is None or error.code != "DEADLINE_EXCEEDED":
                raise
            if not job.HasField("end_time"):
                raise JobTimeoutError(timeout_s, job.id or None) from None
        if job.state == v1.JobState.JOB_STATE_FAILED or not job.HasField("plan"):
            raise JobFailedError(job)
        return job.plan

    async def submit(self, problem: v1.Problem, options: v1.Options | None = None, *, request_id: str = "") -> v1.Job:
        return await self._submit(problem, options, request_id, Attempts())

    async def validate(self, problem: v1.Problem, options: v1.Options | None = None) -> None:
        await self._gateways.call(
            "SubmitJob", v1.SubmitJobRequest(problem=problem, options=options, validate_only=True)
        )

    def watch(self, id: str, cursor: int = 0) -> AsyncGenerator[v1.Event, None]:
        return self._watch(id, cursor, Attempts())

    async def get(self, id: str, *, omit_history: bool = False) -> v1.Job:
        request = v1.GetJobRequest(id=id, omit_history=omit_history)
        return v1.GetJobResponse.FromString(await self._gateways.call("GetJob", request)).job

    async def find(self, request_id: str) -> v1.Job | None:
        if not request_id:
            raise InvalidInputError([Fault("request_id", "is empty")])
        request = v1.ListJobsRequest(request_id=request_id)
        page = v1.ListJobsResponse.FromString(await self._gateways.call("ListJobs", request))
        # A gateway of an earlier release does not know the filter, and lists any jobs.
        return next((job for job in page.jobs if job.request_id == request_id), None)

    async def problem(self, id: str) -> v1.Problem:
        request = v1.GetJobRequest(id=id, include_problem=True)
        return v1.GetJobResponse.FromString(await self._gateways.call("GetJob", request)).problem

    async def cancel(self, id: str) -> v1.Job:
        return v1.CancelJobResponse.FromString(await self._gateways.call("CancelJob", v1.CancelJobRequest(id=id))).job

    async def delete(self, id: str) -> None:
        await self._delete("DeleteJob", v1.DeleteJobRequest(id=id))

    async def jobs(
        self, *, state: v1.JobState | str | None = None, newest_first: bool = False
    ) -> AsyncGenerator[v1.Job, None]:
        request = v1.ListJobsRequest(state=state, newest_first=newest_first)
        while True:
            page = v1.ListJobsResponse.FromString(await self._gateways.call("ListJobs", request))
            for job in page.jobs:
                yield job
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    async def evaluate(self, problem: v1.Problem, plan: v1.Plan | None = None) -> v1.Plan:
        request = v1.EvaluatePlanRequest(problem=problem, plan=None if plan is None else v1.Plan(routes=plan.routes))
        return v1.EvaluatePlanResponse.FromString(await self._gateways.call("EvaluatePlan", request)).plan

    async def create_day(self, problem: v1.Problem, plan: v1.Plan | None = None, *, request_id: str = "") -> v1.Day:
        routes = None if plan is None else v1.Plan(routes=plan.routes)
        request = v1.CreateDayRequest(request_id=_or_random(request_id), problem=problem, plan=routes)
        return v1.CreateDayResponse.FromString(await self._gateways.call("CreateDay", request)).day

    async def get_day(self, id: str, *, revision: int = 0) -> v1.Day:
        request = v1.GetDayRequest(id=id, revision=revision)
        return v1.GetDayResponse.FromString(await self._gateways.call("GetDay", request)).day

    async def find_day(self, request_id: str) -> v1.Day | None:
        if not request_id:
            raise InvalidInputError([Fault("request_id", "is empty")])
        request = v1.ListDaysRequest(request_id=request_id)
        return next(iter(v1.ListDaysResponse.FromString(await self._gateways.call("ListDays", request)).days), None)

    async def days(self, *, newest_first: bool = False) -> AsyncGenerator[v1.Day, None]:
        request = v1.ListDaysRequest(newest_first=newest_first)
        while True:
            page = v1.ListDaysResponse.FromString(await self._gateways.call("ListDays", request))
            for day in page.days:
                yield day
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    async def delete_day(self, id: str) -> None:
        await self._delete("DeleteDay", v1.DeleteDayRequest(id=id))

    async def watch_day(
        self, id: str, cursor: int = 0, *, omit_content: bool = False
    ) -> AsyncGenerator[v1.DayEvent, None]:
        request = v1.WatchDayRequest(id=id, cursor=cursor, omit_content=omit_content)
        async with aclosing(self._gateways.stream("WatchDay", request)) as responses:
            async for response in responses:
                event = v1.WatchDayResponse.FromString(response).event
                request.cursor = event.cursor
                yield event

    async def update_day(
        self, id: str, updates: Iterable[v1.Update], *, request_id: str = "", revision: int = 0, omit_day: bool = False
    ) -> v1.Day:
        request = v1.UpdateDayRequest(
            id=id, request_id=_or_random(request_id), revision=revision, updates=updates, omit_day=omit_day
        )
        response = v1.UpdateDayResponse.FromString(await self._gateways.call("UpdateDay", request))
        return v1.Day(id=id, revision=response.revision) if omit_day else response.day

    async def plan_day(self, id: str, options: v1.Options | None = None, *, request_id: str = "") -> v1.Job:
        request = v1.PlanDayRequest(id=id, request_id=_or_random(request_id), options=options)
        return v1.PlanDayResponse.FromString(await self._gateways.call("PlanDay", request)).job

    async def quote_stop(
        self, id: str, stop: v1.Stop, slots: Iterable[v1.Window] = (), location: v1.Location | None = None
    ) -> v1.QuoteStopResponse:
        request = v1.QuoteStopRequest(id=id, stop=stop, slots=slots, location=location)
        return v1.QuoteStopResponse.FromString(await self._gateways.call("QuoteStop", request))

    async def _delete(self, method: str, request: v1.DeleteJobRequest | v1.DeleteDayRequest) -> None:
        attempts = Attempts()
        try:
            await self._gateways.call(method, request, attempts)
        except ServiceError as error:
            # An attempt whose answer was lost may have deleted it.
            if not (error.code == "NOT_FOUND" and attempts.failures):
                raise

    async def _submit(
        self, problem: v1.Problem, options: v1.Options | None, request_id: str, attempts: Attempts
    ) -> v1.Job:
        request = v1.SubmitJobRequest(request_id=_or_random(request_id), problem=problem, options=options)
        return v1.SubmitJobResponse.FromString(await self._gateways.call("SubmitJob", request, attempts)).job

    async def _watch(self, id: str, cursor: int, attempts: Attempts) -> AsyncGenerator[v1.Event, None]:
        request = v1.WatchJobRequest(id=id, cursor=cursor)
        async with aclosing(self._gateways.stream("WatchJob", request, attempts)) as responses:
            async for response in responses:
                event = v1.WatchJobResponse.FromString(response).event
                request.cursor = event.cursor
                yield event


def _or_random(request_id: str) -> str:
    """With an id of its own, a call whose answer was lost can be repeated without being done twice."""
    return request_id or str(uuid.uuid4())
