"""Initial routes become a valid start, and the plan says what was changed."""

from dataclasses import replace

from hypothesis import given

from haiso import v1
from haiso.engine.translate import to_model, to_plan
from solver_core.editing.repair import completed, repair
from solver_core.scoring import score
from solver_core.scoring.route import is_used
from solver_core.underway import Day
from tests.builders import NO_ROAD, pause, problem, route, steps_of, window
from tests.strategies import examples, problems_with_routes

ON_TIME = {"latest_departure_s": 0}
LATE_B = {"A": {}, "B": {"windows": [window(0, 15)]}, "C": {}}


def repaired(request: v1.Problem) -> tuple[list[str], list[int], str]:
    """The routes, their locks and the warnings."""
    model = to_model(request)
    routes, warnings = repair(model, model.initial_routes)
    result = score(model, routes)
    day = Day(model)
    plan = to_plan(model, day.result(result, day.explainer.as_given(result)))
    return steps_of(plan), [each.locked for each in routes], " ".join(warnings)


def test_only_the_stop_at_fault_is_taken_out_and_the_lock_before_it_holds() -> None:
    steps, locks, warnings = repaired(problem(LATE_B, initial_routes=[route("A B C", locked=1)]))
    assert (steps, locks) == (["A C"], [1])
    assert "5 min (300 s) late" in warnings and 'anew: "B"' in warnings and "released" not in warnings


def test_a_lock_that_breaks_a_rule_is_released() -> None:
    steps, locks, warnings = repaired(problem(LATE_B, initial_routes=[route("A B C", locked=2)]))
    assert (steps, locks) == (["A C"], [0]) and "lock was released" in warnings


def test_a_lock_that_needs_a_later_stop_to_get_home_holds() -> None:
    request = problem(LATE_B, minutes={"AD": NO_ROAD}, initial_routes=[route("A C B", locked=1)])
    assert repaired(request)[:2] == (["A C"], [1])


def test_a_missing_break_is_added_and_no_stop_is_lost() -> None:
    request = problem("ABC", ON_TIME | {"breaks": [pause("tea", 22, 25, 5)]}, initial_routes=[route("A B C", locked=2)])
    assert repaired(request)[:2] == (["A B ~tea C"], [2])


def test_a_break_is_not_put_among_locked_steps() -> None:
    request = problem("ABC", ON_TIME | {"breaks": [pause("tea", 12, 15, 5)]}, initial_routes=[route("A B C", locked=3)])
    assert repaired(request)[:2] == (["A ~tea B C"], [0])


def test_a_repeated_stop_keeps_its_locked_visit() -> None:
    routes = [route("A B"), route("B C", copy=1, locked=1)]
    steps, locks, warnings = repaired(problem("ABC", {"count": 2}, initial_routes=routes))
    assert (steps, locks) == (["A", "B C"], [0, 1]) and "repeats" in warnings


def test_a_reload_with_nothing_after_it_goes_too() -> None:
    assert repaired(problem(LATE_B, {"reload": {"locations": ["D"]}}, initial_routes=[route("A @D B")]))[0] == ["A"]


@examples(200)
@given(problems_with_routes())
def test_any_routes_become_valid_and_valid_ones_stay(request: v1.Problem) -> None:
    model = to_model(request)
    routes, warnings = repair(model, model.initial_routes)
    assert not score(model, routes).violations
    given_routes = {(each.vehicle, each.copy): each for each in model.initial_routes if is_used(each)}
    for each in routes:
        original = given_routes[each.vehicle, each.copy]
        lock, given_lock = each.steps[: each.locked], original.steps[: original.locked]
        if lock not in ((), given_lock):
            assert [step for step in lock if not step.is_pause] == [step for step in given_lock if not step.is_pause]
            assert (
                model.vehicles[each.vehicle].rests and completed(model, replace(original, steps=given_lock)).violations
            )
    if score(model, model.initial_routes).violations:
        assert warnings
    else:
        assert (routes, warnings) == (list(given_routes.values()), [])
