import pytest

from haiso import v1
from haiso.cli.sweep.axis import Axis
from haiso.errors import InvalidInputError
from solver_core.aspirations import Measure

BALANCE, VEHICLES, LOAD = Axis(Measure.DURATION_STDDEV), Axis(Measure.VEHICLES_USED), Axis(Measure.LOAD_PERCENT)


@pytest.mark.parametrize(
    ("axis", "text", "level"), [(BALANCE, "30min", 1800), (BALANCE, "0", 0), (VEHICLES, "6", 6), (LOAD, "110%", 110)]
)
def test_a_level_is_read_in_its_measures_unit(axis: Axis, text: str, level: float) -> None:
    assert axis.parse(text) == level


@pytest.mark.parametrize(
    ("axis", "text", "cause"),
    [
        (BALANCE, "30", "needs a unit"),
        (VEHICLES, "5.5", "not a whole number"),
        (VEHICLES, "6min", "not a number"),
        (LOAD, "-1", "negative"),
    ],
)
def test_a_bad_level_is_refused_with_its_cause(axis: Axis, text: str, cause: str) -> None:
    with pytest.raises(InvalidInputError, match=f"--levels: '{text}' .*{cause}"):
        axis.parse(text)


def test_a_deviation_has_no_lower_side_to_sweep() -> None:
    with pytest.raises(InvalidInputError, match="--at-least"):
        Axis(Measure.DURATION_STDDEV, at_least=True)


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (None, v1.Aspiration(limit_min=0, ideal_min=6)),
        (8, v1.Aspiration(limit_min=0, ideal_min=6, ideal_max=8)),
        (5, v1.Aspiration(limit_min=0, ideal_max=5)),
    ],
)
def test_the_other_side_stays_unless_the_level_crosses_it(level: float | None, expected: v1.Aspiration) -> None:
    stated = v1.Aspiration(limit_min=0, ideal_min=6, ideal_max=6, limit_max=10)
    problem = v1.Problem(aspirations=v1.Aspirations(vehicles_used=stated))

    assert VEHICLES.asking(problem, level).aspirations.vehicles_used == expected
    assert problem.aspirations.vehicles_used == stated


def test_suggested_levels_are_round_and_run_from_loose_to_tight() -> None:
    assert BALANCE.levels_around(4830) == [3600, 2400, 1200, 480]
    assert VEHICLES.levels_around(3) == [2, 1]
    assert Axis(Measure.VEHICLES_USED, at_least=True).levels_around(3) == [4, 5, 6]
