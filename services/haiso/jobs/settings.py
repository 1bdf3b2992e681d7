"""How to reach the broker."""

import ssl
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from haiso.errors import Fault, InvalidInputError


@dataclass(frozen=True, slots=True, kw_only=True)
class BrokerSettings:
    """`url` may list several servers with commas, and carry `user:password@` or `token@`."""

    url: str = field(default="nats://127.0.0.1:4222", repr=False)
    credentials: Path | None = None
    tls_ca: Path | None = None
    tls_cert: Path | None = None
    tls_key: Path | None = None
    replicas: int = 1
    # The broker's data, if it is on this machine. New work is refused when that disk is nearly full.
    folder: Path | None = None
    # How long a worker may be silent. It counts only when the queue is first made.
    lease_s: float = 5.0
    # How often the streams are looked over, besides after each failed request.
    probe_s: float = 1.0

    def __post_init__(self) -> None:
        if not all(map(_is_server, self.urls())):
            # The value is not quoted, since it may hold a password.
            raise InvalidInputError([Fault("--nats", "expected nats://HOST:PORT or tls://HOST:PORT")])
        if self.tls_key and not self.tls_cert:
            raise InvalidInputError([Fault("--nats-tls-key", "it needs --nats-tls-cert")])
        self.tls()

    def urls(self) -> list[str]:
        """Each server's URL."""
        return [url if "://" in url else f"nats://{url}" for url in map(str.strip, self.url.split(","))]

    def tls(self) -> ssl.SSLContext | None:
        """The context for the TLS files, if any are given."""
        if not (self.tls_ca or self.tls_cert):
            return None
        flag = "--nats-tls-ca"
        try:
            context = ssl.create_default_context(cafile=self.tls_ca)
            if self.tls_cert:
                flag = "--nats-tls-cert"
                context.load_cert_chain(self.tls_cert, self.tls_key, password="")
        except OSError as error:
            raise InvalidInputError([Fault(flag, f"expected unencrypted PEM: {error}")]) from None
        return context


def _is_server(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("nats", "tls") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
