import asyncio

from haiso.v1 import Progress
from haiso.worker.outbox import Outbox
from tests.jobs.support import claimed, result, until
from tests.service import small_problem


async def test_a_burst_of_progress_is_thinned_to_its_first_and_its_latest(store):
    job = await store.submit("", "", small_problem(), None)

    async def shows(iterations):
        return (await store.list("", 1))[0][0].progress.iterations == iterations

    async with claimed(store) as claim:
        outbox = Outbox(claim)
        sending = asyncio.create_task(outbox.send())
        outbox.offer_progress(Progress(iterations=1))
        await until(lambda: shows(1))
        for iterations in range(2, 101):
            outbox.offer_progress(Progress(iterations=iterations))
        await until(lambda: shows(100))
        outbox.close()
        await sending
        await claim.succeed(result(1))
    assert [event.progress.iterations async for event in store.watch("", job.id) if event.HasField("progress")] == [
        1,
        100,
    ]
