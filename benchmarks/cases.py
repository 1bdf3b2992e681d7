"""Cases shaped like the paper's: a depot, 50 stores, and ten trucks of which six are needed."""

import csv
import math
import random
from pathlib import Path
from statistics import median

from benchmarks.journal import ROOT
from haiso.formats import read_problem
from haiso.v1.problem_pb2 import Estimate, Location, Problem, Stop, Travel, Window

_STORES = 50
_MORNING_STORES = 16
_NEARBY_TOWNS = 110
_TRUCK_LOADS = 5.5


def kanto50() -> Problem:
    """The example, whose aspirations are the paper's B."""
    return read_problem(ROOT / "examples/kanto50.json")


def from_towns(towns_csv: Path, seed: int) -> Problem:
    """The example's fleet and aspirations, with another depot and other stores from a CSV with `lat` and `lon`."""
    chance = random.Random(seed)
    with towns_csv.open(encoding="utf-8-sig", newline="") as file:
        towns = [(float(row["lat"]), float(row["lon"])) for row in csv.DictReader(file)]
    # A depot at the edge of the region could not reach its stores in the morning.
    middle = (median(lat for lat, _ in towns), median(lon for _, lon in towns))
    depot = chance.choice(_nearest_first(towns, middle)[: len(towns) // 2])
    places = [depot, *chance.sample(_nearest_first(towns, depot)[1:_NEARBY_TOWNS], _STORES)]

    example = kanto50()
    (truck,) = example.vehicles
    truck.start = truck.end = "0"
    sizes = [chance.lognormvariate(0, 0.5) for _ in range(_STORES)]
    kg_per_size = _TRUCK_LOADS * truck.capacity["kg"] / sum(sizes)
    stops = [
        Stop(id=str(place), location=str(place), delivery={"kg": round(size * kg_per_size)}, service_s=180)
        for place, size in enumerate(sizes, start=1)
    ]
    for stop in stops[:_MORNING_STORES]:
        stop.windows.append(Window(start_s=9 * 3600, end_s=12 * 3600))
    return Problem(
        name=f"towns{seed}",
        locations=[Location(id=str(place), lat=lat, lon=lon) for place, (lat, lon) in enumerate(places)],
        travel=[Travel(estimate=Estimate(speed_kmh=40, detour_factor=1.25))],
        stops=stops,
        vehicles=[truck],
        aspirations=example.aspirations,
    )


def _nearest_first(towns: list[tuple[float, float]], point: tuple[float, float]) -> list[tuple[float, float]]:
    squeeze = math.cos(math.radians(point[0]))
    return sorted(towns, key=lambda town: math.hypot(town[0] - point[0], (town[1] - point[1]) * squeeze))
