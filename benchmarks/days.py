"""Made-up working days, in which each trade mixes rules as its dispatchers do. Prices are in yen.

As a command, it prints one day as a problem file.
"""

import argparse
import math
import random
from collections.abc import Callable
from typing import NamedTuple

from haiso import json_mapping, v1

_HOUR = 3600
_DEPOT = v1.Location(id="depot", lat=35.86, lon=139.65)
_KM_PER_DEGREE = 111.2
_KM2_PER_TOWN = 34
_LUNCH = v1.Break(id="lunch", window=v1.Window(start_s=41_400, end_s=48_600), duration_s=_HOUR)


class Region:
    """Towns around the depot, in which addresses are drawn."""

    def __init__(self, problem: v1.Problem, chance: random.Random, towns: int, town_km: float) -> None:
        self._problem, self._chance, self._town_km = problem, chance, town_km
        radius = math.sqrt(towns * _KM2_PER_TOWN / math.pi)
        polar = [(radius * math.sqrt(chance.random()), chance.uniform(0, math.tau)) for _ in range(towns)]
        self._centres = [(km * math.sin(angle), km * math.cos(angle)) for km, angle in polar]

    def address(self, name: str) -> str:
        """Add a location to the problem, and return its id."""
        north, east = (self._chance.gauss(km, self._town_km) for km in self._chance.choice(self._centres))
        lat = _DEPOT.lat + north / _KM_PER_DEGREE
        lon = _DEPOT.lon + east / (_KM_PER_DEGREE * math.cos(math.radians(lat)))
        return self._problem.locations.add(id=name, lat=round(lat, 5), lon=round(lon, 5)).id


def _parcels(day: v1.Problem, region: Region, chance: random.Random, stops: int) -> None:
    """Long routes, with returns, and slots for two stops in five."""
    for number in range(stops):
        stop = _stop(day, region.address(f"parcel{number}"), service_s=60 * chance.randint(2, 4))
        goods = stop.pickup if chance.random() < 0.12 else stop.delivery
        goods.update(kg=chance.randint(1, 18), litres=chance.randint(5, 70))
        if chance.random() < 0.4:
            stop.windows.append(_hours(*chance.choice([(8, 12), (14, 16), (16, 18)])))
    _vehicle(day, "van", stops // 35 + 2, (8, 19), (6000, 1800, 20), capacity={"kg": 600, "litres": 2600})


def _stores(day: v1.Problem, region: Region, chance: random.Random, stops: int) -> None:
    """Up to three short trips by two sizes of truck. Only the small one is chilled, and empty cages come back."""
    for number in range(stops):
        cages = chance.randint(1, 5)
        stop = _stop(day, region.address(f"store{number}"), service_s=300 + 120 * cages, delivery={"cages": cages})
        stop.windows.extend(_one_of(chance, [(6, 10)], [(7, 11), (14, 17)], [(9, 16)], [(6, 17)]))
        if chance.random() < 0.5:
            stop.pickup["cages"] = chance.randint(1, cages)
        if chance.random() < 0.25:
            stop.skills.append("chilled")
    trips = {"max_duration_s": 10 * _HOUR, "reload": v1.Reload(locations=["depot"], duration_s=1500, max_trips=3)}
    _vehicle(day, "2t", stops // 12 + 1, (5, 19), (9000, 2000, 30), capacity={"cages": 12}, skills=["chilled"], **trips)
    _vehicle(day, "4t", stops // 16 + 1, (5, 19), (13_000, 2200, 42), capacity={"cages": 22}, **trips)


def _visits(day: v1.Problem, region: Region, chance: random.Random, stops: int) -> None:
    """Technicians who start at home, each with two of three skills. Three visits in ten can wait."""
    skills = ["gas", "power", "water"]
    for number in range(stops):
        stop = _stop(day, region.address(f"visit{number}"), service_s=900 * chance.randint(1, 3))
        stop.windows.extend(_one_of(chance, [(9, 12)], [(13, 17)], [(9, 11), (15, 17)], [(9, 17)]))
        stop.skills.append(chance.choice(skills))
        if chance.random() < 0.3:
            stop.skip_cost = chance.choice([2500, 6000])
    for number in range(stops // 6):
        person = _vehicle(day, f"technician{number}", 1, (8, 18), (4000, 2500, 15), skills=chance.sample(skills, 2))
        person.start = person.end = region.address(f"home{number}")


def _couriers(day: v1.Problem, region: Region, chance: random.Random, stops: int) -> None:
    """Shipments from a few senders, fetched within two hours and delivered within four, with time to park."""
    senders = [region.address(f"sender{number}") for number in range(stops // 8 + 1)]
    for number in range(stops // 2):
        ready = chance.uniform(8.5, 14)
        ends = {"pickup": (chance.choice(senders), 2), "delivery": (region.address(f"door{number}"), 4)}
        for end, (location, hours) in ends.items():
            window = _hours(ready, ready + hours)
            day.stops.add(id=f"{end}{number}", location=location, service_s=120, setup_s=240, windows=[window])
        load = {"kg": chance.randint(5, 90)}
        day.shipments.add(id=f"order{number}", pickup=f"pickup{number}", delivery=f"delivery{number}", load=load)
    _vehicle(day, "van", stops // 10 + 2, (7, 20), (6000, 1800, 20), capacity={"kg": 350})


def _hauls(day: v1.Problem, region: Region, chance: random.Random, stops: int) -> None:
    """Long drives through two rush hours, with rests by the driver's hours in place of a lunch by the clock."""
    for number in range(stops):
        stop = _stop(day, region.address(f"site{number}"), service_s=1200, delivery={"pallets": chance.randint(1, 4)})
        stop.windows.extend(_one_of(chance, [(8, 12)], [(13, 17)], [(8, 17)]))
    limits = {"max_duration_s": 13 * _HOUR, "max_driving_s": 9 * _HOUR}
    truck = _vehicle(day, "10t", stops // 4 + 2, (4, 22), (18_000, 2500, 55), capacity={"pallets": 20}, **limits)
    truck.ClearField("breaks")
    truck.rests.add(id="wheel", duration_s=1800, after_driving_s=4 * _HOUR)
    truck.rests.add(id="meal", duration_s=_HOUR, after_working_s=6 * _HOUR)
    day.travel[0].traffic.add(window=_hours(7, 9.5), factor=1.5)
    day.travel[0].traffic.add(window=_hours(16.5, 19), factor=1.4)


class Trade(NamedTuple):
    """How a day is filled, and where it is driven."""

    fill: Callable[[v1.Problem, Region, random.Random, int], None]
    towns: int
    town_km: float  # the standard deviation of a town's addresses
    speed_kmh: float


TRADES = {
    "parcels": Trade(_parcels, 14, 1.2, 22),
    "stores": Trade(_stores, 45, 1.5, 28),
    "visits": Trade(_visits, 60, 1.5, 28),
    "couriers": Trade(_couriers, 20, 1.2, 22),
    "hauls": Trade(_hauls, 1100, 2.0, 48),
}


def make_day(trade: str, stops: int, seed: int, aspire: bool = False) -> v1.Problem:
    """With `aspire`, days should be alike and at most nine hours long, and nobody late."""
    fill, towns, town_km, speed_kmh = TRADES[trade]
    day, chance = (
        v1.Problem(name=f"{trade}-{stops}-{seed}", locations=[_DEPOT]),
        random.Random(f"{trade} {stops} {seed}"),
    )
    day.travel.add(estimate=v1.Estimate(speed_kmh=speed_kmh, detour_factor=1.3))
    fill(day, Region(day, chance, towns, town_km), chance, stops)
    if aspire:
        day.aspirations.duration_stddev_s.CopyFrom(v1.Aspiration(ideal_max=20 * 60, limit_max=90 * 60))
        day.aspirations.route_duration_s.CopyFrom(v1.Aspiration(ideal_max=9 * _HOUR, limit_max=11 * _HOUR))
        day.aspirations.arrival_deviation_s.CopyFrom(v1.Aspiration(ideal_max=0, limit_max=15 * 60))
    return day


def _stop(day: v1.Problem, location: str, **fields: object) -> v1.Stop:
    return day.stops.add(id=location, location=location, **fields)


def _vehicle(
    day: v1.Problem, name: str, count: int, shift: tuple[int, int], prices: tuple[int, int, int], **fields: object
) -> v1.Vehicle:
    cost = dict(zip(("fixed", "per_hour", "per_km"), prices, strict=True))
    return day.vehicles.add(
        id=name, count=count, start="depot", end="depot", shift=_hours(*shift), breaks=[_LUNCH], cost=cost, **fields
    )


def _hours(start: float, end: float) -> v1.Window:
    return v1.Window(start_s=round(start * _HOUR), end_s=round(end * _HOUR))


def _one_of(chance: random.Random, *choices: list[tuple[int, int]]) -> list[v1.Window]:
    return [_hours(*hours) for hours in chance.choice(choices)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trade", choices=TRADES)
    parser.add_argument("stops", type=int)
    parser.add_argument("seed", type=int)
    parser.add_argument("--aspire", action="store_true")
    print(json_mapping.dumps(make_day(**vars(parser.parse_args()))))
