"""Small days that mix every rule, replanned again and again."""

from hypothesis import given
from hypothesis import strategies as st

from haiso.cli.news import News
from tests.builders import MINUTE, solve
from tests.strategies import examples, problems
from tests.underway.dispatcher import moved, replanned


@examples(60)
@given(problems(), st.lists(st.integers(0, 50 * MINUTE), min_size=2, max_size=4))
def test_with_no_news_nothing_gets_worse(day, gaps):
    day.ClearField("aspirations")
    plan = solve(day, 300)
    now_s = min((route.departure_s for route in plan.routes), default=day.vehicles[0].shift.start_s)
    for gap in gaps:
        now_s += gap
        before, (_, plan) = plan, replanned(day, plan, now_s, iterations=100)
        assert len(plan.unassigned) < len(before.unassigned) or not moved(plan)
        assert len(plan.unassigned) < len(before.unassigned) or plan.summary.cost <= before.summary.cost + 1e-6


@examples(100)
@given(problems(), st.data())
def test_any_news_gives_a_plan_that_can_be_driven(day, data):
    plan = solve(day, 300)
    fleet = st.sampled_from([(each.id, copy) for each in day.vehicles for copy in range(each.count)])
    now_s = min((route.departure_s for route in plan.routes), default=day.vehicles[0].shift.start_s)
    for _ in range(3):
        now_s += data.draw(st.integers(0, 40 * MINUTE))
        late = data.draw(st.dictionaries(fleet, st.integers(1, 60 * MINUTE), max_size=2))
        request, plan = replanned(day, plan, now_s, News(late, data.draw(st.sets(fleet, max_size=1))), iterations=100)
        assert plan.routes or not any(route.done for route in request.initial_routes)
