"""Files in and out: the work of `ReadProblem` and `RenderPlan`. Both are too slow for the event loop."""

import tempfile
from pathlib import Path

from haiso import report, v1
from haiso.formats import read_problem
from haiso.gateway.settings import GatewaySettings
from haiso.local import evaluate
from haiso.validation import validate

__all__ = ["read", "render"]


def read(request: v1.ReadProblemRequest) -> v1.ReadProblemResponse:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "upload").write_bytes(request.file.content)
        problem = read_problem(Path(folder, "upload"))
    validate(problem)
    return v1.ReadProblemResponse(problem=problem)


def render(request: v1.RenderPlanRequest, settings: GatewaySettings) -> v1.RenderPlanResponse:
    content = report.html(request.problem, evaluate(request.problem, osrm_url=settings.osrm)).encode()
    return v1.RenderPlanResponse(file=v1.File(name="plan.html", content=content))
