"""Runs containers' commands as plain processes. Only their addresses and folders are changed."""

import contextlib
import re
import socket
from pathlib import PurePosixPath

from haiso import Client
from haiso.runtime.child import Child, plain_environment
from tests.deploy.containers import API_KEY
from tests.service import START_S, fetch, wait_for
from tests.tools import tool

# A listener, or a peer in a URL.
_ADDRESS = re.compile(r"(0\.0\.0\.0|(?<=@)[\w.-]+):(\d+)")


class Stack:
    def __init__(self, folder):
        self._folder = folder
        self._ports = {}
        self._children = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for host, child in self._children.items():
            child.kill()
            print(host, self.path(host, "/log").read_text()[-3000:])  # pytest shows this after a failure
        for reservation in self._ports.values():
            reservation.close()

    def address(self, host, port):
        """The free loopback port that stands for this one."""
        if (host, int(port)) not in self._ports:
            # Bound but not listening: the server can take the port, and no other test is handed it meanwhile.
            reservation = self._ports[host, int(port)] = socket.socket()
            reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            reservation.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{self._ports[host, int(port)].getsockname()[1]}"

    def path(self, host, path):
        return self._folder / host / path.lstrip("/")

    def start(self, container):
        for volume in ["/", *container.volumes]:
            self.path(container.host, volume).mkdir(parents=True, exist_ok=True)
        for path, text in container.files.items():
            self.path(container.host, path).parent.mkdir(parents=True, exist_ok=True)
            self.path(container.host, path).write_text(self.rebound(container, text))
        program, *arguments = (self.rebound(container, word) for word in container.command)
        variables = {name: self.rebound(container, value) for name, value in container.variables.items()}
        with self.path(container.host, "/log").open("ab") as log:
            child = Child([tool(program), *arguments], environment=plain_environment() | variables, stderr=log)
        self._children[container.host] = child

    def stop(self, host, grace_s=30):
        """As an engine does. Returns the exit status."""
        self._children[host].stop(grace_s)
        return self._children[host].exit_status

    def rebound(self, container, text):
        def loopback(found):
            return self.address(container.host if found[1] == "0.0.0.0" else found[1], found[2])

        mounts = {*container.volumes, *(str(PurePosixPath(path).parent) for path in container.files)}
        for mount in mounts:
            text = re.sub(rf"(?<![\w/]){mount}\b", str(self.path(container.host, mount)), text)
        return _ADDRESS.sub(loopback, text)

    def get(self, host, port, path):
        """The body, as soon as the answer is 200."""

        def answer():
            assert self._children[host].exit_status is None, f"{host} ended"
            with contextlib.suppress(OSError):
                status, body = fetch(f"http://{self.address(host, port)}{path}")
                return status == 200 and [body]

        return wait_for(answer, START_S)[0]

    def client(self, host):
        return Client(self.address(host, 50051), api_key=API_KEY)
