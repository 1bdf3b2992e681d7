import asyncio
from contextlib import AsyncExitStack

import pytest
from google.rpc import code_pb2

from haiso.calls import wire
from haiso.errors import InvalidInputError
from haiso.gateway import intake
from haiso.gateway.status import CallError
from haiso.v1 import Problem
from tests.gateway.harness import KANTO

LARGE = bytes(2 << 20)


@pytest.fixture
def door():
    return intake.Intake()


def admit(door, body, caller=""):
    return door.admit(caller, lambda: asyncio.sleep(0, body), lambda body: asyncio.sleep(0, len(body)))


async def take(door, body, caller=""):
    async with admit(door, body, caller) as request:
        return request


async def test_large_requests_past_the_budget_are_told_to_retry(door, monkeypatch):
    monkeypatch.setattr(intake, "_BYTES_IN_ALL", len(LARGE))
    async with admit(door, LARGE, "other"):
        with pytest.raises(CallError) as refusal:
            await take(door, LARGE)
        assert await take(door, b"small") == 5
    assert refusal.value.code == code_pb2.UNAVAILABLE
    assert await take(door, LARGE) == len(LARGE)


@pytest.mark.parametrize("body", [LARGE, bytes(1 << 19)], ids=["large", "small"])
async def test_one_caller_cannot_fill_the_budget(door, monkeypatch, body):
    monkeypatch.setattr(intake, "_BYTES_PER_CALLER", len(LARGE))
    monkeypatch.setattr(intake, "_BYTES_IN_ALL", 3 * len(LARGE))
    async with AsyncExitStack() as calls:
        with pytest.raises(CallError):
            for _ in range(6):
                await calls.enter_async_context(admit(door, body, "greedy"))
        assert await take(door, LARGE, "other") == len(LARGE)


async def test_stalled_uploads_are_bounded_and_hold_up_no_other_caller(door):
    reading = []

    async def stall():
        reading.append(1)
        await asyncio.Event().wait()

    stalled = [asyncio.create_task(door.admit("slow", stall, len).__aenter__()) for _ in range(50)]
    assert await take(door, b"small", caller="other") == 5
    assert len(reading) == intake._UPLOADS_PER_CALLER
    for task in stalled:
        task.cancel()


def test_a_flood_of_empty_messages_is_refused_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr(wire, "_MAX_FIELDS", 1000)
    with pytest.raises(InvalidInputError, match="more than 1,000 values"):
        wire.decode(Problem(stops=[{"windows": [{}] * 2000}]).SerializeToString(), Problem)


def test_a_packed_matrix_is_no_flood(monkeypatch):
    monkeypatch.setattr(wire, "_MAX_FIELDS", 1000)
    problem = Problem(travel=[{"matrix": {"durations_s": range(50_000)}}])
    problem.MergeFrom(KANTO)
    assert wire.decode(problem.SerializeToString(), Problem) == problem
