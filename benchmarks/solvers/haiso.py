"""haiso's default method. Its time includes set-up and the plain scorer's check."""

import time
from typing import Any

from benchmarks.solvers.protocol import Request, serve
from haiso import engine, report
from haiso.formats import read_problem
from haiso.v1.plan_pb2 import METHOD_ANNEAL, Options
from haiso.v1.problem_pb2 import Problem


def load(path: str) -> Problem:
    engine.warm_up(METHOD_ANNEAL)
    return read_problem(path)


def solve(problem: Problem, request: Request) -> dict[str, Any]:
    began = time.monotonic()
    run = engine.Run(problem, Options(time_limit_s=request.seconds, seed=request.seed, threads=request.threads))
    first_plan_s = time.monotonic() - began
    for _ in run:
        pass
    plan = run.plan()
    elapsed_s = time.monotonic() - began
    report.write(request.solution, problem, plan)
    moves_per_s = plan.summary.iterations / max(elapsed_s - first_plan_s, 1e-6)
    return {"elapsed_s": elapsed_s, "first_plan_s": first_plan_s, "moves_per_s": moves_per_s}


if __name__ == "__main__":
    serve(load, solve)
