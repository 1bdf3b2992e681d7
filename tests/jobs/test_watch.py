import pytest

from haiso.jobs.errors import JobNotFoundError
from haiso.v1.plan_pb2 import Progress
from tests.jobs.support import claimed, finish_next, result, state
from tests.service import small_problem


async def test_a_watch_from_any_cursor_gives_exactly_the_rest(store):
    job = await store.submit("", "", small_problem(), None)
    async with claimed(store) as claim:
        await claim.report(Progress(iterations=1))
        await claim.save_checkpoint(result(9))
        await claim.succeed(result(5))
    events = [event async for event in store.watch("", job.id)]
    assert [event.WhichOneof("kind") for event in events] == ["job", "job", "progress", "job"]
    assert events[-1].job == await store.get("", job.id)
    for seen, event in enumerate(events, 1):
        assert [rest async for rest in store.watch("", job.id, event.cursor)] == events[seen:]
    assert [rest async for rest in store.watch("", job.id, 2**64 - 1)] == []


async def test_a_stalled_watcher_holds_up_nobody_and_misses_only_progress(store):
    job = await store.submit("", "", small_problem(), None)
    stalled = store.watch("", job.id)
    assert state((await anext(stalled)).job) == "QUEUED"
    async with claimed(store) as claim:
        for iterations in range(210):
            await claim.report(Progress(iterations=iterations))
        await claim.succeed(result(5))
    running, *progress, last = [event async for event in stalled]
    assert (state(running.job), state(last.job)) == ("RUNNING", "SUCCEEDED")
    assert [event.progress.iterations for event in progress] == list(range(199, 210))


async def test_a_watcher_learns_that_its_job_was_deleted(store):
    job = await store.submit("", "", small_problem(), None)
    stalled = store.watch("", job.id)
    await anext(stalled)
    await store.delete("", await finish_next(store))
    with pytest.raises(JobNotFoundError, match="deleted"):
        await anext(stalled)
