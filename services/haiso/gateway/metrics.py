"""Counts and latency of calls, over gRPC and HTTP alike, and counts of webhooks."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from google.rpc import code_pb2
from prometheus_client import Counter, Gauge, Histogram

__all__ = ["GONE_WEBHOOKS", "STOPPED_CALLS", "WEBHOOKS", "measured", "start_at_zero"]

_CALLS = Counter("haiso_rpcs_total", "Calls that have ended.", ["method", "code"])
_LATENCY = Histogram(
    "haiso_rpc_duration_seconds",
    "From a call's arrival to its end; for a stream, to the end of the stream.",
    ["method", "code"],
    buckets=(0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600),
)
STOPPED_CALLS = Counter("haiso_stopped_calls_total", "Calls whose work was stopped at a cap.", ["cap"])
WEBHOOKS = Counter("haiso_webhooks_total", "Attempts to post a webhook.", ["outcome"])
GONE_WEBHOOKS = Gauge("haiso_webhooks_gone", "Webhooks whose receiver answered 410, and gets no more posts.")


def start_at_zero(methods: Iterable[str]) -> None:
    """A series that first appears at 1 would hide that call from rate()."""
    for method in methods:
        for code in code_pb2.Code.keys():  # noqa: SIM118
            _CALLS.labels(method, code)
        _LATENCY.labels(method, "OK")
    for cap in ("time", "memory"):
        STOPPED_CALLS.labels(cap)
    for outcome in ("delivered", "failed", "dropped"):
        WEBHOOKS.labels(outcome)


@dataclass(slots=True)
class _Outcome:
    # A call whose caller hangs up never gets to set its code.
    code: int = code_pb2.CANCELLED


@contextmanager
def measured(method: str) -> Iterator[_Outcome]:
    began, outcome = time.monotonic(), _Outcome()
    try:
        yield outcome
    finally:
        code = code_pb2.Code.Name(outcome.code)
        _CALLS.labels(method, code).inc()
        _LATENCY.labels(method, code).observe(time.monotonic() - began)
