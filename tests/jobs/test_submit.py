import asyncio
import shutil

import pytest

from haiso.errors import InvalidInputError
from haiso.jobs import BrokerSettings, JobStore, streams
from haiso.jobs.errors import JobNotFoundError, QueueFullError, RequestConflictError, StorageFullError
from haiso.runtime.embedded_broker import EmbeddedBroker
from haiso.v1.plan_pb2 import Options
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import JobState
from tests.jobs.support import bulky, claimed, finish_next, result, state, states, stored
from tests.service import small_problem

PROBLEM = small_problem()


async def test_a_problem_far_past_the_message_size_comes_back_whole(store):
    problem = bulky(1_000_000)
    job = await store.submit("", "", problem, None)
    assert await store.problem("", job.id) == problem


async def test_an_empty_request_id_always_makes_a_new_job(store):
    assert len({(await store.submit("", "", PROBLEM, None)).id for _ in range(3)}) == 3


async def test_a_repeated_request_id_gives_the_same_job_after_it_has_ended(store):
    first = await store.submit("", "monday", PROBLEM, None)
    await finish_next(store, cost=7)
    again = await store.submit("", "monday", PROBLEM, Options())
    assert (again.id, state(again), again.plan.summary.cost) == (first.id, "SUCCEEDED", 7)
    assert await store.queue_depth() == 0


async def test_a_repeat_may_list_its_loads_in_another_order(store):
    units = [(f"unit{index}", float(index)) for index in range(16)]
    problems = [Problem(stops=[{"delivery": dict(order)}]) for order in (units, reversed(units))]
    assert len({(await store.submit("", "monday", problem, None)).id for problem in problems}) == 1


@pytest.mark.parametrize(("problem", "options"), [(small_problem(seed=1), None), (PROBLEM, Options(seed=1))])
async def test_a_repeated_request_id_with_another_body_is_refused(store, problem, options):
    await store.submit("", "monday", PROBLEM, None)
    with pytest.raises(RequestConflictError, match="monday"):
        await store.submit("", "monday", problem, options)


async def test_one_request_from_two_gateways_at_once_is_stored_once(broker, store):
    other = await JobStore.connect(BrokerSettings(url=broker.url))
    jobs = await asyncio.gather(*(each.submit("", "monday", PROBLEM, None) for each in (store, other) * 5))
    await other.close()
    assert len({(job.id, job.create_time.ToNanoseconds()) for job in jobs}) == 1
    assert await stored(broker.url) == {streams.QUEUE: 1, streams.JOBS: 1, streams.BLOBS: 1}


async def test_a_caller_sees_only_its_own_jobs(store):
    ours, theirs = [await store.submit(caller, "monday", PROBLEM, None) for caller in ("us", "them")]
    assert [job.id for job in (await store.list("us", 10))[0]] == [ours.id] != [theirs.id]
    for call in (store.get, store.problem, store.cancel, store.delete, lambda *job: anext(store.watch(*job))):
        with pytest.raises(JobNotFoundError):
            await call("us", theirs.id)


@pytest.mark.parametrize("job_id", ["*", ">", "a.b", "a b\r\n", "0" * 24])
async def test_a_malformed_id_finds_no_job(store, job_id):
    await store.submit("", "", PROBLEM, None)
    with pytest.raises(JobNotFoundError):
        await store.get("", job_id)


async def test_pages_hold_each_job_once_in_order_while_jobs_change(store):
    ids = [(await store.submit("", "", PROBLEM, None)).id for _ in range(5)]
    first, token = await store.list("", 2)
    await store.delete("", await finish_next(store))
    await store.cancel("", ids[1])
    await store.cancel("", ids[2])
    second, token = await store.list("", 3, token)
    assert ([job.id for job in (*first, *second)], token) == (ids, "")
    assert [state(job) for job in second] == ["CANCELLED", "QUEUED", "QUEUED"]


async def pages(store, size, **how):
    ids, token = [], ""
    while True:
        jobs, token = await store.list("", size, token, **how)
        ids += [job.id for job in jobs]
        if not token:
            return ids
        assert len(jobs) == size


async def test_the_list_is_filtered_by_state_in_either_order(store):
    ids = [(await store.submit("", "", PROBLEM, None)).id for _ in range(7)]
    await finish_next(store)
    async with claimed(store):
        for job_id in (ids[5], ids[3]):
            await store.cancel("", job_id)
        expected = {"SUCCEEDED": ids[:1], "RUNNING": ids[1:2], "QUEUED": ids[2::2], "CANCELLED": ids[3::2]}
        for name, wanted in (expected | {"FAILED": [], "UNSPECIFIED": ids}).items():
            number = JobState.Value(f"JOB_STATE_{name}")
            assert await pages(store, 2, state=number) == wanted
            assert await pages(store, 2, state=number, newest_first=True) == wanted[::-1]


async def test_newest_first_crosses_a_long_gap_into_a_dense_stretch(store):
    ids = [(await store.submit("", "", PROBLEM, None)).id for _ in range(100)]
    await asyncio.gather(*(store.submit("them", "", PROBLEM, None) for _ in range(200)))
    ids.append((await store.submit("", "", PROBLEM, None)).id)
    assert await pages(store, 70, newest_first=True) == ids[::-1]


async def test_a_made_up_page_token_is_refused(store):
    with pytest.raises(InvalidInputError, match="page_token"):
        await store.list("", 2, "next")


async def test_a_callers_cap_holds_under_a_burst_and_spares_other_callers(broker, store):
    burst = [store.submit("us", "", PROBLEM, None, max_waiting=3) for _ in range(10)]
    outcomes = await asyncio.gather(*burst, return_exceptions=True)
    assert sum(isinstance(outcome, QueueFullError) for outcome in outcomes) == 7
    await store.submit("them", "", PROBLEM, None, max_waiting=3)
    assert await stored(broker.url) == {streams.QUEUE: 4, streams.JOBS: 4, streams.BLOBS: 4}


async def test_a_running_job_does_not_count_as_waiting(store):
    await store.submit("", "", PROBLEM, None, max_waiting=1)
    async with claimed(store):
        await store.submit("", "", PROBLEM, None, max_waiting=1)
        with pytest.raises(QueueFullError):
            await store.submit("", "", PROBLEM, None, max_waiting=1)
        assert await store.queue_depth() == 1


async def test_a_full_queue_refuses_new_work_but_answers_a_repeat(broker):
    store = await JobStore.connect(BrokerSettings(url=broker.url), max_queued=1)
    job = await store.submit("", "monday", PROBLEM, None)
    with pytest.raises(QueueFullError, match="queue is full"):
        await store.submit("", "tuesday", PROBLEM, None)
    assert (await store.submit("", "monday", PROBLEM, None)).id == job.id
    await store.cancel("", job.id)
    await store.submit("", "tuesday", PROBLEM, None)
    await store.close()


async def test_full_storage_refuses_new_work_and_lets_accepted_jobs_end(tmp_path):
    with EmbeddedBroker(tmp_path, max_bytes=2_000_000) as broker:
        store = await JobStore.connect(BrokerSettings(url=broker.url))
        ids = []
        with pytest.raises(StorageFullError):
            while True:
                ids.append((await store.submit("", "", bulky(50_000), None)).id)
        assert [await finish_next(store) for _ in ids] == ids != []
        await store.delete("", ids[0])
        await store.submit("", "", bulky(40_000), None)
        await store.close()


async def test_a_result_with_no_room_waits_until_there_is_some(tmp_path):
    with EmbeddedBroker(tmp_path, max_bytes=2_000_000) as broker:
        store = await JobStore.connect(BrokerSettings(url=broker.url))
        job, ballast = [await store.submit("", "", problem, None) for problem in (PROBLEM, bulky(400_000))]
        large = result(1)
        large.plan.warnings.append("x" * 1_500_000)
        async with claimed(store) as claim:
            assert not await claim.save_checkpoint(large)
            ending = asyncio.create_task(claim.succeed(large))
            await store.cancel("", ballast.id)
            await store.delete("", ballast.id)
            await ending
        assert await states(store, job.id) == ["QUEUED", "RUNNING", "SUCCEEDED"]
        await store.close()


async def test_a_disk_that_others_have_filled_refuses_new_work(broker, monkeypatch):
    store = await JobStore.connect(BrokerSettings(url=broker.url, folder=broker.folder))
    job = await store.submit("", "", PROBLEM, None)
    nearly_full = shutil.disk_usage(broker.folder)._replace(total=10**11, free=10**8)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: nearly_full)
    with pytest.raises(StorageFullError, match="disk is full"):
        await store.submit("", "", PROBLEM, None)
    assert await finish_next(store) == job.id
    await store.close()
