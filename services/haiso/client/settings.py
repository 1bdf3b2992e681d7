"""Where the gateways are, and how to be let in."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TypedDict

import grpc

from haiso.addresses import is_loopback, split_address
from haiso.errors import Fault, InvalidInputError
from haiso.transport import KEEPALIVE_OPTIONS

__all__ = ["DEFAULT_ADDRESS", "ClientOptions", "ClientSettings"]

DEFAULT_ADDRESS = "127.0.0.1:50051"

_OPTIONS = (
    *KEEPALIVE_OPTIONS,
    ("grpc.max_receive_message_length", -1),
    # gRPC would wait up to two minutes before it looks again for a gateway that has come back.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    # Despite its name, this is the time allowed for connecting.
    ("grpc.min_reconnect_backoff_ms", 5000),
    # Or a new client would inherit another's failed connection.
    ("grpc.use_local_subchannel_pool", 1),
)

_File = str | os.PathLike[str] | None


class ClientOptions(TypedDict, total=False):
    """The keyword arguments of both clients."""

    api_key: str | None
    tls: bool
    tls_ca: _File
    tls_cert: _File
    tls_key: _File
    retry_s: float


class ClientSettings:
    def __init__(
        self,
        address: str | Sequence[str],
        *,
        api_key: str | None = None,
        tls: bool = False,
        tls_ca: _File = None,
        tls_cert: _File = None,
        tls_key: _File = None,
        retry_s: float = 30.0,
    ) -> None:
        self.addresses = [part.strip() for part in (address.split(",") if isinstance(address, str) else address)]
        for part in self.addresses or [""]:
            split_address(part, "address")
        if api_key and not re.fullmatch(r"\s*[!-~]+\s*", api_key):
            raise InvalidInputError([Fault("api_key", "a key is made of ASCII characters, without spaces")])
        if (tls_cert is None) != (tls_key is None):
            raise InvalidInputError([Fault("tls_cert", "a client certificate and its key must be given together")])
        self.metadata = (("authorization", f"Bearer {api_key.strip()}"),) if api_key else ()
        self.retry_s = retry_s
        self.credentials: grpc.ChannelCredentials | None = None
        if tls or tls_ca or tls_cert:
            self.credentials = grpc.ssl_channel_credentials(
                _read_pem(tls_ca, "tls_ca"), _read_pem(tls_key, "tls_key"), _read_pem(tls_cert, "tls_cert")
            )

    def channel_options(self, address: str) -> list[tuple[str, int]]:
        host, _ = split_address(address, "address")
        # gRPC would send even a loopback call to the proxy that the environment names.
        return [*_OPTIONS, ("grpc.enable_http_proxy", int(not is_loopback(host)))]


def _read_pem(path: _File, field: str) -> bytes | None:
    if path is None:
        return None
    try:
        pem = Path(path).read_bytes()
    except OSError as error:
        raise InvalidInputError([Fault(field, f"cannot read {path}: {error.strerror}")]) from None
    if b"-----BEGIN " not in pem:
        raise InvalidInputError([Fault(field, f"{path} is not a PEM file")])
    return pem
