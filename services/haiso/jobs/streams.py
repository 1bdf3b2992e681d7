"""The streams and the consumer that haiso keeps on the broker."""

from nats.js import JetStreamContext, api
from nats.js.errors import NotFoundError

QUEUE = "HAISO_QUEUE"
JOBS = "HAISO_JOBS"
BLOBS = "HAISO_BLOBS"
CONSUMER = "workers"

# Gateways keep to the operator's cap themselves: lowering a stream's own limit would delete waiting jobs.
MAX_TICKETS = 1_000_000
_MAX_IDLE_WORKERS = 100_000


async def ensure(jetstream: JetStreamContext, replicas: int, lease_s: float) -> None:
    """Create what is missing, and raise the number of replicas. All else stays as the operator left it."""
    for config in _streams():
        await _ensure_stream(jetstream, config, replicas)
    try:
        await consumer(jetstream)
    except NotFoundError:
        await jetstream.add_consumer(
            QUEUE,
            durable_name=CONSUMER,
            ack_wait=lease_s,
            max_deliver=-1,  # A message past the limit would stay unseen, so attempts are counted in the record.
            max_ack_pending=MAX_TICKETS,
            max_waiting=_MAX_IDLE_WORKERS,
        )


async def consumer(jetstream: JetStreamContext) -> api.ConsumerInfo:
    """The state of the workers' consumer."""
    info: api.ConsumerInfo = await jetstream.consumer_info(QUEUE, CONSUMER)
    return info


def _streams() -> list[api.StreamConfig]:
    # No stream has an age or size limit that discards: it would take waiting jobs.
    keep_all = api.StreamConfig(storage=api.StorageType.FILE, discard=api.DiscardPolicy.NEW)
    wake_ups = api.RePublish(src="haiso.jobs.>", dest="haiso.wake.>", headers_only=True)
    work_queue = api.RetentionPolicy.WORK_QUEUE
    return [
        keep_all.evolve(name=BLOBS, subjects=["haiso.blobs.>"]),
        keep_all.evolve(name=JOBS, subjects=["haiso.jobs.>"], republish=wake_ups, allow_rollup_hdrs=True),
        keep_all.evolve(name=QUEUE, subjects=["haiso.queue.>"], retention=work_queue, max_msgs=MAX_TICKETS),
    ]


async def _ensure_stream(jetstream: JetStreamContext, config: api.StreamConfig, replicas: int) -> None:
    try:
        found = (await jetstream.stream_info(str(config.name))).config
    except NotFoundError:
        await jetstream.add_stream(config, num_replicas=replicas)
        return
    if (found.num_replicas or 1) < replicas:
        await jetstream.update_stream(found, num_replicas=replicas)
