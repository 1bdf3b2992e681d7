"""Keeps a web page from using the visitor's browser to call a service that only the visitor can reach."""

import re

from aiohttp import web
from google.rpc import code_pb2

from haiso.addresses import is_loopback
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError

__all__ = ["refuse_foreign_pages"]

_PORT = re.compile(r":[0-9]*$")


def refuse_foreign_pages(request: web.Request, settings: GatewaySettings) -> None:
    # A browser names the page's origin on every call that could change something, and other programs name none.
    origin = request.headers.get("Origin")
    if origin is not None and origin.lower().partition("://")[2] != request.host.lower():
        raise CallError(code_pb2.PERMISSION_DENIED, "a web page from another origin may not call this service")
    # A page can point its own name at 127.0.0.1 and so become the same origin. It still has no key or certificate.
    trusts_loopback = not (settings.authenticates or settings.allow_unauthenticated or settings.tls_cert)
    if trusts_loopback and not is_loopback(_PORT.sub("", request.host).strip("[]")):
        raise CallError(
            code_pb2.PERMISSION_DENIED,
            "this service has no authentication, so it answers only as localhost or a loopback address; "
            "behind a proxy, give it API keys or set HAISO_ALLOW_UNAUTHENTICATED",
        )
