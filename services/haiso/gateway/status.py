"""Any error, as the `google.rpc.Status` that both transports send."""

from collections.abc import Iterable

from google.protobuf.duration_pb2 import Duration
from google.rpc import code_pb2
from google.rpc.error_details_pb2 import BadRequest, RetryInfo
from google.rpc.status_pb2 import Status

from haiso.calls.days import NewerDayError
from haiso.calls.flags import field_for, without_advice_to_the_operator
from haiso.days.errors import DayHasJobError, DayNotFoundError, StaleRevisionError
from haiso.engine.osrm import OsrmError
from haiso.errors import Fault, HaisoError, InvalidInputError, NoPlaceError
from haiso.jobs.errors import (
    BrokerUnavailableError,
    DamagedDataError,
    JobNotEndedError,
    JobNotFoundError,
    NewerFormatError,
    QueueFullError,
    RequestConflictError,
)

__all__ = ["RETRY_DELAYS_S", "CallError", "to_status"]

RETRY_DELAYS_S = {code_pb2.RESOURCE_EXHAUSTED: 5, code_pb2.UNAVAILABLE: 1}

_CODES = {
    NoPlaceError: code_pb2.FAILED_PRECONDITION,
    InvalidInputError: code_pb2.INVALID_ARGUMENT,
    JobNotFoundError: code_pb2.NOT_FOUND,
    DayNotFoundError: code_pb2.NOT_FOUND,
    StaleRevisionError: code_pb2.ABORTED,
    DayHasJobError: code_pb2.FAILED_PRECONDITION,
    RequestConflictError: code_pb2.ALREADY_EXISTS,
    JobNotEndedError: code_pb2.FAILED_PRECONDITION,
    QueueFullError: code_pb2.RESOURCE_EXHAUSTED,
    BrokerUnavailableError: code_pb2.UNAVAILABLE,
    OsrmError: code_pb2.UNAVAILABLE,
    # During an upgrade, another gateway can read it.
    NewerFormatError: code_pb2.UNAVAILABLE,
    NewerDayError: code_pb2.UNAVAILABLE,
    DamagedDataError: code_pb2.DATA_LOSS,
}
# gRPC clients may drop a status past 8 KiB of metadata. The message travels twice, once percent-encoded at up to three
# times its size, and the details in base64.
_MESSAGE_BYTES = 500
_FAULTS_BYTES = 3900
_MAX_FAULTS = 20


class CallError(HaisoError):
    """The gateway itself refuses a call, with this `google.rpc.Code`."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


def to_status(error: Exception) -> Status:
    if not isinstance(error, HaisoError):
        return Status(code=code_pb2.INTERNAL, message="the gateway failed; its log has the cause")
    code = _code(error)
    if isinstance(error, InvalidInputError):
        error = InvalidInputError(
            Fault(field_for(each.field), without_advice_to_the_operator(each.description)) for each in error.faults
        )
    status = Status(code=code, message=_clip(without_advice_to_the_operator(str(error)), _MESSAGE_BYTES))
    if isinstance(error, InvalidInputError):
        status.details.add().Pack(_bad_request(error.faults[:_MAX_FAULTS]))
    elif status.code in RETRY_DELAYS_S:
        status.details.add().Pack(RetryInfo(retry_delay=Duration(seconds=RETRY_DELAYS_S[status.code])))
    return status


def _code(error: HaisoError) -> int:
    if isinstance(error, CallError):
        return error.code
    return int(next((code for kind, code in _CODES.items() if isinstance(error, kind)), code_pb2.INTERNAL))


def _bad_request(faults: Iterable[Fault]) -> BadRequest:
    """Keeps every fault, and shortens the longest texts until all fit."""
    size = _FAULTS_BYTES
    while True:
        request = BadRequest(
            field_violations=[
                BadRequest.FieldViolation(field=_clip(fault.field, size), description=_clip(fault.description, size))
                for fault in faults
            ]
        )
        if request.ByteSize() <= _FAULTS_BYTES:
            return request
        size = size * 9 // 10


def _clip(text: str, size: int) -> str:
    encoded = text.encode(errors="backslashreplace")
    return encoded.decode() if len(encoded) <= size else encoded[:size].decode(errors="ignore") + "…"
