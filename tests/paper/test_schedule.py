from dataclasses import replace

import numpy as np
import pytest

from solver_core.paper.case import build_case
from solver_core.paper.schedule import FULL_TRIALS, Schedule
from solver_core.travel import Matrix
from tests.paper.problems import ten_minutes_apart, truck


def test_three_spans_are_cut_in_6_16_and_6() -> None:
    temperatures = Schedule(longest=98, mean=38, shortest=6).temperatures()

    assert temperatures == pytest.approx([*range(98, 38, -10), *range(38, 6, -2), *range(6, 0, -1)])
    assert FULL_TRIALS == 11_200_000


def test_the_target_is_a_line_from_the_first_satisfaction_to_one() -> None:
    schedule = Schedule(longest=110, mean=40, shortest=10)

    assert [schedule.target(temperature, 0.6) for temperature in (110, 60, 10, 5)] == pytest.approx([0.6, 0.8, 1, 1])


def test_temperatures_come_from_real_drives_between_stores() -> None:
    depot = 99_999
    durations = np.array([[0, depot, depot, depot], [depot, 7, 60, -1], [depot, 120, 7, 0], [depot, 180, 600, 7]])
    problem = replace(ten_minutes_apart([1, 1, 1], truck()), travel=(Matrix(durations.astype(np.int32)),))

    assert Schedule.of(build_case(problem)) == Schedule(longest=10, mean=4, shortest=1)
