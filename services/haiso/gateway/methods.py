"""Every call that the gateway answers. gRPC, HTTP and the OpenAPI document are all made from this table."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any

from google.protobuf.message import Message

from haiso import v1
from haiso.gateway.handlers import Handlers

__all__ = ["REPORT", "RPCS", "Method"]


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    verb: str
    path: str
    request: type[Message]
    handler: Callable[[Handlers, str, Any], Awaitable[Any]]
    # For a stream, the message that holds each event.
    envelope: type[v1.SolveResponse | v1.WatchJobResponse] | None = None

    @property
    def upload(self) -> str | None:
        """The field that holds a problem, which may be huge. Over HTTP, only such a call has a body."""
        return next((name for name in ("problem", "file") if name in self.request.DESCRIPTOR.fields_by_name), None)


RPCS = (
    Method("Solve", "POST", "/v1/solve", v1.SolveRequest, Handlers.solve, v1.SolveResponse),
    Method("SubmitJob", "POST", "/v1/jobs", v1.SubmitJobRequest, Handlers.submit_job),
    Method("WatchJob", "GET", "/v1/jobs/{id}/events", v1.WatchJobRequest, Handlers.watch_job, v1.WatchJobResponse),
    Method("GetJob", "GET", "/v1/jobs/{id}", v1.GetJobRequest, Handlers.get_job),
    Method("ListJobs", "GET", "/v1/jobs", v1.ListJobsRequest, Handlers.list_jobs),
    Method("CancelJob", "POST", "/v1/jobs/{id}/cancel", v1.CancelJobRequest, Handlers.cancel_job),
    Method("DeleteJob", "DELETE", "/v1/jobs/{id}", v1.DeleteJobRequest, Handlers.delete_job),
    Method("EvaluatePlan", "POST", "/v1/evaluate", v1.EvaluatePlanRequest, Handlers.evaluate_plan),
    Method("ReadProblem", "POST", "/v1/read", v1.ReadProblemRequest, Handlers.read_problem),
    Method("RenderPlan", "POST", "/v1/render", v1.RenderPlanRequest, Handlers.render_plan),
)
# Over HTTP only.
REPORT = Method("GetReport", "GET", "/v1/jobs/{id}/report", v1.GetReportRequest, Handlers.get_report)
