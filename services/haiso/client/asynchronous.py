"""The client for asyncio. The blocking client runs this same code."""

import uuid
from collections.abc import AsyncGenerator, Callable, Sequence
from contextlib import aclosing
from typing import ClassVar, Self, Unpack

from haiso import v1
from haiso.client.errors import JobFailedError, ServiceError
from haiso.client.gateways import Attempts, Gateways
from haiso.client.link import AsyncLink, BlockingLink
from haiso.client.settings import DEFAULT_ADDRESS, ClientOptions, ClientSettings

__all__ = ["AsyncClient"]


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
    ) -> v1.Plan:
        job = await self.submit(problem, options, request_id=request_id)
        async with aclosing(self.watch(job.id)) as events:
            async for event in events:
                if event.HasField("job"):
                    job = event.job
                elif on_progress:
                    on_progress(event.progress)
        if job.state == v1.JobState.JOB_STATE_FAILED or not job.HasField("plan"):
            raise JobFailedError(job)
        return job.plan

    async def submit(self, problem: v1.Problem, options: v1.Options | None = None, *, request_id: str = "") -> v1.Job:
        # With an id of its own, a submit whose answer was lost can be repeated without making a second job.
        request = v1.SubmitJobRequest(request_id=request_id or str(uuid.uuid4()), problem=problem, options=options)
        return v1.SubmitJobResponse.FromString(await self._gateways.call("SubmitJob", request)).job

    async def validate(self, problem: v1.Problem, options: v1.Options | None = None) -> None:
        await self._gateways.call(
            "SubmitJob", v1.SubmitJobRequest(problem=problem, options=options, validate_only=True)
        )

    async def watch(self, id: str, cursor: int = 0) -> AsyncGenerator[v1.Event, None]:
        request = v1.WatchJobRequest(id=id, cursor=cursor)
        async with aclosing(self._gateways.stream("WatchJob", request)) as responses:
            async for response in responses:
                event = v1.WatchJobResponse.FromString(response).event
                request.cursor = event.cursor
                yield event

    async def get(self, id: str) -> v1.Job:
        return v1.GetJobResponse.FromString(await self._gateways.call("GetJob", v1.GetJobRequest(id=id))).job

    async def problem(self, id: str) -> v1.Problem:
        request = v1.GetJobRequest(id=id, include_problem=True)
        return v1.GetJobResponse.FromString(await self._gateways.call("GetJob", request)).problem

    async def cancel(self, id: str) -> v1.Job:
        return v1.CancelJobResponse.FromString(await self._gateways.call("CancelJob", v1.CancelJobRequest(id=id))).job

    async def delete(self, id: str) -> None:
        attempts = Attempts()
        try:
            await self._gateways.call("DeleteJob", v1.DeleteJobRequest(id=id), attempts)
        except ServiceError as error:
            # An attempt whose answer was lost may have deleted it.
            if not (error.code == "NOT_FOUND" and attempts.failures):
                raise

    async def jobs(self) -> AsyncGenerator[v1.Job, None]:
        request = v1.ListJobsRequest()
        while True:
            page = v1.ListJobsResponse.FromString(await self._gateways.call("ListJobs", request))
            for job in page.jobs:
                yield job
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    async def evaluate(self, problem: v1.Problem, plan: v1.Plan | None = None) -> v1.Plan:
        request = v1.EvaluatePlanRequest(problem=problem)
        if plan is not None:
            del request.problem.initial_routes[:]
            for route in plan.routes:
                request.problem.initial_routes.add(vehicle=route.vehicle, copy=route.copy, steps=route.steps)
        return v1.EvaluatePlanResponse.FromString(await self._gateways.call("EvaluatePlan", request)).plan
