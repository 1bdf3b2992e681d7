"""A day and its job, with the test as the worker."""

import asyncio
from functools import partial

import pytest

from haiso.days import sweep_days
from haiso.days.errors import DayHasJobError
from haiso.days.log import Log
from haiso.jobs.errors import BrokerUnavailableError, QueueFullError, RequestConflictError
from haiso.jobs.tied import TiedJobs
from tests.days.support import create, plan, say, words
from tests.jobs.support import claimed, finish_next, result, stored
from tests.service import small_problem


async def crash(*_, **__):
    raise BrokerUnavailableError


async def test_the_plan_is_the_next_revision_once_whoever_looks_first(store, days, other):
    day = await create(days)
    await say(days, day, "before")
    job = await plan(days, day)
    assert await say(other, day, "meanwhile") == 3
    assert (await other.look("", day)).to_day().job == job.id
    await finish_next(store)
    await asyncio.gather(days.get("", day), other.list("", 9), say(other, day, "after"), days.get("", day))
    assert words(await days.get("", day)) == ["new", "before", "meanwhile", "plan-from-2", "after"]
    assert (await store.get("", job.id)).day == day


async def test_a_day_has_one_job_at_a_time_and_a_repeat_is_that_job(store, days, other):
    day, second = await create(days), await create(days)
    calls = (plan(each, day, name) for each, name in ((days, "a"), (other, "b")))
    outcomes = await asyncio.gather(*calls, return_exceptions=True)
    [job] = [each for each in outcomes if not isinstance(each, DayHasJobError)]
    with pytest.raises(DayHasJobError, match=job.id):
        await days.delete("", day)
    await finish_next(store)
    assert (await plan(other, day, job.request_id)).id == job.id
    for call in (
        plan(days, day, job.request_id, iterations=2),
        plan(days, second, job.request_id),
        store.submit("", job.request_id, small_problem(), job.search_options()),
    ):
        with pytest.raises(RequestConflictError):
            await call
    assert [each.id for each in (await store.list("", 9))[0]] == [job.id]


async def test_a_job_with_no_plan_changes_nothing_and_a_cancelled_one_gives_its_best(store, days):
    day = await create(days)
    await store.cancel("", (await plan(days, day)).id)
    await plan(days, day)
    async with claimed(store) as claim:
        await claim.fail("no")
    job = await plan(days, day)
    async with claimed(store) as claim:
        await claim.save_checkpoint(result(5))
        assert (await days.look("", day)).revision == 1
        await store.cancel("", job.id)
    assert words(await days.get("", day, 2)) == ["new", "plan-from-1"]


async def test_a_submit_that_a_crash_cut_short_is_finished_by_whoever_looks(store, days, other, monkeypatch):
    day = await create(days)
    with monkeypatch.context() as patch, pytest.raises(BrokerUnavailableError):
        patch.setattr(TiedJobs, "enqueue", crash)
        await plan(days, day, "once")
    job_id = (await other.look("", day)).to_day().job
    assert await finish_next(store) == job_id == (await plan(days, day, "once")).id
    assert words(await days.get("", day)) == ["new", "plan-from-1"]


async def test_a_job_that_the_queue_refuses_leaves_the_day_free(store, days, monkeypatch):
    day, enqueue = await create(days), TiedJobs.enqueue

    async def too_late(*arguments):
        await store.submit("", "rival", small_problem(), None)
        return await enqueue(*arguments)

    with monkeypatch.context() as patch, pytest.raises(QueueFullError):
        patch.setattr(TiedJobs, "enqueue", too_late)
        await plan(days, day, max_waiting=1)
    assert (await days.look("", day)).job is None
    assert [job.request_id for job in (await store.list("", 9))[0]] == ["rival"]


async def test_a_plan_that_is_not_taken_warns_of_it_despite_a_crash_and_after_its_day(
    broker, store, days, other, monkeypatch
):
    day = await create(days)
    job = await plan(days, day)
    await finish_next(store, cost=0)
    with monkeypatch.context() as patch, pytest.raises(BrokerUnavailableError):
        patch.setattr(TiedJobs, "warn", crash)
        await days.look("", day)
    assert await say(other, day, "next") == 2
    await other.delete("", day)
    await store.sweep(3600, grace_s=0)
    assert await store.tied.warning("", job.id) == "It does not fit."
    await store.delete("", job.id)
    assert await stored(broker.url) == {}


async def test_deleting_an_ended_job_does_not_take_its_plan_from_the_day(store, days):
    day = await create(days)
    await plan(days, day)
    await store.delete("", await finish_next(store), settle=partial(days.look, ""))
    assert words(await days.get("", day)) == ["new", "plan-from-1"]


async def test_the_start_of_a_job_is_kept_however_many_updates_come_meanwhile(store, days, other, monkeypatch):
    monkeypatch.setattr("haiso.days.entry.REVISIONS_KEPT", 5)
    monkeypatch.setattr("haiso.days.log._WHOLE_EVERY", 3)
    day = await create(days)
    for number in range(40):
        if number == 20:
            await plan(days, day)
        await say(days, day, str(number))
    assert 20 < await Log(store.broker).stream.count() < 30
    await finish_next(store)
    assert words(await other.get("", day))[-1] == "plan-from-21"


async def test_a_watcher_alone_brings_the_plan_in(store, days, other, monkeypatch):
    monkeypatch.setattr("haiso.days.watch._POLL_S", 10_000)
    day = await create(days)
    watcher = other.watch("", day)
    await anext(watcher)
    waiting = asyncio.ensure_future(anext(watcher))
    await plan(days, day)
    await finish_next(store)
    assert (await waiting).revision == 2
    await watcher.aclose()


async def test_a_day_is_kept_for_as_long_as_its_job(broker, store, days):
    day = await create(days)
    await plan(days, day)
    await sweep_days(store, 0)
    await finish_next(store)
    await sweep_days(store, 0)
    assert await Log(store.broker).stream.count() == 2
    await store.sweep(0)
    await sweep_days(store, 0)
    assert await stored(broker.url) == {}
