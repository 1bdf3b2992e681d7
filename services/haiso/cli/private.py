"""Where a command's jobs run when it is given no --server."""

import contextlib
import importlib
import threading
from collections.abc import Iterator
from typing import Protocol

from haiso import v1
from haiso.cli.messages import say

__all__ = ["Jobs", "private_jobs"]


class Jobs(Protocol):
    """The part of `haiso.Client` that a planning command may use."""

    def submit(self, problem: v1.Problem, options: v1.Options, /) -> v1.Job: ...

    def watch(self, id: str, /) -> Iterator[v1.Event]: ...

    def cancel(self, id: str, /) -> v1.Job: ...

    def evaluate(self, problem: v1.Problem, plan: v1.Plan | None, /) -> v1.Plan: ...


@contextlib.contextmanager
def private_jobs(*, osrm_url: str | None, threads: int, workers: int) -> Iterator[Jobs]:
    """A private service that ends with the block, or on Windows this process."""
    from haiso.engine import is_compiled
    from haiso.runtime.child import HAS_POSIX
    from haiso.runtime.private import private_service

    if not is_compiled():
        say("note", "compiling the solver. This happens once, and takes about half a minute.")
    if not HAS_POSIX:
        from haiso.runtime.in_process import InProcessJobs

        with InProcessJobs(osrm_url=osrm_url, workers=workers) as jobs:
            yield jobs
        return
    # gRPC is slow to import, so that overlaps the service's start.
    threading.Thread(target=importlib.import_module, args=["haiso.client"]).start()
    with private_service(osrm_url=osrm_url, threads=threads, workers=workers) as service:
        from haiso.client import Client

        with Client(service.address, api_key=service.api_key) as client:
            yield client
