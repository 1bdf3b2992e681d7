"""Flags that the server commands share. Each is also a HAISO_* variable."""

import functools
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from haiso.runtime import logs

__all__ = [
    "MAX_TIME_LIMIT",
    "broker_options",
    "http_option",
    "log_options",
    "server_option",
    "store_options",
    "worker_options",
]

Command = Callable[..., Any]

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def server_option(flag: str, **settings: Any) -> Callable[[Command], Command]:
    """An option whose variable is named after it: --data-dir is HAISO_DATA_DIR."""
    variable = "HAISO_" + flag.removeprefix("--").replace("-", "_").upper()
    return click.option(flag, **{"envvar": variable, "show_envvar": True, "show_default": True, **settings})


def http_option(default: str) -> Callable[[Command], Command]:
    """--http, for a role with no API."""
    return server_option("--http", default=default, metavar="HOST:PORT", help="Serves /metrics, /healthz and /readyz.")


def broker_options(command: Command) -> Command:
    """Gives the command `broker: BrokerSettings`."""

    @server_option(
        "--nats",
        default="nats://127.0.0.1:4222",
        metavar="URL",
        help="The broker, or several with commas. Put USER:PASSWORD@ or TOKEN@ in the variable, which `ps` hides.",
    )
    @server_option("--nats-creds", type=_FILE, help="A NATS credentials file (JWT and seed).")
    @server_option("--nats-tls-ca", type=_FILE, help="Demand TLS from the broker, and trust this authority.")
    @server_option("--nats-tls-cert", type=_FILE, help="A client certificate for the broker.")
    @server_option("--nats-tls-key", type=_FILE, help="That certificate's key.")
    @server_option("--nats-replicas", type=click.IntRange(1, 5), default=1, help="Copies of each job; 3 on a cluster.")
    @functools.wraps(command)
    def with_broker(**options: Any) -> Any:
        from haiso.jobs import BrokerSettings

        same_names = {name: options.pop(f"nats_{name}") for name in ("tls_ca", "tls_cert", "tls_key", "replicas")}
        broker = BrokerSettings(url=options.pop("nats"), credentials=options.pop("nats_creds"), **same_names)
        return command(broker=broker, **options)

    return with_broker


def log_options(command: Command) -> Command:
    """Sets up logging before the command runs."""

    @server_option("--log-format", type=click.Choice(["text", "json"]), default="text", help="How logs are written.")
    @server_option("--log-level", type=click.Choice(["info", "warning", "error"]), default="info", help="What to log.")
    @functools.wraps(command)
    def with_logs(log_format: str, log_level: str, **options: Any) -> Any:
        logs.configure(log_format, log_level)
        return command(**options)

    return with_logs


def store_options(command: Command) -> Command:
    """Gives a gateway `max_queued: int` and `retention: float` in seconds, for `haiso.runtime.swept_store`."""
    cap = server_option(
        "--max-queued", type=click.IntRange(1, 1_000_000), default=100_000, help="Most unfinished jobs of all callers."
    )
    retention = server_option(
        "--retention",
        default="7d",
        metavar="TIME",
        callback=_seconds,
        help="How long ended jobs, and days, are kept.",
    )
    return cap(retention(command))


def worker_options(command: Command) -> Command:
    """Gives the command `max_threads: int | None`."""
    threads = server_option(
        "--max-threads", type=click.IntRange(min=1), show_default="the CPU count", help="Most threads for one job."
    )
    return threads(command)


def _seconds(_context: click.Context, _parameter: click.Parameter, text: str) -> float:
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?([a-z]+)", text.strip())
    if match is None or match[2] not in _SECONDS or float(match[1]) == 0:
        raise click.BadParameter(f"expected a time above zero with its unit, such as 90min, 12h or 7d, got {text!r}")
    return float(match[1]) * _SECONDS[match[2]]


def _time_limit(context: click.Context, parameter: click.Parameter, text: str) -> float:
    seconds = _seconds(context, parameter, f"{text}s" if text[-1:].isdigit() else text)
    if seconds > _SECONDS["h"]:
        raise click.BadParameter(f"no job may take more than one hour, got {text!r}")
    return seconds


MAX_TIME_LIMIT: dict[str, Any] = {
    "default": "1h",
    "metavar": "SECONDS",
    "callback": _time_limit,
    "help": "The longest that one job may search: 30, 10min.",
}
