"""`haiso up`."""

import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from haiso.cli.gateway import gateway_options, gateway_settings
from haiso.cli.messages import say
from haiso.cli.server_options import log_options, server_option, store_options, worker_options

if TYPE_CHECKING:
    from haiso.runtime.supervisor import Supervisor

__all__ = ["up"]

_WORKER_FLAGS = ("max_threads", "osrm", "log_format", "log_level")


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share"), "haiso")


@click.command()
@gateway_options
@server_option("--http", default="127.0.0.1:8080", metavar="HOST:PORT", help="Serve JSON, probes and all metrics here.")
@server_option("--workers", type=click.IntRange(0, 1024), default=1, help="How many jobs run at once.")
@server_option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    default=_default_data_dir,
    show_default="~/.local/share/haiso",
    help="Where jobs and days are kept.",
)
@server_option(
    "--nats-server",
    type=click.Path(exists=True, dir_okay=False, executable=True, path_type=Path),
    metavar="PATH",
    show_default="the one installed with haiso",
    help="The nats-server program to run.",
)
@store_options
@worker_options
@log_options
@click.option("--disposable", is_flag=True, hidden=True)
def up(http: str, workers: int, data_dir: Path, disposable: bool, **flags: Any) -> None:
    """Run a broker, a gateway and workers on this machine."""
    import asyncio

    from haiso.runtime.child import require_posix
    from haiso.runtime.signals import stop_event

    require_posix("haiso up")
    if not disposable:
        gateway_settings(http, flags)  # Refuse bad flags before anything starts. A private service has none.

    async def run() -> None:
        # The loop hears nothing while the broker starts, which after a crash may take minutes.
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: sys.exit(0))
        with _children(data_dir, workers, disposable) as supervisor:
            stop = stop_event()
            # Imported only now, so that these modules load while the workers load theirs.
            from haiso.jobs import BrokerSettings
            from haiso.runtime.swept_store import swept_store
            from haiso.standalone import serve_all

            broker = BrokerSettings(url=supervisor.broker.url, folder=data_dir)
            async with swept_store(broker, max_queued=flags["max_queued"], retention_s=flags["retention"]) as store:
                await serve_all(gateway_settings(http, flags), store, supervisor, stop, click.echo)

    asyncio.run(run())


@contextlib.contextmanager
def _children(data_dir: Path, workers: int, disposable: bool) -> Iterator["Supervisor"]:
    from haiso.runtime.embedded_broker import EmbeddedBroker
    from haiso.runtime.supervisor import Supervisor

    flags = click.get_current_context().params
    variables = {f"HAISO_{name.upper()}": str(flags[name]) for name in _WORKER_FLAGS if flags[name] is not None}
    with EmbeddedBroker(data_dir, server=flags["nats_server"], disposable=disposable) as broker:
        supervisor = Supervisor(broker, workers, variables)
        try:
            supervisor.start_workers(1)
            from haiso.engine import is_compiled

            # With no cache yet, the other workers start once the first has made it.
            if is_compiled():
                supervisor.start_workers(workers)
            elif workers and not disposable and flags["log_format"] == "text":
                say("note", "compiling the solver. This happens once, and takes about half a minute.")
            yield supervisor
        finally:
            supervisor.stop_workers(drain=not disposable)
