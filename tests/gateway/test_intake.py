import asyncio
import threading

import pytest
from google.rpc import code_pb2

from haiso.errors import InvalidInputError
from haiso.gateway import intake, wire
from haiso.gateway.status import CallError
from haiso.v1 import Problem
from tests.gateway.harness import KANTO

LARGE = bytes(2 << 20)


@pytest.fixture
def door():
    opened = intake.Intake()
    yield opened
    opened.close()


async def take(door, body, decode=len, caller=""):
    async with door.admit(caller, lambda: asyncio.sleep(0, body), decode) as request:
        return request


async def test_small_requests_pass_while_large_ones_are_checked(door):
    release = threading.Event()
    large = [asyncio.create_task(take(door, LARGE, lambda _: release.wait(60))) for _ in range(40)]
    await asyncio.sleep(0)
    assert await take(door, b"small") == 5
    release.set()
    assert all(await asyncio.gather(*large))


async def test_large_requests_past_the_budget_are_told_to_retry(door, monkeypatch):
    monkeypatch.setattr(intake, "_LARGE_BYTES_IN_FLIGHT", len(LARGE))
    async with door.admit("", lambda: asyncio.sleep(0, LARGE), len):
        with pytest.raises(CallError) as refusal:
            await take(door, LARGE)
        assert await take(door, b"small") == 5
    assert refusal.value.code == code_pb2.UNAVAILABLE
    assert await take(door, LARGE) == len(LARGE)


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
