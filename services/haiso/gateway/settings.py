"""What the operator decides about a gateway."""

import ssl
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from haiso.addresses import is_loopback, split_address
from haiso.capped import Caps
from haiso.engine.validation.limits import MAX_TIME_LIMIT_S
from haiso.errors import Fault, InvalidInputError
from haiso.gateway.webhook_file import Webhook
from haiso.geocoding import Geocoder
from haiso.report.tiles import check_tiles

__all__ = ["GatewaySettings"]


@dataclass(frozen=True, slots=True, kw_only=True)
class GatewaySettings:
    """Each field is the flag of the same name. Port 0 takes a free port."""

    listen: str = "127.0.0.1:50051"
    http: str = "127.0.0.1:8080"
    tls_cert: Path | None = None
    tls_key: Path | None = None
    tls_client_ca: Path | None = None
    # From each key to its caller's name.
    api_keys: Mapping[str, str] = field(default_factory=dict, repr=False)
    allow_unauthenticated: bool = False
    max_waiting: int = 5000
    max_days: int = 1000
    max_time_limit: float = MAX_TIME_LIMIT_S
    max_call_time: float = Caps().time_s
    max_call_memory: int = Caps().memory_mib
    # By caller.
    webhooks: Mapping[str, Webhook] = field(default_factory=dict, repr=False)
    osrm: str | None = None
    geocoder: str | None = field(default=None, repr=False)
    geocoder_rate: float = 1.0
    tiles: str | None = None

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InvalidInputError(faults)
        check_tiles(self.tiles)
        if self.geocoder:
            Geocoder(self.geocoder, self.geocoder_rate)  # which refuses a bad URL or rate
        self.ssl_context()

    @property
    def authenticates(self) -> bool:
        return bool(self.api_keys or self.tls_client_ca)

    def ssl_context(self) -> ssl.SSLContext | None:
        """For the HTTP listener. Making it also checks the files, which gRPC would report as a failure to bind."""
        if self.tls_cert is None:
            return None
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        try:
            context.load_cert_chain(self.tls_cert, self.tls_key, password="")
        except OSError as error:
            sentence = f"{self.tls_cert} and {self.tls_key} are not a PEM certificate and its unencrypted key: {error}"
            raise InvalidInputError([Fault("--tls-cert", sentence)]) from None
        if self.tls_client_ca:
            # Probes and Prometheus have no certificate, so each call demands it rather than the handshake.
            context.verify_mode = ssl.CERT_OPTIONAL
            try:
                context.load_verify_locations(self.tls_client_ca)
            except OSError as error:
                sentence = f"{self.tls_client_ca} holds no PEM certificate: {error}"
                raise InvalidInputError([Fault("--tls-client-ca", sentence)]) from None
        return context

    def _faults(self) -> Iterator[Fault]:
        for flag, address in (("--listen", self.listen), ("--http", self.http)):
            host, _ = split_address(address, flag)
            if not (is_loopback(host) or self.authenticates or self.allow_unauthenticated):
                yield Fault(
                    flag,
                    f"{address} is open to other machines, and nobody is asked who they are; "
                    "set --api-keys-file, HAISO_API_KEYS or --tls-client-ca, or else --allow-unauthenticated",
                )
        if (self.tls_cert is None) != (self.tls_key is None):
            yield Fault("--tls-cert", "TLS needs both --tls-cert and --tls-key")
        if self.tls_client_ca and not self.tls_cert:
            yield Fault("--tls-client-ca", "mutual TLS also needs --tls-cert and --tls-key")
        if self.osrm is not None and not self.osrm.startswith(("http://", "https://")):
            yield Fault("--osrm", "expected a URL that starts with http:// or https://")
        for caller, webhook in self.webhooks.items():
            if cause := self._why_never_called_by(caller):
                yield Fault("--webhooks-file", f"line {webhook.line} {cause}")

    def _why_never_called_by(self, caller: str) -> str | None:
        if not self.authenticates:
            return (
                "names a caller, but with no keys or certificates callers have no names; write URL SECRET"
                if caller
                else None
            )
        if not caller:
            return "needs its caller's name, as NAME=URL SECRET"
        # Under mutual TLS alone, any name may come.
        return "names a caller who has no API key" if self.api_keys and caller not in self.api_keys.values() else None
