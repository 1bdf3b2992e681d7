"""The streams and consumers that haiso keeps on the broker, and whether they work."""

import asyncio
import contextlib
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from nats.js import JetStreamContext, api
from nats.js.errors import APIError, NotFoundError

from haiso.jobs.errors import BrokerStuckError, UnfitBrokerError

QUEUE = "HAISO_QUEUE"
RUNS = "HAISO_RUNS"
TURNS = "HAISO_TURNS"
JOBS = "HAISO_JOBS"
BLOBS = "HAISO_BLOBS"
NOTICES = "HAISO_NOTICES"
DAYS = "HAISO_DAYS"
# Workers pull from the one on RUNS. The one on QUEUE only counts, so its lag is the whole backlog: autoscalers read it.
CONSUMER = "workers"

# Gateways keep to the operator's cap themselves: lowering a stream's own limit would delete waiting jobs.
MAX_TICKETS = 1_000_000
NOTICES_KEPT_S = 4 * 86400
_MAX_IDLE_WORKERS = 100_000
_SERVERS_MAX_ACK_PENDING = 1_000

# JetStream's error codes.
_NOT_DELETED = {10037, 10043, 10057}
_TOO_MANY_PENDING = 10121
_SETTINGS_IN_THE_WAY = {
    10026: "raise the account's max_consumers",
    10027: "raise the account's max_streams",
    10065: "give haiso an account of its own",
    10074: "lower --nats-replicas",
    10113: "turn off the account's max_bytes_required",
    10120: "set --nats-replicas to one of the account's tiers",
}


class State(NamedTuple):
    """What one look at the broker shows. `made` names the streams that were missing."""

    lease_s: float
    depth: int
    replicas: int
    made: list[str]


async def ensure(jetstream: JetStreamContext, replicas: int, lease_s: float) -> State:
    """Create what is missing, and raise the number of replicas. All else stays as the operator left it."""
    made: list[str] = []
    found = await asyncio.gather(*(_ensure_stream(jetstream, config, replicas, made) for config in _streams()))
    infos = {info.config.name: info for info in found}
    lease_s = (await ensure_consumer(jetstream, QUEUE, CONSUMER, **_for_workers(lease_s))).ack_wait or lease_s
    if (await ensure_consumer(jetstream, RUNS, CONSUMER, **_for_workers(lease_s))).ack_wait != lease_s:
        await _add_consumer(jetstream, RUNS, CONSUMER, **_for_workers(lease_s))
    depth = max(infos[QUEUE].state.messages - infos[RUNS].state.messages, 0)
    return State(lease_s, depth, infos[BLOBS].config.num_replicas or 1, made)


async def ensure_consumer(jetstream: JetStreamContext, stream: str, name: str, **config: Any) -> api.ConsumerConfig:
    """A consumer's settings, after creating it if it is missing."""
    try:
        info: api.ConsumerInfo = await jetstream.consumer_info(stream, name)
    except NotFoundError:
        info = await _add_consumer(jetstream, stream, name, **config)
    return info.config


async def ensure_notices_consumer(jetstream: JetStreamContext, name: str, **config: Any) -> bool:
    """Creates it if it is missing, and says whether it may have any number of notices waiting for a retry."""
    config |= {"inactive_threshold": NOTICES_KEPT_S, "max_ack_pending": MAX_TICKETS}
    found = await ensure_consumer(jetstream, NOTICES, name, **config)
    if found.max_ack_pending == _SERVERS_MAX_ACK_PENDING:  # as release 0.2 made it
        found = (await _add_consumer(jetstream, NOTICES, name, **config)).config
    return found.max_ack_pending == MAX_TICKETS


def is_already_gone(code: int | None, description: str) -> bool:
    """Whether a delete failed for want of the message. One of the codes also stands for a store that has failed."""
    return code in _NOT_DELETED and re.search("not found|no message|store EOF", description) is not None


def _for_workers(lease_s: float) -> dict[str, Any]:
    # A message past `max_deliver` would stay unseen, so attempts are counted in the record.
    return {"ack_wait": lease_s, "max_deliver": -1, "max_ack_pending": MAX_TICKETS, "max_waiting": _MAX_IDLE_WORKERS}


def _streams() -> list[api.StreamConfig]:
    # No stream that holds jobs has an age or size limit that discards: it would take waiting ones.
    keep_all = api.StreamConfig(storage=api.StorageType.FILE, discard=api.DiscardPolicy.NEW)
    work_queue, if_wanted = api.RetentionPolicy.WORK_QUEUE, api.RetentionPolicy.INTEREST
    return [
        keep_all.evolve(name=BLOBS, subjects=["haiso.blobs.>"]),
        keep_all.evolve(name=JOBS, subjects=["haiso.jobs.>"], republish=_wake_ups("jobs"), allow_rollup_hdrs=True),
        keep_all.evolve(name=QUEUE, subjects=["haiso.queue.>"], retention=work_queue, max_msgs=MAX_TICKETS),
        keep_all.evolve(name=RUNS, subjects=["haiso.runs.>"], retention=work_queue),
        keep_all.evolve(name=TURNS, subjects=["haiso.turns.>"], max_msgs_per_subject=1),
        keep_all.evolve(name=NOTICES, subjects=["haiso.notices.>"], retention=if_wanted, max_age=NOTICES_KEPT_S),
        keep_all.evolve(name=DAYS, subjects=["haiso.days.>"], republish=_wake_ups("days")),
    ]


def _wake_ups(kind: str) -> api.RePublish:
    return api.RePublish(src=f"haiso.{kind}.>", dest="haiso.wake.>", headers_only=True)


async def _ensure_stream(
    jetstream: JetStreamContext, config: api.StreamConfig, replicas: int, made: list[str]
) -> api.StreamInfo:
    name = str(config.name)
    with _naming_the_setting(f"the stream {name}"):
        try:
            info = await jetstream.stream_info(name)
        except NotFoundError:
            made.append(name)
            return await jetstream.add_stream(config, num_replicas=replicas)
        if (info.config.num_replicas or 1) < replicas:
            return await jetstream.update_stream(info.config, num_replicas=replicas)
    # With replicas, a leader that cannot write steps down.
    if info.config.num_replicas == 1 and not info.config.deny_delete:
        await _check_writable(jetstream, name)
    return info


async def _check_writable(jetstream: JetStreamContext, name: str) -> None:
    """After one failed write, a stream answers no other. A delete says why, and this one has nothing to remove."""
    try:
        await jetstream.delete_msg(name, 2**62)
    except APIError as error:
        if error.err_code in _NOT_DELETED and not is_already_gone(error.err_code, error.description or ""):
            cause = (error.description or "").rpartition(": ")[2]
            raise BrokerStuckError(f"it stopped storing after a failed write ({cause}), and needs a restart") from None


async def _add_consumer(jetstream: JetStreamContext, stream: str, name: str, **config: Any) -> api.ConsumerInfo:
    with _naming_the_setting(f"a consumer of {stream}"):
        try:
            return await jetstream.add_consumer(stream, durable_name=name, **config)
        except APIError as error:
            # Only the refusal tells the server's own limit. That many jobs can run at once.
            if error.err_code != _TOO_MANY_PENDING or not (limit := re.search(r"\d+", error.description or "")):
                raise
            config["max_ack_pending"] = int(limit[0])
            return await jetstream.add_consumer(stream, durable_name=name, **config)


@contextlib.contextmanager
def _naming_the_setting(wanted: str) -> Iterator[None]:
    try:
        yield
    except APIError as error:
        if cure := _SETTINGS_IN_THE_WAY.get(error.err_code or 0):
            raise UnfitBrokerError(f"it refuses {wanted} ({error.description}); {cure}") from None
        raise
