"""Arithmetic that shows an aspiration to be out of reach.

Upper bounds are proved for the required stops that the plan serves, as none is ever dropped to meet an aspiration.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solver_core.aspirations import Measure, Trapezoid
from solver_core.explain.bounds import Bounds
from solver_core.explain.unservable import Unservable
from solver_core.model import Problem, Stop, Vehicle
from solver_core.needs import Needs
from solver_core.scoring.path import load_percent
from solver_core.scoring.wording import amount, counted, duration_with_seconds, instant, number

# Stops times vehicles. Past this, the proofs that look at every pair are left out.
_MOST_PAIRS = 20_000


class Premises(NamedTuple):
    """`required` are the stops that every plan as good as this one serves."""

    problem: Problem
    required: Sequence[Stop]
    unservable: Unservable

    @property
    def fleet(self) -> list[Vehicle]:
        """One entry for each copy."""
        return [vehicle for vehicle in self.problem.vehicles for _ in range(vehicle.count)]


def prove(premises: Premises, measure: Measure) -> str:
    """A sentence, or nothing where arithmetic has no proof."""
    proof = _PROOFS.get(measure)
    return next(proof(premises, premises.problem.aspirations[measure]), "") if proof else ""


def total_load(stops: Sequence[Stop], unit: int) -> int:
    """The deliveries or the pickups, whichever are more: each must all be carried."""
    return max(sum(stop.delivery[unit] for stop in stops), sum(stop.pickup[unit] for stop in stops if stop.pickup))


def daily_capacity(vehicle: Vehicle, unit: int) -> float:
    """What a vehicle can carry over all its trips."""
    trips = (vehicle.reload.max_trips or math.inf) if vehicle.reload else 1
    return vehicle.capacity[unit] * trips if vehicle.capacity[unit] else 0


def _fewest(shares: Sequence[float], total: float) -> int:
    """How many of the largest shares it takes to cover a total."""
    sums = itertools.accumulate(sorted(shares, reverse=True), initial=0.0)
    # The margin keeps rounding from ever overstating the count.
    return min(sum(covered < total * (1 - 1e-12) for covered in sums), len(shares))


def _vehicles_used(premises: Premises, aim: Trapezoid) -> Iterator[str]:
    problem, required, fleet = premises.problem, premises.required, premises.fleet
    if len(fleet) < aim.ideal_min:
        yield f"The fleet has only {counted(len(fleet), 'vehicle')}."
    if len(problem.stops) < aim.ideal_min:
        yield f"{counted(len(problem.stops), 'stop')} can use at most {counted(len(problem.stops), 'vehicle')}."
    yield from _vehicles_for_load(premises, aim, problem.max_load_percent, "")
    most_stops = [math.inf if vehicle.max_stops is None else vehicle.max_stops for vehicle in fleet]
    if (needed := _fewest(most_stops, len(required))) > aim.ideal_max:
        each = f" of {counted(int(max(most_stops)), 'stop')} at most" if math.isfinite(max(most_stops)) else ""
        yield f"It takes at least {counted(needed, 'vehicle')}{each} to serve {counted(len(required), 'stop')}."
    ideal_percent = problem.aspirations.get(Measure.LOAD_PERCENT, Trapezoid()).ideal_max
    if ideal_percent < problem.max_load_percent:
        yield from _vehicles_for_load(premises, aim, ideal_percent, ", unless the aspiration on load is missed")


def _vehicles_for_load(premises: Premises, aim: Trapezoid, percent: float, proviso: str) -> Iterator[str]:
    for unit, name in enumerate(premises.problem.units):
        total = total_load(premises.required, unit)
        shares = [daily_capacity(vehicle, unit) for vehicle in premises.fleet]
        needed = _fewest(shares, total * 100 / percent) if percent else 0
        if needed > aim.ideal_max and math.isfinite(largest := max(shares)):
            size = ("up to " if min(shares) < largest else "") + amount(largest, name)
            loaded = f" loaded to {number(percent)}%" if percent != 100 else ""
            yield f"{amount(total, name)} needs at least {counted(needed, 'vehicle')} of {size}{loaded}{proviso}."


def _load_percent(premises: Premises, aim: Trapezoid) -> Iterator[str]:
    problem = premises.problem
    for unit, name in enumerate(problem.units):
        total = total_load(premises.required, unit)
        room = sum(daily_capacity(vehicle, unit) for vehicle in premises.fleet)
        if room and (percent := 100 * total / room) > aim.ideal_max:
            yield f"{amount(total, name)} fills the whole fleet's {amount(room, name)} to {number(percent)}%."
        largest = max(vehicle.capacity[unit] for vehicle in problem.vehicles)
        for stop in premises.required:
            if largest and (percent := 100 * total_load([stop], unit) / largest) > aim.ideal_max:
                vehicle = f"the largest vehicle, of {amount(largest, name)},"
                yield f'Stop "{stop.id}" alone fills {vehicle} to {number(percent)}%.'
    everything = tuple(sum(total_load([stop], unit) for stop in problem.stops) for unit in range(len(problem.units)))
    fullest = max(load_percent(everything, vehicle.capacity) for vehicle in problem.vehicles)
    if fullest < aim.ideal_min:
        yield f"All the loads together fill a vehicle to {number(fullest)}% at most."


def _stops_per_route(premises: Premises, aim: Trapezoid) -> Iterator[str]:
    stops, fleet = len(premises.required), premises.fleet
    if (most := math.ceil(stops / len(fleet))) > aim.ideal_max:
        yield f"{counted(stops, 'stop')} on {counted(len(fleet), 'vehicle')} put at least {most:,} on one."
    if len(premises.problem.stops) < aim.ideal_min:
        yield f"The problem has only {counted(len(premises.problem.stops), 'stop')}."
    limits = [math.inf if vehicle.max_stops is None else vehicle.max_stops for vehicle in fleet]
    if max(limits) < aim.ideal_min:
        yield f"No vehicle may make more than {counted(int(max(limits)), 'stop')}."


def _route_duration(premises: Premises, aim: Trapezoid) -> Iterator[str]:
    service, fleet = sum(stop.service for stop in premises.required), len(premises.fleet)
    if (share := math.ceil(service / fleet)) > aim.ideal_max:
        in_all, each = duration_with_seconds(service), duration_with_seconds(share)
        yield f"{in_all} of service on {counted(fleet, 'vehicle')} put at least {each} on one."
    round_trips = [(min(each.effort.duration for each in bounds), stop.id) for stop, bounds in _bounds(premises)]
    least, stop = max(round_trips, default=(0, ""))
    if stop and least > aim.ideal_max:
        yield f'Any route through stop "{stop}" takes at least {duration_with_seconds(least)}.'


def _arrival_deviation(premises: Premises, aim: Trapezoid) -> Iterator[str]:
    zone = premises.problem.time_zone
    for stop, bounds in _bounds(premises):
        arrival = min(each.arrival for each in bounds)
        if stop.windows and max(aim.ideal_max, 0) < arrival - stop.windows[-1].end:
            closes = f'The window of stop "{stop.id}" closes at {instant(stop.windows[-1].end, zone)}'
            yield f"{closes}, and the earliest arrival is {instant(int(arrival), zone)}."


def _bounds(premises: Premises) -> Iterator[tuple[Stop, list[Bounds]]]:
    vehicles, unservable, pairs = premises.problem.vehicles, premises.unservable, 0
    for stop in premises.required:
        kinds = unservable.able(Needs(stop.skills))
        if (pairs := pairs + len(kinds)) > _MOST_PAIRS:
            return
        bounds = (unservable.bounder.of_stop(vehicles[kind], stop) for kind in kinds)
        if with_roads := [each for each in bounds if math.isfinite(each.arrival + each.back.seconds)]:
            yield stop, with_roads


_PROOFS: dict[Measure, Callable[[Premises, Trapezoid], Iterator[str]]] = {
    Measure.LOAD_PERCENT: _load_percent,
    Measure.ARRIVAL_DEVIATION: _arrival_deviation,
    Measure.VEHICLES_USED: _vehicles_used,
    Measure.ROUTE_DURATION: _route_duration,
    Measure.STOPS_PER_ROUTE: _stops_per_route,
}
