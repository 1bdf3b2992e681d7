"""Calls that would take minutes, beside those of other callers."""

import os
import signal
import socket
from contextlib import contextmanager
from urllib.parse import urlsplit

import grpc
import psutil
import pytest

from haiso import Client, v1
from haiso.json_mapping import dumps, to_dict
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.gateway.harness import SMALL, http, run_gateway
from tests.heavy import long_sheet, pauses_to_place
from tests.osrm.stand_in import HANG, in_a_row, stand_in
from tests.service import descendants, is_running, wait_for

HEAVY = pauses_to_place()
KEYS = {name: f"{name}-0123456789abcdef" for name in ("greedy", "other")}


@pytest.fixture(scope="module")
def osrm():
    with stand_in() as server:
        yield server


@pytest.fixture(scope="module")
def patient(idle_broker, osrm):
    keys = ",".join(map("=".join, KEYS.items()))
    with run_gateway(idle_broker, "--max-call-time=3600", "--osrm", osrm.url, HAISO_API_KEYS=keys) as running:
        yield running.ready()


@contextmanager
def open_evaluations(gateway, request, count):
    with grpc.insecure_channel(gateway.address) as channel:
        evaluate = PlanningServiceStub(channel).EvaluatePlan
        yield [evaluate.future(request, metadata=[("authorization", f"Bearer {KEYS['greedy']}")]) for _ in range(count)]


def at_work(gateway, count):
    """Waits for so many processes that are well into a long call."""

    def look():
        try:
            forks = [fork for template in psutil.Process(gateway.child.pid).children() for fork in template.children()]
            busy = [fork.pid for fork in forks if fork.cpu_times().user > 0.5]
        except psutil.NoSuchProcess:
            return None
        return busy if len(busy) >= count else None

    return wait_for(look)


def make_small_calls(gateway):
    for key in KEYS.values():
        with Client(gateway.address, api_key=key, retry_s=0) as client:
            assert client.evaluate(SMALL).unassigned[0].stop == "a"
            assert client.submit(SMALL).state == v1.JobState.JOB_STATE_QUEUED


def test_small_calls_pass_heavy_ones_which_end_when_their_caller_leaves(patient):
    with open_evaluations(patient, HEAVY, 4) as calls:
        busy = at_work(patient, 2)
        make_small_calls(patient)
        with Client(patient.address, api_key=KEYS["other"]) as other:
            long = v1.Problem(stops=[{"id": str(n), "location": "shop"} for n in range(9000)])
            long.MergeFrom(SMALL)
            assert len(other.evaluate(long).unassigned) == 9001
        assert not any(call.done() for call in calls)
    wait_for(lambda: not any(map(is_running, busy)))


def test_the_work_ends_when_an_http_caller_leaves(patient):
    body, url = dumps(HEAVY).encode(), urlsplit(patient.http)
    head = f"POST /v1/evaluate HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {KEYS['greedy']}\r\n"
    with socket.create_connection((url.hostname, url.port)) as connection:
        connection.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
        [busy] = at_work(patient, 1)
    wait_for(lambda: not is_running(busy))


def test_calls_that_wait_for_osrm_hold_up_no_others(patient, osrm):
    osrm.answers += [HANG] * 100
    with open_evaluations(patient, v1.EvaluatePlanRequest(problem=in_a_row(3)), 6) as calls:
        wait_for(lambda: len(osrm.requests) >= 2)
        make_small_calls(patient)
        assert not any(call.done() for call in calls)


def test_calls_go_on_after_every_process_below_the_gateway_was_killed(patient):
    make_small_calls(patient)
    [template] = [child.pid for child in psutil.Process(patient.child.pid).children() if child.children()]
    for pid in (killed := {template, *descendants(template)}):
        os.kill(pid, signal.SIGKILL)
    wait_for(lambda: not any(map(is_running, killed)))
    make_small_calls(patient)


def test_past_a_cap_the_answer_names_it_and_nothing_else_is_harmed(idle_broker):
    with run_gateway(idle_broker, "--max-call-time=0.2") as gateway:
        answer = http("POST", f"{gateway.http}/v1/evaluate", to_dict(HEAVY))
        assert answer.status == 400
        assert answer.json["message"].startswith("scoring the routes was stopped at the cap of 0.2 s of processor time")
        sheet = v1.ReadProblemRequest(file={"content": long_sheet().encode()}, settings={"vehicles": 1, "depot": "0"})
        [fault] = http("POST", f"{gateway.http}/v1/read", to_dict(sheet)).json["faults"]
        assert "HAISO_MAX_CALL_TIME" in fault["description"]
        assert http("POST", f"{gateway.http}/v1/evaluate", {"problem": to_dict(SMALL)}).status == 200
        assert gateway.metric("haiso_stopped_calls_total", cap="time") == 2


def test_sigterm_tells_heavy_calls_to_try_again_and_leaves_no_process(idle_broker):
    with run_gateway(idle_broker, "--max-call-time=3600") as gateway, open_evaluations(gateway, HEAVY, 3) as calls:
        at_work(gateway, 2)
        below = descendants(gateway.child.pid)
        gateway.send(signal.SIGTERM)
        assert gateway.exit_status() == 0
        assert {call.details() for call in calls} == {"this gateway is shutting down; try again"}
        assert {call.code() for call in calls} == {grpc.StatusCode.UNAVAILABLE}
    wait_for(lambda: not any(map(is_running, below)))
