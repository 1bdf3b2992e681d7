import json
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc

from haiso import v1
from haiso.client import Client, ServiceError
from haiso.runtime.embedded_broker import EmbeddedBroker
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.gateway.harness import SMALL, Answer, http, open_http, run_gateway
from tests.service import wait_for

QUEUED, CANCELLED = v1.JobState.JOB_STATE_QUEUED, v1.JobState.JOB_STATE_CANCELLED


def test_sigterm_tells_watchers_to_reconnect_and_exits_cleanly(idle_broker):
    with (
        run_gateway(idle_broker, "--log-level=warning") as leaving,
        grpc.insecure_channel(leaving.address) as channel,
    ):
        stream = PlanningServiceStub(channel).Solve(v1.SolveRequest(problem=SMALL))
        with open_http("GET", f"{leaving.http}/v1/jobs/{next(stream).event.job_id}/events") as events:
            leaving.child.terminate()
            last = Answer(200, events.headers, events.read().decode()).events[-1]
        assert (last["event"], json.loads(last["data"])["code"]) == ("error", 14)
        assert stream.code() == grpc.StatusCode.UNAVAILABLE
        assert "watch it again" in stream.details()
        assert (leaving.exit_status(), leaving.log()) == (0, "")


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_a_watch_resumes_through_another_gateway(idle_broker, gateway, ending):
    with run_gateway(idle_broker) as leaving, Client([leaving.address, gateway.address]) as client:
        job = client.submit(SMALL)
        events = client.watch(job.id)
        assert next(events).job.state == QUEUED
        getattr(leaving.child, ending)()
        leaving.child.wait(60)
        http("POST", f"{gateway.http}/v1/jobs/{job.id}/cancel")
        assert [event.job.state for event in events] == [CANCELLED]


def test_with_the_broker_away_calls_are_unavailable_and_go_on_when_it_returns(tmp_path):
    with (
        EmbeddedBroker(tmp_path) as broker,
        run_gateway(broker) as gateway,
        Client(gateway.address, retry_s=120) as patient,
        Client(gateway.address, retry_s=0) as hasty,
        grpc.insecure_channel(gateway.address) as channel,
        ThreadPoolExecutor() as threads,
    ):
        health = health_pb2_grpc.HealthStub(channel).Watch(health_pb2.HealthCheckRequest())
        job = patient.submit(SMALL)
        events = patient.watch(job.id)
        assert next(events).job.state == QUEUED
        assert next(health).status == health_pb2.HealthCheckResponse.SERVING

        broker.child.kill()
        assert next(health).status == health_pb2.HealthCheckResponse.NOT_SERVING
        assert [http("GET", gateway.http + path).status for path in ("/readyz", "/healthz", "/v1/jobs")] == [
            503,
            200,
            503,
        ]
        # An EventSource gives up on any other status than 200.
        url = f"{gateway.http}/v1/jobs/{job.id}/events"
        reopened = http("GET", url, headers={"Accept": "text/event-stream"})
        assert (reopened.status, http("GET", url).status) == (200, 503)
        assert [(event["retry"], json.loads(event["data"])["code"]) for event in reopened.events] == [("1000", 14)]
        with pytest.raises(ServiceError, match="broker") as refusal:
            hasty.submit(SMALL)
        assert refusal.value.code == "UNAVAILABLE"
        cancelling = threads.submit(patient.cancel, job.id)

        broker.start()
        assert cancelling.result().state == CANCELLED
        assert [event.job.state for event in events] == [CANCELLED]
        assert wait_for(lambda: http("GET", f"{gateway.http}/readyz").status == 200)


def test_a_watcher_that_never_reads_holds_up_nobody(service):
    problem = v1.Problem()
    problem.CopyFrom(SMALL)
    problem.name = "x" * 1000
    # A window of one byte stalls the gateway's first write.
    options = [("grpc.http2.lookahead_bytes", 1), ("grpc.http2.bdp_probe", 0)]
    with grpc.insecure_channel(service.address, options) as channel, Client(service.address) as client:
        job = client.submit(problem, v1.Options(iterations=1000))
        stalled = [PlanningServiceStub(channel).WatchJob(v1.WatchJobRequest(id=job.id)) for _ in range(20)]
        plan = list(client.watch(job.id))[-1].job.plan
        assert plan.summary.cost == 20
        assert all(list(stream)[-1].event.job.plan == plan for stream in stalled)
