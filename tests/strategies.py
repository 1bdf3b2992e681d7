"""Valid problems that mix every feature at random."""

import itertools
import os
from typing import Any

from google.protobuf.json_format import ParseDict
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers

from haiso import v1

Fields = dict[str, Any]

# Hypothesis also draws the constants of whatever source is loaded, which would tie the examples to the order of tests.
providers._get_local_constants = lambda: providers._local_constants

_UNITS = ("kg", "pallets")
_SKILLS = ("fridge", "lift")
_FACTORS = (1.5, 1.35, 1, 3, 0.7, 0.25)
_FEATURES = (
    *("delivery", "pickup", "windows", "skills", "release", "optional", "open", "shift", "limits", "reload"),
    *("breaks", "costs", "profiles", "no_road", "no_waiting", "initial_routes", "unix_time"),
    *("shipments", "setups", "latest_departure", "rests", "max_driving", "traffic"),
    *("priority", "allowed", "pinned", "preferred", "together", "pay"),
)
# The range from which each measure's levels are drawn.
_LEVELS = {
    "load_percent": range(0, 160, 10),
    "arrival_deviation_s": range(-1800, 1801, 300),
    "vehicles_used": range(4),
    "duration_stddev_s": range(0, 2401, 300),
    "route_duration_s": range(0, 9001, 600),
    "stops_per_route": range(6),
    "stops_moved": range(4),
    "duration_spread_s": range(0, 4801, 600),
    "overlap_percent": range(0, 101, 20),
    "preferences_missed": range(4),
}


def examples(count: int) -> settings:
    """The same examples on every run, however slow the machine. Set SHRINK to shrink a failure, in minutes."""
    phases = [Phase.explicit, Phase.generate, *[Phase.shrink] * ("SHRINK" in os.environ)]
    unchecked = list(HealthCheck)
    return settings(
        max_examples=count,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=unchecked,
        phases=phases,
    )


@st.composite
def problems(draw: st.DrawFn, most_stops: int = 6, *, enumerable: bool = False) -> v1.Problem:
    """With `enumerable`, reloads and breaks each cost a stop, and so does a second place to reload at."""
    features = {feature for feature in _FEATURES if draw(st.integers(0, 2)) == 2}
    if enumerable:
        most_stops -= len(features & {"reload", "breaks"})
    problem = _Drawer(draw, features).problem(draw(st.integers(1, most_stops)))
    if enumerable and len(problem.stops) > 4:
        for vehicle in (vehicle for vehicle in problem.vehicles if vehicle.HasField("reload")):
            del vehicle.reload.locations[1:]
    return problem


@st.composite
def problems_with_routes(draw: st.DrawFn, most_stops: int = 6) -> v1.Problem:
    """Problems whose initial routes may break any rule."""
    features = {feature for feature in _FEATURES if draw(st.booleans())} | {"initial_routes"}
    return _Drawer(draw, features).problem(draw(st.integers(1, most_stops)))


class _Drawer:
    def __init__(self, draw: st.DrawFn, features: set[str]) -> None:
        self._draw = draw
        self._features = features
        self._origin = 4_000_000_000 if "unix_time" in features else 0
        self._places: list[str] = []

    def problem(self, stops: int) -> v1.Problem:
        self._places = [f"place{index}" for index in range(stops + 2)]
        profiles = ["", "bike"] if "profiles" in self._features else [""]
        kinds = self._number(1, 2)
        fields: Fields = {
            "locations": [self._location(place) for place in self._places],
            "travel": [{"profile": profile, **self._travel(), "traffic": self._traffic()} for profile in profiles],
            "stops": [self._stop(index) for index in range(stops)],
            "vehicles": [self._vehicle(index, profiles, self._number(1, 4 - kinds - index)) for index in range(kinds)],
            "aspirations": {measure: self._aspiration(measure) for measure in _LEVELS if self._number(0, 5) == 5},
            "no_waiting": "no_waiting" in self._features,
        }
        if "shipments" in self._features:
            fields["shipments"] = self._shipments(fields["stops"])
        self._assign(fields)
        if "initial_routes" in self._features:
            fields["initial_routes"] = self._routes(fields["vehicles"], [stop["id"] for stop in fields["stops"]])
        return ParseDict(fields, v1.Problem())

    def _number(self, least: int, most: int) -> int:
        return self._draw(st.integers(least, most))

    def _one_of(self, choices: Any) -> Any:
        return self._draw(st.sampled_from(choices))

    def _some_of(self, choices: Any, least: int = 0) -> list[Any]:
        return self._draw(st.lists(st.sampled_from(choices), min_size=least, unique=True))

    def _uses(self, feature: str) -> bool:
        return feature in self._features and self._number(0, 2) > 0

    def _minutes(self, least: int, most: int) -> int:
        return 60 * self._number(least, most)

    def _window(self, latest_start: int, longest: int) -> Fields:
        start = self._origin + self._minutes(0, latest_start)
        return {"start_s": start, "end_s": start + self._minutes(0, longest)}

    def _load(self, least: int, most: int) -> Fields:
        return {unit: self._number(least, most) / 10 for unit in _UNITS}

    def _location(self, place: str) -> Fields:
        x, y = self._number(0, 30), self._number(0, 30)
        return {"id": place, "x": x, "y": y, "lat": 35 + y / 200, "lon": 139 + x / 200}

    def _travel(self) -> Fields:
        source = "matrix" if "no_road" in self._features else self._one_of(("matrix", "plane", "estimate"))
        if source == "plane":
            return {"plane": {"scale": 40, "truncate": self._draw(st.booleans())}}
        if source == "estimate":
            return {"estimate": {"speed_kmh": self._number(30, 60)}}
        arcs = len(self._places) ** 2
        lengths = st.lists(st.integers(0, 30), min_size=arcs, max_size=arcs)
        gaps = self._draw(st.sets(st.integers(0, arcs - 1))) if "no_road" in self._features else ()
        durations = [-1 if arc in gaps else 60 * length for arc, length in enumerate(self._draw(lengths))]
        return {"matrix": {"durations_s": durations, "distances_m": [500 * each for each in self._draw(lengths)]}}

    def _traffic(self) -> list[Fields]:
        if not self._uses("traffic"):
            return []
        edges = sorted(self._origin + self._minutes(0, 180) for _ in range(self._number(2, 5)))
        windows = ({"start_s": start, "end_s": end} for start, end in itertools.pairwise(edges))
        return [{"window": window, "factor": self._one_of(_FACTORS)} for window in windows]

    def _stop(self, index: int) -> Fields:
        location = (
            self._places[index + 2]
            if self._number(0, 5) < (3 if self._uses("setups") else 5)
            else self._one_of(self._places)
        )
        stop: Fields = {"id": f"stop{index}", "location": location, "service_s": self._minutes(0, 15)}
        for load in ("delivery", "pickup"):
            if self._uses(load):
                stop[load] = self._load(0, 8)
        if self._uses("windows"):
            stop["windows"] = [self._window(150, 40) for _ in range(self._number(1, 3))]
        if self._uses("skills"):
            stop["skills"] = self._some_of(_SKILLS)
        if self._uses("release"):
            stop["release_s"] = self._origin + self._minutes(0, 90)
        if self._uses("optional"):
            stop["skip_cost"] = self._number(0, 60)
        if self._uses("setups"):
            stop["setup_s"] = self._minutes(0, 15)
        return stop

    def _shipments(self, stops: list[Fields]) -> list[Fields]:
        ends = self._draw(st.permutations([stop["id"] for stop in stops if "release_s" not in stop]))
        pairs = [pair for pair in zip(ends[::2], ends[1::2], strict=False) if self._uses("shipments")]
        return [{"id": up, "pickup": up, "delivery": down, "load": self._load(0, 8)} for up, down in pairs]

    def _assign(self, fields: Fields) -> None:
        crew = [{"vehicle": each["id"]} for each in fields["vehicles"]]
        crew += [{"vehicle": each["id"], "copy": copy} for each in fields["vehicles"] for copy in range(each["count"])]
        shipped = {each[end] for each in fields.get("shipments", ()) for end in ("pickup", "delivery")}
        places: dict[str, str] = {}
        for stop in fields["stops"]:
            if "skip_cost" not in stop and self._uses("priority"):
                stop["priority"] = self._one_of((1, 2, 3, 60, 100))
            for name in ("allowed", "preferred"):
                if self._uses(name):
                    stop[f"{name}_vehicles"] = [self._one_of(crew) for _ in range(self._number(1, 2))]
            if self._uses("pinned") and self._uses("pinned"):
                stop["pinned"] = self._one_of(crew)
            if stop["id"] not in shipped and self._uses("together"):
                stop["together"] = self._one_of("aab")
                stop["location"] = places.setdefault(stop["together"], stop["location"])

    def _pay(self, cost: Fields) -> Fields:
        overtime = {"overtime_after_s": self._minutes(0, 90), "overtime_per_hour": cost.get("per_hour", 60)}
        overtime["overtime_per_hour"] += self._number(0, 120)
        least = {"min_paid_s": self._minutes(0, 120)}
        return cost | self._one_of((overtime, least, overtime | least))

    def _vehicle(self, index: int, profiles: list[str], count: int) -> Fields:
        depots = self._places[:2]
        ends = [*depots, ""] if "open" in self._features else depots[:1]
        vehicle: Fields = {
            "id": f"vehicle{index}",
            "count": count,
            "start": self._one_of(ends),
            "end": self._one_of(ends),
            "profile": self._one_of(profiles),
            "capacity": self._load(5, 20),
            "shift": {"start_s": self._origin},
            "skills": [skill for skill in _SKILLS if self._uses("skills")],
        }
        if index and self._number(0, 5) == 5:
            del vehicle["capacity"]["pallets"]
        if self._uses("shift"):
            vehicle["shift"] = self._window(40, 120)
            vehicle["shift"]["end_s"] += 3600
        if self._uses("latest_departure"):
            vehicle["latest_departure_s"] = vehicle["shift"]["start_s"] + self._minutes(0, 40)
        if self._uses("limits"):
            limits = {"max_duration_s": 1200, "max_distance_m": 10_000, "max_stops": 1}
            vehicle |= {name: limits[name] * self._number(1, 5) for name in self._some_of(tuple(limits))}
        if self._uses("reload"):
            vehicle["reload"] = {"locations": self._some_of(depots, 1), "duration_s": self._minutes(0, 10)}
            if trips := self._number(0, 3):
                vehicle["reload"]["max_trips"] = trips
            vehicle["reload"]["before_end"] = self._number(0, 2) == 2
        if self._uses("breaks"):
            vehicle["breaks"] = [
                {"id": name, "window": self._window(100, 30), "duration_s": self._minutes(0, 20)}
                for name in ("tea", "lunch")[: self._number(1, 2)]
            ]
        if self._uses("rests"):
            vehicle["rests"] = [self._rest(*each) for each in (("nap", 15), ("sleep", 45))[: self._number(1, 2)]]
        if self._uses("max_driving"):
            vehicle["max_driving_s"] = self._minutes(10, 90)
        if self._uses("costs"):
            prices = self._some_of(("fixed", "per_hour", "per_km"))
            vehicle["cost"] = {price: self._number(0, 5 if price == "per_km" else 90) for price in prices}
        if self._uses("pay"):
            vehicle["cost"] = self._pay(vehicle.get("cost", {}))
        return vehicle

    def _rest(self, name: str, longest: int) -> Fields:
        limits = self._some_of(("after_driving_s", "after_working_s"), 1)
        stated = {limit: self._minutes(10, 30 + 2 * longest) for limit in limits}
        return {"id": name, "duration_s": self._minutes(1, longest), **stated}

    def _aspiration(self, measure: str) -> Fields:
        levels = sorted(self._one_of(_LEVELS[measure]) for _ in range(4))
        corners = dict(zip(("limit_min", "ideal_min", "ideal_max", "limit_max"), levels, strict=True))
        return {corner: corners[corner] for corner in self._some_of(tuple(corners), 1)}

    def _routes(self, vehicles: list[Fields], stops: list[str]) -> list[Fields]:
        waiting = iter(self._draw(st.permutations(stops)))
        routes = []
        for vehicle in vehicles:
            for copy in range(self._number(0, vehicle["count"])):
                steps = [{"stop": stop} for stop in itertools.islice(waiting, self._number(1, len(stops)))]
                extras = [{"break_id": pause["id"]} for pause in vehicle.get("breaks", ())]
                extras += [{"break_id": rest["id"]} for rest in vehicle.get("rests", ())] * 2
                extras += [{"reload": place} for place in vehicle.get("reload", {}).get("locations", ())]
                extras += [{"stop": stops[0]}] * (self._number(0, 7) == 7)
                for extra in extras:
                    if self._draw(st.booleans()):
                        steps.insert(self._number(0, len(steps)), extra)
                locked = self._number(0, len(steps))
                routes.append({"vehicle": vehicle["id"], "copy": copy, "steps": steps, "locked": locked})
        return routes
