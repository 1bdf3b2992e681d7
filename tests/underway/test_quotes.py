"""Each quote against every insertion, scored one by one."""

import itertools
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import haiso
from benchmarks.days import make_day
from haiso import v1
from haiso.engine import days
from haiso.engine.days.state import copied
from haiso.engine.translate import to_day
from solver_core.editing.repair import completed, inserted
from solver_core.model import Route, Step, StepKind
from solver_core.scoring import score
from tests.builders import HOUR, MINUTE, solve, window
from tests.strategies import examples, problems
from tests.underway.test_reports import STOPS, VAN, VANS
from tests.underway.updating import after, late, now, planned


def least_extra_cost(state, stop, slot):
    """Of each place on each vehicle, with and without a reload on either side. None if all do harm."""
    request = days.job_problem(state)
    request.stops.append(stop)
    request.stops[-1].windows.append(slot)
    problem = to_day(request).remaining
    new = Step(StepKind.STOP, [each.id for each in problem.stops].index(stop.id))
    used = {
        (each.journey.route.vehicle, each.journey.route.copy): each
        for each in score(problem, problem.initial_routes).routes
    }
    costs = []
    for index, vehicle in enumerate(problem.vehicles):
        reloads = [Step(StepKind.RELOAD, place) for place in (vehicle.reload.locations if vehicle.reload else ())]
        ways = [(new,), *((each, new) for each in reloads), *((new, each) for each in reloads)]
        for copy in range(0 if vehicle.so_far.stopped else vehicle.count):
            old = used.get((index, copy))
            route = old.journey.route if old else Route(index, copy, ())
            calls = [place for place, step in enumerate(route.steps) if not step.is_pause and place >= route.locked]
            for place, way in itertools.product([*calls, len(route.steps)], ways):
                is_idle_trip = (way[0] != new and not vehicle.past and place == min(calls, default=0)) or (
                    way[-1] != new and place == len(route.steps)
                )
                tried = completed(problem, inserted(route, place, *way))
                if not is_idle_trip and _is_harmless(old, tried):
                    costs.append(tried.cost - (old.cost if old else 0))
    return min(costs, default=None)


def _is_harmless(old, new):
    """For a route that broke no rule and carried no overload."""
    was = {stop: visit.deviation for stop, visit in old.journey.served} if old else {}
    pairs = ((was.get(stop, 0), visit.deviation) for stop, visit in new.journey.served)
    is_on_time = all(min(before, 0) <= after <= max(before, 0) for before, after in pairs)
    return (
        not new.violations
        and is_on_time
        and new.journey.load_percent <= max(100, new.journey.vehicle.so_far.load_percent)
    )


def hold_to_every_insertion(state, stop, slots):
    quotes = days.quote(state, stop, slots)
    for quote, slot in zip(quotes, slots, strict=True):
        least = least_extra_cost(state, stop, slot)
        assert quote.possible == (least is not None) and quote.slot == slot
        assert bool(quote.reason) == bool(quote.detail) != quote.possible
        if quote.possible:
            assert quote.extra_cost == pytest.approx(least) and slot.start_s <= quote.start_s <= slot.end_s
    return quotes


@examples(25)
@given(problems(), st.integers(0, 90), st.booleans())
def test_a_quote_is_the_best_of_every_insertion_under_any_rules(day, minutes, is_under_way):
    day.ClearField("initial_routes")
    day.aspirations.ClearField("load_percent")
    stop, origin_s = copied(day.stops[0]), min(vehicle.shift.start_s for vehicle in day.vehicles)
    stop.id, stop.together = "new", ""
    stop.ClearField("windows")
    state = days.create(day, solve(day, 100))
    if is_under_way:
        state = days.apply(state, [v1.Update(now={"time_s": origin_s + minutes * MINUTE, "assume_done": True})])
    starts_s = (origin_s + (minutes + more) * MINUTE for more in (0, 30, 70))
    hold_to_every_insertion(state, stop, [v1.Window(start_s=each, end_s=each + 40 * MINUTE) for each in starts_s])


@pytest.mark.parametrize("trade", ["parcels", "stores", "visits", "hauls"])
def test_booking_a_quote_on_a_working_day_gives_what_it_said(trade):
    day = make_day(trade, 24, 3)
    stop = copied(random.Random(1).choice(day.stops))
    stop.id = "new"
    stop.ClearField("windows")
    state = days.apply(days.create(day, solve(day, 300)), [now(8 * 60, assume=True)])
    slots = [v1.Window(start_s=hour * HOUR, end_s=(hour + 2) * HOUR) for hour in (9, 14)]
    quotes = [quote for quote in hold_to_every_insertion(state, stop, slots) if quote.possible]
    assert quotes
    for quote in quotes:
        stop.ClearField("windows")
        stop.windows.append(quote.slot)
        plan = after(state, v1.Update(add={"stops": [stop], "must_fit": True})).plan
        was, are = (
            {s.stop: s.start_s for each in one.routes for s in each.steps if s.stop} for one in (state.plan, plan)
        )
        assert plan.changes[0].after == v1.Assignment(vehicle=quote.vehicle, copy=quote.copy, start_s=quote.start_s)
        assert plan.summary.cost - state.plan.summary.cost == pytest.approx(quote.extra_cost)
        assert max(0, *(are[each] - was[each] for each in was)) == quote.largest_delay_s


def test_a_route_that_is_late_already_takes_a_stop_that_makes_nothing_later():
    stops = {**STOPS, "B": {**STOPS["B"], "windows": [window(0, 510)]}}
    state = after(planned(stops, VAN, "A B C E"), now(495, assume=True), late(4))
    before, behind = days.quote(
        state, v1.Stop(location="A", service_s=60), [v1.Window(**window(*each)) for each in ((0, 510), (530, 600))]
    )
    assert state.plan.violations and not before.possible and behind.possible


def test_overtime_is_in_the_extra_cost_and_named_vehicles_are_kept_to():
    van = {**VANS, "cost": {"per_hour": 60, "overtime_after_s": 90 * MINUTE, "overtime_per_hour": 90, "fixed": 100}}
    state, stop = planned(STOPS, van, "A B C E"), v1.Stop(location="A", service_s=10 * MINUTE)
    assert days.quote(state, stop, [])[0].extra_cost == 15
    stop.allowed_vehicles.add(vehicle="van", copy=1)
    assert days.quote(state, stop, [])[0].extra_cost == 130


def test_a_new_place_is_quoted_unless_travel_is_a_matrix():
    day = make_day("parcels", 10, 1)
    place = v1.Location(lat=35.87, lon=139.66)
    assert haiso.quote(day, solve(day, 100), v1.Stop(), [], place)[0].possible
    with pytest.raises(haiso.InvalidInputError, match=r"^location: a matrix cannot take"):
        days.quote(planned(STOPS, VAN, "A B C E"), v1.Stop(), [], place)
    with pytest.raises(haiso.InvalidInputError, match=r"^stop.location: "):
        days.quote(planned(STOPS, VAN, "A B C E"), v1.Stop(location="X"), [])
