import asyncio
import json
import os
import signal

import pytest
import trustme

from haiso.errors import InvalidInputError
from haiso.jobs import BrokerSettings, JobStore
from haiso.jobs.errors import BrokerUnavailableError
from haiso.runtime.child import Child
from haiso.runtime.embedded_broker import find_server
from tests.jobs.support import claimed, finish_next, result, states, until
from tests.service import small_problem

PROBLEM = small_problem()


async def test_jobs_and_request_ids_outlive_a_killed_broker(broker, store):
    running, waiting = [await store.submit("", name, PROBLEM, None) for name in ("monday", "tuesday")]
    async with claimed(store) as claim:
        broker.child.kill()
        await until(lambda: not store.connected)
        with pytest.raises(BrokerUnavailableError):
            await store.submit("", "", PROBLEM, None)
        ending = asyncio.create_task(claim.succeed(result(1)))
        broker.start()
        await ending
    await store.wait_connected()
    assert (await store.submit("", "tuesday", PROBLEM, None)).id == waiting.id == await finish_next(store)
    assert await states(store, running.id) == ["QUEUED", "RUNNING", "SUCCEEDED"]


async def test_a_submit_that_a_frozen_broker_left_unanswered_can_be_repeated(broker, store):
    os.kill(broker.child.pid, signal.SIGSTOP)
    with pytest.raises(BrokerUnavailableError):
        await store.submit("", "monday", PROBLEM, None)
    await until(lambda: not store.connected)
    os.kill(broker.child.pid, signal.SIGCONT)
    await store.wait_connected()
    job = await store.submit("", "monday", PROBLEM, None)
    assert (await store.list("", 10))[0] == [job]


async def test_the_embedded_broker_admits_nobody_without_its_password(broker):
    store = JobStore(BrokerSettings(url=broker.url.rpartition("@")[2]))
    # The broker hangs up as it refuses, so now and then an attempt sees only the reset.
    await until(lambda: "Authorization" in store.broker.trouble)
    with pytest.raises(BrokerUnavailableError, match="Authorization"):
        await store.queue_depth()
    await store.close()


async def test_a_server_too_old_to_fence_writes_is_refused(broker, monkeypatch):
    monkeypatch.setattr("haiso.jobs.broker._OLDEST_SERVER", (99, 0))
    store = JobStore(BrokerSettings(url=broker.url))
    assert "too old" in await until(lambda: store.broker.trouble)
    await store.close()


async def test_an_outside_broker_is_reached_with_mutual_tls_and_a_token(tmp_path):
    authority = trustme.CA()
    ca, both = tmp_path / "ca.pem", tmp_path / "both.pem"
    authority.cert_pem.write_to_path(ca)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(both)
    tls = ["--tlsverify", "--tlscacert", ca, "--tlscert", both, "--tlskey", both, "--auth", "sesame"]
    place = ["-a", "127.0.0.1", "-p", "-1", "-js", "-sd", tmp_path, "--ports_file_dir", tmp_path]
    server = Child([find_server(), *map(str, tls + place)])
    try:
        ports = await until(lambda: "".join(path.read_text() for path in tmp_path.glob("*.ports")))
        url = json.loads(ports)["nats"][0].replace("://", "://sesame@")
        store = await JobStore.connect(BrokerSettings(url=url, tls_ca=ca, tls_cert=both))
        assert await store.queue_depth() == 0
        await store.close()
        with pytest.raises(BrokerUnavailableError):
            await JobStore.connect(BrokerSettings(url=url, tls_ca=ca), timeout_s=0.5)
    finally:
        server.kill()


@pytest.mark.parametrize("url", ["", "http://localhost:4222", "nats://me:sesame@localhost:port", "nats://a,"])
def test_a_bad_url_is_refused_without_being_quoted(url):
    with pytest.raises(InvalidInputError, match="--nats: expected") as refusal:
        BrokerSettings(url=url)
    assert "sesame" not in str(refusal.value)
