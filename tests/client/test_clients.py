import inspect
import math
import pickle
import socket
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from haiso import evaluate, v1
from haiso.client import AsyncClient, Client, JobFailedError, JobTimeoutError, ServiceError, gateways
from haiso.engine.validation import validate
from haiso.errors import HaisoError, InvalidInputError
from haiso.transport import SERVICE
from tests.gateway.harness import KANTO, SMALL
from tests.report.days import ring

SHORT = v1.Options(iterations=5000)


@pytest.fixture
def client(gateway):
    with Client(gateway.address) as opened:
        yield opened


@pytest.fixture
def dead_address():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{unheard.getsockname()[1]}"


@pytest.fixture
def forgetful_address(gateway):
    """Passes each call on to the gateway, and loses its answer."""

    class Forgetful(grpc.GenericRpcHandler):
        def service(self, details):
            def forward(request, context):
                channel.unary_unary(details.method)(request)
                context.abort(grpc.StatusCode.UNAVAILABLE, "lost")

            assert details.method.startswith(f"/{SERVICE}/")
            return grpc.unary_unary_rpc_method_handler(forward)

    with grpc.insecure_channel(gateway.address) as channel:
        server = grpc.server(ThreadPoolExecutor(1), [Forgetful()])
        port = server.add_insecure_port("127.0.0.1:0")
        server.start()
        yield f"127.0.0.1:{port}"
        server.stop(None)


def test_solve_reports_progress_and_returns_a_plan_that_evaluates_alike(service):
    progress = []
    with Client(service.address) as client:
        plan = client.solve(KANTO, SHORT, on_progress=progress.append)
        assert client.evaluate(KANTO, plan).routes == plan.routes
    assert progress[-1].iterations > 0
    assert not KANTO.initial_routes


def test_a_plan_is_compared_with_the_problems_routes_as_the_library_does(client):
    problem = ring(4, 2)
    problem.aspirations.stops_moved.ideal_max = 0
    plan = evaluate(problem)
    plan.routes[1].steps.append(plan.routes[0].steps.pop())
    evaluated = client.evaluate(problem, plan)
    assert evaluated == evaluate(problem, plan)
    assert (evaluated.aspirations[0].achieved, [change.stop for change in evaluated.changes]) == (1, ["2"])


async def test_the_async_client_gets_the_same_plan_and_the_blocking_one_works_inside_a_loop(service):
    async with AsyncClient(service.address) as client:
        plan = await client.solve(KANTO, SHORT)
    with Client(service.address) as blocking:
        assert blocking.solve(KANTO, SHORT).routes == plan.routes


async def test_the_async_client_follows_a_job_from_submit_to_delete(gateway, dead_address):
    async with AsyncClient([dead_address, gateway.address]) as client:
        job = await client.submit(SMALL)
        assert await client.problem(job.id) == SMALL
        assert job.id in [listed.id async for listed in client.jobs()]
        cancelled = await client.cancel(job.id)
        assert [event.job.state async for event in client.watch(job.id)] == [job.state, cancelled.state]
        await client.delete(job.id)
        with pytest.raises(ServiceError, match=job.id):
            await client.get(job.id)


def test_both_clients_have_the_same_methods_and_arguments():
    def methods(kind):
        public = (name for name in dir(kind) if not name.startswith("_"))
        return {name: inspect.signature(getattr(kind, name)).parameters for name in public}

    assert methods(Client) == methods(AsyncClient)


def test_a_job_that_ends_without_a_plan_raises(client):
    client.cancel(client.submit(SMALL, request_id="stopped").id)
    with pytest.raises(JobFailedError, match="cancelled") as failure:
        client.solve(SMALL, request_id="stopped")
    assert failure.value.job.state == v1.JobState.JOB_STATE_CANCELLED


def test_a_timeout_covers_a_submit_that_is_never_answered():
    with socket.create_server(("127.0.0.1", 0)) as silent, Client(f"127.0.0.1:{silent.getsockname()[1]}") as client:
        with pytest.raises(JobTimeoutError, match="not answered") as failure:
            client.solve(SMALL, timeout_s=0.1)
        assert failure.value.job_id is None


async def test_a_timeout_leaves_the_job_and_names_it(gateway, client):
    job = client.submit(SMALL, request_id="patient")
    async with AsyncClient(gateway.address) as other:
        for timeout_s in (0.2, 2, 20):  # On a busy machine, the submit alone may take longer than the first.
            with pytest.raises(TimeoutError) as failure:
                await other.solve(SMALL, request_id="patient", timeout_s=timeout_s)
            if failure.value.job_id:
                break
    assert (failure.value.code, failure.value.job_id) == ("DEADLINE_EXCEEDED", job.id)
    assert client.get(job.id).state == v1.JobState.JOB_STATE_QUEUED


@pytest.mark.parametrize("timeout_s", [300, math.inf])
def test_a_timeout_that_is_not_reached_changes_nothing(service, timeout_s):
    with Client(service.address) as client:
        assert client.solve(SMALL, SHORT, timeout_s=timeout_s).summary.cost == 20


def test_a_failed_job_raises_its_error(service):
    problem = v1.Problem(locations=KANTO.locations, stops=KANTO.stops, vehicles=KANTO.vehicles, travel=[{"osrm": {}}])
    with Client(service.address) as client, pytest.raises(JobFailedError, match=r"failed: .*OSRM"):
        client.solve(problem)


def test_bad_input_raises_the_faults_that_the_library_raises(client):
    problem, options = v1.Problem(stops=[{"id": "店", "location": "町"}]), v1.Options(time_limit_s=-1)
    with pytest.raises(InvalidInputError) as local:
        validate(problem, options)
    with pytest.raises(InvalidInputError) as remote:
        client.validate(problem, options)
    assert remote.value.faults == local.value.faults


def test_a_request_past_the_limit_is_refused_before_it_is_sent(dead_address, monkeypatch):
    monkeypatch.setattr(gateways, "MAX_REQUEST_BYTES", 100)
    with Client(dead_address) as client, pytest.raises(InvalidInputError, match="the limit is"):
        client.submit(KANTO)


def test_with_no_server_the_error_names_the_address_without_retrying(dead_address):
    with Client(dead_address, retry_s=10_000) as client, pytest.raises(ServiceError) as failure:
        client.submit(SMALL)
    assert failure.value.code == "UNAVAILABLE"
    assert f"no haiso service answers at {dead_address}" in str(failure.value)


def test_a_submit_whose_answer_is_lost_makes_one_job(gateway, forgetful_address):
    problem = v1.Problem(name="once", locations=SMALL.locations, travel=SMALL.travel, vehicles=SMALL.vehicles)
    with Client(f"{forgetful_address}, {gateway.address}") as client:
        job = client.submit(problem)
        assert [listed.id for listed in client.jobs() if listed.name == "once"] == [job.id]


def test_a_delete_whose_answer_is_lost_succeeds(client, gateway, forgetful_address):
    job = client.cancel(client.submit(SMALL).id)
    with Client([forgetful_address, gateway.address]) as retrying:
        retrying.delete(job.id)
    with pytest.raises(ServiceError, match="no job"):
        client.delete(job.id)


def test_jobs_goes_through_every_page(client):
    submitted = [client.submit(SMALL).id for _ in range(101)]
    assert [job.id for job in client.jobs()][-101:] == submitted


def test_a_proxy_in_the_environment_does_not_catch_loopback_calls(gateway, dead_address, monkeypatch):
    monkeypatch.setenv("grpc_proxy", f"http://{dead_address}")
    monkeypatch.setenv("no_grpc_proxy", "none.example")
    with Client(gateway.address) as client:
        assert client.submit(SMALL).id


def test_a_closed_client_says_so(client):
    client.close()
    with pytest.raises(HaisoError, match="closed"):
        client.get("a")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"address": "http://localhost:8080"}, "HOST:PORT"),
        ({"address": []}, "HOST:PORT"),
        ({"api_key": "鍵"}, "ASCII"),
        ({"tls_ca": "missing.pem"}, "cannot read missing.pem"),
        ({"tls_ca": __file__}, "not a PEM file"),
        ({"tls_key": __file__}, "together"),
    ],
)
def test_bad_arguments_are_refused_at_once(arguments, words):
    with pytest.raises(InvalidInputError, match=words):
        Client(**arguments)


@pytest.mark.parametrize(
    "error", [ServiceError("NOT_FOUND", "gone", 1), JobTimeoutError(1, "a"), JobFailedError(v1.Job(id="a", error="b"))]
)
def test_errors_cross_a_process_pool(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), vars(copy)) == (str(error), vars(error))
