"""Small days that mix every rule, replanned again and again."""

import itertools
import random

from hypothesis import given
from hypothesis import strategies as st

import haiso
from haiso import v1
from tests.builders import MINUTE, solve
from tests.strategies import examples, problems, problems_with_routes
from tests.underway.dispatcher import fact, moved, replanned


@st.composite
def under_hours(draw, days):
    """Most days get limits so short that legs are split, and traffic."""
    day, minutes = draw(days), lambda least, most: draw(st.integers(least, most)) * MINUTE
    if not draw(st.integers(0, 3)):
        return day
    for vehicle in (vehicle for vehicle in day.vehicles if not vehicle.rests):
        vehicle.rests.add(id="wheel", duration_s=minutes(1, 20), after_driving_s=minutes(8, 40))
        if draw(st.booleans()):
            vehicle.rests.add(id="meal", duration_s=minutes(1, 60), after_working_s=minutes(20, 70))
        if draw(st.booleans()):
            vehicle.max_driving_s = minutes(30, 120)
    for travel in (travel for travel in day.travel if not travel.traffic):
        lengths = [minutes(1, 40) for _ in range(2 * draw(st.integers(0, 2)))]
        edges = list(itertools.accumulate(lengths, initial=min(each.shift.start_s for each in day.vehicles)))[1:]
        for start_s, end_s in zip(edges[::2], edges[1::2], strict=True):
            travel.traffic.add(
                window={"start_s": start_s, "end_s": end_s}, factor=draw(st.sampled_from([0.7, 1.35, 3]))
            )
    return day


@examples(40)
@given(under_hours(problems()), st.lists(st.integers(0, 50 * MINUTE), min_size=2, max_size=4))
def test_with_no_news_nothing_gets_worse(day, gaps):
    day.ClearField("aspirations")
    plan = solve(day, 300)
    now_s = min((route.departure_s for route in plan.routes), default=day.vehicles[0].shift.start_s)
    for gap in gaps:
        now_s += gap
        before, (_, plan) = plan, replanned(day, plan, now_s, iterations=100)
        assert len(plan.unassigned) < len(before.unassigned) or not moved(plan)
        assert len(plan.unassigned) < len(before.unassigned) or plan.summary.cost <= before.summary.cost + 1e-6
        assert not any("can no longer be avoided" in warning for warning in plan.warnings)


@examples(40)
@given(under_hours(problems()), st.data())
def test_any_news_gives_a_plan_that_can_be_driven(day, data):
    plan = solve(day, 300)
    fleet = st.sampled_from([(each.id, copy) for each in day.vehicles for copy in range(each.count)])
    now_s = min((route.departure_s for route in plan.routes), default=day.vehicles[0].shift.start_s)
    for _ in range(3):
        now_s += data.draw(st.integers(0, 40 * MINUTE))
        late = data.draw(st.dictionaries(fleet, st.integers(1, 60 * MINUTE), max_size=2))
        request, plan = replanned(day, plan, now_s, late, data.draw(st.sets(fleet, max_size=1)), iterations=100)
        assert plan.routes or not any(route.done for route in request.initial_routes)


@examples(20)
@given(under_hours(problems_with_routes()), st.integers(0, 1000))
def test_any_past_is_refused_as_a_contradiction_or_kept(day, seed):
    for chance in map(random.Random, range(10 * seed, 10 * seed + 10)):
        request = _with_any_past(day, chance)
        try:
            evaluated = haiso.evaluate(request)
        except haiso.InvalidInputError as error:
            assert all(fault.field.startswith("initial_routes[") for fault in error.faults)
            continue
        for plan in (evaluated, solve(request, 50)):
            routes = {(route.vehicle, route.copy): route for route in plan.routes}
            for old in (route for route in request.initial_routes if route.done):
                new = routes[old.vehicle, old.copy]
                assert list(map(fact, new.steps[: new.done])) == list(map(fact, old.steps[: old.done]))
                assert all(step.start_s >= request.now_s for step in new.steps[new.done :])
            assert plan is evaluated or not plan.violations


def _with_any_past(day, chance):
    """Times that no plan would have had, and goods anywhere."""
    request = v1.Problem()
    request.CopyFrom(day)
    origin_s = min(vehicle.shift.start_s for vehicle in day.vehicles)
    request.now_s = origin_s + chance.randint(0, 150 * MINUTE)
    stops, places = [stop.id for stop in day.stops], [location.id for location in day.locations]
    for route in request.initial_routes:
        route.departure_s = time_s = origin_s + chance.randint(1, 40 * MINUTE)
        route.stopped = chance.random() < 0.25
        route.locked *= chance.random() < 0.5
        if chance.random() < 0.2:
            route.steps.insert(
                chance.randint(0, len(route.steps)),
                v1.Step(collect=chance.choice(stops), location=chance.choice(places)),
            )
        if time_s > request.now_s:
            continue
        for step in route.steps[: chance.randint(0, len(route.steps))]:
            if (time_s := time_s + chance.randint(0, 15 * MINUTE)) > request.now_s:
                break
            step.arrival_s = step.start_s = time_s
            step.departure_s = time_s = time_s + chance.randint(0, 15 * MINUTE)
            route.done += 1
        route.on_board.extend(stop for stop in stops if chance.random() < 0.1)
        if chance.random() < 0.3:
            route.position.CopyFrom(
                v1.Position(location=chance.choice(places), time_s=time_s + chance.randint(0, 30 * MINUTE))
            )
        if chance.random() < 0.5:
            route.return_s = time_s + chance.randint(0, 15 * MINUTE)
    return request
