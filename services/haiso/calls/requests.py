"""From a call's body to a request that its handler can rely on."""

from collections.abc import Callable, Iterator
from typing import Any, cast

from google.protobuf.message import Message

from haiso import json_mapping, v1
from haiso.engine.validation import validate
from haiso.errors import Fault, InvalidInputError

__all__ = ["from_json", "page_size_of", "read", "with_id"]

_MAX_REQUEST_ID = 256
_MAX_LOOKUP_TIME_S = 60
_MAX_RESTORES = 10  # Each is a whole day to read.
_DEFAULT_PAGE_SIZE, _MAX_PAGE_SIZE = 100, 1000


def read(decode: Callable[[bytes], Message], body: bytes, max_time_limit_s: float) -> Message:
    """The request, or else InvalidInputError."""
    try:
        request = decode(body)
    except InvalidInputError as error:
        # A path starts inside the problem, as it does for the library and for a file.
        faults = (Fault(fault.field.removeprefix("problem."), fault.description) for fault in error.faults)
        raise InvalidInputError(faults) from None
    _check(request, max_time_limit_s)
    return request


def from_json(body: bytes, message_class: type[Message]) -> Message:
    """Decodes the body of an HTTP call."""
    try:
        return json_mapping.parse(body, message_class)
    except InvalidInputError as error:
        is_bare = any(fault.field in ("stops", "vehicles", "locations") for fault in error.faults)
        if is_bare and "problem" in message_class.DESCRIPTOR.fields_by_name:
            raise InvalidInputError([Fault("problem", 'send the problem as {"problem": {…}}')]) from None
        raise


def with_id(decode: Callable[[bytes], Any], path_id: str, body: bytes) -> Message:
    """Decodes the body of an HTTP call that has its `id` in the path."""
    request: Any = decode(body or b"{}")
    if request.id not in ("", path_id):
        raise InvalidInputError([Fault("id", "the body names another day than the path does")])
    request.id = path_id
    return cast(Message, request)


def page_size_of(request: v1.ListJobsRequest | v1.ListDaysRequest) -> int:
    return min(request.page_size or _DEFAULT_PAGE_SIZE, _MAX_PAGE_SIZE)


def _check(request: Any, max_time_limit_s: float) -> None:
    if fault := next(_faults(request), None):
        raise InvalidInputError([fault])
    if isinstance(request, v1.SolveRequest | v1.SubmitJobRequest):
        validate(request.problem, request.options)
    if hasattr(request, "options") and request.options.time_limit_s > max_time_limit_s:
        sentence = f"is {request.options.time_limit_s:,g}; this service allows at most {max_time_limit_s:,g}"
        raise InvalidInputError([Fault("options.time_limit_s", sentence)])


def _faults(request: Any) -> Iterator[Fault]:
    for name in ("problem", "file", "stop"):
        if hasattr(request, name) and not request.HasField(name):
            yield Fault(name, f"the request has no {name}")
    if getattr(request, "id", None) == "":
        is_job = isinstance(request, v1.GetReportRequest) or "Job" in type(request).__name__
        yield Fault("id", f"the {'job' if is_job else 'day'}'s id is empty")
    if (length := len(getattr(request, "request_id", ""))) > _MAX_REQUEST_ID:
        yield Fault("request_id", f"has {length:,} characters; the limit is {_MAX_REQUEST_ID}")
    if isinstance(request, v1.ReadProblemRequest) and not 0 <= request.lookup_time_s <= _MAX_LOOKUP_TIME_S:
        yield Fault("lookup_time_s", f"is {request.lookup_time_s:g}; it must be from 0 to {_MAX_LOOKUP_TIME_S}")
    if isinstance(request, v1.ListJobsRequest) and request.state not in v1.JobState.values():
        yield Fault("state", f"{request.state} is not one of {', '.join(v1.JobState.keys()[1:])}")
    if isinstance(request, v1.UpdateDayRequest):
        if not request.updates:
            yield Fault("updates", "the request has no updates")
        if (restores := sum(each.HasField("restore") for each in request.updates)) > _MAX_RESTORES:
            yield Fault("updates", f"has {restores:,} of the kind restore; the limit is {_MAX_RESTORES}")
