"""Problems and their plans, scheduled by the real scorer."""

import math
import random

import haiso
from haiso import json_mapping
from haiso.v1.plan_pb2 import Progress, Term
from haiso.v1.problem_pb2 import Problem

HOUR = 3600
TOKYO_MIDNIGHT = 1_774_969_200  # the start of 1 April 2026 in Asia/Tokyo
BERLIN_MIDNIGHT = 1_774_652_400  # the start of 28 March 2026 there, the day before the clocks go forward
AWKWARD_NAMES = [
    "=1+1",
    "</script><script>document.title='run'</script>",
    "<img src=x onerror=\"document.title='run'\">",
    "<!--<script>",
    "@SUM(A1) $title ${data} &amp;",
    ' -2,"3"\n+4',
    "#N/A",
    "㈱髙島屋 🚚",
]


def night_shift(origin_s=0, time_zone=""):
    """From 22:00, ten minutes a leg: a stop, a reload, a break, and a wait for a window past midnight."""

    def span(start_h, end_h):
        return {"start_s": origin_s + int(start_h * HOUR), "end_s": origin_s + int(end_h * HOUR)}

    legs = [int(start != end) for start in range(5) for end in range(5)]
    return json_mapping.parse(
        {
            "name": "night",
            "time_zone": time_zone,
            "locations": [
                {"id": "D", "name": "上尾センター", "lat": 35.98, "lon": 139.59},
                {"id": "A", "name": "㈱髙島屋", "lat": 35.9, "lon": 139.62},
                {"id": "B", "name": "Bakery", "lat": 36.05, "lon": 139.52},
                {"id": "C", "name": "Café", "lat": 35.95, "lon": 139.7},
                {"id": "E", "name": "Brickyard", "lat": 36.02, "lon": 139.66},
            ],
            "travel": [
                {"matrix": {"durations_s": [600 * leg for leg in legs], "distances_m": [5000 * leg for leg in legs]}}
            ],
            "stops": [
                {"id": "007", "location": "A", "delivery": {"kg": 7}, "service_s": 300, "windows": [span(22, 22.25)]},
                {"id": "b", "location": "B", "delivery": {"kg": 6.5}, "service_s": 300, "windows": [span(24.5, 25.5)]},
                {"id": "c", "location": "C", "pickup": {"kg": 2}, "service_s": 600},
                {"id": "heavy", "location": "E", "delivery": {"kg": 11}},
            ],
            "vehicles": [
                {
                    "id": "van",
                    "count": 3,
                    "start": "D",
                    "end": "D",
                    "capacity": {"kg": 10},
                    "shift": span(22, 30),
                    "reload": {"locations": ["D"], "duration_s": 900},
                    "breaks": [{"id": "supper", "window": span(23, 23.5), "duration_s": 1800}],
                }
            ],
            "aspirations": {"load_percent": {"limit_min": 0, "ideal_min": 50}, "vehicles_used": {"ideal_max": 2}},
            "initial_routes": [
                {"vehicle": "van", "steps": [{"stop": "007"}, {"reload": "D"}, {"break_id": "supper"}, {"stop": "b"}]},
                {"vehicle": "van", "copy": 2, "steps": [{"stop": "c"}]},
            ],
        },
        Problem,
    )


def couriers():
    """Ten minutes a leg: two parcels from one mill, a bin that must be tipped, and a crate that is left out."""
    places = {"D": "Depot", "M": "Mill", "A": "Abbey", "B": "Bakery", "T": "Tip"}
    stops = {"flour-up": "M", "oats-up": "M", "flour-down": "B", "oats-down": "A", "crate-up": "A", "crate-down": "B"}
    order = ["flour-up", "oats-up", "oats-down", "flour-down", "bin"]
    return Problem(
        name="couriers",
        locations=[
            {"id": key, "name": name, "lat": 35.9 + index % 2 / 20, "lon": 139.5 + index / 30}
            for index, (key, name) in enumerate(places.items())
        ],
        travel=[{"matrix": {"durations_s": [600 * (start != end) for start in places for end in places]}}],
        stops=[
            *({"id": name, "location": at, "service_s": 120, "setup_s": 240} for name, at in stops.items()),
            {"id": "bin", "location": "B", "pickup": {"kg": 1}},
        ],
        shipments=[
            {"id": name, "pickup": f"{name}-up", "delivery": f"{name}-down", "load": {"kg": kg}}
            for name, kg in {"flour": 5, "oats": 3, "crate": 11}.items()
        ],
        vehicles=[
            {
                "id": "van",
                "count": 2,
                "start": "D",
                "end": "D",
                "capacity": {"kg": 10},
                "reload": {"locations": ["T"], "duration_s": 300, "before_end": True},
            }
        ],
        initial_routes=[{"vehicle": "van", "steps": [*({"stop": name} for name in order), {"reload": "T"}]}],
    )


def broken_down():
    """At 09:00, ten minutes a leg: van 1 has served a, van 2 has served c and stands at B, and van 3 never left."""

    def served(stop):
        return {"stop": stop, "arrival_s": 8 * HOUR + 600, "start_s": 8 * HOUR + 600, "departure_s": 8 * HOUR + 900}

    problem = night_shift()
    del problem.stops[:], problem.vehicles[:], problem.initial_routes[:]
    problem.ClearField("aspirations")
    problem.now_s = 9 * HOUR
    for name, place in {"a": "A", "b": "B", "c": "C", "e": "E"}.items():
        problem.stops.add(id=name, location=place, delivery={"kg": 2}, service_s=300)
    problem.stops.add(id="new", location="C", pickup={"kg": 1})
    problem.vehicles.add(id="van", count=3, start="D", end="D", capacity={"kg": 10})
    left = {"vehicle": "van", "departure_s": 8 * HOUR, "done": 1}
    problem.initial_routes.add(**left, steps=[served("a"), {"stop": "b"}], position={"location": "A"})
    problem.initial_routes.add(
        **left, copy=1, steps=[served("c"), {"stop": "e"}], position={"location": "B"}, stopped=True
    )
    problem.initial_routes.add(vehicle="van", copy=2, stopped=True)
    return problem


def long_haul(origin_s=0, time_zone=""):
    """From 06:00 on a straight road, over three days. The truck meets a rush each morning, and the van a quiet hour.

    The truck drives 10 h to Aomori, whose window is on the second day, 3 h on to Beppu, and 13 h home.
    """

    def span(start_h, end_h):
        return {"start_s": origin_s + int(start_h * HOUR), "end_s": origin_s + int(end_h * HOUR)}

    hours = {"Depot": 0, "Aomori": 10, "Beppu": 13, "Chiba": 2}
    matrix = {"durations_s": [HOUR * abs(start - end) for start in hours.values() for end in hours.values()]}
    rushes = [{"window": span(24 * day + 7, 24 * day + 9), "factor": 2} for day in range(3)]
    common = {"start": "D", "end": "D", "shift": span(6, 96), "latest_departure_s": origin_s + 6 * HOUR}
    wheel = {"id": "wheel", "after_driving_s": 6 * HOUR, "duration_s": 2700}
    night = {"id": "night", "after_working_s": 13 * HOUR, "duration_s": 11 * HOUR}
    short, long = {"break_id": "wheel"}, {"break_id": "night"}
    steps = [short, long, {"stop": "A"}, {"stop": "B"}, long, short]
    return Problem(
        name="haul",
        time_zone=time_zone,
        locations=[
            {"id": name[0], "name": name, "lat": 35 + far / 3, "lon": 139 + far % 4 / 2} for name, far in hours.items()
        ],
        travel=[
            {"matrix": matrix, "traffic": rushes},
            {"profile": "light", "matrix": matrix, "traffic": [{"window": span(6, 7), "factor": 0.5}]},
        ],
        stops=[
            {"id": "A", "location": "A", "service_s": HOUR, "windows": [span(30, 36)]},
            {"id": "B", "location": "B", "service_s": 6 * HOUR},
            {"id": "C", "location": "C", "service_s": HOUR},
        ],
        vehicles=[{"id": "truck", "rests": [wheel, night], **common}, {"id": "van", "profile": "light", **common}],
        initial_routes=[{"vehicle": "truck", "steps": steps}, {"vehicle": "van", "steps": [{"stop": "C"}]}],
    )


def ring(stops, vehicles):
    """Random stops on a plane, shared out by their bearing from the depot."""
    randoms = random.Random(1)
    points = sorted(
        ((randoms.uniform(-900, 900), randoms.uniform(-600, 600)) for _ in range(stops)),
        key=lambda point: math.atan2(*point),
    )
    problem = Problem(name="ring", travel=[{"plane": {}}], locations=[{"id": "0", "x": 0, "y": 0}])
    problem.vehicles.add(id="truck", count=vehicles, start="0", end="0", capacity={"kg": stops})
    routes = [problem.initial_routes.add(vehicle="truck", copy=copy) for copy in range(vehicles)]
    for index, (x, y) in enumerate(points):
        node = str(index + 1)
        problem.locations.add(id=node, x=x, y=y)
        problem.stops.add(id=node, location=node, delivery={"kg": 1}, service_s=60)
        routes[index * vehicles // stops].steps.add(stop=node)
    return problem


def named(name):
    """A day on which every name and every id is `name`."""
    problem = Problem(name=name, locations=[{"id": name, "name": name, "lat": 35, "lon": 139}])
    problem.vehicles.add(id=name, start=name, end=name, capacity={name: 1})
    problem.stops.add(id=name, location=name, delivery={name: 2})
    problem.stops.add(id="left", location=name, skills=[name])
    problem.initial_routes.add(vehicle=name, steps=[{"stop": name}])
    problem.aspirations.load_percent.ideal_max = 100
    return problem


def without_coordinates(problem):
    for location in problem.locations:
        location.ClearField("lat")
        location.ClearField("lon")
    return problem


def planned(problem):
    return problem, haiso.evaluate(problem)


def cooling(moments=11):
    return [
        Progress(
            fraction_done=done,
            satisfaction=done**2,
            satisfaction_target=done,
            best_cost=200 - 40 * done if done else math.inf,
            terms=[Term(measure="load_percent", weight=10 ** (3 * done)), Term(measure="vehicles_used", weight=done)],
        )
        for done in (moment / (moments - 1) for moment in range(moments))
    ]


def rounds(*counts, japanese=False, lunch=(12, 13.5)):
    """On 1 April from 08:00, with ten minutes at each stop. Each van has so many stops, with addresses and notes."""

    def span(start_h, end_h):
        return {"start_s": TOKYO_MIDNIGHT + int(start_h * HOUR), "end_s": TOKYO_MIDNIGHT + int(end_h * HOUR)}

    def texts(n):
        if japanese:
            address, note = (
                f"埼玉県さいたま市大宮区桜木町{n}丁目7-5 ソニックビル3階",
                "裏口から搬入。到着の10分前に電話してください",
            )
            return f"さくらマート 大宮{n}号店", {"住所": address, "電話": f"048-555-{n:04}", "備考": note}
        address = f"Unit {n}, Riverside Trading Estate, 128 Station Road, Northfield"
        note = "Use the back door in the yard, and ring ten minutes ahead"
        return f"Corner Market {n}", {"address": address, "phone": f"048-555-{n:04}", "a note": note}

    randoms = random.Random(1)
    problem = Problem(name="Wednesday", time_zone="Asia/Tokyo", travel=[{"estimate": {}}])
    problem.locations.add(id="D", name="Depot", lat=35.9, lon=139.6)
    pause = {"id": "lunch", "window": span(*lunch), "duration_s": 2700}
    van = {"start": "D", "end": "D", "capacity": {"kg": 2000}, "shift": span(8, 23), "breaks": [pause]}
    problem.vehicles.add(id="van", count=len(counts), attributes={"plate": "500-12"}, **van)
    for copy, count in enumerate(counts):
        route = problem.initial_routes.add(vehicle="van", copy=copy)
        for index in range(count):
            key = str(101 + len(problem.stops))
            name, attributes = texts(len(problem.stops) + 1)
            problem.locations.add(
                id=key, name=name, lat=35.9 + randoms.random() / 50, lon=139.6 + randoms.random() / 50
            )
            stop = {"delivery": {"kg": 40}, "service_s": 600, "windows": [span(8, 22)], "attributes": attributes}
            problem.stops.add(id=key, location=key, **stop)
            if index == 16:
                route.steps.add(break_id="lunch")
            route.steps.add(stop=key)
    return problem
