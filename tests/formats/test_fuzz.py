"""The fuzzer's first seeds. `python -m tests.formats.fuzz` goes on for an hour."""

from collections import Counter

import pytest

from haiso.formats import File, SheetSettings, understand
from tests.formats.fuzz import samples
from tests.formats.fuzz.trial import KINDS, Trial, is_accepted, trial


@pytest.mark.parametrize("sample", [*samples.SHEETS, *samples.JSON, *samples.BENCHMARKS])
def test_each_sample_is_sound(sample):
    files = (File("file", text.encode()) if text else None for text in (sample.problem, sample.fleet, sample.plan))
    assert is_accepted(Trial("", *files, SheetSettings(**sample.flags)))


def test_numbers_at_the_edge_of_a_float_overflow_nothing(files):
    [van] = files.with_fleet("id,capacity_kg,max_distance_km\nvan,100,1e308").vehicles
    assert van.max_distance_m == 2**32 - 1
    pairs = f"2 10 1\n0 0 0 0 0 {10**308} 0 0 0\n1 10 10 4 0 100 5 0 2\n2 30 40 -4 0 150 5 1 0\n"
    [fault] = understand(File("pairs.vrp", pairs.encode())).faults
    assert fault.description == "1e+308 is outside 0 to 429,496"


def test_a_damaged_file_is_read_or_refused():
    outcomes = Counter((each.kind, is_accepted(each)) for each in map(trial, range(600)))
    assert all(outcomes[kind, accepted] >= 3 for kind in KINDS for accepted in (True, False)), outcomes
