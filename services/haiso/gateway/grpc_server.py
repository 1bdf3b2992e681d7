"""The gRPC listener, with standard health and reflection."""

import asyncio
import functools
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

import grpc
from google.protobuf.message import Message
from google.rpc import code_pb2
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_status import rpc_status

from haiso.calls import wire
from haiso.errors import HaisoError
from haiso.gateway.dispatch import Dispatcher
from haiso.gateway.methods import RPCS, Method
from haiso.gateway.pool import Pool
from haiso.gateway.reflection import add_reflection
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError
from haiso.transport import KEEPALIVE_OPTIONS, MAX_REQUEST_BYTES, SERVICE

__all__ = ["grpc_listener"]

_OPTIONS = (
    *KEEPALIVE_OPTIONS,
    # With the default, a second gateway on the same port would silently take half of the calls.
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", MAX_REQUEST_BYTES),
    # By default a client that pings a quiet stream more often than every five minutes is cut off.
    ("grpc.http2.min_ping_interval_without_data_ms", 5000),
    ("grpc.keepalive_permit_without_calls", 1),
)
_CERTIFICATE_NAMES = ("x509_common_name", "peer_uri", "peer_dns", "peer_email")
_HEALTH_POLL_S = 0.2

_Context = grpc.aio.ServicerContext[bytes, bytes]


@asynccontextmanager
async def grpc_listener(
    settings: GatewaySettings, dispatcher: Dispatcher, is_ready: Callable[[], bool], grace_s: float
) -> AsyncIterator[int]:
    """Yields the bound port. On leaving, calls in flight have `grace_s` to end."""
    server = grpc.aio.server(options=_OPTIONS)
    # Every method is declared as a stream both ways, which is the same on the wire. Declared unary, its request would
    # be read whole before the handler could check the key or wait for room.
    handlers: dict[str, grpc.RpcMethodHandler[bytes, bytes]] = {
        method.name: grpc.stream_stream_rpc_method_handler(functools.partial(_answer, dispatcher, method))
        for method in RPCS
    }
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(SERVICE, handlers)])
    health_service = health.aio.HealthServicer()
    health_pb2_grpc.add_HealthServicer_to_server(health_service, server)
    add_reflection(server, [SERVICE, health.SERVICE_NAME])
    port = _bind(server, settings)
    reporter = asyncio.create_task(_report_health(health_service, is_ready))
    try:
        await server.start()
        yield port
    finally:
        reporter.cancel()
        await health_service.enter_graceful_shutdown()
        await server.stop(grace_s)


def _bind(server: grpc.aio.Server, settings: GatewaySettings) -> int:
    try:
        if settings.tls_cert is None or settings.tls_key is None:
            return server.add_insecure_port(settings.listen)
        credentials = grpc.ssl_server_credentials(
            [(settings.tls_key.read_bytes(), settings.tls_cert.read_bytes())],
            root_certificates=settings.tls_client_ca.read_bytes() if settings.tls_client_ca else None,
            require_client_auth=settings.tls_client_ca is not None,
        )
        return server.add_secure_port(settings.listen, credentials)
    except RuntimeError:
        sentence = f"cannot listen on {settings.listen} (--listen): the port is in use, or the host is not this machine"
        raise HaisoError(sentence) from None


async def _report_health(service: Any, is_ready: Callable[[], bool]) -> None:
    reported = None
    while True:
        if (ready := is_ready()) != reported:
            status = health_pb2.HealthCheckResponse.SERVING if ready else health_pb2.HealthCheckResponse.NOT_SERVING
            for name in ("", SERVICE):
                await service.set(name, status)
            reported = ready
        await asyncio.sleep(_HEALTH_POLL_S)


async def _answer(dispatcher: Dispatcher, method: Method, _requests: object, context: _Context) -> None:
    if error := await dispatcher.answer(method, _GrpcCall(method, context)):
        status = rpc_status.to_status(error)
        context.set_code(status.code)
        context.set_details(status.details)
        context.set_trailing_metadata(status.trailing_metadata)


class _GrpcCall:
    def __init__(self, method: Method, context: _Context) -> None:
        self._method = method
        self._context = context

    def credentials(self) -> tuple[str, str | None]:
        metadata: Any = self._context.invocation_metadata() or ()
        authorization = next((value for key, value in metadata if key == "authorization"), "")
        peer = self._context.auth_context()
        if "x509_pem_cert" not in peer:
            return authorization, None
        names = (name.decode() for kind in _CERTIFICATE_NAMES for name in peer.get(kind, ()) if name)
        return authorization, next(names, "")

    async def receive(self) -> bytes:
        body: object = await self._context.read()
        if not isinstance(body, bytes):
            raise CallError(code_pb2.INVALID_ARGUMENT, f"no request of at most {MAX_REQUEST_BYTES >> 20} MiB arrived")
        return body

    def decoder(self) -> Callable[[bytes], Message]:
        return functools.partial(wire.decode, message_class=self._method.request)

    def begin_stream(self) -> None:
        """HTTP/2 pings already keep the stream alive."""

    async def send(self, response: Message, pool: Pool, caller: str) -> None:
        try:
            await self._context.write(response.SerializeToString())
        except grpc.aio.BaseError as error:
            raise ConnectionResetError from error
