import asyncio
import json
import random

import pytest

from haiso import InvalidInputError
from haiso.days import sweep_days
from haiso.days.errors import DayNotFoundError, StaleRevisionError, TooManyDaysError
from haiso.days.log import Log
from haiso.jobs import streams
from haiso.jobs.errors import (
    BrokerUnavailableError,
    DamagedDataError,
    NewerFormatError,
    RequestConflictError,
)
from haiso.jobs.messages import Stream
from haiso.jobs.record import FORMAT
from tests.days.support import create, day_store, plan, say, words
from tests.jobs.support import finish_next, stored


def noise(size, seed=0):
    return random.Random(seed).randbytes(size)


async def test_a_repeated_request_gets_its_first_revision_from_any_gateway_before_the_revision_is_checked(days, other):
    day = await create(days, "monday")
    assert [
        await say(days, day, "a", expected=1),
        await say(other, day, "b"),
        await say(other, day, "a", expected=1),
    ] == [2, 3, 2]
    assert await create(other, "monday") == day
    with pytest.raises(RequestConflictError, match="made revision 2"):
        await say(other, day, "c", request_id="a")
    with pytest.raises(RequestConflictError, match=day):
        await create(other, "monday", more=b"")
    with pytest.raises(StaleRevisionError, match="is at revision 3"):
        await say(days, day, "c", expected=2)
    assert [await say(days, day, "d", request_id="") for _ in range(2)] == [4, 5]
    assert words(await other.get("", day)) == ["new", "a", "b", "d", "d"]


async def test_writers_on_two_gateways_lose_nothing_and_repeat_nothing(days, other):
    day, said = await create(days), [str(number) for number in range(30)]
    revisions = await asyncio.gather(*(say(store, day, word) for word in said for store in (days, other)))
    assert revisions[::2] == revisions[1::2]
    assert words(await days.get("", day))[1:] == [word for _, word in sorted(zip(revisions[::2], said, strict=True))]


async def test_of_writers_who_name_one_revision_one_wins(days, other):
    day = await create(days)
    calls = (say(store, day, str(number), expected=1) for number, store in enumerate([days, other] * 3))
    outcomes = await asyncio.gather(*calls, return_exceptions=True)
    assert sorted(type(each).__name__ for each in outcomes) == ["StaleRevisionError"] * 5 + ["int"]


async def test_a_slow_change_is_not_starved_by_another_gateways_stream_of_quick_ones(days, other):
    day = await create(days)

    async def slow(_present):
        await asyncio.sleep(0.1)
        return "", {"slow": b"yes"}

    changing = asyncio.create_task(other.update("", day, "", "", slow))
    while not changing.done():
        assert await say(days, day, "quick", request_id="") < 2000
    assert (await days.get("", day)).content["slow"] == b"yes"


async def test_a_write_whose_answer_was_lost_is_not_made_again(days, other, monkeypatch):
    day, swap = await create(days), Stream.swap

    async def unanswered(*arguments):
        await swap(*arguments)
        raise BrokerUnavailableError

    with monkeypatch.context() as patch, pytest.raises(BrokerUnavailableError):
        patch.setattr(Stream, "swap", unanswered)
        await say(days, day, "once")
    assert [await say(store, day, "once") for store in (days, other)] == [2, 2]
    assert words(await days.get("", day)) == ["new", "once"]


async def test_the_last_hundred_revisions_are_kept_in_little_room_and_every_receipt(broker, store, days):
    bulk = noise(100_000)
    day, sizes = await create(days, bulk=bulk), []
    for number in range(2, 261):
        await say(days, day, str(number), bulk=bulk[: 300 * number] + b"change" + bulk[300 * number :])
        sizes.append(await Stream(store.broker, streams.DAYS).size())
        if number in (150, 151, 152, 200, 260):  # on both sides of each drop
            async with day_store(broker.url) as fresh:
                oldest = await fresh.get("", day, number - 99)
            assert (words(oldest)[-1], oldest.content["bulk"].index(b"change")) == (
                str(number - 99),
                300 * (number - 99),
            )
    assert max(sizes) < 6 * len(bulk)
    for revision in (160, 261):
        with pytest.raises(DayNotFoundError, match="at revision 260, and keeps the last 100"):
            await days.get("", day, revision)
    assert await say(days, day, "2") == 2


async def test_a_section_of_several_chunks_can_change_shrink_and_go(days, other):
    versions = [noise(1_200_000), noise(1_200_000) + b"more", noise(700_000, 1), b"tiny", b"", b"back"]
    day = await create(days, bulk=versions[0])
    for number, bulk in enumerate(versions[1:]):
        await say(days, day, str(number), bulk=bulk)
    assert [(await other.get("", day, number + 1)).content["bulk"] for number in range(6)] == versions


async def test_a_caller_sees_only_its_own_days_and_has_its_own_limit(days):
    day = await create(days, "monday", caller="north", max_days=1)
    for call in (
        days.get("south", day),
        days.delete("south", day),
        say(days, day, "a", caller="south"),
        anext(days.watch("south", day)),
        days.get("north", "*"),
    ):
        with pytest.raises(DayNotFoundError):
            await call
    assert (await days.list("south", 10), await days.find("south", "monday")) == (([], ""), None)
    assert await create(days, "monday", caller="south", max_days=1) != day
    with pytest.raises(TooManyDaysError, match="you have 1 days"):
        await create(days, "tuesday", caller="north", max_days=1)
    assert await create(days, "monday", caller="north", max_days=1) == day
    await days.delete("north", day)
    await create(days, "tuesday", caller="north", max_days=1)


@pytest.mark.parametrize("newest_first", [False, True])
async def test_days_are_listed_in_the_order_of_their_creation_though_they_change_between_pages(days, newest_first):
    ids = [await create(days) for _ in range(5)][:: -1 if newest_first else 1]
    first, token = await days.list("", 2, newest_first=newest_first)
    await days.delete("", ids[1])
    await say(days, ids[2], "a")
    rest, end = await days.list("", 3, token, newest_first=newest_first)
    assert ([entry.id for entry in (*first, *rest)], end) == (ids, "")
    with pytest.raises(InvalidInputError, match="page_token"):
        await days.list("", 2, "7")


async def test_a_watcher_gets_each_revision_once_and_hears_of_the_deletion(days, other):
    day = await create(days, "monday")
    await say(days, day, "a")
    from_start, from_now = other.watch("", day), other.watch("", day, 2)
    waiting = asyncio.ensure_future(anext(from_now))
    await say(days, day, "b")
    assert [(await anext(from_start)).revision for _ in range(3)] == [1, 2, 3]
    assert (await waiting).revision == 3
    await days.delete("", day)
    await create(days, "monday")
    for watcher in (from_start, from_now):
        with pytest.raises(DayNotFoundError):
            await anext(watcher)


async def test_a_day_that_is_deleted_under_a_writer_stays_deleted_and_leaves_nothing(broker, days, other):
    day = await create(days, bulk=noise(100_000))

    async def work(_present):
        await other.delete("", day)
        return "", {"bulk": noise(100_000, 1)}

    with pytest.raises(DayNotFoundError):
        await days.update("", day, "", "", work)
    assert await stored(broker.url) == {}


async def test_the_sweep_removes_old_days_and_what_crashes_left(broker, store, days, monkeypatch):
    async def crash(*_, **__):
        raise BrokerUnavailableError

    kept, half_deleted = await create(days), await create(days)
    for name, call in (("_write", create(days, bulk=noise(100_000))), ("purge", days.delete("", half_deleted))):
        with monkeypatch.context() as patch, pytest.raises(BrokerUnavailableError):
            patch.setattr(Log, name, crash)
            await call
    await sweep_days(store, 3600)
    assert await stored(broker.url) == {streams.DAYS: 2}  # The chunk may be of a day that is just being created.
    await sweep_days(store, 3600, grace_s=0)
    assert ([entry.id for entry in (await days.list("", 9))[0]], await stored(broker.url)) == (
        [kept],
        {streams.DAYS: 1},
    )
    await sweep_days(store, 0)
    assert await stored(broker.url) == {}


async def rewrite(store, change):
    stream = Stream(store.broker, streams.DAYS)
    message = await stream.last("haiso.days.>")
    line, _, patches = message.body.partition(b"\n")
    fields, patches = change(json.loads(line), patches)
    await stream.append(message.subject, json.dumps(fields).encode() + b"\n" + patches)


async def test_a_newer_format_is_refused_and_left_untouched(broker, store, days):
    day = await create(days)
    await rewrite(store, lambda fields, patches: (fields | {"colour": "red"}, patches))
    assert words(await days.get("", day)) == ["new"]
    await rewrite(store, lambda fields, patches: (fields | {"format": FORMAT + 1}, patches))
    with pytest.raises(NewerFormatError, match=f"the day is stored in format {FORMAT + 1}"):
        await say(days, day, "a")
    await sweep_days(store, 0, grace_s=0)
    assert await stored(broker.url) == {streams.DAYS: 3}


async def test_damaged_bytes_are_never_served_and_their_day_can_be_deleted(broker, store, days, other):
    day = await create(days)
    await rewrite(store, lambda fields, patches: (fields, patches.replace(b"new", b"old")))
    with pytest.raises(DamagedDataError):
        await other.get("", day)
    await plan(days, day)
    job_id = await finish_next(store)
    await other.delete("", day)
    await store.delete("", job_id)
    assert await stored(broker.url) == {}
