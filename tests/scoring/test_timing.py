"""Times, worked out on paper in minutes, and the choice of departure against brute force."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import haiso
from haiso import v1
from solver_core.model import Break, Problem, Reload, Route, Step, StepKind, Stop, Vehicle, Window
from solver_core.scoring.departure import best_schedule
from solver_core.scoring.path import Path, trips_of
from solver_core.scoring.schedule import drive
from tests.builders import MINUTE, broken_rules, pause, problem, route, window
from tests.strategies import examples


def times(stops: dict | str, vehicle: dict, steps: str, **fields: object) -> list:
    """The departure, each step's (arrival, start, departure), and the return."""
    (driven,) = haiso.evaluate(problem(stops, vehicle, initial_routes=[route(steps)], **fields)).routes
    visits = [(step.arrival_s / MINUTE, step.start_s / MINUTE, step.departure_s / MINUTE) for step in driven.steps]
    return [driven.departure_s / MINUTE, *visits, driven.return_s / MINUTE]


def test_a_route_with_no_waiting_to_avoid_leaves_at_the_start_of_its_shift() -> None:
    stops = {"A": {"service_s": 300, "windows": [window(0, 900)]}}
    assert times(stops, {"shift": window(480, 900)}, "A") == [480, (490, 490, 495), 505]


def test_a_route_leaves_as_late_as_removes_waiting_and_no_later() -> None:
    assert times({"A": {"windows": [window(60, 90)]}}, {}, "A") == [50, (60, 60, 60), 70]


def test_waiting_that_an_earlier_window_forces_remains() -> None:
    stops = {"A": {"windows": [window(0, 20)]}, "B": {"windows": [window(60, 90)]}}
    assert times(stops, {}, "A B") == [10, (20, 20, 20), (30, 60, 60), 70]


def test_a_later_window_is_used_if_it_saves_waiting() -> None:
    stops = {"A": {"windows": [window(0, 20), window(100, 110)]}, "B": {"windows": [window(120, 130)]}}
    assert times(stops, {}, "A B") == [100, (110, 110, 110), (120, 120, 120), 130]


def test_windows_may_be_given_in_any_order_and_may_overlap() -> None:
    stops = {"A": {"windows": [window(50, 60), window(30, 55), window(0, 5)]}}
    assert times(stops, {}, "A") == [20, (30, 30, 30), 40]


def test_each_trip_waits_for_its_own_releases() -> None:
    stops = {"A": {"release_s": 5 * MINUTE, "windows": [window(0, 15)]}, "B": {"release_s": 60 * MINUTE}}
    vehicle = {"reload": {"locations": ["D"], "duration_s": 15 * MINUTE}}
    assert times(stops, vehicle, "A @D B") == [5, (15, 15, 15), (25, 45, 60), (70, 70, 70), 80]


def test_a_break_splits_a_drive() -> None:
    assert times("A", {"breaks": [pause("tea", 4, 6, 30)]}, "~tea A") == [0, (4, 4, 34), (40, 40, 40), 50]


def test_a_break_is_waited_for_only_when_the_drive_is_over() -> None:
    stops, vehicle = {"A": {"windows": [window(10, 10)]}, "B": {}}, {"breaks": [pause("tea", 25, 28, 5)]}
    assert times(stops, vehicle, "A ~tea B") == [0, (10, 10, 10), (20, 25, 30), (30, 30, 30), 40]


def test_an_open_route_begins_and_ends_at_its_stops() -> None:
    assert times("AB", {"start": "", "end": ""}, "A B") == [0, (0, 0, 0), (10, 10, 10), 10]


@pytest.mark.parametrize(
    ("windows", "deviation"),
    [([(30, 40)], -20), ([(0, 4)], 6), ([(0, 4), (13, 20)], -3), ([(0, 4), (16, 20)], 6), ([(0, 10)], 0)],
)
def test_with_no_waiting_the_deviation_is_from_the_nearest_window(windows: list, deviation: int) -> None:
    stops = {"A": {"windows": [window(*each) for each in windows]}}
    plan = haiso.evaluate(problem(stops, initial_routes=[route("A")], no_waiting=True))
    (step,) = plan.routes[0].steps
    assert (step.start_s, step.deviation_s) == (10 * MINUTE, deviation * MINUTE)
    assert broken_rules(plan) == (["WINDOW"] if deviation else [])


def test_a_route_past_the_last_instant_breaks_its_shift_and_overflows_nothing() -> None:
    last = 2**32 - 1
    plan: v1.Plan = haiso.evaluate(problem({"A": {"service_s": last}}, initial_routes=[route("A")]))
    assert (broken_rules(plan), plan.routes[0].return_s) == (["SHIFT"], last)


@st.composite
def timed_routes(draw: st.DrawFn) -> tuple[Problem, Route, Path]:
    def windows(count: int) -> tuple[Window, ...]:
        bounds = sorted(draw(st.sets(st.integers(0, 120), min_size=2 * count, max_size=2 * count)))
        return tuple(map(Window, bounds[::2], bounds[1::2]))

    short = st.integers(0, 8)
    stops = tuple(
        Stop("", 0, service=draw(short), windows=windows(draw(st.integers(0, 3))), release=draw(short) ** 2)
        for _ in range(draw(st.integers(1, 4)))
    )
    breaks = tuple(Break("", each, draw(short)) for each in windows(draw(st.integers(0, 2))))
    shift = Window(draw(short), draw(st.integers(60, 200)))
    vehicle = Vehicle("", shift=shift, breaks=breaks, reload=Reload((0,), draw(short)))
    steps = [Step(StepKind.STOP, index) for index in range(len(stops))]
    steps += [Step(StepKind.BREAK, index) for index in range(len(breaks))] + [Step(StepKind.RELOAD, 0)]
    steps = draw(st.permutations(steps))
    drives = [draw(short)] + [0 if step.kind is StepKind.BREAK else draw(short) for step in steps]
    return (
        Problem(("",), (), (), stops, (vehicle,)),
        Route(0, 0, tuple(steps)),
        Path(drives, [draw(short) for _ in steps], 0, []),
    )


@examples(400)
@given(timed_routes())
def test_the_departure_is_the_best_of_every_second(case: tuple[Problem, Route, Path]) -> None:
    model, steps, path = case
    trips, vehicle = trips_of(model, steps), model.vehicles[0]
    shift, earliest = vehicle.shift, max(vehicle.shift.start, trips[0].release)
    every = [drive(model, vehicle, steps, path, trips, second) for second in range(earliest, 202)]
    harmless = [
        each
        for each in every
        if each.finish <= max(shift.end, every[0].finish)
        and all(visit.deviation <= first.deviation for visit, first in zip(each.visits, every[0].visits, strict=True))
    ]
    assert best_schedule(model, steps, path, trips) == min(harmless, key=lambda each: (each.duration, each.departure))
