"""From a call's body to a request that its handler can rely on."""

from collections.abc import Callable

from google.protobuf.message import Message

from haiso import json_mapping, v1
from haiso.engine.validation import validate
from haiso.errors import Fault, InvalidInputError

__all__ = ["from_json", "read"]

_MAX_REQUEST_ID = 256
_MAX_LOOKUP_TIME_S = 60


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
        if any(fault.field in ("stops", "vehicles", "locations") for fault in error.faults):
            raise InvalidInputError([Fault("problem", 'send the problem as {"problem": {…}}')]) from None
        raise


def _check(request: Message, max_time_limit_s: float) -> None:
    if isinstance(request, v1.SolveRequest | v1.SubmitJobRequest | v1.EvaluatePlanRequest | v1.RenderPlanRequest):
        if not request.HasField("problem"):
            raise InvalidInputError([Fault("problem", "the request has no problem")])
    elif isinstance(request, v1.ReadProblemRequest) and not request.HasField("file"):
        raise InvalidInputError([Fault("file", "the request has no file")])
    elif getattr(request, "id", None) == "":
        raise InvalidInputError([Fault("id", "the job's id is empty")])
    if isinstance(request, v1.ReadProblemRequest) and not 0 <= request.lookup_time_s <= _MAX_LOOKUP_TIME_S:
        sentence = f"is {request.lookup_time_s:g}; it must be from 0 to {_MAX_LOOKUP_TIME_S}"
        raise InvalidInputError([Fault("lookup_time_s", sentence)])
    if isinstance(request, v1.ListJobsRequest) and request.state not in v1.JobState.values():
        raise InvalidInputError([Fault("state", f"{request.state} is not one of {', '.join(v1.JobState.keys()[1:])}")])
    if isinstance(request, v1.SolveRequest | v1.SubmitJobRequest):
        if len(request.request_id) > _MAX_REQUEST_ID:
            sentence = f"has {len(request.request_id):,} characters; the limit is {_MAX_REQUEST_ID}"
            raise InvalidInputError([Fault("request_id", sentence)])
        validate(request.problem, request.options)
        if request.options.time_limit_s > max_time_limit_s:
            allowed = f"this service allows at most {max_time_limit_s:,g} (--max-time-limit)"
            raise InvalidInputError([Fault("options.time_limit_s", f"is {request.options.time_limit_s:,g}; {allowed}")])
