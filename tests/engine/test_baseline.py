"""The price of the aspirations, and the cap on it."""

import itertools

import pytest

import haiso
from haiso import engine, v1
from haiso.engine.baseline import baseline_aspirations
from haiso.engine.price import cost_without_aspirations, price_warnings
from haiso.engine.translate import to_model
from solver_core.aspirations import Measure, Trapezoid
from solver_core.scoring import score
from tests.builders import HOUR, MINUTE, problem, route, solve, steps_of, window

OPTIONS = v1.Options(iterations=4000, seed=1)


def day(vehicles=3, **fields):
    """One van takes 50 minutes, and each further one adds 10."""
    return problem(
        "ABCE", {"count": 4}, aspirations={"vehicles_used": {"ideal_min": vehicles, "limit_min": 0}}, **fields
    )


def price(plan):
    return plan.summary.cost_without_aspirations if plan.summary.HasField("cost_without_aspirations") else None


def scored(request):
    model = to_model(request)
    return score(model, model.initial_routes)


def test_a_plan_gives_the_price_of_its_aspirations_and_warns_if_they_are_dear():
    plan = solve(day())
    assert (plan.summary.cost, price(plan)) == (70, 50)
    assert list(plan.warnings) == [
        "The aspirations cost 40.0% more than a plan without them (70 against 50)."
        " The longest day becomes 20 min shorter for it, and takes 30 min."
    ]


@pytest.mark.parametrize(
    ("stated", "kept"),
    [
        (Trapezoid(40, 70), None),
        (Trapezoid(ideal_max=80, limit_max=90), None),
        (Trapezoid(40, 70, 90, 110), Trapezoid(ideal_max=100, limit_max=110)),
        (Trapezoid(ideal_max=105, limit_max=110), Trapezoid(ideal_max=105, limit_max=110)),
    ],
)
def test_of_load_the_baseline_keeps_only_the_overload(stated, kept):
    assert baseline_aspirations({Measure.LOAD_PERCENT: stated}).get(Measure.LOAD_PERCENT) == kept


def test_there_is_no_price_without_another_aspiration_under_way_or_in_too_short_a_time():
    lenient = {"arrival_deviation_s": {"limit_max": 60}, "load_percent": {"ideal_max": 100, "limit_max": 110}}
    assert price(solve(problem("AB", aspirations=lenient, max_extra_cost_percent=5))) is None
    assert price(solve(day(now_s=0))) is None
    assert price(solve(day(), iterations=100)) is None
    assert price(haiso.evaluate(day(), solve(day()))) is None


@pytest.mark.parametrize("iterations", [1, 2, 100])
def test_a_cap_has_its_baseline_however_short_the_search(iterations):
    plan = solve(day(max_extra_cost_percent=0), iterations)
    assert (plan.summary.cost, price(plan), plan.summary.iterations) == (50, 50, iterations)


@pytest.mark.parametrize("fields", [{}, {"now_s": 0}, {"initial_routes": [route("A"), route("B C E", copy=1)]}])
@pytest.mark.parametrize("percent", [0, 19])
def test_a_plan_keeps_within_its_cap_even_if_its_start_did_not(percent, fields):
    assert solve(day(max_extra_cost_percent=percent, **fields)).summary.cost == 50


@pytest.mark.parametrize("percent", [-1, float("nan"), float("inf")])
def test_a_cap_must_be_a_percentage(percent):
    request = day()
    request.max_extra_cost_percent = percent
    with pytest.raises(haiso.InvalidInputError, match="max_extra_cost_percent"):
        solve(request)


def test_the_papers_methods_refuse_the_new_fields_by_name():
    levels = {"ideal_max": 1}
    request = problem(
        "A", aspirations={"duration_spread_s": levels, "overlap_percent": levels}, max_extra_cost_percent=1
    )
    with pytest.raises(haiso.InvalidInputError) as refusal:
        haiso.solve(request, v1.Options(method=v1.Method.METHOD_PAPER))
    assert [fault.field for fault in refusal.value.faults] == [
        "aspirations.duration_spread_s",
        "aspirations.overlap_percent",
        "max_extra_cost_percent",
    ]


def test_progress_runs_on_through_both_parts_and_the_baseline_has_a_fifth():
    reports = []
    haiso.solve(day(), OPTIONS, on_progress=reports.append)
    assert all(one.iterations < two.iterations for one, two in itertools.pairwise(reports))
    assert [each.fraction_done for each in reports] == pytest.approx([each.iterations / 4000 for each in reports])
    first = [each for each in reports if not each.baseline.is_final]
    assert (first[-1].iterations, reports[-1].fraction_done, reports[-1].baseline.cost) == (800, 1, 50)
    assert first[-1].best_satisfaction == pytest.approx(1 / 3)


def stopped_at(request, fraction):
    run = engine.Run(request, OPTIONS)
    progress = next(each for each in run if each.fraction_done >= fraction)
    return run.plan(), progress


@pytest.mark.parametrize("fraction", [0.1, 0.2, 0.7])
@pytest.mark.parametrize(("fields", "cost"), [({}, 70), ({"max_extra_cost_percent": 10}, 50)])
def test_a_resumed_run_ends_as_an_unbroken_one_does(fraction, fields, cost):
    plan, progress = stopped_at(day(**fields), fraction)
    run = engine.Run(day(**fields), OPTIONS, resume_plan=plan, resume_progress=progress)
    reports, ended = list(run), run.plan()
    assert progress.fraction_done < reports[0].fraction_done and progress.iterations < reports[0].iterations
    assert (ended.summary.cost, price(ended), ended.summary.iterations) == (cost, 50, 4000)
    assert ended.warnings == solve(day(**fields)).warnings


def test_a_checkpoint_of_a_release_goes_on_with_no_baseline():
    plan, progress = solve(day(), iterations=100), v1.Progress(fraction_done=0.1, iterations=400)
    run = engine.Run(day(), OPTIONS, resume_plan=plan, resume_progress=progress)
    assert list(run)[-1].iterations == 4000
    assert (run.plan().summary.cost, price(run.plan())) == (70, None)


def test_a_run_that_is_cancelled_early_has_a_price_only_for_a_cap():
    assert price(stopped_at(day(), 0.1)[0]) is None
    start = [route("A"), route("B", copy=1), route("C E", copy=2)]
    plan, _ = stopped_at(day(max_extra_cost_percent=10, initial_routes=start), 0.1)
    assert (plan.summary.cost, price(plan)) == (50, 50)


def test_locks_hold_in_both_parts_even_on_a_vehicle_that_the_baseline_leaves_idle():
    fleet = [{"reload": {"locations": ["D"]}, "cost": {"fixed": 100}}, {"id": "cheap"}]
    routes = [route("@D A", locked=1), route("C", "cheap", locked=1)]
    plan = solve(problem("ABC", fleet, initial_routes=routes, aspirations={"vehicles_used": {"ideal_min": 2}}))
    assert price(plan) == 40 and [steps.split()[0] for steps in steps_of(plan)] == ["@D", "C"]


def test_a_plan_that_serves_more_than_its_baseline_has_no_price_and_says_why_it_passes_the_cap():
    baseline, own = v1.Baseline(cost=40, required_unassigned=1), scored(day(initial_routes=[route("A B C E")]))
    assert cost_without_aspirations(baseline, own) is None
    assert list(price_warnings(baseline, 30, own)) == []
    (warning,) = price_warnings(baseline, 5, own)
    assert "25.0% more" in warning and "5% was allowed" in warning and "1 more required stop." in warning


def test_the_price_is_never_above_the_plans_own_cost():
    assert cost_without_aspirations(v1.Baseline(cost=60), scored(day(initial_routes=[route("A B C E")]))) == 50


def test_added_waiting_warns_though_it_costs_nothing():
    stops = {"A": {"windows": [window(0, 10)]}, "B": {"windows": [window(80, 90)]}}
    own = scored(problem(stops, {"cost": {"per_km": 1}}, initial_routes=[route("A B")]))
    assert list(price_warnings(v1.Baseline(cost=15, longest_route_s=20 * MINUTE), None, own)) == [
        "The aspirations add 60 min of waiting. The longest day is no shorter for it: it takes 90 min, against 20 min."
    ]


@pytest.mark.parametrize("measure", ["duration_spread_s", "duration_stddev_s"])
def test_days_that_are_alike_because_there_is_one_say_so(measure):
    def warnings(count, *routes):
        request = problem("AB", {"count": count}, aspirations={measure: {"ideal_max": HOUR}}, initial_routes=routes)
        return " ".join(haiso.evaluate(request).warnings)

    assert "met only because one vehicle does everything" in warnings(2, route("A B"))
    assert warnings(2, route("A"), route("B", copy=1)) == warnings(1, route("A B")) == ""
