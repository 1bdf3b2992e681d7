"""One command's jobs, run on its own threads where no private service can be started."""

import threading
from collections.abc import Iterator
from concurrent import futures
from typing import Self

from haiso import engine, v1
from haiso.engine import local, osrm
from haiso.engine.validation import validate
from haiso.runtime.history import add_to_history

__all__ = ["InProcessJobs"]

_LOOK_S = 0.1  # On Windows, Ctrl-C cannot interrupt a wait.


class InProcessJobs:
    """Answers the calls that a command makes of a client. Its jobs end with the block."""

    def __init__(self, *, osrm_url: str | None = None, workers: int = 1) -> None:
        self._osrm_url = osrm_url
        self._threads = futures.ThreadPoolExecutor(workers, "haiso-search")
        self._jobs: dict[str, tuple[_Search, futures.Future[v1.Job]]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for search, _ending in self._jobs.values():
            search.stop.set()
        self._threads.shutdown(cancel_futures=True)

    def submit(self, problem: v1.Problem, options: v1.Options) -> v1.Job:
        """Fetches road times and compiles on the caller's thread, so that Ctrl-C need not wait for either."""
        validate(problem, options)
        problem, warnings = osrm.resolve(problem, self._osrm_url)
        engine.warm_up()  # every method, as a worker does, or the note about compiling would never go
        search = _Search(str(len(self._jobs) + 1))
        self._jobs[search.id] = search, self._threads.submit(search.run, problem, options, warnings)
        return v1.Job(id=search.id, state=v1.JobState.JOB_STATE_QUEUED)

    def watch(self, id: str) -> Iterator[v1.Event]:
        """Yields the latest progress from time to time, and then the job at its end."""
        search, ending = self._jobs[id]
        yield v1.Event(job_id=id, job=v1.Job(id=id, state=v1.JobState.JOB_STATE_RUNNING))
        while not futures.wait([ending], _LOOK_S).done:
            if search.progress:
                yield v1.Event(job_id=id, progress=search.progress)
        yield v1.Event(job_id=id, job=ending.result())

    def cancel(self, id: str) -> v1.Job:
        """Stops the job and keeps its best plan so far."""
        search, ending = self._jobs[id]
        search.stop.set()
        return v1.Job(id=id, state=v1.JobState.JOB_STATE_CANCELLED) if ending.cancel() else ending.result()

    def evaluate(self, problem: v1.Problem, plan: v1.Plan | None) -> v1.Plan:
        """Schedules and scores the routes of `plan`, or else the problem's own."""
        return local.evaluate(problem, plan, osrm_url=self._osrm_url)


class _Search:
    def __init__(self, id: str) -> None:
        self.id = id
        self.stop = threading.Event()
        self.progress: v1.Progress | None = None

    def run(self, problem: v1.Problem, options: v1.Options, warnings: list[str]) -> v1.Job:
        run = engine.Run(problem, options, warnings=warnings)
        history: list[v1.Progress] = []
        for progress in run:
            self.progress = progress
            add_to_history(history, progress)
            if self.stop.is_set():
                break
        state = v1.JobState.JOB_STATE_CANCELLED if self.stop.is_set() else v1.JobState.JOB_STATE_SUCCEEDED
        return v1.Job(id=self.id, state=state, plan=run.plan(), progress=self.progress, history=history)
