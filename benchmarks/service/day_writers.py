"""The days of a storm: each has several writers on different gateways, a job after another, and a watcher."""

import asyncio
import contextlib
import functools
import itertools
import random
from collections.abc import Awaitable, Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import haiso
from haiso import v1
from tests.service import small_problem

Result = TypeVar("Result")

_WRITERS = 3
# Together more than a day keeps, so that old revisions are dropped in the storm too.
_ORDERS_PER_WRITER = 28
_PAUSE_S, _JOB_PAUSE_S = 0.5, 2.0


@dataclass
class Told:
    """What the service told the callers of one day."""

    id: str
    added: set[str] = field(default_factory=set)
    served: dict[str, int] = field(default_factory=dict)  # when each started
    revisions: list[int] = field(default_factory=list)  # one for each update
    jobs: list[v1.Job] = field(default_factory=list)
    watched: list[int] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    last: v1.Day = field(default_factory=v1.Day)

    def broken(self, plans_taken: int) -> Iterator[str]:
        """Each promise that was not kept."""
        yield from self.faults
        if len(set(self.revisions)) < len(self.revisions):
            yield "gave two updates one revision"
        if self.last.revision != 1 + len(self.revisions) + plans_taken:
            yield f"is at revision {self.last.revision} after {len(self.revisions)} updates and {plans_taken} plans"
        if self.watched != list(range(1, self.last.revision + 1)):
            yield "had a watcher who missed or repeated a revision"
        if lost := self.added - {stop.id for stop in self.last.problem.stops}:
            yield f"lost the orders {sorted(lost)}"
        done = [(step.stop, step.start_s) for route in self.last.plan.routes for step in route.steps[: route.done]]
        if lost_reports := set(self.served.items()) - set(done):
            yield f"lost the reports {sorted(lost_reports)}"


async def with_room(call: Callable[[], Awaitable[Result]]) -> Result:
    """Waits out a full disk."""
    while True:
        try:
            return await call()
        except haiso.ServiceError as error:
            if error.code != "RESOURCE_EXHAUSTED":
                raise
            await asyncio.sleep(error.retry_after_s)


async def live_days(clients: Sequence[haiso.AsyncClient], is_over: asyncio.Event, seed: int) -> list[Told]:
    """One day after another, until told to stop. The clients are of one caller."""
    days: list[Told] = []
    while not (days and is_over.is_set()):
        days.append(await _Day(clients, is_over, f"{seed}/{len(days)}").live())
    return days


class _Day:
    def __init__(self, clients: Sequence[haiso.AsyncClient], is_over: asyncio.Event, name: str) -> None:
        self._clients = clients
        self._is_over = is_over
        self._name = name
        self._dice = random.Random(name)
        self._clock = itertools.count(3600, 1800)
        self._told = Told("")

    async def live(self) -> Told:
        problem, told, client = small_problem(), self._told, self._clients[0]
        problem.vehicles[0].capacity["kg"] = 1000
        told.id = (await with_room(lambda: client.create_day(problem, request_id=self._name))).id
        watching = asyncio.create_task(self._noting_errors(self._watch()))
        writing = asyncio.gather(*(self._noting_errors(self._write(writer)) for writer in range(_WRITERS)))
        await asyncio.gather(writing, self._noting_errors(self._plan(writing)))
        told.last = await client.get_day(told.id)
        while told.watched[-1:] != [told.last.revision] and not watching.done():
            await asyncio.sleep(0.05)
        watching.cancel()
        return told

    async def _write(self, writer: int) -> None:
        """Adds orders, and reports each as served by the writer's own van."""
        for number in range(_ORDERS_PER_WRITER):
            stop = v1.Stop(id=f"{writer}-{number}", location=f"L{1 + number % 8}")
            await self._update(writer, v1.Update(add={"stops": [stop]}))
            self._told.added.add(stop.id)
            start_s = next(self._clock)
            await self._update(
                writer, v1.Update(done={"stop": stop.id, "start_s": start_s, "vehicle": "van", "copy": writer})
            )
            self._told.served[stop.id] = start_s
            if self._is_over.is_set():
                return

    async def _update(self, writer: int, update: v1.Update) -> None:
        """Sends it twice, the second time through another gateway."""
        await asyncio.sleep(self._dice.uniform(0, _PAUSE_S))
        request_id, answers = f"{self._dice.getrandbits(64):x}", []
        for client in (self._clients[(writer + each) % len(self._clients)] for each in range(2)):
            call = functools.partial(client.update_day, self._told.id, [update], request_id=request_id, omit_day=True)
            answers.append((await with_room(call)).revision)
        self._told.revisions.append(answers[0])
        if answers[0] != answers[1]:
            self._told.faults.append(f"answered one request with the revisions {answers}")

    async def _plan(self, writing: asyncio.Future) -> None:
        """The job's end is seen through one gateway, and the day is then read through another."""
        first, *_, other = self._clients
        options = v1.Options(time_limit_s=0.5)
        while not (self._told.jobs and writing.done()):
            request_id = f"{self._name}/{len(self._told.jobs)}"
            job = await with_room(functools.partial(first.plan_day, self._told.id, options, request_id=request_id))
            self._told.jobs.append([event async for event in first.watch(job.id)][-1].job)
            if (await with_room(lambda: other.get_day(self._told.id))).job:
                self._told.faults.append(f"still had job {job.id} after its end")
            await asyncio.wait([writing], timeout=self._dice.uniform(0, _JOB_PAUSE_S))

    async def _watch(self) -> None:
        async with contextlib.aclosing(self._clients[-1].watch_day(self._told.id)) as events:
            async for event in events:
                self._told.watched.append(event.day.revision)

    async def _noting_errors(self, work: Awaitable[None]) -> None:
        try:
            await work
        except haiso.HaisoError as error:
            self._told.faults.append(f"was answered {getattr(error, 'code', 'INVALID_ARGUMENT')}: {error}")
