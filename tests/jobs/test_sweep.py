import pytest

from haiso.jobs import blobs, streams
from haiso.jobs.errors import JobNotEndedError
from haiso.jobs.queue import Queue
from haiso.v1.plan_pb2 import Progress
from tests.jobs.support import claimed, connection, finish_next, result, state, stored, until
from tests.service import small_problem

PROBLEM = small_problem()
HOUR = 3600


async def cancelled_midway(store):
    job = await store.submit("", "", PROBLEM, None)
    async with claimed(store) as claim:
        await claim.save_roads(PROBLEM, [])
        await claim.report(Progress())
        await claim.save_checkpoint(result(9))
    return await store.cancel("", job.id)


async def test_delete_removes_all_of_a_jobs_data(broker, store):
    await store.delete("", (await cancelled_midway(store)).id)
    assert await stored(broker.url) == {}


async def test_a_job_that_has_not_ended_cannot_be_deleted(store):
    job = await store.submit("", "", PROBLEM, None)
    with pytest.raises(JobNotEndedError, match="queued"):
        await store.delete("", job.id)


async def test_the_sweep_takes_expired_jobs_and_spares_live_ones(broker, store):
    await cancelled_midway(store)
    live = await store.submit("", "", PROBLEM, None)
    async with claimed(store) as claim:
        await claim.save_checkpoint(result(9))
        await store.sweep(0, grace_s=0)
        assert (await store.get("", live.id)).plan.summary.cost == 9
        assert await stored(broker.url) == {streams.QUEUE: 1, streams.RUNS: 1, streams.JOBS: 3, streams.BLOBS: 2}


async def test_a_kept_job_keeps_only_its_problem_and_plan(broker, store):
    job = await cancelled_midway(store)
    await store.sweep(HOUR)
    assert (await stored(broker.url))[streams.BLOBS] == 2
    assert (await store.get("", job.id), await store.problem("", job.id)) == (job, PROBLEM)


async def test_the_problem_of_a_crashed_submit_goes_after_its_grace(broker, store):
    async with connection(broker.url) as raw:
        await blobs.Blobs(raw).put(blobs.folder("owner.job", "submission"), bytes(600_000))
    await store.sweep(HOUR)
    assert await stored(broker.url) == {streams.BLOBS: 2}
    await store.sweep(HOUR, grace_s=0)
    assert await stored(broker.url) == {}


async def test_a_job_whose_ticket_was_purged_fails_and_does_not_wait_for_ever(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    async with connection(broker.url) as raw:
        await Queue(raw).stream.purge("haiso.queue.>")
    await store.sweep(0, grace_s=0)
    assert state(await store.get("", job.id)) == "FAILED"


async def test_a_gateway_sweeps_unasked(broker, store, start):
    await store.submit("", "", PROBLEM, None)
    await finish_next(store)
    start("gateway", "--retention", "0.1s").ready()

    async def is_empty():
        return not await stored(broker.url)

    assert await until(is_empty)
