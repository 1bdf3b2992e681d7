"""A scheduler that shares nothing with haiso's: it tries every departure and every place for each break.

Its problems are in whole units of time, and short, so that there are few departures to try.
"""

import itertools
import math
import random

from google.protobuf.json_format import ParseDict

from haiso import v1

HORIZON = 90


def tiny_day(seed, stops=4):
    """One or two vans, with breaks, several windows, pickups, releases, reloads and missing roads in any mix."""
    dice = random.Random(seed)
    odds = {name: dice.choice((0, 0.6)) for name in ("pickup", "release", "reload", "gaps", "limit", "latest", "setup")}

    def has(name):
        return dice.random() < odds[name]

    def window(longest):
        start = dice.randrange(60)
        return {"start_s": start, "end_s": start + dice.randrange(longest)}

    def stop(name):
        return {
            "id": name,
            "location": dice.choice("abcd") if odds["setup"] else name,
            "service_s": dice.randrange(8),
            "setup_s": dice.randrange(6) * has("setup"),
            "windows": [window(20) for _ in range(dice.randrange(3))],
            "release_s": dice.randrange(40) * has("release"),
            "delivery": {"kg": dice.randrange(6)},
            "pickup": {"kg": dice.randrange(6) * has("pickup")},
        }

    van = {"id": "van", "count": dice.randint(1, 2), "start": "depot", "end": "depot", "capacity": {"kg": 9}}
    van["shift"] = {"start_s": dice.randrange(15), "end_s": dice.randint(60, HORIZON)}
    van["cost"] = {"fixed": dice.choice((0, 10)), "per_hour": 3600}
    van["breaks"] = [
        {"id": name, "window": window(dice.choice((1, 15))), "duration_s": dice.randrange(12)}
        for name in ("tea", "lunch")[: dice.choice((0, 1, 1, 2))]
    ]
    if has("reload"):
        van["reload"] = {"locations": [dice.choice(("depot", "yard"))], "duration_s": dice.randrange(5), "max_trips": 2}
        van["reload"]["before_end"] = has("pickup")
    if has("limit"):
        van["max_duration_s"] = dice.randint(20, 60)
    if has("latest"):
        van["latest_departure_s"] = van["shift"]["start_s"] + dice.randrange(20)
    places = ["depot", "yard", *"abcd"]
    whole = {
        "locations": [{"id": place} for place in places],
        "travel": [
            {
                "matrix": {
                    "durations_s": [-1 if has("gaps") * dice.randrange(2) else dice.randint(1, 9) for _ in range(36)]
                }
            }
        ],
        "stops": [stop(name) for name in "abcd"[:stops]],
        "vehicles": [van],
    }
    return ParseDict(whole, v1.Problem())


def optimum(problem):
    """The fewest stops left out, and then the least cost."""
    van, costs = problem.vehicles[0], {frozenset(): 0.0}
    for size in range(1, len(problem.stops) + 1):
        for order in itertools.permutations(problem.stops, size):
            served = frozenset(stop.id for stop in order)
            for calls in _with_reloads(van, order):
                if best := best_times(problem, calls):
                    costs[served] = min(costs.get(served, math.inf), van.cost.fixed + best[1])
    plans = itertools.combinations_with_replacement(costs, van.count)
    distinct = (plan for plan in plans if sum(map(len, plan)) == len(frozenset().union(*plan)))
    return min((len(problem.stops) - sum(map(len, plan)), sum(map(costs.get, plan))) for plan in distinct)


def best_times(problem, calls, grace=0):
    """The least summed lateness, duration and departure of stops and reload places in this order, or None."""
    van = problem.vehicles[0]
    places = [van.start, *(call if isinstance(call, str) else call.location for call in calls), van.end]
    drives = [drive_between(problem, *pair) for pair in itertools.pairwise(places)]
    trips = [[]]
    for call in calls:
        trips.append([]) if isinstance(call, str) else trips[-1].append(call)
    if -1 in drives or not all(map(_fits, itertools.repeat(van), trips)):
        return None
    if van.reload.before_end and any(stop.pickup["kg"] for stop in trips[-1]):
        return None
    releases = [max((stop.release_s for stop in trip), default=0) for trip in trips]
    last = van.latest_departure_s if van.HasField("latest_departure_s") else HORIZON
    found = []
    for departure in range(max(van.shift.start_s, releases[0]), last + 1):
        if not _follow(van, calls, drives, releases, departure, (), grace):
            break  # Breaks and later departures only make it later.
        for breaks in _placements(van, departure, len(drives)):
            if times := _follow(van, calls, drives, releases, departure, breaks, grace):
                lateness, finish = times
                off_route = (each for each in van.breaks if all(each is not pause for _, pause in breaks))
                if all(_is_over(each, departure) or finish <= each.window.end_s for each in off_route):
                    found.append((lateness, finish - departure, departure))
    return min((each for each in found if each[1] <= (van.max_duration_s or HORIZON)), default=None)


def _with_reloads(van, order):
    yield order
    for place in van.reload.locations:
        for position in range(len(order) + 1):
            calls = (*order[:position], place, *order[position:])
            yield calls
            if van.reload.before_end:
                yield (*calls, place)


def drive_between(problem, origin, destination):
    if origin == destination or not (origin and destination):
        return 0
    ids = [place.id for place in problem.locations]
    return problem.travel[0].matrix.durations_s[ids.index(origin) * len(ids) + ids.index(destination)]


def _fits(van, trip):
    changes = (stop.pickup["kg"] - stop.delivery["kg"] for stop in trip)
    return max(itertools.accumulate(changes, initial=sum(stop.delivery["kg"] for stop in trip))) <= van.capacity["kg"]


def _is_over(pause, departure):
    return departure >= pause.window.start_s + pause.duration_s


def _placements(van, departure, legs):
    due = [pause for pause in van.breaks if not _is_over(pause, departure)]
    for count in range(len(due) + 1):
        for order in itertools.permutations(due, count):
            for places in itertools.combinations_with_replacement(range(legs), count):
                yield list(zip(places, order, strict=True))


def _follow(van, calls, drives, releases, now, breaks, grace):
    """The summed lateness and the return, or None if something is too late."""
    lateness, later_releases = 0, iter(releases[1:])
    for leg, (drive, call) in enumerate(itertools.zip_longest(drives, calls)):
        for pause in (pause for place, pause in breaks if place == leg):
            start = max(now, pause.window.start_s)
            if start > pause.window.end_s:
                return None
            drive, now = max(drive - (start - now), 0), start + pause.duration_s
        now += drive
        if isinstance(call, str):
            now = max(now + van.reload.duration_s, next(later_releases))
        elif call is not None:
            starts = [max(now, window.start_s) for window in call.windows if now <= window.end_s]
            late = 0 if starts else now - max((window.end_s for window in call.windows), default=now)
            if late > grace:
                return None
            parked = leg and not isinstance(calls[leg - 1], str) and calls[leg - 1].location == call.location
            lateness, now = lateness + late, min(starts, default=now) + call.service_s + (0 if parked else call.setup_s)
    return (lateness, now) if now <= van.shift.end_s else None
