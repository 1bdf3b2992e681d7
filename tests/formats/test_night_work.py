"""In the EU, a day with night work has at most ten hours of it."""

import pytest

import haiso
from haiso.formats.driver_rules import add_driver_rules
from tests.builders import HOUR, MINUTE, problem, solve, window


@pytest.mark.parametrize(("shift", "minutes"), [("02:00-16:00", 645), ("14:00-04:00", 645), ("05:00-19:00", 780)])
def test_a_shift_that_reaches_into_the_night_shortens_the_day(files, shift, minutes):
    [vehicle] = files.sheet("lat,lon\n35.9,139.5", shift=shift, driver_rules="eu").vehicles
    assert vehicle.max_duration_s == minutes * MINUTE
    assert files.warned("at most 10 h") == (minutes == 645)


@pytest.mark.parametrize(("opens", "warns"), [(2, True), (6, False)])
def test_where_no_shift_tells_the_plan_warns(opens, warns):
    first = {"windows": [window(60 * opens, 60 * opens)], "service_s": 5 * HOUR}
    request = problem({"A": first, "B": {"windows": [window(60 * opens, 1440)], "service_s": 5 * HOUR}})
    add_driver_rules(request.vehicles, "eu", pytest.fail)
    plan = solve(request)
    assert not plan.unassigned
    assert any("night work" in warning for warning in haiso.evaluate(request, plan).warnings) == warns
