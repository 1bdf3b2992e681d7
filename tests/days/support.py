"""Days whose content is only the list of what was done to them, to test the store apart from any planning."""

import contextlib
import hashlib

from haiso import v1
from haiso.days import DayStore
from haiso.jobs import BrokerSettings, JobStore
from tests.service import small_problem


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()


def words(revision):
    return revision.content["words"].decode().split()


async def adopt(_caller, began, present, plan):
    """A plan that costs nothing is not taken."""
    if not plan.summary.cost:
        return "It does not fit."
    return {"words": present["words"] + b" plan-from-%d" % len(began["words"].split())}


@contextlib.asynccontextmanager
async def day_store(url):
    """As another gateway has it: with its own connection, and nothing in its cache."""
    jobs = await JobStore.connect(BrokerSettings(url=url, lease_s=1))
    with contextlib.closing(DayStore(jobs, adopt)) as days:
        yield days
    await jobs.close()


async def create(days, request_id="", *, caller="", max_days=100, **sections):
    async def work():
        return request_id, {"words": b"new", **sections}

    day = await days.create(caller, request_id, digest(str(sections.keys())), work, max_days=max_days)
    return day.entry.id


async def say(days, day_id, word, *, request_id=None, expected=0, caller="", **sections):
    """Adds a word, and gives the revision."""

    async def work(present):
        return "", {"words": present.content["words"] + b" " + word.encode(), **sections}

    request_id = word if request_id is None else request_id
    return (await days.update(caller, day_id, request_id, digest(word), work, expected=expected))[0]


async def plan(days, day_id, request_id="", *, iterations=1, **limits):
    async def work(_content):
        return small_problem().SerializeToString()

    return await days.plan("", day_id, request_id, v1.Options(iterations=iterations), work, **limits)
