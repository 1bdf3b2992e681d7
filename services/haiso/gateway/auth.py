"""Who is calling."""

import hashlib
import hmac

from google.rpc import code_pb2

from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError

__all__ = ["Authenticator"]


class Authenticator:
    """Names the caller. With both keys and mutual TLS, a call needs both, and the key gives the name."""

    def __init__(self, settings: GatewaySettings) -> None:
        self._callers = [(_digest(key), name) for key, name in settings.api_keys.items()]
        self._needs_certificate = settings.tls_client_ca is not None

    def caller(self, authorization: str, certificate_name: str | None) -> str:
        """`certificate_name` is None with no verified certificate. With no authentication, every caller is ""."""
        if self._needs_certificate and certificate_name is None:
            raise CallError(code_pb2.UNAUTHENTICATED, "this service needs a client certificate")
        if self._callers:
            return self._key_holder(authorization)
        if certificate_name == "":
            raise CallError(code_pb2.UNAUTHENTICATED, "the client certificate names nobody")
        return certificate_name or ""

    def _key_holder(self, authorization: str) -> str:
        scheme, _, key = authorization.partition(" ")
        if scheme.lower() != "bearer":
            sentence = 'this service needs an API key, sent as "authorization: Bearer KEY"'
            raise CallError(code_pb2.UNAUTHENTICATED, sentence)
        # Digests are all one length and every one is compared, so the time taken tells nothing about any key.
        offered = _digest(key.strip())
        names = [name for digest, name in self._callers if hmac.compare_digest(digest, offered)]
        if not names:
            raise CallError(code_pb2.UNAUTHENTICATED, "the API key is not known")
        return names[0]


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode(errors="replace")).digest()
