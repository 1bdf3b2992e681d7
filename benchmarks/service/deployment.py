"""Brokers, gateways and workers as separate processes that can be killed and started again."""

import contextlib
import json
import secrets
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.service.links import Network, Place
from haiso.runtime.child import Child
from haiso.runtime.embedded_broker import find_server
from tests.disks import small_disk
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
    """`processes[role][index]` is the child that now fills that place. With a `network`, they all talk through it."""

    def __init__(
        self, folder: Path, servers: contextlib.ExitStack, brokers: int, gateways: int, network: Network | None
    ) -> None:
        self._unused_port, *ports = free_ports(1 + 2 * brokers + gateways)
        self.folder = folder
        self._servers = servers
        self._network = network
        self._token = secrets.token_hex(16)
        self._client_ports, self._route_ports = ports[:brokers], ports[brokers : 2 * brokers]
        self.replicas = brokers
        self.url = self._url(self._client_ports)
        self.addresses = [f"127.0.0.1:{port}" for port in ports[2 * brokers :]]
        self.disks = [folder / str(index) for index in range(brokers)]
        self.variables = {"HAISO_NATS_REPLICAS": str(self.replicas)}
        self.processes: dict[str, dict[int, Child]] = {"broker": {}, "gateway": {}, "worker": {}}
        self.workers: dict[int, Server] = {}

    def start_broker(self, index: int) -> None:
        """Start a broker on its own data."""
        config = {
            "server_name": f"broker-{index}",
            "listen": f"127.0.0.1:{self._client_ports[index]}",
            "authorization": {"token": self._token},
            "jetstream": {"store_dir": str(self.disks[index]), "sync_interval": "always"},
        }
        if self.replicas > 1:
            others = self._as_seen_from(("broker", index), self._route_ports)
            routes = [f"nats://route:{self._token}@127.0.0.1:{port}" for port in others]
            listen, login = f"127.0.0.1:{self._route_ports[index]}", {"user": "route", "password": self._token}
            config["cluster"] = {"name": "haiso", "listen": listen, "routes": routes, "authorization": login}
            if self._network:  # Or the brokers would tell each other a way round a broken link.
                config["cluster"]["advertise"] = f"127.0.0.1:{self._unused_port}"
        path = self.folder / f"{index}.conf"
        path.write_text(json.dumps(config, indent=2))
        child = self.processes["broker"][index] = Child([find_server(), "-c", str(path)], stderr=subprocess.DEVNULL)
        self._servers.callback(child.kill)

    def start(self, role: str, index: int) -> Server:
        """Start a gateway on its own address, or a worker."""
        flags = ["--listen", self.addresses[index]] if role == "gateway" else []
        variables = self.variables | {"HAISO_NATS": self._url(self._as_seen_from((role, index), self._client_ports))}
        server = self._servers.enter_context(Server(role, *flags, variables=variables))
        self.processes[role][index] = server.child
        if role == "worker":
            self.workers[index] = server
        return server

    def _url(self, ports: list[int]) -> str:
        return ",".join(f"nats://{self._token}@127.0.0.1:{port}" for port in ports)

    def _as_seen_from(self, source: Place, broker_ports: list[int]) -> list[int]:
        targets = {("broker", index): port for index, port in enumerate(broker_ports) if ("broker", index) != source}
        return [self._network.port(source, *target) if self._network else target[1] for target in targets.items()]


@contextlib.contextmanager
def deployment(
    *, brokers: int = 1, gateways: int = 1, network: Network | None = None, disk_mb: int | None = None
) -> Iterator[Deployment]:
    """Running brokers, with places for gateways and workers. Everything is killed and removed at the end."""
    with tempfile.TemporaryDirectory(prefix="haiso-") as folder, contextlib.ExitStack() as servers:
        deployed = Deployment(Path(folder), servers, brokers, gateways, network)
        for index in range(brokers):
            if disk_mb:
                servers.enter_context(small_disk(deployed.disks[index], disk_mb))
            deployed.start_broker(index)
        yield deployed
