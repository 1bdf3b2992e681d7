"""Small requests, within every limit, that take minutes."""

import random

from haiso import v1


def pauses_to_place(routes: int = 4) -> v1.EvaluatePlanRequest:
    """Long routes, each with as many breaks, rests and changes of traffic as the limits allow."""
    dice, count = random.Random(0), 60 * routes
    places = [{"id": str(n), "lat": 35 + dice.random() / 3, "lon": 139 + dice.random() / 3} for n in range(count + 1)]
    traffic = [{"window": {"start_s": 400 * n, "end_s": 400 * (n + 1)}, "factor": 1 + n % 3 / 4} for n in range(200)]
    breaks = [
        {"id": f"break {n}", "window": {"start_s": 1200 * n, "end_s": 1200 * (n + 9)}, "duration_s": 60 * n}
        for n in range(3, 19)
    ]
    rests = [
        {"id": f"rest {n}", "duration_s": 300 * n, "after_driving_s": 1800 * n, "after_working_s": 1800 * (n + 2)}
        for n in range(2, 10)
    ]
    stops = [{"id": place["id"], "location": place["id"], "service_s": 300} for place in places[1:]]
    van = {"id": "van", "count": routes, "start": "0", "end": "0", "shift": {"start_s": 0, "end_s": 86400}}
    problem = v1.Problem(
        locations=places,
        travel=[{"estimate": {}, "traffic": traffic}],
        stops=stops,
        vehicles=[van | {"breaks": breaks, "rests": rests}],
        initial_routes=[
            {"vehicle": "van", "copy": copy, "steps": [{"stop": stop["id"]} for stop in stops[copy::routes]]}
            for copy in range(routes)
        ],
    )
    return v1.EvaluatePlanRequest(problem=problem, place_pauses=True)


def long_sheet(rows: int = 10_000) -> str:
    """As many stops as a sheet may have, which take about a second to read."""
    return "id,lat,lon,kg,window\n" + "".join(f"{n},35.{n:05},139.{n:05},1,09:00-17:00\n" for n in range(rows))
