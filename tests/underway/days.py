"""Days under way, written briefly. Times are in minutes."""

from tests.builders import MINUTE, problem, route


def left(steps, at, *done, vehicle="van", **fields):
    """A route that left `at`, whose leading steps were done from and until these minutes."""
    given = route(steps, vehicle, departure_s=at * MINUTE, done=len(done), **fields)
    for step, (start, end) in zip(given["steps"], done, strict=False):
        step |= {"arrival_s": start * MINUTE, "start_s": start * MINUTE, "departure_s": end * MINUTE}
    return given


def at(location, minute):
    return {"location": location, "time_s": minute * MINUTE}


def day(now, stops, vehicles, *routes, **fields):
    return problem(stops, vehicles, now_s=now * MINUTE, initial_routes=routes, **fields)


def starts(plan, number=0):
    return [step.start_s / MINUTE for step in plan.routes[number].steps]


def warns(plan, *words):
    return any(all(word in warning for word in words) for warning in plan.warnings)
