"""How many vehicles a plan uses, which ones, and when: what no single stop's move would change."""

import math
import random

import pytest
from google.protobuf.json_format import ParseDict

import haiso
from benchmarks.days import make_day
from haiso import v1
from tests.anneal.days import day
from tests.builders import HOUR, solve


def planted(vans, pairs, seed):
    """Shipments with narrow windows, made along the routes of so many vans, each of which is busy all day."""
    chance, places, stops, shipments = random.Random(seed), [{"id": "depot", "x": 0, "y": 0}], [], []
    for van in range(vans):
        now, here = 0, (0, 0)
        names = [f"{van}-{number}" for number in range(2 * pairs)]
        for name in names:
            there = chance.uniform(-500, 500), chance.uniform(-500, 500)
            now, here = now + math.ceil(math.dist(here, there)), there
            places.append({"id": name, "x": there[0], "y": there[1]})
            stops.append(
                {"id": name, "location": name, "windows": [{"start_s": max(now - 150, 0), "end_s": now + 150}]}
            )
        shipments += [
            {"id": up, "pickup": up, "delivery": down} for up, down in zip(names, names[pairs:], strict=False)
        ]
    van = {"id": "van", "count": vans * pairs, "start": "depot", "cost": {"fixed": 1e6, "per_km": 1000}}
    whole = {"locations": places, "travel": [{"plane": {}}], "stops": stops, "shipments": shipments, "vehicles": [van]}
    return ParseDict(whole, v1.Problem())


@pytest.mark.parametrize("threads", [1, 2])
def test_dear_vehicles_are_as_few_as_those_that_the_day_was_made_from(threads):
    plan = haiso.solve(planted(8, 8, seed=1), v1.Options(iterations=40_000, threads=threads))
    assert not plan.unassigned
    assert plan.summary.vehicles_used <= 8


def test_a_stop_that_nobody_can_serve_does_not_keep_vehicles_in_use():
    problem = planted(8, 8, seed=1)
    problem.stops.add(id="late", location=problem.stops[0].location, windows=[{"end_s": 1}])
    plan = solve(problem, 40_000)
    assert [each.stop for each in plan.unassigned] == ["late"]
    assert plan.summary.vehicles_used <= 8


def test_a_vehicle_is_not_saved_at_more_than_its_price():
    """Two towns with a van in each, three hours apart. One van could serve both."""
    problem = day(60, vans=1)
    for place in problem.locations[1::2]:
        place.lat += 0.6
    for van in problem.vehicles:
        van.ClearField("shift")
        van.capacity["kg"], van.cost.fixed, van.cost.per_hour = 1e6, 200, 60
    assert solve(problem, 20_000).summary.vehicles_used == 2


def test_small_trucks_to_spare_do_not_keep_the_large_ones_at_home():
    plenty, scarce = make_day("stores", 600, 1), make_day("stores", 600, 1)
    scarce.vehicles[0].count = 20
    plans = solve(plenty, 30_000), solve(scarce, 30_000)
    assert not any(plan.unassigned for plan in plans)
    assert plans[0].summary.cost < 1.02 * plans[1].summary.cost


def test_paid_drivers_do_not_sit_out_the_hours_between_slots():
    plan = solve(make_day("parcels", 400, 1), 40_000)
    assert max(sum(step.start_s - step.arrival_s for step in route.steps) for route in plan.routes) < HOUR


def test_vans_that_are_alike_keep_the_stops_they_had_as_far_as_the_new_routes_allow():
    problem = day(120, vans=8)
    problem.initial_routes.extend(v1.sent_back(solve(problem, 50)))
    plan = solve(problem, 20_000)
    had = {(route.vehicle, route.copy): {step.stop for step in route.steps} for route in problem.initial_routes}
    kept = {
        (new, old): len({step.stop for step in route.steps} & stops)
        for route in plan.routes
        for new in [(route.vehicle, route.copy)]
        for old, stops in had.items()
        if old[0] == route.vehicle
    }
    assert plan.changes
    for (new, old), count in kept.items():
        assert count <= max(kept.get((new, new), 0), kept.get((old, old), 0))
