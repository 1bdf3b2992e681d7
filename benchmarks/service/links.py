"""TCP links between processes that can be cut or stalled."""

import asyncio
import contextlib
import socket
from collections import defaultdict

Place = tuple[str, int]


class Link:
    """A loopback port that passes bytes on to another. Make it inside a running event loop."""

    def __init__(self, target: int) -> None:
        listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = listener.getsockname()[1]
        self._target = target
        self._is_cut = False
        self._flowing = asyncio.Event()
        self._flowing.set()
        self._connections: set[asyncio.Task] = set()
        self._serving = asyncio.create_task(self._serve(listener))

    def cut(self) -> None:
        """Reset its connections, and each new one."""
        self._is_cut = True
        for connection in self._connections:
            connection.cancel()

    def stall(self) -> None:
        """Hold all bytes, to be delivered late."""
        self._flowing.clear()

    def mend(self) -> None:
        self._is_cut = False
        self._flowing.set()

    def close(self) -> None:
        self.cut()
        self._serving.cancel()

    async def _serve(self, listener: socket.socket) -> None:
        async with await asyncio.start_server(self._accept, sock=listener) as server:
            await server.serve_forever()

    def _accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if self._is_cut:
            writer.transport.abort()
            return
        connection = asyncio.create_task(self._connect(reader, writer))
        self._connections.add(connection)
        connection.add_done_callback(self._connections.discard)
        connection.add_done_callback(lambda _: writer.transport.abort())

    async def _connect(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with contextlib.suppress(OSError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._target)
            try:
                await asyncio.gather(self._pass(reader, far_writer), self._pass(far_reader, writer))
            finally:
                far_writer.transport.abort()

    async def _pass(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with contextlib.closing(writer), contextlib.suppress(OSError):
            while chunk := await reader.read(1 << 16):
                await self._flowing.wait()
                writer.write(chunk)
                await writer.drain()
            await self._flowing.wait()


class Network:
    """A link for each port that each process calls."""

    def __init__(self) -> None:
        self._links: dict[tuple[Place, int], Link] = {}
        self._ends: defaultdict[Place, list[Link]] = defaultdict(list)

    def port(self, source: Place, target: Place, port: int) -> int:
        """The port that `source` is to call in place of the target's own."""
        if (source, port) not in self._links:
            link = self._links[source, port] = Link(port)
            self._ends[source].append(link)
            if source[0] == target[0]:
                self._ends[target].append(link)
        return self._links[source, port].port

    def links_of(self, place: Place) -> list[Link]:
        """A gateway's or worker's links to the brokers, or a broker's to the others. Its clients can still reach it."""
        return self._ends[place]

    def close(self) -> None:
        for link in self._links.values():
            link.close()
