"""Who serves an order: urgent stops on too small a fleet, drivers kept from day to day, and the speed with both."""

import argparse
import math
import random
from collections import Counter
from collections.abc import Callable

import haiso
from benchmarks.days import TRADES, make_day
from benchmarks.tables import hardware, print_table
from haiso import v1

Solve = Callable[[v1.Problem], v1.Plan]


def _copy(day: v1.Problem) -> v1.Problem:
    return v1.Problem.FromString(day.SerializeToString())


def _orders(day: v1.Problem) -> list[list[v1.Stop]]:
    """Each shipment's two stops, and each other stop alone."""
    stops = {stop.id: stop for stop in day.stops}
    return [[stops.pop(each.pickup), stops.pop(each.delivery)] for each in day.shipments] + [
        [s] for s in stops.values()
    ]


def _drivers(plan: v1.Plan) -> dict[str, tuple[str, int]]:
    return {step.stop: (route.vehicle, route.copy) for route in plan.routes for step in route.steps if step.stop}


def urgent(day: v1.Problem, chance: random.Random, solve: Solve) -> list[str]:
    """With a third too few vehicles: the urgent stops served, and all stops served with priorities and without."""
    for stop in day.stops:
        stop.ClearField("skip_cost")
    used = [route.vehicle for route in solve(day).routes]
    kept = Counter(chance.sample(used, round(len(used) * 2 / 3)))
    for vehicle in day.vehicles:
        vehicle.count = kept[vehicle.id]
    without, orders = _drivers(solve(day)), _orders(day)
    pressing = [stop for order in chance.sample(orders, len(orders) // 10) for stop in order]
    for stop in pressing:
        stop.priority = 100
    served = _drivers(solve(day))
    return [f"{sum(stop.id in served for stop in pressing)} of {len(pressing)}", f"{len(served)}, {len(without)}"]


def second_day(both: v1.Problem, chance: random.Random, solve: Solve) -> list[str]:
    """Two days that share 80% of their customers: the share that keep their driver for 5% more, and what is spent."""
    orders = [{stop.id for stop in order} for order in _orders(both)]
    chance.shuffle(orders)
    sixth = len(orders) // 6
    monday, tuesday = (_without(both, set().union(*gone)) for gone in (orders[:sixth], orders[-sixth:]))
    before, tuesday.max_extra_cost_percent = _drivers(solve(monday)), 5
    regulars = [stop for stop in tuesday.stops if stop.id in before]
    for stop in regulars:
        stop.preferred_vehicles.add(vehicle=before[stop.id][0], copy=before[stop.id][1])
    plan = solve(tuesday)
    after, baseline = _drivers(plan), plan.summary.cost_without_aspirations or math.nan
    kept = sum(after.get(stop.id) == before[stop.id] for stop in regulars)
    return [f"{kept / len(regulars):.0%}", f"{plan.summary.cost / baseline - 1:+.1%}"]


def _without(day: v1.Problem, gone: set[str]) -> v1.Problem:
    stops, shipments = [s for s in day.stops if s.id not in gone], [s for s in day.shipments if s.pickup not in gone]
    return v1.Problem(
        locations=day.locations, travel=day.travel, vehicles=day.vehicles, stops=stops, shipments=shipments
    )


def speed(day: v1.Problem, chance: random.Random, solve: Solve) -> list[str]:
    """Moves a second with every field, against the same day's with none."""
    plain = solve(day)
    drivers, alone = _drivers(plain), [order[0] for order in _orders(day) if len(order) == 1]
    for stop in (stop for stop in day.stops if stop.id in drivers):
        usual = v1.VehicleReference(vehicle=drivers[stop.id][0], copy=drivers[stop.id][1])
        stop.priority = 100 * (chance.random() < 0.1 and not stop.HasField("skip_cost"))
        stop.preferred_vehicles.extend([usual] * (chance.random() < 0.5))
        stop.allowed_vehicles.extend([v1.VehicleReference(vehicle=usual.vehicle)] * (chance.random() < 0.1))
        if chance.random() < 0.05:
            stop.pinned.CopyFrom(usual)
    for stop in chance.sample(alone, len(alone) // 20):
        stop.together = stop.id
        day.stops.add(id=f"{stop.id} too", location=stop.location, together=stop.id, service_s=60)
    for cost in (vehicle.cost for vehicle in day.vehicles):
        cost.min_paid_s, cost.overtime_after_s, cost.overtime_per_hour = 4 * 3600, 8 * 3600, 1.25 * cost.per_hour
    rich, bare = (plan.summary.iterations / plan.summary.elapsed_s for plan in (solve(day), plain))
    return [f"{rich / bare:.2f}"]


PARTS = {
    "urgent": (urgent, ("Urgent stops served", "All served, and with no priorities")),
    "second_day": (second_day, ("Keep their driver", "Spent")),
    "speed": (speed, ("Moves a second, against none",)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--trades", nargs="+", choices=TRADES, default=list(TRADES))
    parser.add_argument("--stops", type=int, default=200)
    parser.add_argument("--seeds", nargs="+", type=int, default=[11])
    parser.add_argument("--iterations", type=int, help="in place of the default time")
    arguments = parser.parse_args()

    def row(trade: str, seed: int) -> list[str]:
        day, options = make_day(trade, arguments.stops, seed), v1.Options(seed=seed, iterations=arguments.iterations)
        parts = (PARTS[part][0] for part in arguments.parts)
        cells = (part(_copy(day), random.Random(seed), lambda each: haiso.solve(each, options)) for part in parts)
        return [f"{trade} {seed}", *(cell for each in cells for cell in each)]

    haiso.solve(make_day("parcels", 10, 0), v1.Options(iterations=1))
    header = ("Day", *(title for part in arguments.parts for title in PARTS[part][1]))
    print(f"{hardware()}.")
    print_table(f"{arguments.stops} stops", header, [row(t, s) for t in arguments.trades for s in arguments.seeds])


if __name__ == "__main__":
    main()
