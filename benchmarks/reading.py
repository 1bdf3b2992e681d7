"""How soon an input with too many stops is refused: one stop over the limit, against a hundred times the limit.

python -m benchmarks.reading [--times 100] [KIND ...]

A file is given to `haiso convert`. The kinds `http` and `grpc` are requests to a gateway, and include the upload.
"""

import argparse
import http.client
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import grpc

from benchmarks.service.measures import memory_mb
from benchmarks.tables import hardware, print_table
from haiso import sizes, v1
from haiso.runtime.child import haiso_command
from tests.formats.long_files import SHEETS, WRITERS, problem_json, rows
from tests.service import running_service

FLEET = ["--depot", "35,139", "--vehicles", "2", "--capacity", "kg=900"]


class Refusal(NamedTuple):
    """What one refusal took."""

    input_bytes: int
    seconds: float
    peak_mb: float
    message: str


def by_command(kind: str, stops: int, folder: Path) -> Refusal:
    path = folder / "input"
    WRITERS[kind](path, stops)
    began = time.monotonic()
    with subprocess.Popen(
        [*haiso_command("convert"), path, *FLEET * (kind in SHEETS)], stderr=subprocess.PIPE
    ) as child:
        message = child.stderr.read().decode()
        usage = os.wait4(child.pid, 0)[2]
    return Refusal(path.stat().st_size, time.monotonic() - began, usage.ru_maxrss / 1024, message)


def by_gateway(kind: str, stops: int, folder: Path) -> Refusal:
    body = json_request(stops, folder) if kind == "http" else binary_request(stops)
    with running_service(folder / "data", "--workers", 1) as service:
        began = time.monotonic()
        message = post(service.http, body) if kind == "http" else call(service.address, body)
        return Refusal(len(body), time.monotonic() - began, memory_mb(service.child.pid, "VmHWM"), message)


def json_request(stops: int, folder: Path) -> bytes:
    problem_json(folder / "input", stops)
    return b'{"problem":%b}' % (folder / "input").read_bytes()


def binary_request(stops: int) -> bytes:
    request = v1.SubmitJobRequest()
    for number, name, lat, lon, kg in rows(stops):
        request.problem.locations.add(id=str(number), name=name, lat=lat, lon=lon)
        request.problem.stops.add(id=str(number), location=str(number)).delivery["kg"] = kg
    return request.SerializeToString()


def post(url: str, body: bytes) -> str:
    connection = http.client.HTTPConnection(url.removeprefix("http://"))
    connection.request("POST", "/v1/jobs", body, {"Content-Type": "application/json"})
    return connection.getresponse().read().decode()


def call(address: str, body: bytes) -> str:
    (service,) = v1.SubmitJobRequest.DESCRIPTOR.file.services_by_name.values()
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        try:
            channel.unary_unary(f"/{service.full_name}/SubmitJob")(body)
        except grpc.RpcError as error:
            return error.details()
    return "accepted"


def main() -> None:
    kinds = [*WRITERS, "http", "grpc"]  # requests come last, as a child's peak memory starts from this process's
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--times", type=int, default=100)
    parser.add_argument("kinds", nargs="*", default=kinds, metavar="KIND", help=", ".join(kinds))
    arguments, table = parser.parse_args(), []
    for kind in arguments.kinds:
        with tempfile.TemporaryDirectory() as folder:
            refuse = by_command if kind in WRITERS else by_gateway
            near, far = (
                refuse(kind, stops, Path(folder))
                for stops in (sizes.STOPS.most + 1, sizes.STOPS.most * arguments.times)
            )
        is_named = all("stops" in each.message and f"{sizes.STOPS.most:,}" in each.message for each in (near, far))
        figures = far.input_bytes / 1e6, near.seconds, far.seconds, far.seconds / near.seconds, far.peak_mb
        table.append([kind, *(f"{figure:.2f}" for figure in figures), "yes" if is_named else far.message])
    header = ["Kind", "MB", "One over, s", f"{arguments.times} times, s", "Ratio", "Peak MB", "Names the limit"]
    print_table(hardware(), header, table)


if __name__ == "__main__":
    main()
