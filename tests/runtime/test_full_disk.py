import contextlib
import os
import signal

import pytest

from haiso import Client, ServiceError
from haiso.v1 import JobState, Options
from tests.disks import NoDiskError, fill, small_disk
from tests.service import Server, fetch, running_service, small_problem, wait_for

PROBLEM = small_problem(stops=20)


@pytest.fixture
def disk(tmp_path):
    with contextlib.ExitStack() as mounted:
        try:
            yield mounted.enter_context(small_disk(tmp_path / "disk", 32))
        except NoDiskError as error:
            pytest.skip(str(error))


def test_a_disk_that_fills_is_reported_and_the_service_recovers_once_it_is_freed(disk):
    with running_service(disk / "data") as up, Client(up.address, retry_s=120) as client:
        running, waiting = (client.submit(PROBLEM, Options(iterations=count)) for count in (10**9, 100))
        next(event for event in client.watch(running.id) if event.HasField("progress"))
        ballast = fill(disk)
        wait_for(lambda: fetch(f"{up.http}/readyz") == (503, "not ready\nfailed: broker, storage\n"))
        assert "disk is full" in up.log() and "no space left on device" in up.log()
        assert (up.metric("haiso_storage_full"), up.metric("haiso_broker_connected")) == (1, 0)
        with pytest.raises(ServiceError, match="disk is full"):
            client.submit(PROBLEM)

        # The broker comes back with little room, and must not keep that as its limit.
        os.truncate(ballast, ballast.stat().st_size - (2 << 20))
        wait_for(lambda: fetch(f"{up.http}/readyz?exclude=storage")[0] == 200)
        ballast.unlink()
        wait_for(lambda: fetch(f"{up.http}/readyz")[0] == 200)
        assert client.cancel(running.id).state == JobState.JOB_STATE_CANCELLED
        assert list(client.watch(waiting.id))[-1].job.plan.routes
        large = small_problem(stops=999)
        large.travel[0].matrix.durations_s.extend([20_000] * 1000**2)
        assert client.submit(large).id


def test_a_start_on_a_full_disk_ends_with_one_line(disk):
    fill(disk)
    with Server("up", "--data-dir", disk / "data") as up:
        assert up.exit_status() == 1
        (line,) = up.log().splitlines()
    assert f"{disk / 'data'} is full" in line


def test_sigterm_is_heard_while_the_broker_is_starting(tmp_path):
    server = tmp_path / "slow-server"
    server.write_text(f"#!/bin/sh\ntouch {tmp_path}/started\nexec sleep 600\n")
    server.chmod(0o755)
    with Server("up", "--data-dir", tmp_path / "data", "--nats-server", server) as up:
        wait_for((tmp_path / "started").exists)
        up.send(signal.SIGTERM)
        assert (up.exit_status(), up.log()) == (0, "")
