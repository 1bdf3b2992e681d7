"""Problems whose travel is `osrm {}`."""

from haiso.v1.problem_pb2 import Location, Osrm, Problem, Stop, Travel, Vehicle


def problem_at(points: list[tuple[float, float]]) -> Problem:
    """A depot at the first (lat, lon), and a stop at each of the others."""
    return Problem(
        locations=[Location(id=f"p{index}", lat=lat, lon=lon) for index, (lat, lon) in enumerate(points)],
        stops=[Stop(id=f"s{index}", location=f"p{index}") for index in range(1, len(points))],
        vehicles=[Vehicle(id="van", start="p0", end="p0")],
        travel=[Travel(osrm=Osrm())],
    )


def rows(flat) -> list[list[int]]:
    size = round(len(flat) ** 0.5)
    return [list(flat[start : start + size]) for start in range(0, len(flat), size)]
