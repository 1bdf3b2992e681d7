import asyncio
import base64
import collections
import contextlib
import time
from email.utils import formatdate
from types import SimpleNamespace

import nats
import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from standardwebhooks import Webhook

from haiso import AsyncClient, v1
from haiso.errors import InvalidInputError
from haiso.gateway import GatewaySettings, webhook_post, webhooks
from haiso.gateway.webhook_file import parse_webhooks
from haiso.jobs import notices, streams
from haiso.jobs.record import Record
from tests.gateway.harness import SMALL
from tests.jobs.support import claimed, finish_next, result, stored, until

SECRET = "whsec_" + base64.b64encode(bytes(range(32))).decode()
ENDED = Record(key="a.old", submission="old", name="", request_id="", options="", problem=None).fail("no")


class Receiver:
    """Keeps each path's posts, once their signatures are checked. `answers` scripts a path; None never answers."""

    def __init__(self):
        self.posts = collections.defaultdict(list)
        self.answers = collections.defaultdict(list)
        self.secrets, self.headers, self.times = [SECRET], {"Location": "/elsewhere"}, []

    async def handle(self, request):
        body = await request.read()
        event, *_ = [Webhook(secret).verify(body, dict(request.headers)) for secret in self.secrets]
        self.times.append(time.monotonic())
        self.posts[request.path].append((request.headers["webhook-id"], event))
        status = self.answers[request.path].pop(0) if self.answers[request.path] else 204
        if status is None:
            await asyncio.Event().wait()
        return web.Response(status=status, headers=self.headers)

    async def received(self, path, count):
        await until(lambda: len(self.posts[path]) >= count)
        return self.posts[path]


@pytest.fixture
async def receiver():
    receiver = Receiver()
    async with RawTestServer(receiver.handle) as server:
        receiver.url = str(server.make_url(""))
        yield receiver


@contextlib.asynccontextmanager
async def posting(store, receiver, *callers):
    secrets = " ".join(receiver.secrets)
    hooks = parse_webhooks("\n".join(f"{name}={receiver.url}/{name} {secrets}" for name in callers), "file")
    for caller in callers:
        await store.notices(caller).subscribe()
    async with webhooks.posting_webhooks(hooks, store):
        yield


async def cancelled(store, caller, request_id=""):
    return (await store.cancel(caller, (await store.submit(caller, request_id, SMALL, None)).id)).id


async def nothing_is_kept(broker):
    async def is_empty():
        return streams.NOTICES not in await stored(broker.url)

    return await until(is_empty)


async def test_each_kind_of_end_is_posted_once_and_only_to_its_caller(broker, store, receiver):
    async with posting(store, receiver, "a", "b"):
        await cancelled(store, "nobody")
        ids = [(await store.submit("a", name, SMALL, None)).id for name in ("月曜", "tuesday", "")]
        await finish_next(store)
        async with claimed(store) as claim:
            await claim.fail("no")
        for _ in range(2):
            await store.cancel("a", ids[2])
        await nothing_is_kept(broker)
    assert list(receiver.posts) == ["/a"]
    assert sorted((event["type"], *event["data"].values()) for _, event in receiver.posts["/a"]) == [
        ("job.cancelled", ids[2], "", "JOB_STATE_CANCELLED"),
        ("job.failed", ids[1], "tuesday", "JOB_STATE_FAILED"),
        ("job.succeeded", ids[0], "月曜", "JOB_STATE_SUCCEEDED"),
    ]


@pytest.mark.parametrize("answer", [500, 307, None])
async def test_an_error_a_redirect_or_silence_is_tried_again_under_one_id(store, receiver, monkeypatch, answer):
    monkeypatch.setattr(webhook_post, "_TIMEOUT_S", 1)
    receiver.answers["/a"] = [answer]
    async with posting(store, receiver, "a"):
        await cancelled(store, "a")
        first, second, *_ = await receiver.received("/a", 2)
    assert first == second and list(receiver.posts) == ["/a"]


async def test_a_receiver_that_never_answers_holds_up_no_other(store, receiver, monkeypatch):
    monkeypatch.setattr(webhook_post, "_TIMEOUT_S", 600)
    receiver.answers["/slow"] = [None] * 20
    async with posting(store, receiver, "slow", "quick"):
        for caller in ["slow"] * 20 + ["quick"]:
            await cancelled(store, caller)
        await receiver.received("/quick", 1)
        assert len(await receiver.received("/slow", 8)) == 8


async def test_a_new_post_passes_the_thousand_refused_ones_of_a_released_gateway(broker, store, receiver):
    mine = store.notices("a")
    async with await nats.connect(broker.url) as released:
        jetstream = released.jetstream()
        await jetstream.add_consumer(streams.NOTICES, durable_name=mine._owner, filter_subject=mine._subject)
        await asyncio.gather(*(mine.add(ENDED) for _ in range(1000)))
        refused = await (await jetstream.pull_subscribe_bind(mine._owner, streams.NOTICES)).fetch(1000, timeout=60)
        for message in refused:
            await message.nak(delay=3600)
    assert len(refused) == 1000
    job_id = await cancelled(store, "a")
    async with posting(store, receiver, "a"):
        [(_, event)] = await receiver.received("/a", 1)
    assert event["data"]["id"] == job_id


async def test_a_new_post_goes_before_the_retries_that_are_due(store, receiver, monkeypatch):
    monkeypatch.setattr(webhooks, "_FIRST_PAUSE_S", 100)
    mine = store.notices("a")
    await mine.subscribe()
    await asyncio.gather(*(mine.add(ENDED) for _ in range(20)))
    for notice in [await mine.next() for _ in range(20)]:
        await store.broker.confirm(notice.delivery.reply, b"-NAK")
    job_id = await cancelled(store, "a")
    async with posting(store, receiver, "a"):
        [(_, event)] = await receiver.received("/a", 1)
    assert event["data"]["id"] == job_id


async def test_a_post_that_outlasts_its_lease_is_not_made_twice(store, receiver, monkeypatch):
    monkeypatch.setattr(notices, "LEASE_S", 1.5)
    monkeypatch.setattr(webhook_post, "_TIMEOUT_S", 2.5)
    receiver.answers["/a"] = [None]
    async with posting(store, receiver, "a"):
        await cancelled(store, "a")
        await receiver.received("/a", 2)
    assert receiver.times[1] - receiver.times[0] > 2


async def test_after_a_410_nothing_is_posted_and_later_ends_are_kept_for_a_restart(store, receiver, caplog):
    receiver.answers["/a"] = [410]
    async with posting(store, receiver, "a", "b"):
        await cancelled(store, "a")
        await until(lambda: "a webhook is gone" in caplog.text)
        later = await cancelled(store, "a")
        await cancelled(store, "b")
        await receiver.received("/b", 1)
        assert len(receiver.posts["/a"]) == 1
    async with posting(store, receiver, "a"):
        _, (_, event) = await receiver.received("/a", 2)
    assert event["data"]["id"] == later


async def test_a_429_holds_every_post_for_as_long_as_it_asks(store, receiver, caplog):
    receiver.answers["/a"], receiver.headers = [429], {"Retry-After": "2"}
    async with posting(store, receiver, "a"):
        await cancelled(store, "a")
        await until(lambda: "will be tried again" in caplog.text)
        await cancelled(store, "a")
        await receiver.received("/a", 3)
    assert receiver.times[1] - receiver.times[0] >= 2


def test_retry_after_is_seconds_or_a_date():
    assert webhook_post._seconds_until("120") == 120
    assert 3500 < webhook_post._seconds_until(formatdate(time.time() + 3600, usegmt=True)) <= 3600
    for text in ("", "soon", "-5", "nan", "Thu, 01 Jan 1970 00:00:00 GMT", "Thu, 01 Jan 99999 00:00:00 GMT"):
        assert webhook_post._seconds_until(text) == 0


def test_pauses_grow_to_five_minutes_and_are_partly_random():
    for attempt, longest_s in ((1, 1), (4, 8), (900, 300)):
        notice = SimpleNamespace(delivery=SimpleNamespace(attempt=attempt))
        pauses = {webhooks._pause_s(notice) for _ in range(20)}
        assert len(pauses) > 1 and longest_s / 2 <= min(pauses) and max(pauses) <= longest_s


async def test_a_post_is_signed_with_both_secrets_and_a_short_one_is_only_warned_of(store, receiver, caplog):
    receiver.secrets = ["whsec_" + base64.b64encode(bytes(range(16))).decode(), SECRET]
    async with posting(store, receiver, "a"):
        await cancelled(store, "a")
        await receiver.received("/a", 1)
    assert "a webhook's secret is short" in caplog.text


async def test_every_end_is_posted_after_the_queue_was_deleted(broker, store, receiver):
    async with posting(store, receiver, "a"), await nats.connect(broker.url) as operator:
        ids = [(await store.submit("a", "", SMALL, None)).id for _ in range(3)]
        async with claimed(store) as first, claimed(store):
            await operator.jetstream().delete_stream(streams.QUEUE)
            await receiver.received("/a", 1)
            await first.succeed(result(1))
            await store.cancel("a", ids[1])
            posts = await receiver.received("/a", 3)
    kinds = {event["data"]["id"]: event["type"] for _, event in posts}
    assert [kinds[each] for each in ids] == ["job.succeeded", "job.cancelled", "job.failed"]


async def test_a_notice_outlasts_its_job_and_a_new_job_of_that_id_has_its_own(store, receiver):
    await store.notices("a").subscribe()
    for _ in range(2):
        await store.delete("a", await cancelled(store, "a", "monday"))
    async with posting(store, receiver, "a"):
        assert len(dict(await receiver.received("/a", 2))) == 2


async def test_a_notice_is_given_up_in_the_end(broker, store, receiver, monkeypatch, caplog):
    monkeypatch.setattr(webhooks, "_GIVE_UP_S", 0)
    receiver.answers["/a"] = [500]
    async with posting(store, receiver, "a"):
        await cancelled(store, "a")
        await nothing_is_kept(broker)
    assert "a webhook is given up" in caplog.text


async def test_a_post_that_a_killed_gateway_began_is_made_by_the_next(store, start, receiver, tmp_path, monkeypatch):
    monkeypatch.setattr(notices, "LEASE_S", 1)
    await store.notices("").subscribe()
    (tmp_path / "hooks").write_text(f"# the only caller\n{receiver.url}/erp {SECRET}\n")
    receiver.answers["/erp"] = [None] * 1000
    gateway = await asyncio.to_thread(start("gateway", "--webhooks-file", tmp_path / "hooks").ready)
    async with AsyncClient(gateway.address) as client:
        job = await client.cancel((await client.submit(SMALL)).id)
    await receiver.received("/erp", 1)
    gateway.child.kill()
    receiver.answers.clear()
    following = await asyncio.to_thread(start("gateway", "--webhooks-file", tmp_path / "hooks").ready)
    await until(lambda: following.metric("haiso_webhooks_total", outcome="delivered"))
    assert receiver.posts["/erp"][-1][1]["data"] == {
        "id": job.id,
        "request_id": job.request_id,
        "state": v1.JobState.Name(job.state),
    }


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (f"erp=ftp://erp.example {SECRET}", ["erp"], "line 1 is not NAME=URL SECRET"),
        (f"erp=http://erp.example:port {SECRET}", ["erp"], "line 1 is not NAME=URL SECRET"),
        ("\nerp=http://erp.example whsec_c2hvcnQ=", ["erp"], "line 2 needs a secret"),
        (f"erp=http://erp.example {SECRET} whsec_c2hvcnQ=", ["erp"], "line 1 needs a secret"),
        (f"erp=http://erp.example {SECRET}\n" * 2, ["erp"], "line 2 repeats the caller of line 1"),
        (f"rep=http://erp.example {SECRET}", ["erp"], "no API key"),
        (f"http://erp.example {SECRET}", ["erp"], "needs its caller's name"),
        (f"erp=http://erp.example {SECRET}", [], "callers have no names"),
    ],
)
def test_a_bad_line_is_refused_without_being_quoted(text, keys, words):
    with pytest.raises(InvalidInputError, match=words) as refusal:
        GatewaySettings(api_keys={name * 8: name for name in keys}, webhooks=parse_webhooks(text, "file"))
    assert "erp.example" not in str(refusal.value) and SECRET[6:] not in str(refusal.value)
