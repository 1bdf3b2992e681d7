"""A working day of each trade, replanned every hour from the last plan."""

import itertools
import random

import pytest

from benchmarks.days import make_day
from haiso import v1
from haiso.cli.news import News
from tests.builders import HOUR, MINUTE, solve
from tests.underway.dispatcher import moved, replanned

TRADES = ("parcels", "stores", "visits", "couriers")
STOPS = 60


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
    day = make_day(trade, STOPS, 1, False)
    plan = solve(day)
    for now_s in hours_of(plan):
        before, (_, plan) = plan, replanned(day, plan, now_s)
        assert not moved(plan)
        assert len(plan.unassigned) <= len(before.unassigned) and plan.summary.cost <= before.summary.cost + 1e-6
    assert all(route.done == len(route.steps) for route in plan.routes)


@pytest.mark.parametrize("aspire", [False, True])
@pytest.mark.parametrize("trade", TRADES)
def test_a_day_of_delays_new_orders_cancellations_and_a_breakdown(trade, aspire):
    chance, whole = random.Random(f"{trade} {aspire}"), make_day(trade, STOPS, 2, aspire)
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
        request, plan = replanned(without(whole, to_come + cancelled), plan, now_s, News(late, broken))
        added += sum(not change.HasField("before") for change in plan.changes)
        assert {(each.vehicle, each.copy) for each in plan.routes if each.stopped} == broken
    assert added and cancelled and broken
    assert len(plan.unassigned) < len(request.stops) / 2
