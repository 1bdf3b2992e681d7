import asyncio
import dataclasses

import pytest
from prometheus_client import REGISTRY

from haiso.jobs import record, streams
from haiso.jobs.errors import ClaimLostError, DamagedDataError, JobNotFoundError
from haiso.jobs.ledger import Ledger
from haiso.jobs.queue import Queue
from haiso.v1.plan_pb2 import Progress
from tests.jobs.support import claimed, connection, finish_next, result, state, states, stored, until
from tests.service import small_problem

PROBLEM = small_problem()


async def test_a_ticket_whose_gateway_died_before_the_record_still_runs(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    async with connection(broker.url) as raw:
        await Ledger(raw).stream.purge("haiso.jobs.>")
    await finish_next(store)
    assert await states(store, job.id) == ["QUEUED", "RUNNING", "SUCCEEDED"]


async def test_a_stale_run_does_not_bring_a_deleted_job_back(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    run = await store.next_run()
    await store.cancel("", job.id)
    await store.delete("", job.id)
    async with store.take(run) as claim:
        assert claim is None
    assert await stored(broker.url) == {}


async def test_a_second_delivery_leaves_a_live_worker_its_job(store):
    job = await store.submit("", "", PROBLEM, None)
    run = await store.next_run()
    async with store.take(run) as claim, store.take(run) as rival:
        assert rival is None
        await claim.succeed(result(1))
    assert await states(store, job.id) == ["QUEUED", "RUNNING", "SUCCEEDED"]


async def test_a_replaced_worker_can_write_nothing_and_its_checkpoint_is_passed_on(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    async with claimed(store) as stale:
        await stale.save_checkpoint(result(9))
    async with claimed(store) as claim:
        late = [stale.report(Progress()), stale.save_checkpoint(result(8)), stale.save_roads(PROBLEM, [])]
        for write in (*late, stale.succeed(result(8)), stale.fail("late"), stale.release()):
            with pytest.raises(ClaimLostError):
                await write
        assert await claim.checkpoint() == result(9)
        assert (await stored(broker.url))[streams.QUEUE] == 1
        await claim.succeed(result(5))
    assert (await store.get("", job.id)).plan.summary.cost == 5


async def test_three_lost_runs_fail_a_job_and_the_queue_moves_on(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    run = await store.next_run()
    for lost in range(4):
        async with store.take(run) as claim:
            assert (claim is None) == (lost == 3)
    assert await states(store, job.id) == ["QUEUED", "RUNNING"] * 3 + ["FAILED"]
    assert "3 workers were lost" in (await store.get("", job.id)).error
    following = await store.submit("", "", PROBLEM, None)
    assert await finish_next(store) == following.id


async def test_releases_use_no_attempts_and_each_state_is_counted_once(store):
    def counts():
        return [REGISTRY.get_sample_value("haiso_jobs_total", {"state": name}) for name in names]

    names = ("queued", "running", "succeeded")
    before = counts()
    job = await store.submit("", "", PROBLEM, None)
    for _ in range(5):
        async with claimed(store) as claim:
            await claim.release()
    await finish_next(store)
    assert await states(store, job.id) == ["QUEUED", "RUNNING"] * 6 + ["SUCCEEDED"]
    assert counts() == [count + 1 for count in before]


async def test_a_job_is_counted_once_when_a_worker_and_a_gateway_both_write_its_first_record(store):
    before = REGISTRY.get_sample_value("haiso_jobs_total", {"state": "queued"})
    for day in range(10):
        await asyncio.gather(finish_next(store), *(store.submit("", str(day), PROBLEM, None) for _ in range(3)))
    assert REGISTRY.get_sample_value("haiso_jobs_total", {"state": "queued"}) == before + 10


async def test_a_repeated_write_is_known_by_its_id_and_a_rivals_is_refused(broker, store):
    await store.submit("", "", PROBLEM, None)
    async with connection(broker.url) as raw:
        ledger = Ledger(raw)
        queued = await ledger.read((await Queue(raw).find("*.*")).key)
        running = queued.claim()
        written = await ledger.write(running)
        await ledger.write(written.release())
        assert await ledger.write(running) == written
        assert await ledger.write(queued.claim()) is None


@pytest.mark.parametrize("ended", [record.SUCCEEDED, record.FAILED, record.CANCELLED])
def test_an_ended_job_has_no_next_state(ended):
    blob = record.Blob("", 0, "")
    first = record.Record(key="a.b", submission="", name="", request_id="", options="", problem=blob)
    with pytest.raises(ValueError, match=ended):
        dataclasses.replace(first, state=ended).claim()


async def test_get_and_cancel_ask_the_worker_for_its_best_plan(store):
    job = await store.submit("", "", PROBLEM, None)
    costs = iter([8, 7])
    async with claimed(store) as claim:
        await claim.save_checkpoint(result(9))
        claim.on_plan_wanted = lambda: claim.save_checkpoint(result(next(costs)))
        running = await store.get("", job.id)
        cancelled = await store.cancel("", job.id)
        await claim.lost.wait()
    assert (state(running), running.plan.summary.cost) == ("RUNNING", 8)
    assert (state(cancelled), cancelled.plan.summary.cost, len(cancelled.history)) == ("CANCELLED", 7, 1)
    assert await store.get("", job.id) == cancelled


async def test_cancel_keeps_the_last_checkpoint_of_a_dead_worker(store):
    job = await store.submit("", "", PROBLEM, None)
    async with claimed(store) as claim:
        await claim.save_checkpoint(result(9))
    assert (await store.cancel("", job.id)).plan.summary.cost == 9


async def test_a_cancel_that_races_the_result_gives_one_terminal_state(store):
    for _ in range(10):
        job = await store.submit("", "", PROBLEM, None)
        async with claimed(store) as claim:
            _, answer = await asyncio.gather(claim.succeed(result(1)), store.cancel("", job.id), return_exceptions=True)
        assert await states(store, job.id) == ["QUEUED", "RUNNING", state(answer)]


async def test_a_damaged_blob_is_reported_and_never_parsed(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    async with connection(broker.url) as raw:
        blobs = Ledger(raw).blobs.stream
        await blobs.append((await blobs.subjects(">"))[0], b"")
    with pytest.raises(DamagedDataError, match="digest"):
        await store.problem("", job.id)


async def test_a_deleted_request_id_makes_a_fresh_job(store):
    job = await store.submit("", "monday", PROBLEM, None)
    await store.delete("", await finish_next(store))
    with pytest.raises(JobNotFoundError):
        await store.get("", job.id)
    await store.submit("", "monday", small_problem(seed=1), None)
    await until(store.queue_depth)
    await finish_next(store)
    assert await states(store, job.id) == ["QUEUED", "RUNNING", "SUCCEEDED"]


async def test_cancelling_some_waiting_jobs_leaves_the_others_in_order(store):
    ids = [(await store.submit("", "", PROBLEM, None)).id for _ in range(6)]
    await asyncio.gather(*(store.cancel("", job_id) for job_id in ids[::2] * 2))
    assert [await finish_next(store) for _ in range(3)] == ids[1::2]
