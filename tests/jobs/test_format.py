import functools
import json
import shutil

import pytest

import haiso
from haiso.jobs import streams
from haiso.jobs.errors import NewerFormatError
from haiso.jobs.ledger import Ledger
from haiso.jobs.record import DAYS_FORMAT, FORMAT, JOBS_FORMAT, Record
from tests.jobs.make_folder import FOLDERS, OPTIONS, PROBLEM, REPORT
from tests.jobs.support import claimed, connection, state, stored
from tests.service import running_service


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_data_folder_of_each_format_opens_and_its_jobs_and_days_go_on(tmp_path, version):
    shutil.unpack_archive(FOLDERS / f"format-{version}.tar.gz", tmp_path)
    with running_service(tmp_path) as up, haiso.Client(up.address) as client:
        ended = {job.request_id: list(client.watch(job.id))[-1].job for job in client.jobs() if not job.day}
        assert client.submit(PROBLEM, OPTIONS, request_id="SUCCEEDED").id == ended["SUCCEEDED"].id
        assert [client.problem(job.id) for job in ended.values()] == [PROBLEM] * 5
        assert client.update_day(client.create_day(PROBLEM).id, [REPORT]).revision == 2
        if version >= DAYS_FORMAT:
            check_the_stored_day(client)
    assert [state(job) for job in ended.values()] == ["SUCCEEDED", "FAILED", "CANCELLED", "SUCCEEDED", "SUCCEEDED"]
    assert ended.pop("FAILED").error == "it was made to fail"
    assert ended["RUNNING"].history[0].iterations == 1000
    for job in ended.values():
        assert haiso.evaluate(PROBLEM, job.plan).summary.cost == job.plan.summary.cost > 0


def check_the_stored_day(client):
    """It has its revisions, its receipts and its job."""
    day = client.create_day(PROBLEM, request_id="day")
    *_, last = client.watch(client.plan_day(day.id, OPTIONS, request_id="day").id)
    assert client.update_day(day.id, [REPORT], request_id="report").revision == 2
    first, day = client.get_day(day.id, revision=1), client.get_day(day.id)
    assert (first.problem.stops, list(first.plan.routes), state(last.job)) == (PROBLEM.stops, [], "SUCCEEDED")
    assert (day.revision, list(day.plan.unassigned)) == (3, [])
    assert [step.start_s for route in day.plan.routes for step in route.steps[: route.done]] == [REPORT.done.start_s]


async def formats(url):
    async with connection(url) as raw:
        notes = [note async for note in Ledger(raw).stream.walk("haiso.jobs.>")]
    return [json.loads(note.body)["format"] for note in notes]


async def test_a_new_job_is_kept_from_the_first_release_whose_workers_would_drop_its_rules(broker, store):
    await store.submit("", "", PROBLEM, None)
    assert await formats(broker.url) == [JOBS_FORMAT] > [1]


async def test_an_older_gateways_job_stays_in_its_format_on_a_newer_worker(broker, store, monkeypatch):
    monkeypatch.setattr("haiso.jobs.store.Record", functools.partial(Record, format=1))
    await store.submit("", "", PROBLEM, None)
    async with claimed(store) as claim:
        await claim.save_checkpoint(haiso.v1.Job())
        await claim.succeed(haiso.v1.Job())
    assert await formats(broker.url) == [1] * 4


async def rewrite(broker, **changes):
    async with connection(broker.url) as raw:
        stream = Ledger(raw).stream
        message = await stream.last("haiso.jobs.>")
        await stream.append(message.subject, json.dumps(json.loads(message.body) | changes).encode())


async def test_a_newer_format_is_refused_and_left_untouched(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    await rewrite(broker, format=FORMAT + 1)
    with pytest.raises(NewerFormatError, match=f"format {FORMAT + 1}"):
        await store.get("", job.id)
    async with store.take(await store.next_run()) as claim:
        assert claim is None
    await store.sweep(0, grace_s=0)
    assert await stored(broker.url) == {streams.QUEUE: 1, streams.RUNS: 1, streams.JOBS: 2, streams.BLOBS: 1}


async def test_a_field_added_within_the_format_is_passed_over(broker, store):
    job = await store.submit("", "", PROBLEM, None)
    await rewrite(broker, priority=3)
    assert await store.get("", job.id) == job
