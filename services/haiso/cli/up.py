"""`haiso up`."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from haiso.cli.gateway import gateway_options, gateway_settings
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
    help="Where jobs are kept.",
)
@store_options
@worker_options
@log_options
@click.option("--disposable", is_flag=True, hidden=True)
def up(**flags: Any) -> None:
    """Run a broker, a gateway and workers on this machine."""
    import asyncio

    asyncio.run(_run(flags))


async def _run(flags: dict[str, Any]) -> None:
    from haiso.runtime.signals import stop_event

    stop = stop_event()
    with _children(flags) as supervisor:
        # Imported only now, so that these modules load while the workers load theirs.
        from haiso.jobs import BrokerSettings
        from haiso.runtime.swept_store import swept_store
        from haiso.runtime.up import serve_all

        settings = gateway_settings(flags["http"], dict(flags))
        broker = BrokerSettings(url=supervisor.broker.url)
        async with swept_store(broker, max_queued=flags["max_queued"], retention_s=flags["retention"]) as store:
            await serve_all(settings, store, supervisor, stop, click.echo)


@contextlib.contextmanager
def _children(flags: dict[str, Any]) -> Iterator["Supervisor"]:
    from haiso.engine import is_compiled

    from haiso.runtime.embedded_broker import EmbeddedBroker
    from haiso.runtime.supervisor import Supervisor

    given = click.get_current_context().params
    variables = {f"HAISO_{name.upper()}": str(given[name]) for name in _WORKER_FLAGS if given[name] is not None}
    with contextlib.ExitStack() as cleanup:
        broker = cleanup.enter_context(EmbeddedBroker(flags["data_dir"], disposable=flags["disposable"]))
        supervisor = Supervisor(broker, flags["workers"], variables)
        cleanup.callback(supervisor.stop_workers, drain=not flags["disposable"])
        if flags["workers"] and not is_compiled():
            if given["log_format"] == "text":
                click.echo(
                    "Compiling the solver for this machine. This happens once, and takes about a minute.", err=True
                )
            supervisor.start_workers(1)  # The others will find its cache.
        else:
            supervisor.start_workers(flags["workers"])
        yield supervisor
