"""All that is kept of a day at one revision."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from google.protobuf.message import Message

from haiso import v1
from haiso.engine import osrm
from haiso.engine.evaluation import evaluated

Kind = TypeVar("Kind", bound=Message)
# Gives a problem with a matrix in place of each `osrm {}`.
Resolve = Callable[[v1.Problem], v1.Problem]


class State(NamedTuple):
    """The routes are the plan's, so the problem has no `initial_routes`."""

    problem: v1.Problem
    plan: v1.Plan


def without_osrm(problem: v1.Problem) -> v1.Problem:
    """Refuses a problem that needs road times."""
    return osrm.resolve(problem, None)[0]


def resolver(osrm_url: str | None) -> Resolve:
    """It asks the server once for each set of locations."""
    known: dict[bytes, v1.Problem] = {}

    def resolve(problem: v1.Problem) -> v1.Problem:
        geography = v1.Problem(locations=problem.locations, travel=problem.travel)
        if (key := geography.SerializeToString()) not in known:
            known[key] = osrm.resolve(geography, osrm_url)[0]
        resolved = copied(problem)
        del resolved.travel[:]
        resolved.travel.extend(known[key].travel)
        return resolved

    return resolve


def create(problem: v1.Problem, plan: v1.Plan | None = None, *, resolve: Resolve = without_osrm) -> State:
    """A day with the routes of `plan`, or else the problem's own, as they are evaluated."""
    scored = evaluated(problem, plan, lambda each: (resolve(each) if osrm.needs_osrm(each) else each, []))
    kept = copied(problem)
    kept.ClearField("initial_routes")
    return State(kept, scored)


def copied(message: Kind) -> Kind:
    """A deep copy."""
    copy = type(message)()
    copy.CopyFrom(message)
    return copy
