"""Each reason, and that a reason is true."""

import itertools

import numpy as np
import pytest
from hypothesis import given

from haiso import v1
from haiso.engine.translate import to_model
from solver_core.editing.repair import inserted, repair
from solver_core.explain import reach
from solver_core.explain.explainer import Explainer
from solver_core.explain.reason import Explanation, Reason
from solver_core.explain.unservable import Unservable
from solver_core.model import Step, StepKind
from solver_core.scoring import score
from solver_core.travel import legs
from tests.builders import MINUTE, NO_ROAD, pause, problem, route, window
from tests.enumeration import valid_routes
from tests.strategies import examples, problems, problems_with_routes


def why_not_b(stop: dict, vehicles: dict | list = ({},), minutes: dict | None = None, **fields: object) -> Explanation:
    """As if a search had ended with A alone on its route."""
    model = to_model(problem({"A": {}, "B": stop}, vehicles, minutes, initial_routes=[route("A")], **fields))
    return Explainer(model).after_search(score(model, model.initial_routes))[1]


@pytest.mark.parametrize(
    ("stop", "vehicles", "reason", "words"),
    [
        ({"skills": ["a", "b"]}, [{"skills": ["a"]}, {"id": "2", "skills": ["b"]}], Reason.SKILL, "has them all"),
        ({"release_s": 600, "windows": [window(0, 19)]}, {}, Reason.WINDOW, "arrival is 00:20"),
        ({"windows": [window(55, 99)]}, {"shift": window(0, 60)}, Reason.SHIFT, "ends at 01:05"),
        (
            {"service_s": 601},
            {"max_duration_s": 1800},
            Reason.ROUTE_LIMIT,
            "(1,801 s), against a limit of 30 min (1,800",
        ),
        ({}, {"max_distance_m": 9999}, Reason.ROUTE_LIMIT, "10,000 m"),
        ({}, {"max_stops": 0}, Reason.ROUTE_LIMIT, "limit of 0"),
        (
            {"service_s": 7200, "windows": [window(0, 30)]},
            {"breaks": [pause("tea", 40, 60, 5)]},
            Reason.BREAK,
            '"tea"',
        ),
        ({}, {"max_stops": 1}, Reason.NO_PLACE, "1 of 1 vehicle in use"),
        ({"skip_cost": 99}, {"max_stops": 1}, Reason.NO_PLACE, "skip cost of 99"),
        ({"skip_cost": 9}, {}, Reason.CHEAPER_TO_SKIP, "at least 10, and skipping it 9"),
        ({"skip_cost": 11}, {}, Reason.NO_PLACE, "search ended"),
    ],
)
def test_each_reason_has_its_numbers(stop: dict, vehicles: dict | list, reason: Reason, words: str) -> None:
    explanation = why_not_b(stop, vehicles)
    assert explanation.reason is reason and words in explanation.detail


def test_the_vehicle_that_comes_nearest_gives_the_reason() -> None:
    sizes = {"van": (99, []), "small": (2, ["ice"]), "medium": (5, ["ice"])}
    fleet = [{"id": name, "capacity": {"kg": kg}, "skills": skills} for name, (kg, skills) in sizes.items()]
    reason, detail = why_not_b({"skills": ["ice"], "delivery": {"kg": 6}}, fleet)
    assert reason is Reason.CAPACITY and "6 kg against a capacity of 5 kg" in detail and '"medium"' in detail


def test_an_optional_stop_may_be_skipped_for_an_aspiration() -> None:
    reason, detail = why_not_b({"skip_cost": 99}, aspirations={"route_duration_s": {"ideal_max": 25 * MINUTE}})
    assert reason is Reason.SKIPPED_FOR_ASPIRATION and "aspiration on route duration" in detail


def test_a_fleet_that_is_too_small_is_said_to_be() -> None:
    stops = {name: {"delivery": {"kg": 6}} for name in "AB"}
    model = to_model(problem(stops, {"capacity": {"kg": 10}}, initial_routes=[route("A")]))
    detail = Explainer(model).after_search(score(model, model.initial_routes))[1].detail
    assert "The stops need 12 kg, and the fleet carries 10 kg." in detail


def test_a_way_through_another_stop_is_not_ruled_out() -> None:
    assert why_not_b({"windows": [window(0, 20)]}, minutes={"DB": NO_ROAD}).reason is Reason.NO_PLACE


def test_a_location_with_no_stop_is_no_way_through() -> None:
    assert why_not_b({}, minutes={"DB": NO_ROAD, "AB": NO_ROAD, "XB": 1}).reason is Reason.NO_ROAD


@pytest.mark.parametrize("most_legs", [10**6, 0], ids=["exact bounds", "the bounds of large problems"])
@examples(100)
@given(request=problems(most_stops=4, enumerable=True))
def test_no_valid_route_serves_a_stop_that_never_can_be(most_legs: int, request: v1.Problem) -> None:
    model = to_model(request)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reach, "_MOST_LEGS", most_legs)
        obstacles = Unservable(model)
    never = {stop for stop in range(len(model.stops)) if obstacles.never(stop)}
    for vehicle in range(len(model.vehicles) if never else 0):
        routes = (
            each for copy in range(model.vehicles[vehicle].count) for each in valid_routes(model, vehicle, (), copy)
        )
        assert not never & {stop for each in routes for stop, _ in each.journey.served}


@examples(150)
@given(problems_with_routes())
def test_the_reason_for_skipping_agrees_with_trying_every_place(request: v1.Problem) -> None:
    for stop in request.stops:
        stop.skip_cost = stop.skip_cost or 20
    model = to_model(request)
    routes, _ = repair(model, model.initial_routes)
    plan = score(model, routes)
    for stop, (reason, _) in Explainer(model).after_search(plan).items():
        rivals = [
            score(model, [*routes[:index], inserted(each, position, Step(StepKind.STOP, stop)), *routes[index + 1 :]])
            for index, each in enumerate(routes)
            for position in range(each.locked, len(each.steps) + 1)
        ]
        valid = [rival for rival in rivals if not rival.violations]
        if reason <= Reason.REST:
            assert not valid
        elif reason is Reason.CHEAPER_TO_SKIP:
            assert all(rival.cost >= plan.cost - 1e-6 for rival in valid)
        elif reason is Reason.SKIPPED_FOR_ASPIRATION:
            assert model.aspirations
            assert all(rival.rank > plan.rank for rival in valid if rival.cost < plan.cost - 1e-6)


@examples(40)
@given(problems())
def test_legs_in_bulk_are_the_legs_one_by_one(request: v1.Problem) -> None:
    places = np.arange(len(request.locations))
    for travel in to_model(request).travel:
        durations, distances = legs(travel, places[:, None], places)
        for pair in itertools.product(places, places):
            assert (durations[pair], distances[pair]) == (travel.leg(*pair) or (np.inf, np.inf))
