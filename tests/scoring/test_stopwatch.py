"""Rests and traffic as the scorer counts them, against a simulation of each second."""

import itertools
import random
from collections import Counter

import haiso
from haiso import v1
from haiso.engine.translate import to_model, to_routes
from solver_core.editing.pauses import with_best_pauses
from solver_core.explain.unservable import Unservable
from solver_core.scoring import score_route
from tests.builders import broken_rules
from tests.stopwatch import Stopwatch, release_of, tiny_haul


def some_calls(problem, dice):
    calls = [v1.Step(stop=stop.id) for stop in dice.sample(list(problem.stops), dice.randint(1, 4))]
    if dice.random() < 0.3:
        calls.insert(dice.randint(0, len(calls)), v1.Step(reload="yard"))
    return calls


def some_steps(problem, dice):
    van, steps = problem.vehicles[0], some_calls(problem, dice)
    pauses = [pause.id for pause in van.breaks if dice.random() < 0.6]
    pauses += [rest.id for rest in van.rests for _ in range(dice.randrange(5))]
    for name in pauses:
        steps.insert(dice.randint(0, len(steps)), v1.Step(break_id=name))
    return steps


def evaluated(problem, steps):
    return haiso.evaluate(problem, v1.Plan(routes=[v1.Route(vehicle="van", steps=steps)]))


def placed(problem, calls):
    """The score of these calls, with the pauses that haiso gives them."""
    model = to_model(problem)
    (route,) = to_routes(model, [v1.Route(vehicle="van", steps=calls)])
    return score_route(model, with_best_pauses(model, route))


def promised_departures(problem, steps):
    """The earliest, the best without rests and traffic, and each edge of the traffic."""
    van, plain = problem.vehicles[0], v1.Problem.FromString(problem.SerializeToString())
    del plain.vehicles[0].rests[:], plain.travel[0].traffic[:]
    rests = {rest.id for rest in van.rests}
    (best,) = evaluated(plain, [step for step in steps if step.break_id not in rests]).routes
    edges = [edge for each in problem.travel[0].traffic for edge in (each.window.start_s, each.window.end_s)]
    earliest = max(van.shift.start_s, release_of(problem, steps))
    return {each for each in (earliest, best.departure_s, *edges) if each >= earliest}


def check_times(problem, steps):
    plan = evaluated(problem, steps)
    (route,) = plan.routes
    watch = Stopwatch(problem, steps, route.departure_s)
    assert [(step.arrival_s, step.start_s, step.departure_s) for step in route.steps] == watch.times
    assert (route.return_s, Counter(broken_rules(plan))) == (watch.now, watch.broken)
    for other in (Stopwatch(problem, steps, departure) for departure in promised_departures(problem, steps)):
        if not other.broken:
            assert not watch.broken and (route.duration_s, route.departure_s) <= (
                other.now - other.departure,
                other.departure,
            )
    return watch


def test_any_steps_have_the_times_and_violations_of_the_simulation_and_the_promised_departure():
    seen = Counter()
    for seed in range(400):
        problem = tiny_haul(seed)
        seen.update(list(check_times(problem, some_steps(problem, random.Random(seed))).broken) or ["valid"])
    assert min(seen[each] for each in ("valid", "REST", "MAX_DRIVING", "BREAK", "WINDOW", "SHIFT")) > 20


def placings(problem, calls, most):
    """The calls with up to so many pauses among them, in every way."""
    van = problem.vehicles[0]
    for count in range(most + 1):
        for names in itertools.product([pause.id for pause in (*van.breaks, *van.rests)], repeat=count):
            if all(names.count(pause.id) <= 1 for pause in van.breaks):
                for legs in itertools.combinations_with_replacement(range(len(calls) + 1), count):
                    steps = list(calls)
                    for leg, name in reversed(list(zip(legs, names, strict=True))):
                        steps.insert(leg, v1.Step(break_id=name))
                    yield steps


def shortest_by_enumeration(problem, calls):
    model = to_model(problem)
    routes = to_routes(model, (v1.Route(vehicle="van", steps=steps) for steps in placings(problem, calls, 3)))
    scores = (score_route(model, route) for route in routes)
    return min((each.journey.duration for each in scores if not each.violations), default=None)


def test_pauses_are_placed_validly_wherever_enumeration_can_and_the_simulation_agrees():
    served = 0
    for seed in range(120):
        problem = tiny_haul(seed)
        calls = [v1.Step(stop=stop.id) for stop in problem.stops[:2]]
        found = placed(problem, calls)
        if found.violations:
            assert shortest_by_enumeration(problem, calls) is None
        else:
            served += 1
            assert not Stopwatch(problem, written(problem, found), found.journey.schedule.departure).broken
    assert served > 60


def written(problem, scored):
    journey = scored.journey
    return [
        v1.Step(break_id=journey.vehicle.pause(step).id)
        if step.is_pause
        else v1.Step(stop=problem.stops[step.target].id)
        for step in journey.route.steps
    ]


def test_no_bound_is_above_a_valid_route():
    proved = 0
    for seed in range(400):
        problem = tiny_haul(seed)
        obstacles = Unservable(model := to_model(problem))
        proved += sum(obstacles.never(stop) is not None for stop in range(4))
        found = placed(problem, some_calls(problem, random.Random(seed)))
        times = found.journey.schedule
        for stop, visit in () if found.violations else found.journey.served:
            bounds = obstacles.bounder.of_stop(model.vehicles[0], model.stops[stop])
            assert not obstacles.never(stop)
            assert bounds.arrival <= visit.start and bounds.finish(visit.start) <= times.finish
            assert bounds.effort.duration <= times.duration and bounds.effort.driving <= times.driving
    assert proved > 50
