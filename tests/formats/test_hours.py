"""Drivers' hours: the presets, the fleet's columns, and pauses among a planner's own routes."""

import json
import random

import pytest

import haiso
from haiso import v1
from haiso.formats import SheetSettings, read_routes
from tests.formats.files import refused

H = 3600


def rests(vehicle: v1.Vehicle) -> list[tuple[str, float, float, float]]:
    return [
        (each.id, each.duration_s / 60, each.after_driving_s / H, each.after_working_s / H) for each in vehicle.rests
    ]


def under(files, rules: str, **vehicle) -> v1.Vehicle:
    content = json.dumps({"vehicles": [{"id": "truck", **vehicle}]})
    return files.read(content, sheet=SheetSettings(driver_rules=rules)).vehicles[0]


def test_a_vehicle_keeps_its_lower_limits(files):
    vehicle = under(files, "eu", max_driving_s=5 * H, max_duration_s=20 * H)
    assert (vehicle.max_driving_s, vehicle.max_duration_s) == (5 * H, 13 * H)


def test_an_id_that_is_taken_gets_a_number(files):
    lax = {"id": "us-30min-2", "duration_s": 600, "after_driving_s": H}
    vehicle = under(files, "us", breaks=[{"id": "us-30min", "duration_s": 60}], rests=[lax])
    assert rests(vehicle) == [("us-30min-2", 10, 1, 0), ("us-30min-3", 30, 8, 0)]


@pytest.mark.parametrize(
    ("own", "added"),
    [
        ({"duration_s": 2700, "after_working_s": 4 * H}, []),
        ({"duration_s": 2700, "after_working_s": 5 * H}, ["eu-45min"]),
        ({"duration_s": 2700, "after_driving_s": H}, ["eu-30min", "eu-45min"]),
        ({"duration_s": 1799, "after_working_s": H}, ["eu-30min", "eu-45min"]),
    ],
)
def test_a_rest_is_added_unless_one_is_as_strict(files, own, added):
    assert [each.id for each in under(files, "eu", rests=[{"id": "own", **own}]).rests] == ["own", *added]


def test_a_route_of_several_days_is_cut_to_one_with_a_warning(files):
    assert under(files, "us", shift={"end_s": 72 * H}).max_duration_s == 14 * H
    assert files.warned("cover one day")


def test_unknown_rules_and_benchmarks_are_refused(files):
    with refused('--driver-rules: "uk" is not one of eu, japan, us'):
        under(files, "uk")
    with refused("--driver-rules: cannot be used with input, which is a benchmark"):
        files.read("2 10 1\n0 0 0 0 0 200 0 0 0\n1 1 1 4 0 99 5 0 2\n", sheet=SheetSettings(driver_rules="eu"))


# Each law in its own terms, in hours: the driving between pauses of a length, and the pauses in all by the day's work.
LAWS = {
    "eu": ((4.5, 0.75), {6: 0.5, 9: 0.75}, 9, 13),
    "japan": ((4, 0.5), {6: 0.75, 8: 1}, 9, 13),
    "us": ((8, 0.5), {}, 11, 14),
}


@pytest.mark.parametrize("rules", LAWS)
def test_a_day_that_keeps_a_preset_keeps_the_law(files, rules):
    (wheel_h, pause_h), totals, driving_h, day_h = LAWS[rules]
    dice, kept = random.Random(1), 0
    for _ in range(150):
        count, reach, service = dice.randint(1, 6), dice.uniform(0.3, 5) * H, dice.uniform(0, 2) * H
        problem = v1.Problem(
            locations=[{"id": str(at), "x": dice.uniform(0, reach), "y": 0} for at in range(count + 1)],
            stops=[{"id": str(at), "location": str(at), "service_s": int(service)} for at in range(1, count + 1)],
            vehicles=[under(files, rules, start="0", end="0")],
            travel=[{"plane": {}}],
            initial_routes=[{"vehicle": "truck", "steps": [{"stop": str(at)} for at in range(1, count + 1)]}],
        )
        if (plan := haiso.evaluate(problem, place_pauses=True)).violations:
            continue
        (route,) = plan.routes
        now, driven, stint, paused = route.departure_s, 0, 0, 0
        for step in [*route.steps, v1.Step(arrival_s=route.return_s, departure_s=route.return_s)]:
            driven, stint = driven + step.arrival_s - now, stint + step.arrival_s - now
            assert stint <= wheel_h * H
            if step.break_id:
                paused += step.departure_s - step.start_s
                stint *= step.departure_s - step.start_s < pause_h * H
            now = step.departure_s
        work = now - route.departure_s - paused
        assert all(paused >= least * H for hours, least in totals.items() if work > hours * H)
        assert driven <= driving_h * H
        assert work + paused <= day_h * H
        kept += paused > 0
    assert kept >= 3


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("max_driving_h,rest_min,rest_after_driving_h,rest_after_working_h", "9,45,4.5,6"),
        ("Max driving time,Rest,Max continuous driving,Continuous work", "9:00,0:45,4h30,6h"),
        ("Driving limit (min),Break (min),Break after driving (h),Break after work (h)", "540,45,4.5,6"),
        ("最大運転時間(時間),休憩時間(分),連続運転時間(時間),連続勤務時間(時間)", "9,45,4.5,6"),
        ("運転時間上限,運転中断時間,最大連続運転時間,連続作業時間", "9時間,45分,4時間半,6時間"),
    ],
)
def test_the_fleets_columns_give_a_rest_and_a_limit_on_driving(files, header, row):
    (vehicle,) = files.with_fleet(f"id,kg,{header}\ntruck,9,{row}").vehicles
    assert (vehicle.max_driving_s, rests(vehicle), list(vehicle.breaks)) == (9 * H, [("rest", 45, 4.5, 6)], [])
    assert not files.warnings


def test_each_row_has_its_own_hours(files):
    fleet = """id,kg,break_start,break_end,break_min,rest_min,rest_after_driving_h,休息(h),休息までの勤務時間(h),HOS
        both,9,12:00,13:00,60,30,4,,,
        shared,9,12:00,13:00,60,,4,,,
        lunch,9,12:00,13:00,,20,,,,none
        hauler,9,,,,,,11,13,
        law,9,,,,,,,,USA"""
    found = [([each.duration_s for each in own.breaks], rests(own)) for own in files.with_fleet(fleet).vehicles]
    assert found == [
        ([H], [("rest", 30, 4, 0)]),
        ([H], [("rest", 60, 4, 0)]),
        ([1200], []),
        ([], [("daily-rest", 660, 0, 13)]),
        ([], [("us-30min", 30, 8, 0)]),
    ]


def test_a_rest_with_a_span_is_a_break(files):
    (vehicle,) = files.with_fleet("id,kg,Rest start,Rest end,Rest (min)\ntruck,9,11:00,13:00,30").vehicles
    assert [(each.window.start_s, each.window.end_s, each.duration_s) for each in vehicle.breaks] == [
        (11 * H, 13 * H, 1800)
    ]


def test_columns_that_only_share_a_name_stay_attributes(files):
    (vehicle,) = files.with_fleet("id,kg,Rest,Rules\ntruck,9,Sunday,no smoking").vehicles
    assert dict(vehicle.attributes) == {"Rest": "Sunday", "Rules": "no smoking"}


@pytest.mark.parametrize(
    ("header", "cell", "fault"),
    [
        ("rest_min", "45", "a rest needs rest_after_driving_h or rest_after_working_h"),
        ("連続運転時間(h)", "4", "a rest needs a length, in a column such as rest_min"),
        ("daily_rest_h", "11", "a rest needs daily_rest_after_driving_h"),
        ("max_driving", "9", "needs a unit"),
        ("driver_rules", "Mars", '"Mars" is not one of eu, japan, us and none'),
    ],
)
def test_half_a_rule_is_refused_at_its_cell(files, header, cell, fault):
    with refused(f"row 2, column C .*{fault}"):
        files.with_fleet(f"id,kg,{header}\ntruck,9,{cell}")


def steps(route: v1.InitialRoute) -> list[str]:
    return [step.stop or step.break_id for step in route.steps]


@pytest.mark.parametrize(
    ("row", "expected", "warning"),
    [
        ("eu-45min,,,,,", ["a", "eu-45min", "b"], ""),
        ("休憩,,,50,1,1.5", ["a", "eu-45min", "b"], ""),
        ("Lunch,,,40,1,3", ["a", "b", "eu-30min"], ""),
        ("Rest,,,,,", ["a", "eu-30min", "b"], 'read as "eu-30min"'),
        ("Break,,,10,,", ["a", "b"], "left out"),
        ("eu-45min,,,10,,", ["a", "b"], "left out"),
        ("Break,,,45,7,", ["a", "b"], "on no route"),
    ],
)
def test_a_row_among_own_routes_is_a_pause(files, row, expected, warning):
    content = f"id,lat,lon,service_min,vehicle,sequence\na,35.9,139.5,5,1,1\n{row}\nb,35.8,139.5,5,1,2"
    problem = files.sheet(content, driver_rules="eu")
    again = read_routes(files.write(content), problem, warn=files.warnings.append)
    assert [steps(route) for route in (*problem.initial_routes, *again)] == [expected, expected]
    assert files.warned(warning) if warning else not files.warnings


def test_a_break_is_taken_once_and_a_rest_as_often_as_listed(files):
    fleet = "id,kg,break_start,break_end,rest_min,rest_after_driving_h,daily_rest_h,daily_rest_after_working_h\n"
    problem = files.with_fleet(fleet + "truck,9,12:00,13:00,30,4,11,13")
    plan = "vehicle,id\ntruck,Rest\ntruck,Lunch\ntruck,1\ntruck,Overnight\ntruck,休憩"
    (route,) = read_routes(files.write(plan), problem, warn=files.warnings.append)
    assert steps(route) == ["rest", "break", "1", "daily-rest", "rest"]
