"""The kinds of vehicle, as kernels read them."""

import math
from fractions import Fraction

import numpy as np

from solver_core import model
from solver_core.anneal.tables.clock import first_periods
from solver_core.anneal.tables.fleet import Numbering, reloads_of
from solver_core.anneal.tables.layout import FIRST_ROUTE, MAX_UNITS, NO_LIMIT, Kind, Past
from solver_core.native.structs import Floats, Table, column


def encode_kinds(problem: model.Problem, fleet: Numbering, origin: int) -> Table[Kind]:
    """One record for each kind, whose start and end are the nodes after the stops and the reloads."""
    kinds = Kind.table(len(fleet.kinds))
    first_end, periods = len(problem.stops) + len(fleet.reloads), first_periods(fleet.kinds)
    for index, vehicle in enumerate(fleet.kinds):
        capacity, past = _padded(vehicle.capacity), vehicle.past or model.NO_PAST
        first_rate, rises = vehicle.pay.rate_at(0), vehicle.pay.rises
        paid = vehicle.pay.of(0) + first_rate * past.duration / 3600
        span = vehicle.shift.end - vehicle.shift.start
        kinds[index] = Kind.one(
            start=first_end + 2 * index,
            end=first_end + 2 * index + 1,
            profile=vehicle.profile,
            fixed=vehicle.fixed_cost + paid + vehicle.per_km * past.distance / 1000,
            per_second=first_rate / 3600,
            rise_after=[rise.after for rise in rises],
            rise=[rise.per_hour / 3600 * (rise.after > 0) for rise in rises],
            per_metre=vehicle.per_km / 1000,
            shift_start=vehicle.shift.start - origin,
            shift_end=vehicle.shift.end - origin,
            latest_departure=vehicle.latest_departure - origin,
            max_duration=min(_limit(vehicle.max_duration), NO_LIMIT if vehicle.is_clocked else span),
            max_driving=_limit(vehicle.max_driving),
            max_distance=_limit(vehicle.max_distance),
            max_stops=_limit(vehicle.max_stops),
            max_reloads=_max_reloads(vehicle),
            unloads=bool(vehicle.reload and vehicle.reload.before_end),
            reloads=len(reloads_of(vehicle)),
            breaks=len(vehicle.breaks),
            rests=len(vehicle.rests),
            first_period=periods[vehicle.traffic],
            slowest=max(vehicle.traffic.factors),
            clocked=vehicle.is_clocked,
            routes=len(fleet.members[index]),
            max_load=[_max_load(amount, problem.max_load_percent) for amount in capacity],
            capacity=capacity,
        )
        column(kinds, "past")[index] = Past.one(
            has_left=vehicle.past is not None,
            stopped=past.stopped,
            duration=past.duration,
            stops=past.stops,
            fullest=past.load_percent,
            idle_duration=past.idle.duration,
            idle_distance=past.idle.distance,
            loaded_at=past.loaded_at,
            carried=_padded(past.carried),
            collected=_padded(past.collected),
        )
    for first, count, base in (
        ("first_reload", "reloads", 0),
        ("first_break", "breaks", 0),
        ("first_rest", "rests", 0),
        ("first_route", "routes", FIRST_ROUTE),
    ):
        column(kinds, first)[:] = base + np.cumsum(column(kinds, count)) - column(kinds, count)
    return kinds


def paid_rates(kinds: Table[Kind]) -> Floats:
    """By kind, the price of a second once time is paid for at all."""
    rates = np.column_stack([column(kinds, "per_second"), column(kinds, "rise")])
    first: Floats = rates[np.arange(len(rates)), (rates > 0).argmax(axis=1)]
    return first


def _padded(load: model.Load) -> list[int]:
    return [*load, *[0] * (MAX_UNITS - len(load))]


def _max_load(capacity: int, percent: float) -> int:
    """The most whose share of the capacity, as a float, is within `percent`."""
    load = min(math.floor(capacity * Fraction(percent) / 100), NO_LIMIT)
    return load + 1 if capacity and 100 * (load + 1) / capacity <= percent else load


def _max_reloads(vehicle: model.Vehicle) -> int:
    return _limit(vehicle.reload.max_trips) - 1 if vehicle.reload and reloads_of(vehicle) else 0


def _limit(value: int | None) -> int:
    return NO_LIMIT if value is None else value
