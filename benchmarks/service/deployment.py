"""Brokers, gateways and workers as separate processes that can be killed and started again."""

import contextlib
import json
import secrets
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from haiso.runtime.child import Child
from haiso.runtime.embedded_broker import find_server
from tests.service import Server


def free_ports(count: int) -> list[int]:
    """Ports below the range that the kernel hands out, so that each stays free while its process is down."""
    ports: set[int] = set()
    while len(ports) < count:
        port = 20_000 + secrets.randbelow(12_000)
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind(("127.0.0.1", port))
            ports.add(port)
    return list(ports)


class Deployment:
    """`processes[role][index]` is the child that now fills that place."""

    def __init__(self, folder: Path, servers: contextlib.ExitStack, brokers: int, gateways: int) -> None:
        ports = free_ports(2 * brokers + gateways)
        self._folder = folder
        self._servers = servers
        self._token = secrets.token_hex(16)
        self._client_ports, self._route_ports = ports[:brokers], ports[brokers : 2 * brokers]
        self.replicas = brokers
        self.url = ",".join(f"nats://{self._token}@127.0.0.1:{port}" for port in self._client_ports)
        self.addresses = [f"127.0.0.1:{port}" for port in ports[2 * brokers :]]
        self.processes: dict[str, dict[int, Child]] = {"broker": {}, "gateway": {}, "worker": {}}
        self.workers: dict[int, Server] = {}

    def start_broker(self, index: int) -> None:
        """Start a broker on its own data."""
        config = {
            "server_name": f"broker-{index}",
            "listen": f"127.0.0.1:{self._client_ports[index]}",
            "authorization": {"token": self._token},
            "jetstream": {"store_dir": str(self._folder / str(index)), "sync_interval": "always"},
        }
        if self.replicas > 1:
            routes = [f"nats://route:{self._token}@127.0.0.1:{port}" for port in self._route_ports]
            listen, login = f"127.0.0.1:{self._route_ports[index]}", {"user": "route", "password": self._token}
            config["cluster"] = {"name": "haiso", "listen": listen, "routes": routes, "authorization": login}
        path = self._folder / f"{index}.conf"
        path.write_text(json.dumps(config, indent=2))
        child = self.processes["broker"][index] = Child([find_server(), "-c", str(path)], stderr=subprocess.DEVNULL)
        self._servers.callback(child.kill)

    def start(self, role: str, index: int) -> Server:
        """Start a gateway on its own address, or a worker."""
        flags = ["--listen", self.addresses[index]] if role == "gateway" else []
        variables = {"HAISO_NATS": self.url, "HAISO_NATS_REPLICAS": str(self.replicas)}
        server = self._servers.enter_context(Server(role, *flags, variables=variables))
        self.processes[role][index] = server.child
        if role == "worker":
            self.workers[index] = server
        return server


@contextlib.contextmanager
def deployment(*, brokers: int = 1, gateways: int = 1) -> Iterator[Deployment]:
    """Running brokers, with places for gateways and workers. Everything is killed and removed at the end."""
    with tempfile.TemporaryDirectory(prefix="haiso-") as folder, contextlib.ExitStack() as servers:
        deployed = Deployment(Path(folder), servers, brokers, gateways)
        for index in range(brokers):
            deployed.start_broker(index)
        yield deployed
