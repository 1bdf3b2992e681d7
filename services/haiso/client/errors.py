"""What a call can raise besides InvalidInputError."""

from typing import Any

import grpc
from google.protobuf.message import DecodeError
from google.rpc.error_details_pb2 import BadRequest, RetryInfo
from google.rpc.status_pb2 import Status

from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.v1 import Job

__all__ = ["JobFailedError", "JobTimeoutError", "ServiceError", "UnreachableError", "from_rpc_error"]


class ServiceError(HaisoError):
    """A call failed. `code` names its gRPC status, such as "NOT_FOUND"; `retry_after_s` is the service's advice."""

    def __init__(self, code: str, message: str, retry_after_s: float | None = None) -> None:
        super().__init__(code, message, retry_after_s)
        self.code = code
        self.retry_after_s = retry_after_s

    def __str__(self) -> str:
        return str(self.args[1])


class UnreachableError(ServiceError):
    """UNAVAILABLE that no gateway said: the connection failed or broke."""


class JobTimeoutError(ServiceError, TimeoutError):
    """`solve`'s `timeout_s` has passed, and the job goes on. `job_id` is None if the submit was not yet answered."""

    def __init__(self, timeout_s: float, job_id: str | None) -> None:
        self.args = (timeout_s, job_id)
        self.code, self.retry_after_s, self.job_id = "DEADLINE_EXCEEDED", None, job_id

    def __str__(self) -> str:
        if self.job_id is None:
            return f"the submit was not answered within {self.args[0]:g} s; the job may have been stored"
        return f"job {self.job_id} did not end within {self.args[0]:g} s, and goes on"


class JobFailedError(HaisoError):
    """A job ended with no plan: it failed, or was cancelled before it had one."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.job = job

    def __str__(self) -> str:
        if self.job.error:
            return f"job {self.job.id} failed: {self.job.error}"
        return f"job {self.job.id} was cancelled before it had a plan"


def from_rpc_error(error: Any, address: str) -> HaisoError:
    code, message, status = error.code(), error.details() or "", _status(error)
    if status is None and code in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED):
        cause = message.rpartition("last error: ")[2]
        hint = "check that the service is up, that this is its gRPC port, and that both ends agree on TLS"
        return UnreachableError("UNAVAILABLE", f"no haiso service answers at {address}; {hint} ({cause})")
    bad_request, retry = BadRequest(), RetryInfo()
    for detail in status.details if status else ():
        if code == grpc.StatusCode.INVALID_ARGUMENT and detail.Unpack(bad_request):
            return InvalidInputError(Fault(fault.field, fault.description) for fault in bad_request.field_violations)
        if detail.Unpack(retry):
            return ServiceError(code.name, message, retry.retry_delay.ToTimedelta().total_seconds())
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        return InvalidInputError([Fault("", message)])
    return ServiceError(code.name, message if status else f"{address} answered {code.name}: {message}")


def _status(error: Any) -> Status | None:
    for key, value in error.trailing_metadata() or ():
        if key == "grpc-status-details-bin":
            try:
                return Status.FromString(value)
            except DecodeError:
                return None
    return None
