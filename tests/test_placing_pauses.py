"""An evaluation that places breaks and rests, as the page asks for after a move."""

import haiso
from haiso.v1 import Rule
from tests.report.days import HOUR, long_haul, night_shift


def test_missing_rests_are_placed_only_if_asked():
    problem = long_haul()
    steps = problem.initial_routes[0].steps
    stops = [step for step in steps if step.stop]
    del steps[:]
    steps.extend(stops)
    assert Rule.RULE_REST in {violation.rule for violation in haiso.evaluate(problem).violations}
    assert not haiso.evaluate(problem, place_pauses=True).violations


def test_a_route_that_is_late_anyway_gets_its_break():
    problem = night_shift()
    del problem.initial_routes[0].steps[2]
    problem.stops[0].windows[0].end_s = 22 * HOUR
    assert [violation.rule for violation in haiso.evaluate(problem, place_pauses=True).violations] == [Rule.RULE_WINDOW]
