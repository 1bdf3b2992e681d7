"""The levels seed each other, and a sweep says how far two runs differ."""

import pytest

from haiso import Client, v1
from haiso.cli.sweep.axis import Axis
from haiso.cli.sweep.prices import sweep
from haiso.cli.sweep.wording import chance
from solver_core.aspirations import Measure
from tests.anneal.days import day
from tests.builders import route

HASTY = v1.Options(iterations=200)


def swept(service, problem, measure, levels):
    with Client(service.address) as client:
        submitted, submit = [], client.submit
        client.submit = lambda *job: submitted.append(job) or submit(*job)
        return sweep(client, problem, HASTY, Axis(measure), levels), submitted


def test_a_poor_first_run_is_not_the_yardstick(service):
    result, submitted = swept(service, day(80), Measure.VEHICLES_USED, [8])
    assert result.base_costs[0] != result.base_costs[1]
    assert result.prices[0].cost < min(result.base_costs)
    assert [bool(problem.initial_routes) for problem, _ in submitted] == [False, False, False, True, True]
    assert len({options.seed for _, options in submitted}) == 5


def test_locked_routes_are_not_replaced_by_a_seed(service):
    problem = day(20)
    problem.initial_routes.add(**route("5 9", "van0", locked=2))
    _, submitted = swept(service, problem, Measure.VEHICLES_USED, [3])
    assert all(each.initial_routes == problem.initial_routes for each, _ in submitted)


@pytest.mark.parametrize(
    ("costs", "words"), [((100, 104), "differed by 4.0%"), ((100, 100.01), "the same"), ((0, 0), "the same")]
)
def test_the_difference_between_two_runs_is_put_in_words(costs, words):
    assert words in chance(*costs)
