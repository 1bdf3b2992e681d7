"""`haiso worker`."""

import gc
import os
from typing import TYPE_CHECKING

import click

from haiso.cli.server_options import (
    MAX_TIME_LIMIT,
    broker_options,
    http_option,
    log_options,
    server_option,
    worker_options,
)
from haiso.errors import Fault, InvalidInputError

if TYPE_CHECKING:
    from haiso.jobs import BrokerSettings

__all__ = ["worker"]


@click.command()
@broker_options
@http_option("127.0.0.1:8081")
@worker_options
@server_option("--max-time-limit", **MAX_TIME_LIMIT)
@server_option("--osrm", metavar="URL", help="The OSRM server for problems that ask for road times.")
@server_option("--slot", type=click.IntRange(min=0), default=0, help="The `slot` label of this worker's metrics.")
@log_options
def worker(
    broker: "BrokerSettings", http: str, max_threads: int | None, max_time_limit: float, osrm: str | None, slot: int
) -> None:
    """Solve jobs from a NATS broker, one at a time."""
    import asyncio

    from haiso.runtime.signals import stop_event

    if osrm is not None and not osrm.startswith(("http://", "https://")):
        raise InvalidInputError([Fault("--osrm", "expected a URL that starts with http:// or https://")])

    # Loading numba makes many lasting objects, and at the default rate looking them over is a sixth of start-up.
    gc.set_threshold(50_000)

    async def run() -> None:
        stop = stop_event()
        from haiso.worker import WorkerSettings, serve

        settings = WorkerSettings(
            http=http,
            max_threads=max_threads or os.cpu_count() or 1,
            max_time_limit=max_time_limit,
            osrm=osrm,
            slot=slot,
        )
        await serve(settings, broker, stop, announce=click.echo)

    asyncio.run(run())
    # A compile, a set-up or a call to OSRM cannot be interrupted, and an ordinary exit would wait for its thread.
    os._exit(0)
