"""Updates, written briefly with times in minutes, and what must hold of a day after any of them."""

import pytest

import haiso
from haiso import v1
from haiso.engine import days
from haiso.engine.days.state import copied
from tests.builders import MINUTE, problem, route, window


def now(minute, assume=False):
    return v1.Update(now={"time_s": int(minute * MINUTE), "assume_done": assume})


def done(stop, minute, until=None, **fields):
    departure = {} if until is None else {"departure_s": until * MINUTE}
    return v1.Update(done={"stop": stop, "start_s": minute * MINUTE, **departure, **fields})


def failed(stop, minute, *spans, **fields):
    windows = [window(*span) for span in spans]
    return v1.Update(failed={"stop": stop, "time_s": minute * MINUTE, "windows": windows, **fields})


def late(minutes, vehicle="van", copy=0):
    return v1.Update(late={"vehicle": vehicle, "copy": copy, "by_s": minutes * MINUTE})


def broken(vehicle="van", copy=0):
    return v1.Update(broken={"vehicle": vehicle, "copy": copy})


def add(stop, location, must_fit=False, **fields):
    return v1.Update(add={"stops": [{"id": stop, "location": location, **fields}], "must_fit": must_fit})


def cancel(stop):
    return v1.Update(cancel={"stop": stop})


def move(stop, vehicle="", **fields):
    return v1.Update(move={"stop": stop, "vehicle": vehicle, **fields})


def planned(stops, vehicles, *routes, **fields):
    """A day with these routes. Each is a vehicle's steps, for the first vehicle's copies unless it is a mapping."""
    given = [each if isinstance(each, dict) else route(each, copy=copy) for copy, each in enumerate(routes)]
    return days.create(problem(stops, vehicles, initial_routes=given, **fields))


def after(state, *updates, **options):
    """The next state, checked."""
    new = days.apply(state, updates, **options)
    check(new)
    return new


def refusal(state, *updates, **options):
    with pytest.raises(haiso.InvalidInputError) as error:
        days.apply(state, updates, **options)
    return str(error.value)


def shown(state):
    """Each route, with | after what is done, ! after a failed call and + before a collect."""

    def word(step):
        kind = step.WhichOneof("kind")
        return {"reload": "@", "break_id": "~", "collect": "+"}.get(kind, "") + getattr(step, kind) + "!" * step.failed

    routes = state.plan.routes
    return [
        " ".join([*map(word, r.steps[: r.done]), *"|" * bool(r.done), *map(word, r.steps[r.done :])]) for r in routes
    ]


def starts(state, number=0):
    return [step.start_s / MINUTE for step in state.plan.routes[number].steps]


def check(state):
    """Timing only some routes gave what evaluating the whole day gives, and the plan accounts for every stop."""
    day, plan = state
    whole = haiso.evaluate(day, plan)
    assert_same_routes(plan, whole, day.now_s)
    if all(each.departure_s != day.now_s for each in plan.routes):
        assert sorted(map(str, plan.violations)) == sorted(map(str, whole.violations))
    assert [each.stop for each in plan.unassigned] == [each.stop for each in whole.unassigned]
    assert plan.summary.cost == pytest.approx(whole.summary.cost)
    for name in ("duration_s", "distance_m", "vehicles_used", "duration_stddev_s", "duration_spread_s"):
        assert getattr(plan.summary, name) == getattr(whole.summary, name)
    ours = {each.measure: each for each in plan.aspirations}
    for theirs in (each for each in whole.aspirations if each.measure != "stops_moved"):
        assert ours[theirs.measure].satisfaction == pytest.approx(theirs.satisfaction)
        assert ours[theirs.measure].achieved == pytest.approx(theirs.achieved)
        assert len(ours[theirs.measure].misses) == len(theirs.misses)
    served = [step.stop for each in plan.routes for step in each.steps if step.stop and not step.failed]
    assert sorted(served + [each.stop for each in plan.unassigned]) == sorted(stop.id for stop in day.stops)
    for each in plan.routes:
        assert all(step.start_s >= day.now_s for step in each.steps[each.done :])
        assert sum(step.leg_distance_m for step in each.steps) + each.return_distance_m == each.distance_m


def assert_same_routes(plan, other, now_s):
    """A vehicle that one plan sends out at this very instant has left in the next, with its goods on board."""
    ours, theirs = ({(each.vehicle, each.copy): copied(each) for each in one.routes} for one in (plan, other))
    assert ours.keys() == theirs.keys()
    for who, each in ours.items():
        for one in (each, theirs[who]) if each.departure_s == now_s else ():
            one.ClearField("on_board")
            one.ClearField("position")
        assert str(each).split("\n") == str(theirs[who]).split("\n")
