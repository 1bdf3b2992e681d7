"""The only part in which the two clients differ: how bytes reach a gateway, and how time passes."""

import asyncio
import time
from collections.abc import AsyncGenerator
from typing import Any, Protocol

import grpc

from haiso.client.settings import ClientSettings
from haiso.transport import SERVICE

__all__ = ["AsyncLink", "BlockingLink", "Link"]


class Link(Protocol):
    def call(self, address: str, method: str, request: bytes, timeout_s: float | None) -> AsyncGenerator[bytes, None]:
        """Yields each response; on the wire, a unary call is a stream of one. Raises grpc.RpcError."""

    async def sleep(self, seconds: float) -> None: ...

    async def close(self) -> None: ...


class AsyncLink:
    def __init__(self, settings: ClientSettings) -> None:
        self._settings = settings
        # Opened on first use, because a channel belongs to the event loop that opens it.
        self._channels: dict[str, grpc.aio.Channel] = {}

    async def call(
        self, address: str, method: str, request: bytes, timeout_s: float | None
    ) -> AsyncGenerator[bytes, None]:
        if address not in self._channels:
            self._channels[address] = _open(grpc.aio, address, self._settings)
        call: Any = self._channels[address].unary_stream(f"/{SERVICE}/{method}")
        responses = call(request, timeout=timeout_s, metadata=self._settings.metadata)
        try:
            async for response in responses:
                yield response
        finally:
            responses.cancel()

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)

    async def close(self) -> None:
        for channel in self._channels.values():
            await channel.close()


class BlockingLink:
    """Its coroutines block and never suspend, so they run without an event loop."""

    def __init__(self, settings: ClientSettings) -> None:
        self._settings = settings
        self._channels = {address: _open(grpc, address, settings) for address in settings.addresses}

    async def call(
        self, address: str, method: str, request: bytes, timeout_s: float | None
    ) -> AsyncGenerator[bytes, None]:
        call = self._channels[address].unary_stream(f"/{SERVICE}/{method}")
        responses = call(request, timeout=timeout_s, metadata=self._settings.metadata)
        try:
            for response in responses:
                yield response
        finally:
            responses.cancel()

    async def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    async def close(self) -> None:
        for channel in self._channels.values():
            channel.close()


def _open(api: Any, address: str, settings: ClientSettings) -> Any:
    if settings.credentials is None:
        return api.insecure_channel(address, settings.channel_options(address))
    return api.secure_channel(address, settings.credentials, settings.channel_options(address))
