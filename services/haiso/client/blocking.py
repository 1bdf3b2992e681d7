"""The blocking client."""

from collections.abc import AsyncGenerator, Awaitable, Callable, Generator, Iterable, Sequence
from typing import Self, TypeVar, Unpack

from haiso import v1
from haiso.client.asynchronous import AsyncClient
from haiso.client.link import BlockingLink
from haiso.client.settings import DEFAULT_ADDRESS, ClientOptions

__all__ = ["Client"]

ResultT = TypeVar("ResultT")


class _NeverSuspending(AsyncClient):
    _link_class = BlockingLink


class Client:
    """Calls a running service.

    `address` is HOST:PORT, or several gateways as a list or with commas between. TLS is on with `tls=True` (the public
    authorities), `tls_ca`, or `tls_cert` and `tls_key`, each a PEM file. Once the service has answered, a call rides
    out an outage of up to `retry_s` seconds (default 30); before that, it tries each gateway once.

    Bad input raises InvalidInputError, and any other failed call ServiceError.
    """

    def __init__(self, address: str | Sequence[str] = DEFAULT_ADDRESS, **options: Unpack[ClientOptions]) -> None:
        self._client = _NeverSuspending(address, **options)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Hangs up. Jobs go on."""
        _run(self._client.close())

    def solve(
        self,
        problem: v1.Problem,
        options: v1.Options | None = None,
        *,
        request_id: str = "",
        on_progress: Callable[[v1.Progress], object] | None = None,
        timeout_s: float | None = None,
    ) -> v1.Plan:
        """Submits a job and waits for its plan. Raises JobFailedError if it ends without one.

        After `timeout_s` it raises JobTimeoutError, and leaves the job running.
        """
        return _run(
            self._client.solve(problem, options, request_id=request_id, on_progress=on_progress, timeout_s=timeout_s)
        )

    def submit(self, problem: v1.Problem, options: v1.Options | None = None, *, request_id: str = "") -> v1.Job:
        """Returns once the job is on disk. A repeated `request_id` returns the same job."""
        return _run(self._client.submit(problem, options, request_id=request_id))

    def validate(self, problem: v1.Problem, options: v1.Options | None = None) -> None:
        """Raises what `submit` would for bad input, and stores nothing."""
        _run(self._client.validate(problem, options))

    def watch(self, id: str, cursor: int = 0) -> Generator[v1.Event, None, None]:
        """Yields the job's events after `cursor` to its end, each state change once, through any gateway."""
        return _iterate(self._client.watch(id, cursor))

    def get(self, id: str, *, omit_history: bool = False) -> v1.Job:
        """The job with its plan, or its best so far."""
        return _run(self._client.get(id, omit_history=omit_history))

    def find(self, request_id: str) -> v1.Job | None:
        """The job that was submitted with this `request_id`, without its plan; None if there is none."""
        return _run(self._client.find(request_id))

    def problem(self, id: str) -> v1.Problem:
        """The job's problem, as submitted."""
        return _run(self._client.problem(id))

    def cancel(self, id: str) -> v1.Job:
        """Stops the job and keeps its best plan so far."""
        return _run(self._client.cancel(id))

    def delete(self, id: str) -> None:
        """Removes an ended job with all its data."""
        _run(self._client.delete(id))

    def jobs(
        self, *, state: v1.JobState | str | None = None, newest_first: bool = False
    ) -> Generator[v1.Job, None, None]:
        """Yields the caller's jobs, or those in one state, without their plans."""
        return _iterate(self._client.jobs(state=state, newest_first=newest_first))

    def evaluate(self, problem: v1.Problem, plan: v1.Plan | None = None) -> v1.Plan:
        """Schedules and scores the routes of `plan`, or else the problem's `initial_routes`."""
        return _run(self._client.evaluate(problem, plan))

    def create_day(self, problem: v1.Problem, plan: v1.Plan | None = None, *, request_id: str = "") -> v1.Day:
        """Stores a problem and the routes of its plan as a day. A repeated `request_id` returns the same day."""
        return _run(self._client.create_day(problem, plan, request_id=request_id))

    def get_day(self, id: str, *, revision: int = 0) -> v1.Day:
        """The day's present revision, or one of its last 100."""
        return _run(self._client.get_day(id, revision=revision))

    def find_day(self, request_id: str) -> v1.Day | None:
        """The day that was created with this `request_id`, without its problem and plan; None if there is none."""
        return _run(self._client.find_day(request_id))

    def days(self, *, newest_first: bool = False) -> Generator[v1.Day, None, None]:
        """Yields the caller's days, without their problems and plans."""
        return _iterate(self._client.days(newest_first=newest_first))

    def delete_day(self, id: str) -> None:
        """Removes a day with all its revisions. Its job, if it has one, must have ended."""
        _run(self._client.delete_day(id))

    def watch_day(self, id: str, cursor: int = 0, *, omit_content: bool = False) -> Generator[v1.DayEvent, None, None]:
        """Yields each revision after `cursor`, through any gateway. It raises NOT_FOUND once the day is deleted."""
        return _iterate(self._client.watch_day(id, cursor, omit_content=omit_content))

    def update_day(
        self, id: str, updates: Iterable[v1.Update], *, request_id: str = "", revision: int = 0, omit_day: bool = False
    ) -> v1.Day:
        """Applies all the updates or none, and returns the new revision; with `omit_day`, only its id and number.

        A repeated `request_id` changes nothing. If `revision` is given and is not the present one, it raises ABORTED.
        """
        return _run(self._client.update_day(id, updates, request_id=request_id, revision=revision, omit_day=omit_day))

    def plan_day(self, id: str, options: v1.Options | None = None, *, request_id: str = "") -> v1.Job:
        """Submits a job that starts from the day's routes. Once it has ended, the day has its plan."""
        return _run(self._client.plan_day(id, options, request_id=request_id))

    def quote_stop(
        self, id: str, stop: v1.Stop, slots: Iterable[v1.Window] = (), location: v1.Location | None = None
    ) -> v1.QuoteStopResponse:
        """What one more stop would cost in each slot: the `quotes`, and the `revision` that they hold for."""
        return _run(self._client.quote_stop(id, stop, slots, location))


def _run(awaitable: Awaitable[ResultT]) -> ResultT:
    try:
        next(awaitable.__await__())
    except StopIteration as end:
        result: ResultT = end.value
        return result
    raise AssertionError("a blocking link never suspends")


def _iterate(items: AsyncGenerator[ResultT, None]) -> Generator[ResultT, None, None]:
    try:
        while True:
            yield _run(anext(items))
    except StopAsyncIteration:
        return
    finally:
        _run(items.aclose())
