import asyncio
import contextlib

from haiso.jobs import BrokerSettings, JobStore, streams
from haiso.jobs.queue import Queue
from haiso.jobs.turns import Turns
from tests.jobs.support import claimed, connection, finish_next, result, stored
from tests.service import small_problem

PROBLEM = small_problem()


async def submit(store, caller, count):
    return [(await store.submit(caller, "", PROBLEM, None)).id for _ in range(count)]


async def test_a_newcomer_on_another_gateway_gets_the_next_free_slot(broker, store):
    backlog = await submit(store, "busy", 30)
    other = await JobStore.connect(BrokerSettings(url=broker.url))
    async with claimed(store) as claim:
        newcomer = await submit(other, "new", 1)
        await claim.succeed(result(1))
    assert [claim.job_id, await finish_next(store), await finish_next(store)] == [backlog[0], *newcomer, backlog[1]]
    await other.close()


async def test_callers_take_turns_and_each_ones_jobs_start_in_order(store):
    a, b, c = [await submit(store, caller, count) for caller, count in (("a", 4), ("b", 2), ("c", 1))]
    assert [await finish_next(store) for _ in range(7)] == [a[0], b[0], c[0], a[1], b[1], a[2], a[3]]


async def test_one_caller_alone_gets_every_worker(store):
    ids = await submit(store, "a", 40)
    async with contextlib.AsyncExitStack() as held:
        claims = await asyncio.gather(*(held.enter_async_context(claimed(store)) for _ in range(30)))
        assert {claim.job_id for claim in claims} == set(ids[:30])
        assert await store.queue_depth() == 10


async def test_long_jobs_do_not_crowd_out_short_ones(store):
    await submit(store, "long", 5)
    short = await submit(store, "short", 3)
    async with claimed(store):
        assert [await finish_next(store) for _ in short] == short


async def test_callers_who_send_one_job_at_a_time_do_not_starve_a_backlog(store):
    backlog, started = await submit(store, "busy", 3), []
    senders = {(await submit(store, caller, 1))[0]: caller for caller in "ab"}
    for _ in range(9):
        started.append(await finish_next(store))
        if caller := senders.get(started[-1]):
            senders[(await submit(store, caller, 1))[0]] = caller
    assert started[::3] == backlog


async def test_a_job_that_is_handed_back_keeps_its_turn(store):
    first, _ = await submit(store, "a", 2)
    async with claimed(store) as claim:
        await submit(store, "b", 1)
        await claim.release()
    assert await finish_next(store) == first


async def test_the_autoscalers_consumer_counts_every_unfinished_job(broker, store):
    await submit(store, "a", 5)
    await submit(store, "b", 3)
    await finish_next(store)
    async with claimed(store), connection(broker.url) as raw:
        info = await raw.jetstream(lambda api: api.consumer_info("HAISO_QUEUE", "workers"))
        assert (info.num_pending + info.num_ack_pending, await store.queue_depth()) == (7, 6)


async def test_tickets_with_no_marks_are_found_by_a_worker_and_by_the_sweep(broker, store):
    a = await submit(store, "a", 3)
    async with connection(broker.url) as raw:
        await Turns(raw).stream.purge("haiso.turns.>")
        assert await finish_next(store) == a[0]
        marks = await Turns(raw).stream.subjects(">")
        b = await submit(store, "b", 1)
        await Turns(raw).stream.purge(*set(await Turns(raw).stream.subjects(">")) - set(marks))
    await store.sweep(3600)
    assert [await finish_next(store) for _ in range(3)] == b + a[1:]


async def test_a_ticket_whose_run_was_lost_gets_another(broker, store):
    ids = await submit(store, "a", 3)
    await store.next_run()
    async with claimed(store), connection(broker.url) as raw:
        await Queue(raw).runs.delete(1)
        assert await finish_next(store) == ids[0]


async def test_the_sweep_forgets_only_callers_with_no_job(broker, store):
    await submit(store, "gone", 1)
    await finish_next(store)
    await submit(store, "here", 1)
    await store.sweep(0, grace_s=0)
    async with connection(broker.url) as raw:
        assert await Turns(raw).stream.count() == 1
    assert streams.RUNS not in await stored(broker.url)
