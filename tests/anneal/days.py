"""Seeded days that are too large to draw with hypothesis."""

import random

from google.protobuf.json_format import ParseDict

from haiso import v1
from tests.builders import HOUR, MINUTE, pause, window

FEATURES = (
    *("windows", "pickups", "shipments", "setups", "skills", "optional"),
    *("reloads", "unloading", "breaks", "open", "limits", "dear", "aspirations"),
    *("rests", "traffic", "driving"),
)


def day(size, features=(), seed=1, vans=None):
    """Stops around Tokyo, with two kinds of van that have room to spare."""
    chance = random.Random(seed)
    places = [
        {"id": str(n), "lat": chance.uniform(35.6, 35.8), "lon": chance.uniform(139.5, 139.8)} for n in range(size + 2)
    ]
    whole = {
        "locations": places,
        "travel": [{"estimate": {"speed_kmh": 30, "detour_factor": 1.3}}],
        "stops": [_stop(str(n), features, chance) for n in range(2, size + 2)],
        "vehicles": [_van(depot, vans or size // 8 + 1, features) for depot in "01"],
    }
    if "shipments" in features:
        anytime = [stop["id"] for stop in whole["stops"][::2] if "windows" not in stop]
        whole["shipments"] = [
            {"id": up, "pickup": up, "delivery": down, "load": {"kg": chance.randint(5, 60)}}
            for up, down in zip(anytime[::2], anytime[1::2], strict=False)
        ]
    if "traffic" in features:
        spans = (8 * 60 + 30, 10 * 60, 1.6), (10 * 60, 11 * 60, 0.9), (16 * 60, 19 * 60, 1.35)
        whole["travel"][0]["traffic"] = [{"window": window(*span), "factor": factor} for *span, factor in spans]
    if "aspirations" in features:
        whole["aspirations"] = {
            "duration_stddev_s": {"ideal_max": 30 * MINUTE, "limit_max": HOUR},
            "arrival_deviation_s": {"ideal_max": 5 * MINUTE, "limit_max": 15 * MINUTE},
        }
    return ParseDict(whole, v1.Problem())


def _stop(name, features, chance):
    stop = {"id": name, "location": name, "delivery": {"kg": chance.randint(5, 60)}, "service_s": 5 * MINUTE}
    opens = chance.randrange(8 * 60, 12 * 60)
    extras = {
        "windows": {"windows": [window(opens, opens + 60), window(opens + 180, opens + 240)][: chance.randint(1, 2)]},
        "pickups": {"pickup": {"kg": chance.randint(5, 60)}},
        "setups": {"setup_s": 4 * MINUTE, "location": str(int(name) // 4 * 4)},
        "skills": {"skills": ["fridge"]},
        "optional": {"skip_cost": chance.uniform(5, 30)},
    }
    for feature, fields in extras.items():
        if feature in features and chance.random() < 0.4:
            stop |= fields
    return stop


def _van(depot, count, features):
    van = {"id": f"van{depot}", "count": count, "start": depot, "end": depot, "capacity": {"kg": 400}}
    van["shift"] = window(8 * 60, 18 * 60)
    reload = {"locations": ["0", "1"], "duration_s": 10 * MINUTE, "max_trips": 3}
    wheel = {"id": "wheel", "duration_s": 15 * MINUTE, "after_driving_s": 80 * MINUTE}
    extras = {
        "reloads": {"reload": reload},
        "unloading": {"reload": reload | {"before_end": True}},
        "dear": {"cost": {"fixed": 1000}},
        "breaks": {"breaks": [pause("tea", 9 * 60, 10 * 60, 10), pause("lunch", 12 * 60, 13 * 60, 45)]},
        "rests": {"rests": [wheel, {"id": "meal", "duration_s": 40 * MINUTE, "after_working_s": 3 * HOUR}]},
        "driving": {"max_driving_s": 3 * HOUR + 30 * MINUTE},
        "skills": {"skills": ["fridge"] * (depot == "0")},
        "open": {"end": None if depot == "1" else depot},
        "limits": {"max_duration_s": 6 * HOUR, "max_distance_m": 120_000, "max_stops": 20},
    }
    return van | {name: value for feature in features for name, value in extras.get(feature, {}).items()}
