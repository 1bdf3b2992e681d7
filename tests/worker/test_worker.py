"""Real workers on a real broker. A job that must still be running has more iterations than any test could wait for."""

import json
import signal
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import haiso
from haiso.jobs.ledger import Ledger
from haiso.jobs.queue import Queue
from haiso.v1 import Options, Problem
from tests.jobs.support import claimed, connection, state, states, until
from tests.service import fetch, small_problem

PROBLEM = small_problem(stops=20)
ENDLESS = Options(iterations=10**9)
SHORT = Options(iterations=1000)


async def progress_of_run(store, job_id, run):
    """The first progress of a job's first, second... run."""
    async for event in store.watch("", job_id):
        run -= state(event.job) == "RUNNING"
        if run <= 0 and event.HasField("progress"):
            return event.progress
    raise AssertionError(f"the job ended: {await store.get('', job_id)}")


async def final(store, job_id):
    await states(store, job_id)
    return await store.get("", job_id)


async def test_a_paused_workers_job_resumes_on_another_and_the_sleeper_overwrites_nothing(broker, store, start):
    sleeper = start("worker").ready()
    job = await store.submit("", "", PROBLEM, ENDLESS)
    await progress_of_run(store, job.id, 1)
    heir = start("worker").ready()
    async with connection(broker.url) as raw:
        key = (await Queue(raw).find(f"*.{job.id}")).key
        checkpoint = await until(lambda: Ledger(raw).checkpoint(key))  # Stored unasked.
    sleeper.send(signal.SIGSTOP)
    resumed = await progress_of_run(store, job.id, 2)
    assert resumed.iterations > checkpoint.progress.iterations
    assert resumed.elapsed_s > checkpoint.progress.elapsed_s
    assert resumed.best_cost <= checkpoint.plan.summary.cost + 1e-6

    cancelled = await store.cancel("", job.id)
    sleeper.send(signal.SIGCONT)
    await until(lambda: sleeper.metric("haiso_worker_busy") + heir.metric("haiso_worker_busy") == 0)
    assert await states(store, job.id) == ["QUEUED", "RUNNING"] * 2 + ["CANCELLED"]
    assert await store.get("", job.id) == cancelled
    assert cancelled.history[0] == checkpoint.history[0]
    assert heir.metric("haiso_lost_runs_total") == 1


async def test_a_resumed_job_has_only_the_time_that_was_left(store, start):
    job = await store.submit("", "", PROBLEM, Options(time_limit_s=3600))
    plan = haiso.solve(PROBLEM, SHORT)
    progress = haiso.v1.Progress(fraction_done=0.9999, elapsed_s=3599.7, iterations=10**9)
    async with claimed(store) as claim:
        await claim.save_checkpoint(haiso.v1.Job(plan=plan, progress=progress, history=[{"fraction_done": 0.5}]))
    start("worker").ready()
    ended = await final(store, job.id)
    assert (state(ended), ended.history[0].fraction_done) == ("SUCCEEDED", 0.5)
    assert ended.plan.summary.elapsed_s > 3599.7
    assert ended.plan.summary.cost <= plan.summary.cost


async def test_sigterm_hands_the_job_back_with_its_best_plan_and_no_attempt_used(broker, store, start):
    worker = start("worker", "--log-format", "json").ready()
    job = await store.submit("", "", PROBLEM, ENDLESS)
    seen = await progress_of_run(store, job.id, 1)
    worker.send(signal.SIGTERM)
    assert worker.exit_status() == 0
    waiting = await store.get("", job.id)
    assert state(waiting) == "QUEUED"
    assert 0 < waiting.plan.summary.cost <= seen.best_cost + 1e-6
    async with connection(broker.url) as raw:
        assert (await Ledger(raw).read(f"*.{job.id}")).lost_runs == 0
    lines = [json.loads(line) for line in worker.log().splitlines()]
    assert [line["message"] for line in lines if line.get("job_id") == job.id] == ["job running", "job queued"]


async def test_a_worker_rides_out_the_brokers_death_and_keeps_its_job(broker, store, start):
    worker = start("worker").ready()
    job = await store.submit("", "", PROBLEM, ENDLESS)
    await progress_of_run(store, job.id, 1)
    broker.child.kill()
    await until(lambda: not store.connected and fetch(f"{worker.http}/readyz")[0] == 503)
    assert (fetch(f"{worker.http}/healthz")[0], worker.metric("haiso_broker_connected")) == (200, 0)
    iterations = worker.metric("haiso_iterations_total")
    await until(lambda: worker.metric("haiso_iterations_total") > iterations)
    broker.start()
    await until(lambda: store.connected and fetch(f"{worker.http}/readyz")[0] == 200)
    assert (await store.cancel("", job.id)).plan.routes
    assert await states(store, job.id) == ["QUEUED", "RUNNING", "CANCELLED"]


@pytest.fixture
def roads():
    """A stand-in for OSRM whose roads grow longer with each answer."""

    class Table(BaseHTTPRequestHandler):
        def do_GET(self):
            server.answers += 1
            seconds = [[0, 600 * server.answers], [600 * server.answers, 0]]
            snaps = [{"distance": 5000.0}, {"distance": 0.0}]
            body = {"code": "Ok", "durations": seconds, "distances": seconds, "sources": snaps, "destinations": snaps}
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Table) as server:
        server.answers = 0
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


ON_ROADS = Problem(
    locations=[{"id": "depot", "lat": 35.681, "lon": 139.767}, {"id": "shop", "lat": 35.691, "lon": 139.701}],
    travel=[{"osrm": {}}],
    stops=[{"id": "A", "location": "shop"}],
    vehicles=[{"id": "van", "start": "depot", "end": "depot"}],
)


async def test_a_resumed_job_sees_the_same_roads_and_warnings(store, start, roads):
    first = start("worker", "--osrm", roads).ready()
    job = await store.submit("", "", ON_ROADS, Options(iterations=10**9, method="METHOD_PAPER"))
    await progress_of_run(store, job.id, 1)
    before = (await store.get("", job.id)).plan
    first.send(signal.SIGTERM)
    start("worker", "--osrm", roads)
    await progress_of_run(store, job.id, 2)
    after = (await store.cancel("", job.id)).plan
    assert after.summary.duration_s == 1200
    assert list(after.warnings) == list(before.warnings)
    assert any("depot" in warning for warning in after.warnings)
    assert await store.problem("", job.id) == ON_ROADS


async def test_a_job_that_cannot_be_done_fails_with_its_cause_and_the_next_one_runs(store, start):
    worker = start("worker").ready()
    secret = Problem(stops=[{"id": "A", "location": "12 Hidden Lane"}], vehicles=[{"id": "van"}])
    jobs = [await store.submit("", "", problem, SHORT) for problem in (ON_ROADS, secret, PROBLEM)]
    no_osrm, broken, good = [await final(store, job.id) for job in jobs]
    assert [state(job) for job in (no_osrm, broken, good)] == ["FAILED", "FAILED", "SUCCEEDED"]
    assert no_osrm.error.endswith("no OSRM server is set")
    assert broken.id in worker.log() and "Hidden" not in worker.log()
    assert good.plan.routes == haiso.solve(PROBLEM, SHORT).routes


async def test_a_rule_of_a_newer_release_fails_the_job_wherever_it_stands(store, start):
    start("worker").ready()
    for place in ("Problem", "Vehicle", "Travel", "Stop", "Options"):
        problem, options = small_problem(), Options(iterations=1000)
        messages = (problem, problem.vehicles[0], problem.travel[0], problem.stops[-1], options)
        [newer] = [message for message in messages if message.DESCRIPTOR.name == place]
        newer.MergeFromString(b"\xa0\x06\x01")  # Field 100 is 1.
        ended = await final(store, (await store.submit("", "", problem, options)).id)
        assert state(ended) == "FAILED"
        assert f"unknown field number 100 in {place}" in ended.error
