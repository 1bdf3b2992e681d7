"""`haiso gateway`, and the flags that `haiso up` shares with it."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from haiso.capped import Caps
from haiso.cli.server_options import MAX_TIME_LIMIT, broker_options, log_options, server_option, store_options

if TYPE_CHECKING:
    from haiso.gateway import Addresses, GatewaySettings
    from haiso.jobs import BrokerSettings

__all__ = ["gateway", "gateway_options", "gateway_settings"]

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_FLAGS: dict[str, dict[str, Any]] = {
    "listen": {"default": "127.0.0.1:50051", "metavar": "HOST:PORT", "help": "Serves gRPC. Port 0 takes a free one."},
    "tls_cert": {"type": _FILE, "help": "Serve TLS on both ports with this PEM certificate chain."},
    "tls_key": {"type": _FILE, "help": "That certificate's key."},
    "tls_client_ca": {"type": _FILE, "help": "Demand client certificates from this authority (mutual TLS)."},
    "api_keys_file": {"type": _FILE, "help": "Demand a key from this file of NAME=KEY lines, or from HAISO_API_KEYS."},
    "allow_unauthenticated": {"is_flag": True, "help": "Serve other machines with neither keys nor mutual TLS."},
    "max_waiting": {"type": click.IntRange(min=1), "default": 5000, "help": "Most waiting jobs of one caller."},
    "max_days": {"type": click.IntRange(1, 10_000), "default": 1000, "help": "Most stored days of one caller."},
    "max_time_limit": MAX_TIME_LIMIT,
    "max_call_time": {
        "type": click.FloatRange(min=0, min_open=True),
        "default": Caps().time_s,
        "metavar": "SECONDS",
        "help": "Most processor time to read, score or write one file or plan.",
    },
    "max_call_memory": {
        "type": click.IntRange(min=1),
        "default": Caps().memory_mib,
        "metavar": "MIB",
        "help": "Most memory for the same.",
    },
    "webhooks_file": {"type": _FILE, "help": "Post the end of each job, by this file of NAME=URL SECRET lines."},
    "osrm": {"metavar": "URL", "help": "The OSRM server for problems that ask for road times."},
    "geocoder": {"metavar": "URL", "help": "The Nominatim server to which sheets' addresses are sent."},
    "geocoder_rate": {"type": float, "default": 1.0, "metavar": "N", "help": "Most requests a second to it."},
    "tiles": {"metavar": "URL", "help": "A tile server for street maps, as https://HOST/{z}/{x}/{y}.png."},
}


def gateway_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the flags that `gateway_settings` reads."""
    for name, settings in reversed(_FLAGS.items()):
        command = server_option(f"--{name.replace('_', '-')}", **settings)(command)
    return command


def gateway_settings(http: str, flags: Mapping[str, Any]) -> "GatewaySettings":
    """Reads its own among a command's flags."""
    from haiso.gateway import GatewaySettings
    from haiso.gateway.keys import parse_api_keys
    from haiso.gateway.webhook_file import parse_webhooks

    own = {name: flags[name] for name in _FLAGS}
    keys: dict[str, str] = {}
    # Keys have no flag of their own, because any user of the machine can read a command line.
    if "HAISO_API_KEYS" in os.environ:
        keys |= parse_api_keys(os.environ["HAISO_API_KEYS"], "HAISO_API_KEYS")
    if path := own.pop("api_keys_file"):
        keys |= parse_api_keys(path.read_text(encoding="utf-8-sig", errors="replace"), str(path))
    if path := own.pop("webhooks_file"):
        own["webhooks"] = parse_webhooks(path.read_text(encoding="utf-8-sig", errors="replace"), str(path))
    return GatewaySettings(http=http, api_keys=keys, **own)


@click.command()
@gateway_options
@server_option("--http", default="127.0.0.1:8080", metavar="HOST:PORT", help="Serves JSON, probes and metrics.")
@broker_options
@store_options
@log_options
def gateway(broker: "BrokerSettings", http: str, max_queued: int, retention: float, **flags: Any) -> None:
    """Serve gRPC and HTTP in front of a NATS broker."""
    import asyncio

    from haiso.gateway import serve
    from haiso.runtime.signals import stop_event
    from haiso.runtime.swept_store import swept_store

    settings = gateway_settings(http, flags)

    async def run() -> None:
        stop = stop_event()
        async with swept_store(broker, max_queued=max_queued, retention_s=retention) as store:
            await serve(settings, store, stop, on_listening=_announce)

    asyncio.run(run())


def _announce(addresses: "Addresses") -> None:
    click.echo(f"gRPC on {addresses.grpc}\nHTTP on {addresses.http}")
