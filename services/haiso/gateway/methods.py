"""Every call that the gateway answers. gRPC, HTTP and the OpenAPI document are all made from this table."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any

from google.protobuf.message import Message

from haiso import v1
from haiso.gateway.day_handlers import DayHandlers
from haiso.gateway.handlers import Handlers

__all__ = ["REPORTS", "RPCS", "Method"]

_UPLOADS = ("problem", "file", "updates", "stop", "options")


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    verb: str
    path: str
    request: type[Message]
    handler: Callable[[Handlers, str, Any], Awaitable[Any]]
    # For a stream, the message that holds each event.
    envelope: type[v1.SolveResponse | v1.WatchJobResponse | v1.WatchDayResponse] | None = None

    @property
    def upload(self) -> str | None:
        """The chief field that holds a message, which may be huge. Over HTTP, only such a call has a body."""
        return next((name for name in _UPLOADS if name in self.request.DESCRIPTOR.fields_by_name), None)


def _day(handler: Callable[[DayHandlers, str, Any], Awaitable[Any]]) -> Callable[[Handlers, str, Any], Awaitable[Any]]:
    return lambda handlers, caller, request: handler(handlers.days, caller, request)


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
    Method("CreateDay", "POST", "/v1/days", v1.CreateDayRequest, _day(DayHandlers.create_day)),
    Method("GetDay", "GET", "/v1/days/{id}", v1.GetDayRequest, _day(DayHandlers.get_day)),
    Method("ListDays", "GET", "/v1/days", v1.ListDaysRequest, _day(DayHandlers.list_days)),
    Method("DeleteDay", "DELETE", "/v1/days/{id}", v1.DeleteDayRequest, _day(DayHandlers.delete_day)),
    Method(
        "WatchDay", "GET", "/v1/days/{id}/events", v1.WatchDayRequest, _day(DayHandlers.watch_day), v1.WatchDayResponse
    ),
    Method("UpdateDay", "POST", "/v1/days/{id}/update", v1.UpdateDayRequest, _day(DayHandlers.update_day)),
    Method("PlanDay", "POST", "/v1/days/{id}/plan", v1.PlanDayRequest, _day(DayHandlers.plan_day)),
    Method("QuoteStop", "POST", "/v1/days/{id}/quote", v1.QuoteStopRequest, _day(DayHandlers.quote_stop)),
)
# Over HTTP only.
REPORTS = (
    Method("GetReport", "GET", "/v1/jobs/{id}/report", v1.GetReportRequest, Handlers.get_report),
    Method("GetDayReport", "GET", "/v1/days/{id}/report", v1.GetDayReportRequest, _day(DayHandlers.get_day_report)),
)
