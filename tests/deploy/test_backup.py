"""The backup and the restore of docs/deployment.md."""

import shutil
import signal
import subprocess

from haiso import Client
from haiso.v1.plan_pb2 import Options
from haiso.v1.service_pb2 import JOB_STATE_SUCCEEDED
from tests.deploy.containers import compose_container
from tests.service import running_service, small_problem

BRIEF = Options(iterations=200)


def test_a_backup_of_the_compose_volume_brings_back_ended_and_waiting_jobs(stack):
    for name in ("nats", "gateway", "worker"):
        stack.start(compose_container(name))
    stack.get("gateway", 8080, "/readyz")
    stack.get("worker", 8080, "/readyz")
    with stack.client("gateway") as client:
        plan = client.solve(small_problem(), BRIEF, request_id="monday")
        stack.stop("worker")
        waiting = client.submit(small_problem(seed=1), BRIEF)
    stack.stop("gateway")
    stack.stop("nats")

    volume = stack.path("nats", "/data")
    backup = subprocess.check_output(["tar", "-cz", "-C", volume, "jetstream"])
    shutil.rmtree(volume / "jetstream")
    subprocess.run(["tar", "-xz", "-C", volume], input=backup, check=True)

    for name in ("nats", "gateway", "worker"):
        stack.start(compose_container(name))
    stack.get("gateway", 8080, "/readyz")
    with stack.client("gateway") as client:
        repeated = client.submit(small_problem(), BRIEF, request_id="monday")
        assert client.get(repeated.id).plan == plan
        assert list(client.watch(waiting.id))[-1].job.state == JOB_STATE_SUCCEEDED
        assert len(list(client.jobs())) == 2


def test_the_jetstream_folder_is_all_that_haiso_up_needs(tmp_path):
    with running_service(tmp_path / "old", "--workers=0") as service, Client(service.address) as client:
        job = client.submit(small_problem(), BRIEF)
        service.send(signal.SIGTERM)
        assert service.exit_status() == 0
    shutil.copytree(tmp_path / "old/jetstream", tmp_path / "new/jetstream")
    with running_service(tmp_path / "new", "--workers=0") as service, Client(service.address) as client:
        assert client.get(job.id) == job
        assert client.problem(job.id) == small_problem()
