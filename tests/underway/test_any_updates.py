"""Small days that mix every rule, and any updates at all."""

import contextlib
import random

from hypothesis import given
from hypothesis import strategies as st

import haiso
from haiso import v1
from haiso.engine import days
from haiso.engine.days.state import copied
from tests.builders import MINUTE, solve
from tests.strategies import examples, problems
from tests.underway.test_any_day import under_hours
from tests.underway.updating import check


class Chaos:
    """Updates that are well formed, and otherwise care for nothing."""

    def __init__(self, day, seed):
        self._day, self._chance = day, random.Random(seed)
        self._origin_s = min(vehicle.shift.start_s for vehicle in day.vehicles)

    def update(self, state, revisions):
        chance, day = self._chance, state.problem
        stop = chance.choice([each.id for each in day.stops] or ["none"])
        vehicle = chance.choice(day.vehicles)
        who = {"vehicle": vehicle.id, "copy": chance.randrange(vehicle.count)}
        time_s = max(max(day.now_s, self._origin_s) + chance.randint(-15, 25) * MINUTE, 1)
        by = who if chance.random() < 0.2 else {}
        retry = [{"start_s": time_s + chance.randint(0, 40) * MINUTE}] * chance.randint(0, 1)
        departure = {"departure_s": time_s + chance.randint(0, 20) * MINUTE} if chance.random() < 0.3 else {}
        before = {"before": chance.choice(day.stops).id} if day.stops and chance.random() < 0.4 else {}
        new = copied(chance.choice(self._day.stops))
        new.id = f"new{chance.randrange(10**6)}"
        choices = [
            *[{"now": {"time_s": time_s, "assume_done": chance.random() < 0.6}}] * 3,
            *[{"done": {"stop": stop, "start_s": time_s, **departure, **by}}] * 3,
            {"failed": {"stop": stop, "time_s": time_s, "windows": retry, **by}},
            *[{"late": {**who, "by_s": chance.randint(0, 40) * MINUTE}}] * 2,
            {"broken": who} if chance.random() < 0.5 else {"move": {"stop": stop}},
            {"add": {"stops": [new]}},
            {"cancel": {"stop": stop}},
            *[{"move": {"stop": stop, **who, **before, "pin": chance.random() < 0.3}}] * 2,
            {"problem": self._day},
            {"restore": {"revision": chance.randrange(revisions)}},
        ]
        return v1.Update(**chance.choice(choices))

    def request(self, state, revisions):
        return [self.update(state, revisions) for _ in range(self._chance.choice([1, 1, 1, 2, 3]))]


def live(day, seed, requests=12):
    """A job runs across each few requests."""
    chaos, states = Chaos(day, seed), [days.create(day, solve(day, 100))]
    began = states[0]
    for number in range(1, requests + 1):
        state, before = states[-1], (copied(states[-1].problem), copied(states[-1].plan))
        updates = chaos.request(state, len(states))
        try:
            new = days.apply(state, updates, earlier=dict(enumerate(states)))
        except haiso.InvalidInputError as error:
            assert all(fault.field.startswith("updates[") for fault in error.faults)
        else:
            check(new)
            states.append(new)
        assert state == before
        if number % 4 == 0:
            adopted = days.adopt(began, states[-1], solve(days.job_problem(began), 50))
            if not isinstance(adopted, str):
                check(adopted)
                assert _facts(adopted) == _facts(states[-1])
                states.append(adopted)
            began = states[-1]
    with contextlib.suppress(haiso.InvalidInputError):
        days.quote(states[-1], v1.Stop(location=day.stops[0].location), [])


def _facts(state):
    done = ((route, step) for route in state.plan.routes for step in route.steps[: route.done])
    return [(route.vehicle, route.copy, step.stop, step.start_s, step.failed) for route, step in done]


@examples(20)
@given(under_hours(problems()), st.integers(0, 10**6))
def test_each_request_is_refused_with_its_path_or_gives_what_evaluating_the_whole_day_gives(day, seed):
    day.ClearField("initial_routes")
    live(day, seed)
