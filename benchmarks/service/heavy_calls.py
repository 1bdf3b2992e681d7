"""What one caller's heaviest calls cost another, what the caps cost an idle gateway, and how soon SIGTERM ends them.

python -m benchmarks.service.heavy_calls [--release COMMIT]
"""

import argparse
import contextlib
import signal
import statistics
import threading
import time
from collections.abc import Callable, Iterator

import grpc

from benchmarks import release
from benchmarks.service.deployment import Deployment, deployment
from benchmarks.service.measures import conclude, percentile
from haiso import v1
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.heavy import long_sheet, pauses_to_place
from tests.service import Server, small_problem

_OPEN_CALLS, _ROUNDS, _GRACE_S = 20, 100, 25
_KEYS = {name: f"{name}-0123456789abcdef" for name in ("greedy", "other")}
_SETTINGS = v1.SheetSettings(depot="35,139", vehicles=1)


def _caller(channel: grpc.Channel, name: str) -> Callable[[str, object], object]:
    stub, key = PlanningServiceStub(channel), [("authorization", f"Bearer {_KEYS[name]}")]
    return lambda method, request: getattr(stub, method)(request, metadata=key)


def _reading(rows: int) -> v1.ReadProblemRequest:
    return v1.ReadProblemRequest(file=v1.File(name="day.csv", content=long_sheet(rows).encode()), settings=_SETTINGS)


def small_calls(gateway: Server) -> dict[str, list[float]]:
    """The seconds that each kind takes."""
    requests = {
        "ReadProblem": _reading(20),
        "EvaluatePlan": v1.EvaluatePlanRequest(problem=small_problem()),
        "SubmitJob": v1.SubmitJobRequest(problem=small_problem()),
    }
    seconds: dict[str, list[float]] = {method: [] for method in requests}
    with grpc.insecure_channel(gateway.address) as channel:
        call = _caller(channel, "other")
        for _ in range(_ROUNDS):
            for method, request in requests.items():
                began = time.monotonic()
                call(method, request)
                seconds[method].append(time.monotonic() - began)
    return seconds


@contextlib.contextmanager
def heavy_calls(gateway: Server) -> Iterator[None]:
    """Evaluations that run to the cap and sheets of the greatest length, each made again as soon as it ends."""
    is_over, kinds = threading.Event(), [("EvaluatePlan", pauses_to_place()), ("ReadProblem", _reading(10_000))]

    def repeat(method: str, request: object) -> None:
        while not is_over.wait(0.01):
            with contextlib.suppress(grpc.RpcError, ValueError):
                call(method, request)

    with grpc.insecure_channel(gateway.address) as channel:
        call = _caller(channel, "greedy")
        for index in range(_OPEN_CALLS):
            threading.Thread(target=repeat, args=kinds[index % 2], daemon=True).start()
        time.sleep(2)
        yield
        is_over.set()


def _gateway(deployed: Deployment, index: int, revision: str | None) -> Server:
    deployed.variables |= {"PYTHONPATH": release.environment(release.unpacked(revision))["PYTHONPATH"]}
    deployed.variables |= {"HAISO_API_KEYS": ",".join(map("=".join, _KEYS.items()))}
    return deployed.start("gateway", index).ready()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", default="92d1968", metavar="COMMIT", help="which did the work in its own process")
    revision = parser.parse_args().release
    with deployment(gateways=2) as deployed:
        earlier, gateway = _gateway(deployed, 0, revision), _gateway(deployed, 1, None)
        then, now = (1000 * statistics.median(small_calls(each)["EvaluatePlan"]) for each in (earlier, gateway))
        with heavy_calls(gateway):
            slow = {method: percentile(seconds, 95) for method, seconds in small_calls(gateway).items()}
            began = time.monotonic()
            gateway.send(signal.SIGTERM)
            gateway.exit_status()
            ending_s = time.monotonic() - began
    figures = {f"{method} beside heavy calls, 95th percentile, s": seconds for method, seconds in slow.items()}
    figures |= {"idle evaluation, ms": now, f"in {revision}, ms": then, "from SIGTERM to the end, s": ending_s}
    targets = {
        "another caller's small calls take under 1 s": max(slow.values()) < 1,
        "an idle evaluation takes at most 20 ms more": now - then <= 20,
        "SIGTERM ends it within the grace period": ending_s < _GRACE_S,
    }
    conclude(figures, targets)


if __name__ == "__main__":
    main()
