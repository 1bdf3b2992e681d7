"""Brokers that someone else has set up, each with a limit that haiso must keep to or name."""

import asyncio
import base64
import contextlib
import json
import random

import nats
import nkeys
import pytest

from haiso.jobs import BrokerSettings, JobStore, streams
from haiso.jobs.errors import BrokerUnavailableError, StorageFullError
from haiso.runtime.child import Child
from haiso.runtime.embedded_broker import find_server
from tests.days.support import create, day_store, say, words
from tests.jobs.support import bulky, claimed, connection, finish_next, result, states, until
from tests.service import Server, small_problem, wait_for

PROBLEM = small_problem()


def account(**limits):
    return {"accounts": {"A": {"jetstream": limits, "users": [{"user": "me"}]}}, "no_auth_user": "me"}


@pytest.fixture
def outside(tmp_path):
    """`outside(config)` starts a broker, and gives its URL."""

    def start(config):
        (tmp_path / "nats.conf").write_text(json.dumps({"jetstream": {}} | config, indent=2))
        flags = [
            "-c",
            tmp_path / "nats.conf",
            "-a",
            "127.0.0.1",
            "-p",
            -1,
            "-sd",
            tmp_path,
            "--ports_file_dir",
            tmp_path,
        ]
        servers.callback(Child([find_server(), *map(str, flags)]).kill)
        return json.loads(wait_for(lambda: "".join(path.read_text() for path in tmp_path.glob("*.ports"))))["nats"][0]

    with contextlib.ExitStack() as servers:
        yield start


@contextlib.asynccontextmanager
async def connected(url, **settings):
    store = await JobStore.connect(BrokerSettings(url=url, **settings))
    try:
        yield store
    finally:
        await store.close()


@pytest.mark.parametrize("config", [account(max_ack_pending=2), {"jetstream": {"limits": {"max_ack_pending": 2}}}])
async def test_max_ack_pending_bounds_the_running_jobs_and_not_the_waiting_ones(outside, config):
    async with connected(outside(config)) as store:
        ids = [(await store.submit("", "", PROBLEM, None)).id for _ in range(5)]
        async with claimed(store) as first, claimed(store):
            third = asyncio.create_task(finish_next(store))

            async def one_is_offered():
                return await store.queue_depth() == 2

            await until(one_is_offered)
            await first.succeed(result(1))
            assert [await third, await finish_next(store), await finish_next(store)] == ids[2:]


async def test_a_small_max_payload_takes_large_problems_and_plans(outside):
    async with connected(outside({"max_payload": 256 * 1024})) as store:
        job, large = await store.submit("", "", bulky(500_000), None), result(1)
        large.plan.warnings.append("x" * 1_000_000)
        async with claimed(store) as claim:
            assert await claim.problem() == bulky(500_000)
            await claim.succeed(large)
        assert (await store.get("", job.id)).plan == large.plan


@pytest.mark.parametrize(
    ("config", "settings", "name"),
    [
        (account(max_streams=3), {}, "max_streams"),
        ({"max_payload": 4096}, {}, "max_payload"),
        ({}, {"replicas": 3}, "--nats-replicas"),
    ],
)
async def test_a_setting_that_rules_haiso_out_is_named(outside, config, settings, name):
    with pytest.raises(BrokerUnavailableError, match=name):
        await JobStore.connect(BrokerSettings(url=outside(config), **settings), timeout_s=600)


@pytest.mark.parametrize("role", ["gateway", "worker"])
def test_a_process_exits_with_one_line_on_such_a_broker(outside, role):
    url = outside(account(max_bytes_required=True))
    with Server(role, "--log-level=warning", variables={"HAISO_NATS": url}) as server:
        assert server.exit_status() == 1
        (line,) = server.log().splitlines()
    assert "max_bytes_required" in line


async def fill_and_free(store):
    """The number of 100 KB jobs that went in. Storage counts as full from the refusal until they are deleted."""
    ids = []
    with pytest.raises(StorageFullError):
        while len(ids) < 100:
            ids.append((await store.submit("", "", bulky(50_000), None)).id)
    await store.storage.review()
    assert store.storage.is_full
    for job_id in ids[:3]:
        await store.delete("", (await store.cancel("", job_id)).id)
    await store.storage.review()
    assert not store.storage.is_full
    return len(ids)


async def test_the_servers_own_limit_counts_as_full_storage(outside):
    async with connected(outside({"jetstream": {"max_file_store": 2_000_000}})) as store:
        assert await fill_and_free(store) > 10


@pytest.mark.parametrize("config", [account(max_file=2_000_000), {"jetstream": {"max_file_store": 2_000_000}}])
async def test_days_fill_the_room_of_jobs_and_can_then_be_read_repeated_and_deleted(outside, config):
    url, ids = outside(config), []
    async with connected(url) as store, day_store(url) as days:
        first = await create(days)
        await say(days, first, "once")
        with pytest.raises(StorageFullError):
            while len(ids) < 100:
                ids.append(await create(days, bulk=random.Random(len(ids)).randbytes(30_000)))
        for call in (
            store.submit("", "", bulky(50_000), None),
            say(days, first, "more", bulk=random.Random(0).randbytes(200_000)),
        ):
            with pytest.raises(StorageFullError):
                await call
        assert (await say(days, first, "once"), words(await days.get("", first))) == (2, ["new", "once"])
        for day in ids[:10]:
            await days.delete("", day)
        assert await say(days, first, "more") == 3


async def test_a_tiered_account_keeps_the_reserve(outside, tmp_path):
    dice = random.Random(1)
    prefixes = [nkeys.PREFIX_BYTE_OPERATOR, *[nkeys.PREFIX_BYTE_ACCOUNT] * 2, nkeys.PREFIX_BYTE_USER]
    operator, system, tiered, user = (nkeys.from_seed(nkeys.encode_seed(dice.randbytes(32), kind)) for kind in prefixes)

    def token(issuer, subject, **claims):
        body = {"iss": issuer.public_key.decode(), "sub": subject.public_key.decode(), "nats": claims | {"version": 2}}
        signed = b".".join(plain(json.dumps(part).encode()) for part in ({"typ": "JWT", "alg": "ed25519-nkey"}, body))
        return (signed + b"." + plain(issuer.sign(signed))).decode()

    def plain(raw):
        return base64.urlsafe_b64encode(raw).rstrip(b"=")

    free = dict.fromkeys(("subs", "data", "payload"), -1)
    limits = free | {"conn": -1, "tiered_limits": {"R1": {"disk_storage": 2_000_000}}}
    accounts = {
        key.public_key.decode(): token(operator, key, type="account", limits=each)
        for key, each in ((system, free), (tiered, limits))
    }
    config = {"operator": token(operator, operator, type="operator"), "system_account": system.public_key.decode()}
    credentials = tmp_path / "user.creds"
    parts = {"NATS USER JWT": token(tiered, user, type="user", **free), "USER NKEY SEED": user.seed.decode()}
    credentials.write_text(
        "".join(f"-----BEGIN {name}-----\n{text}\n------END {name}------\n" for name, text in parts.items())
    )
    url = outside(config | {"resolver": "MEMORY", "resolver_preload": accounts})
    async with connected(url, credentials=credentials) as store:
        assert 10 < await fill_and_free(store) <= 0.8 * 2_000_000 / bulky(50_000).ByteSize()


@pytest.mark.parametrize("name", [streams.JOBS, streams.RUNS, streams.TURNS, streams.NOTICES])
async def test_a_deleted_stream_is_made_again_and_waiting_jobs_go_on(broker, store, caplog, name):
    job = await store.submit("", "", PROBLEM, None)
    async with connection(broker.url) as raw:
        await raw.jetstream(lambda api: api.delete_stream(name))
        await until(lambda: any(getattr(record, "streams", "") == name for record in caplog.records))
    following = await store.submit("", "", PROBLEM, None)
    assert [await finish_next(store), await finish_next(store)] == [job.id, following.id]


async def test_with_the_queue_deleted_a_running_job_ends_and_a_waiting_one_fails_with_the_cause(broker, store):
    running, waiting = [await store.submit("", "", PROBLEM, None) for _ in range(2)]
    async with await nats.connect(broker.url) as operator, claimed(store) as claim:
        await operator.jetstream().delete_stream(streams.QUEUE)
        assert await states(store, waiting.id) == ["QUEUED", "FAILED"]
        await claim.succeed(result(1))
    assert "submit it again" in (await store.get("", waiting.id)).error
    assert await states(store, running.id) == ["QUEUED", "RUNNING", "SUCCEEDED"]
    following = await store.submit("", "", PROBLEM, None)
    assert await finish_next(store) == following.id


async def test_a_stream_that_denies_deletes_is_not_taken_for_a_stuck_one(broker, store):
    async with connection(broker.url) as raw:
        info = await raw.jetstream(lambda api: api.stream_info(streams.JOBS))
        await raw.jetstream(lambda api: api.update_stream(info.config, deny_delete=True))
    async with connected(broker.url) as later:
        job = await later.submit("", "", PROBLEM, None)
        assert await finish_next(later) == job.id
