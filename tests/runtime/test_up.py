import os
import re
import signal
from pathlib import Path

import pytest
from click.testing import CliRunner

from haiso import Client, InvalidInputError
from haiso.cli.main import main
from haiso.runtime.embedded_broker import find_server
from haiso.v1 import JobState, Options
from tests.service import Server, descendants, fetch, is_running, running_service, small_problem, wait_for

PROBLEM = small_problem(stops=20)
ENDLESS = Options(iterations=10**9)


def first_progress(client, job_id, cursor=0):
    return next(event for event in client.watch(job_id, cursor) if event.HasField("progress"))


def test_one_port_shows_the_metrics_of_the_gateway_and_every_worker(tmp_path):
    with running_service(tmp_path, "--workers", 2) as up, Client(up.address) as client:
        jobs = [client.submit(PROBLEM, ENDLESS) for _ in range(3)]
        for job in jobs[:2]:
            first_progress(client, job.id)
        assert [up.metric("haiso_temperature", slot=slot) > 0 for slot in "01"] == [True, True]
        assert (up.metric("haiso_worker_slots"), up.metric("haiso_worker_busy")) == (2, 2)
        wait_for(lambda: up.metric("haiso_queue_depth") == 1)
        assert [bool(client.cancel(job.id).plan.routes) for job in reversed(jobs)] == [False, True, True]
        client.solve(PROBLEM, Options(iterations=1000))
        wait_for(lambda: up.metric("haiso_final_satisfaction_count") == 1)
        counts = {"queued": 4, "running": 3, "cancelled": 3, "succeeded": 1, "failed": 0}
        assert {state: up.metric("haiso_jobs_total", state=state) for state in counts} == counts
        assert (up.metric("haiso_queue_wait_seconds_count"), up.metric("haiso_solve_seconds_count")) == (3, 1)
        assert up.metric("haiso_broker_connected") == 1


def test_dead_children_are_started_again_and_none_outlives_a_killed_parent(tmp_path):
    with running_service(tmp_path) as up, Client(up.address) as client:
        first = descendants(up.child.pid)
        for pid in first:
            os.kill(pid, signal.SIGKILL)
        assert client.solve(PROBLEM, Options(iterations=1000)).routes
        assert up.metric("haiso_worker_slots") == 1
        second = descendants(up.child.pid)
        assert len(second) == len(first) >= 2
        up.send(signal.SIGKILL)
        wait_for(lambda: not any(map(is_running, second)))


def test_sigterm_drains_and_the_next_start_finds_the_job(tmp_path):
    with running_service(tmp_path) as up, Client(up.address) as client:
        job = client.submit(PROBLEM, ENDLESS, request_id="monday")
        first_progress(client, job.id)
        up.send(signal.SIGTERM)
        assert up.exit_status() == 0
    with running_service(tmp_path, "--workers", 0) as up, Client(up.address) as client:
        assert fetch(f"{up.http}/readyz")[0] == 200
        assert client.submit(PROBLEM, ENDLESS, request_id="monday").id == job.id
        found = client.get(job.id)
        assert (found.state, bool(found.plan.routes)) == (JobState.JOB_STATE_QUEUED, True)


def test_the_broker_is_the_program_that_is_named(tmp_path):
    server = tmp_path / "my server"
    server.write_text(f'#!/bin/sh\ntouch {tmp_path}/ran\nexec {find_server()} "$@"\n')
    server.chmod(0o755)
    with (
        running_service(tmp_path / "data", "--workers", 0, "--nats-server", server) as up,
        Client(up.address) as client,
    ):
        assert client.submit(PROBLEM).id and (tmp_path / "ran").exists()


def test_the_operators_cap_refuses_a_longer_job_and_stops_one_by_iterations(start):
    gateway, worker = start("gateway", "--max-time-limit", "0.2").ready(), start("worker")
    with Client(gateway.address) as client:
        with pytest.raises(InvalidInputError, match=r"options.time_limit_s: is 0.3; .* at most 0.2"):
            client.validate(PROBLEM, Options(time_limit_s=0.3))
        assert client.solve(PROBLEM, Options(time_limit_s=0.2)).routes
        assert "stopped after 0.2 s" in " ".join(client.solve(PROBLEM, ENDLESS).warnings)
    assert worker.metric("haiso_jobs_total", state="running") == 2


def test_the_logs_name_the_caller_and_cancel_all_spares_other_callers(start, tmp_path):
    (tmp_path / "keys").write_text(f"north={'n' * 16}\nsouth={'s' * 16}")
    gateway, worker = start("gateway", "--api-keys-file", tmp_path / "keys").ready(), start("worker")
    with Client(gateway.address, api_key="n" * 16) as north, Client(gateway.address, api_key="s" * 16) as south:
        ids = [north.submit(PROBLEM, ENDLESS).id for _ in range(4)]
        first_progress(north, ids[0])
        spared = south.submit(PROBLEM, ENDLESS)
        arguments = ["cancel", "--all", "--server", gateway.address]
        result = CliRunner().invoke(main, arguments, env={"HAISO_API_KEY": "n" * 16})
        assert sorted(re.findall(r"job (\w+) is cancelled", result.stdout)) == sorted(ids)
        assert [bool(job.start_time.seconds) for job in north.jobs()] == [True, False, False, False]
        first_progress(south, spared.id)
    assert f"job queued job_id={ids[0]} caller=north" in gateway.log() + worker.log()
    assert f"job running job_id={spared.id} caller=south" in worker.log()


def test_a_data_folder_in_use_is_refused(broker):
    with Server("up", variables={"HAISO_DATA_DIR": str(broker.folder)}) as up:
        assert up.exit_status() == 1
        assert "in use by another haiso" in up.log()


@pytest.mark.parametrize(
    ("role", "flags", "words"),
    [
        ("up", ["--retention", "7"], "such as 90min"),
        ("up", ["--listen", "0.0.0.0:0"], "--allow-unauthenticated"),
        ("up", ["--nats-server", "no-such-program"], "--nats-server"),
        ("up", ["--max-time-limit", "2h"], "one hour"),
        ("worker", ["--nats", "http://127.0.0.1"], "--nats"),
        ("worker", ["--osrm", "roads"], "--osrm"),
    ],
)
def test_a_bad_flag_is_refused_before_anything_starts(tmp_path: Path, role, flags, words):
    with Server(role, *flags, variables={"HAISO_DATA_DIR": str(tmp_path / "data")}) as server:
        assert server.exit_status() == 2
        assert words in server.log() and "Traceback" not in server.log()
    assert not (tmp_path / "data").exists()
