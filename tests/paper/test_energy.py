"""The kernels' figures, held to the plain scorer and to cases worked out on paper."""

import statistics
from dataclasses import replace

import numpy as np
import pytest

from solver_core.aspirations import Measure
from solver_core.model import Reload, StepKind, Window
from solver_core.paper.case import MEASURES, build_case
from solver_core.paper.string_model import RELOAD, SEPARATOR, decode, encode
from solver_core.scoring import Rule, score
from tests.paper.problems import load, observe, random_problem, ten_minutes_apart, truck


@pytest.mark.parametrize("seed", range(150))
def test_any_string_has_the_plain_scorers_figures(seed: int) -> None:
    problem = random_problem(seed)
    case = build_case(problem)
    symbols = encode(case, (), np.random.default_rng(seed))

    seen, scored = observe(problem, symbols), score(problem, decode(case, symbols))

    outcomes = dict(zip(problem.aspirations, scored.outcomes, strict=True))
    durations = [route.journey.schedule.duration for route in scored.routes]
    assert not scored.unassigned
    assert not {Rule.RELOAD, Rule.REPEATED_STOP} & {violation.rule for violation in scored.violations}
    assert seen.minutes == pytest.approx(scored.cost)
    assert seen.satisfaction == pytest.approx(scored.satisfaction)
    assert seen.achievement == pytest.approx([outcomes[measure].satisfaction for measure in MEASURES])
    assert seen.terms[1] == len(outcomes[Measure.ARRIVAL_DEVIATION].misses)
    assert (seen.terms[0] > 0) == any(miss.value > 100 for miss in outcomes[Measure.LOAD_PERCENT].misses)
    assert seen.terms[3] == pytest.approx(statistics.pstdev(durations) / 60)


def test_the_five_terms_of_a_case_worked_out_on_paper() -> None:
    problem = ten_minutes_apart([7, 6, 2, 1], truck(count=4))
    late = replace(problem.stops[1], windows=(Window(0, 900),))
    problem = replace(problem, stops=(problem.stops[0], late, *problem.stops[2:]))

    seen = observe(problem, [0, 1, SEPARATOR, 2, SEPARATOR, SEPARATOR, 3])

    assert seen.minutes == 30 + 20 + 20
    assert seen.terms == pytest.approx([3, 1, 3 - 2, statistics.pstdev([30, 20, 20])])


def test_too_few_vehicles_earn_no_reward() -> None:
    assert observe(ten_minutes_apart([9, 9], truck(count=2)), [0, 1, SEPARATOR]).terms[2] == 0


def test_a_second_unit_is_converted_at_the_ratio_of_the_totals() -> None:
    problem = ten_minutes_apart([0, 0], truck(capacity=load(100, 3)), units=("kg", "pallets"))
    problem = replace(problem, stops=tuple(replace(stop, delivery=load(40, 2)) for stop in problem.stops))

    assert observe(problem, [0, 1]).terms[0] == pytest.approx((4 - 3) * 80 / 4)


def test_unstated_load_and_arrival_aspirations_are_hard() -> None:
    problem = ten_minutes_apart([5, 5.000001], truck())

    assert observe(problem, [0, 1]).satisfaction == 0.5


def test_a_return_after_the_shift_is_a_missed_window() -> None:
    assert observe(ten_minutes_apart([1], truck(shift=Window(0, 1199))), [0]).terms[1] == 1


def test_a_reload_does_nothing_unless_it_parts_two_stops_with_a_trip_left() -> None:
    problem = ten_minutes_apart([7, 7, 7], truck(reload=Reload((0,), 60, max_trips=2)))
    symbols = np.array([RELOAD, 0, RELOAD, RELOAD, 1, RELOAD, 2, RELOAD])

    (route,) = decode(build_case(problem), symbols)

    assert [step.kind for step in route.steps] == [StepKind.STOP, StepKind.RELOAD, StepKind.STOP, StepKind.STOP]
    assert observe(problem, symbols).minutes == 51
    assert observe(problem, symbols).terms[0] == pytest.approx(4)
