import asyncio

import pytest

from haiso.gateway.lanes import Lane


class Calls:
    """Calls that hold their place until they are ended. A call's name begins with its caller's letter."""

    def __init__(self):
        self.lane, self.tasks, self.started = Lane(), {}, []

    async def make(self, *names):
        for name in names:
            self.tasks[name] = asyncio.create_task(self._hold(name))
        await self._settle()

    async def end(self, *names):
        for name in names:
            self.tasks.pop(name).cancel()
        await self._settle()

    async def _hold(self, name):
        async with self.lane.turn(name[0]):
            self.started.append(name)
            await asyncio.Event().wait()

    async def _settle(self):
        for _ in range(5):
            await asyncio.sleep(0)


@pytest.fixture
async def calls():
    made = Calls()
    yield made
    await made.end(*made.tasks)


async def test_one_caller_leaves_a_place_for_another(calls):
    await calls.make("a1", "a2", "a3", "a4", "b1")
    assert calls.started == ["a1", "a2", "b1"]


async def test_a_place_goes_to_the_caller_with_the_fewest_running(calls):
    await calls.make("a1", "a2", "b1", "a3", "b2", "c1")
    await calls.end("a1")
    assert calls.started[3:] == ["c1"]


async def test_callers_that_are_level_take_turns(calls):
    await calls.make("x1", "y1", "z1", "a1", "a2", "a3", "b1", "b2")
    for _ in range(5):
        await calls.end(calls.started[-1])
    assert calls.started[3:] == ["a1", "b1", "a2", "b2", "a3"]


async def test_a_call_that_leaves_the_queue_takes_no_place(calls):
    await calls.make("a1", "a2", "a3", "a4")
    await calls.end("a3", "a1")
    assert calls.started == ["a1", "a2", "a4"]


async def test_a_call_that_leaves_as_its_place_comes_hands_it_on(calls):
    assert calls.lane.try_to_enter("a")
    await calls.make("a1", "a2", "a3")
    calls.lane.leave("a")
    await calls.end("a2")
    assert calls.started == ["a1", "a3"]
