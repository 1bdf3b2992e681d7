"""A job's plan as a file."""

from typing import NamedTuple

from haiso import report, v1
from haiso.engine.osrm import needs_osrm
from haiso.errors import Fault, InvalidInputError
from haiso.report.roads import Roads

__all__ = ["MEDIA_TYPES", "Download", "check_format", "download", "needs_roads", "roads_for"]

MEDIA_TYPES = {
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "geojson": "application/geo+json",
    "json": "application/json; charset=utf-8",
    "sol": "text/plain; charset=utf-8",
}


class Download(NamedTuple):
    body: bytes
    headers: dict[str, str]


def check_format(name: str) -> str:
    """The format that a request's text asks for."""
    if (known := name.lower() or "html") in MEDIA_TYPES:
        return known
    raise InvalidInputError([Fault("format", f'expected one of {", ".join(MEDIA_TYPES)}, got "{name[:40]}"')])


def download(problem: v1.Problem, job: v1.Job, file_format: str, tiles: str | None, osrm_url: str | None) -> Download:
    """A browser shows the report, and saves any other format."""
    headers = {"Content-Type": MEDIA_TYPES[file_format]}
    if file_format != "html":
        headers["Content-Disposition"] = f'attachment; filename="plan-{job.id}.{file_format}"'
    roads = roads_for(f".{file_format}", problem, job.plan, osrm_url)
    return Download(report.render(f".{file_format}", problem, job.plan, job.history, tiles=tiles, roads=roads), headers)


def needs_roads(extension: str, problem: v1.Problem) -> bool:
    """Only the places of a problem that asks for road times are sent to OSRM."""
    return extension in report.DRAWN and needs_osrm(problem)


def roads_for(extension: str, problem: v1.Problem, plan: v1.Plan, osrm_url: str | None) -> Roads:
    """Waits for OSRM if the file has a map to draw them on."""
    if osrm_url and needs_roads(extension, problem):
        return report.along_roads(report.paths_of(problem, plan), osrm_url)
    return report.STRAIGHT
