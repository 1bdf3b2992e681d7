"""Plans a problem through a running service: python examples/client.py examples/kanto50.json [HOST:PORT]"""

import os
import sys
from pathlib import Path

from google.protobuf import json_format

import haiso
from haiso.v1 import Options, Problem, Progress


def show(progress: Progress) -> None:
    print(f"{progress.fraction_done:4.0%}  satisfaction {progress.satisfaction:.2f}", file=sys.stderr)


def main(path: str, address: str = "127.0.0.1:50051") -> None:
    problem = json_format.Parse(Path(path).read_bytes(), Problem())
    try:
        with haiso.Client(address, api_key=os.environ.get("HAISO_API_KEY")) as client:
            plan = client.solve(problem, Options(iterations=20_000, seed=1), on_progress=show)
    except haiso.HaisoError as error:
        sys.exit(str(error))
    for route in plan.routes:
        print(f"{route.vehicle} {route.copy}:", *(step.stop for step in route.steps if step.stop))
    print(f"cost {plan.summary.cost:.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
