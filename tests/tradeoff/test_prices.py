from hypothesis import given, settings
from hypothesis import strategies as st

from haiso import v1
from haiso.cli.sweep.axis import Axis
from haiso.cli.sweep.prices import Candidate, price
from haiso.cli.sweep.wording import sentences
from solver_core.aspirations import Measure

BALANCE = Axis(Measure.DURATION_STDDEV)


def candidate(cost: float, value: float, vehicles_satisfaction: float = 1.0, unserved: int = 0) -> Candidate:
    other = v1.AspirationResult(measure="vehicles_used", satisfaction=vehicles_satisfaction)
    return Candidate(v1.Plan(summary=v1.Summary(cost=cost), aspirations=[other]), value, unserved)


def said(axis: Axis, level: float, base: Candidate, *others: Candidate) -> list[str]:
    return sentences(axis, [price(axis, each, base, others) for each in (None, level)])


@settings(derandomize=True, deadline=None)
@given(
    st.lists(
        st.builds(candidate, st.integers(1, 20), st.integers(0, 9), st.sampled_from([0.5, 1]), st.integers(0, 1)),
        min_size=1,
    ),
    st.booleans(),
)
def test_a_looser_level_is_never_dearer_or_missed_where_a_tighter_is_met(
    plans: list[Candidate], at_least: bool
) -> None:
    axis = Axis(Measure.STOPS_PER_ROUTE, at_least)

    prices = [price(axis, level, plans[0], plans[1:]) for level in (None, *axis.loosest_first(range(10)))]

    costs = [each.cost if each.met else float("inf") for each in prices]
    assert prices[0].met
    assert costs == sorted(costs)


def test_a_level_is_priced_against_the_base() -> None:
    assert said(BALANCE, 1800, candidate(1000, 5000), candidate(1190, 1700)) == [
        "A standard deviation of at most 30 min costs 19.0% more."
    ]


def test_a_lucky_run_at_a_tight_level_serves_the_base_too() -> None:
    assert said(BALANCE, 1800, candidate(1000, 5000), candidate(990, 1700)) == [
        "A standard deviation of at most 30 min costs nothing extra."
    ]


def test_a_missed_level_says_how_near_it_came() -> None:
    assert said(BALANCE, 60, candidate(1000, 5000), candidate(1500, 240)) == [
        "A standard deviation of at most 1 min was missed: the nearest plan has 4 min."
    ]


def test_a_level_bought_with_another_aspiration_is_missed() -> None:
    assert said(BALANCE, 1800, candidate(1000, 5000), candidate(900, 100, vehicles_satisfaction=0.75)) == [
        "A standard deviation of at most 30 min was missed: it was reached only at the expense of vehicles used."
    ]


def test_a_level_bought_with_an_urgent_stop_is_missed_though_more_stops_are_served() -> None:
    cheaper = candidate(900, 100, unserved=1)._replace(priority=100)
    assert said(BALANCE, 1800, candidate(1000, 5000, unserved=2), cheaper)[-1].endswith("the expense of urgent stops.")


def test_the_first_row_of_a_sweep_of_preferences_may_miss_them_all() -> None:
    problem = v1.Problem(stops=[{"id": name, "preferred_vehicles": [{"vehicle": "van"}]} for name in "ab"])
    assert Axis(Measure.PREFERENCES_MISSED).asking(problem, None).aspirations.preferences_missed.ideal_max == 2


def test_an_overloaded_plan_does_not_stand_for_the_hard_rule() -> None:
    assert said(Axis(Measure.LOAD_PERCENT), 110, candidate(1000, 99), candidate(950, 108)) == [
        "A load of up to 110% costs 5.0% less."
    ]
