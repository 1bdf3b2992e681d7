"""A working day of each trade, replanned every hour from the last plan."""

import itertools
import random

import pytest

from benchmarks.days import make_day
from haiso import v1
from tests.builders import HOUR, MINUTE, rest_after, rush, solve, window
from tests.underway.dispatcher import moved, replanned

TRADES = ("parcels", "stores", "visits", "couriers", "stores under hours", "couriers under hours")
STOPS = 60


def day_of(trade, seed, aspire):
    """Under hours, it has two rests, a limit on driving and two rush hours."""
    day = make_day(trade.split()[0], STOPS, seed, aspire)
    if trade.endswith("hours"):
        day.travel[0].traffic.add(**rush(420, 570, 1.5))
        day.travel[0].traffic.add(**rush(990, 1140, 1.35))
        for vehicle in day.vehicles:
            vehicle.rests.add(**rest_after("wheel", 15, driving=90))
            vehicle.rests.add(**rest_after("meal", 45, working=240))
            vehicle.max_driving_s = 6 * HOUR
    return day


def haul_of_days(seed):
    """Eight stops, up to 900 km from the depot and open by day for a week, under the European limits."""
    chance, week = random.Random(seed), range(0, 7 * 1440, 1440)
    places = [{"id": f"s{n}", "lat": chance.uniform(44, 54), "lon": chance.uniform(0, 18)} for n in range(8)]
    stop = {"service_s": HOUR, "delivery": {"pallets": 4}, "windows": [window(day + 420, day + 1020) for day in week]}
    rests = [rest_after("wheel", 45, driving=270), rest_after("night", 660, driving=540, working=780)]
    return v1.Problem(
        locations=[{"id": "D", "lat": 50, "lon": 8}, *places],
        travel=[{"estimate": {"speed_kmh": 70}, "traffic": [rush(day + 420, day + 540, 1.5) for day in week]}],
        stops=[{"id": place["id"], "location": place["id"], **stop} for place in places],
        vehicles=[{"id": "truck", "count": 3, "start": "D", "end": "D", "capacity": {"pallets": 16}, "rests": rests}],
    )


def orders_of(day):
    """Each order's stops: a shipment's two, or one."""
    pairs = [(each.pickup, each.delivery) for each in day.shipments]
    paired = set(itertools.chain(*pairs))
    return pairs + [(stop.id,) for stop in day.stops if stop.id not in paired]


def without(day, orders):
    gone, fewer = set(itertools.chain(*orders)), v1.Problem()
    fewer.CopyFrom(day)
    del fewer.stops[:], fewer.shipments[:]
    fewer.stops.extend(stop for stop in day.stops if stop.id not in gone)
    fewer.shipments.extend(each for each in day.shipments if each.pickup not in gone)
    return fewer


def hours_of(plan):
    first, last = min(each.departure_s for each in plan.routes), max(each.return_s for each in plan.routes)
    return range(first // HOUR * HOUR + HOUR, last + HOUR, HOUR)


def open_stops(route, now_s):
    return [step.stop for step in route.steps if step.stop and step.start_s > now_s]


@pytest.mark.parametrize("trade", TRADES)
def test_with_no_news_the_plan_gets_no_worse_and_no_stop_moves(trade):
    day = day_of(trade, 1, False)
    plan = solve(day)
    for now_s in hours_of(plan):
        before, (_, plan) = plan, replanned(day, plan, now_s)
        assert not moved(plan)
        assert len(plan.unassigned) <= len(before.unassigned) and plan.summary.cost <= before.summary.cost + 1e-6
    assert all(route.done == len(route.steps) for route in plan.routes)


@pytest.mark.parametrize("is_delayed", [False, True])
def test_a_haul_of_days_never_lacks_a_rest(is_delayed):
    day, chance = haul_of_days(5), random.Random(1)
    plan = solve(day, 300)
    assert not plan.unassigned and any(step.break_id == "night" for route in plan.routes for step in route.steps)
    for now_s in hours_of(plan)[::7]:
        out = [(each.vehicle, each.copy) for each in plan.routes if each.departure_s <= now_s < each.return_s]
        late = {who: chance.randint(5, 45) * MINUTE for who in out if is_delayed and chance.random() < 0.3}
        _, plan = replanned(day, plan, now_s, late, iterations=20)
        assert is_delayed or not (plan.changes or any("avoided" in warning for warning in plan.warnings))


@pytest.mark.parametrize("aspire", [False, True])
@pytest.mark.parametrize("trade", TRADES)
def test_a_day_of_delays_new_orders_cancellations_and_a_breakdown(trade, aspire):
    chance, whole = random.Random(f"{trade} {aspire}"), day_of(trade, 2, aspire)
    whole.vehicles[0].count += 1  # for the one that breaks down
    to_come, cancelled = chance.sample(orders_of(whole), 6), []
    plan, added, broken = solve(without(whole, to_come)), 0, set()
    for hour, now_s in enumerate(hours_of(plan)):
        out = [each for each in plan.routes if each.departure_s <= now_s and open_stops(each, now_s)]
        late = {(each.vehicle, each.copy): chance.randint(5, 45) * MINUTE for each in out if chance.random() < 0.3}
        if hour and out and not broken:
            busiest = max(out, key=lambda route: len(open_stops(route, now_s)))
            broken.add((busiest.vehicle, busiest.copy))
        untouched = {stop for route in plan.routes for stop in open_stops(route, now_s)}
        cancellable = [order for order in orders_of(whole) if untouched.issuperset(order)]
        cancelled += chance.sample(cancellable, min(len(cancellable), 1))
        del to_come[:2]
        request, plan = replanned(without(whole, to_come + cancelled), plan, now_s, late, broken)
        added += sum(not change.HasField("before") for change in plan.changes)
        assert {(each.vehicle, each.copy) for each in plan.routes if each.stopped} == broken
    assert added and cancelled and broken
    assert len(plan.unassigned) < len(request.stops) / 2
