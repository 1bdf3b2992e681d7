"""A run, from its options to its checked plan."""

import itertools
import logging
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import pytest

import haiso
from haiso import engine, json_mapping, v1
from solver_core.model import Problem, Route, Step, StepKind
from solver_core.search import Budget, Progress
from tests.builders import pause, problem, route, solve, steps_of

KANTO = json_mapping.parse((Path(__file__).parents[2] / "examples/kanto50.json").read_text(), v1.Problem)
ONE_WAY_ROUND = {"DA": 1, "AB": 1, "BC": 1, "CD": 1}


class FixedSearch:
    """Stands in for a search, to show what the engine hands to one and what it does with a wrong answer."""

    def __init__(self, monkeypatch: pytest.MonkeyPatch, *orders: Sequence[int]) -> None:
        self._routes = [Route(0, 0, tuple(Step(StepKind.STOP, stop) for stop in order)) for order in orders]
        monkeypatch.setattr("haiso.engine.run.start_search", self._start)

    def _start(self, method: int, model: Problem, budget: Budget, routes: Sequence[Route]) -> "FixedSearch":
        self.budget, self.given = budget, routes
        return self

    def __iter__(self) -> Iterator[Progress]:
        return itertools.repeat(Progress(0.5, 1, 1, 1, {}, 0, 1, 1), 3)

    def routes(self) -> Sequence[Route]:
        return self._routes

    def start(self) -> Sequence[Route]:
        return self.given


@pytest.mark.parametrize(("stops", "seconds"), [(1, 2), (50, 2), (500, 20), (1500, 60), (10_000, 60)])
def test_the_default_time_grows_with_size(stops: int, seconds: float) -> None:
    assert engine.default_time_limit_s(stops) == seconds


@pytest.mark.parametrize("method", [v1.Method.METHOD_ANNEAL, v1.Method.METHOD_PAPER])
def test_a_plan_carries_the_last_progress_and_is_reproducible(method: v1.Method) -> None:
    options, reports = v1.Options(iterations=5000, seed=3, method=method), []
    plan = haiso.solve(KANTO, options, on_progress=reports.append)
    assert plan.summary.iterations == reports[-1].iterations == 5000
    weights = {term.measure: term.weight for term in reports[-1].terms}
    assert {each.measure: each.weight for each in plan.aspirations} == weights
    assert haiso.solve(KANTO, options).routes == plan.routes


def test_there_is_a_whole_plan_before_any_search() -> None:
    plan = engine.Run(KANTO, v1.Options(time_limit_s=3600)).plan()
    assert plan.routes and not plan.unassigned and not plan.violations


def test_a_first_plan_that_overruns_the_limit_warns() -> None:
    run = engine.Run(problem("AB"), v1.Options(time_limit_s=1), began=time.monotonic() - 5)
    list(run)
    assert "more than the time limit of 1 s" in run.plan().warnings[0] and not run.plan().unassigned


def test_new_stops_go_after_locked_steps() -> None:
    plan = solve(problem("ABC", minutes=ONE_WAY_ROUND, initial_routes=[route("C B", locked=2)]))
    assert steps_of(plan) == ["C B A"]


def test_a_lock_with_no_stop_does_not_keep_a_vehicle_on_the_road() -> None:
    fleet = [{"reload": {"locations": ["D"]}, "cost": {"fixed": 100}}, {"id": "cheap"}]
    plan = solve(problem("A", fleet, initial_routes=[route("@D A", locked=1)]))
    assert (plan.routes[0].vehicle, steps_of(plan)) == ("cheap", ["A"])


@pytest.mark.parametrize(("closes", "steps"), [(15, "A ~tea"), (90, "A")])
def test_an_unlocked_break_after_locked_stops_stays_only_if_due(closes: int, steps: str) -> None:
    van = {"latest_departure_s": 0, "breaks": [pause("tea", 12, closes, 5)]}
    request = problem("A", van, initial_routes=[route("A ~tea", locked=1)])
    assert steps_of(solve(request)) == [steps]


def test_an_invalid_start_is_repaired_with_a_warning() -> None:
    plan = solve(problem("AB", {"count": 2, "max_stops": 1}, initial_routes=[route("A B", locked=2)]))
    assert sorted(steps_of(plan)) == ["A", "B"] and "lock was released" in plan.warnings[0]


def test_a_resumed_run_has_the_routes_locks_and_time_of_its_checkpoint(monkeypatch: pytest.MonkeyPatch) -> None:
    request = problem("ABC", initial_routes=[route("C", locked=1)])
    checkpoint = haiso.evaluate(problem("ABC", initial_routes=[route("C A B")]))
    checkpoint.warnings.append("Said before.")
    progress = v1.Progress(fraction_done=0.75, iterations=900, elapsed_s=750)
    search = FixedSearch(monkeypatch, [2, 0, 1])
    options = v1.Options(time_limit_s=1000)
    run = engine.Run(request, options, resume_plan=checkpoint, resume_progress=progress, warnings=["Said before."])
    assert search.given == [Route(0, 0, search.routes()[0].steps, locked=1)]
    assert (search.budget.fraction_done, search.budget.iterations_done) == (0.75, 900)
    assert 750 <= search.budget.elapsed() < search.budget.seconds < 1000
    assert list(run.plan().warnings) == ["Said before."]


def test_threads_are_capped_with_a_warning(monkeypatch: pytest.MonkeyPatch) -> None:
    search = FixedSearch(monkeypatch, [0])
    run = engine.Run(problem("A"), v1.Options(threads=8), max_threads=2)
    assert search.budget.threads == 2 and "8 threads" in run.plan().warnings[0]


def test_no_job_runs_past_an_hour(monkeypatch: pytest.MonkeyPatch) -> None:
    FixedSearch(monkeypatch, [0])
    run = engine.Run(problem("A"), v1.Options(iterations=10**12), began=time.monotonic() - 3601)
    assert len(list(run)) == 1 and "one hour" in run.plan().warnings[0]


def test_the_result_is_never_worse_than_a_valid_start(monkeypatch: pytest.MonkeyPatch) -> None:
    FixedSearch(monkeypatch, [2, 1, 0])
    run = engine.Run(problem("ABC", minutes=ONE_WAY_ROUND, initial_routes=[route("A B C")]), v1.Options())
    assert steps_of(run.plan()) == ["A B C"]


@pytest.mark.parametrize(
    ("orders", "words", "steps"),
    [([[0, 1, 2]], "against a limit of 2", "A B"), ([[1, 0]], "locked", "A B"), ([[0, 2], [1]], "more routes", "A C")],
)
def test_a_wrong_plan_gives_way_to_the_best_that_the_scorer_accepts(monkeypatch, caplog, orders, words, steps):
    monkeypatch.setattr(logging.getLogger("haiso.engine.run"), "handlers", [])
    FixedSearch(monkeypatch, *orders)
    run = engine.Run(problem("ABC", {"max_stops": 2}, initial_routes=[route("A", locked=1)]), v1.Options())
    plan = run.plan()
    assert steps_of(plan) == [steps] and not plan.violations and len(plan.unassigned) == 1
    assert run.disagrees and words in plan.warnings[0] and words in caplog.text


def test_the_papers_method_lists_what_it_breaks() -> None:
    request = problem({"A": {"delivery": {"kg": 11}}}, {"capacity": {"kg": 10}})
    plan = haiso.solve(request, v1.Options(method=v1.Method.METHOD_PAPER, iterations=100))
    assert [violation.rule for violation in plan.violations] == [v1.Rule.RULE_CAPACITY]


def test_something_that_is_not_a_message_is_named() -> None:
    with pytest.raises(TypeError, match=r"haiso\.v1\.Problem, not dict"):
        haiso.solve({"stops": []})


def test_evaluating_and_asking_about_the_cache_import_no_numba(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    engine.warm_up()
    assert engine.is_compiled()
    monkeypatch.setenv("HAISO_CACHE_DIR", str(tmp_path))
    script = (
        "import sys, haiso; from haiso import engine, v1;"
        "haiso.evaluate(v1.Problem(vehicles=[{'id': 'van'}])); print(engine.is_compiled(), 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False False\n"
