"""The fuzzer's first seeds. `python -m tests.formats.fuzz` goes on for an hour."""

from collections import Counter

import pytest

from haiso.formats import File, SheetSettings
from tests.formats.fuzz import samples
from tests.formats.fuzz.trial import KINDS, Trial, is_accepted, trial


@pytest.mark.parametrize("sample", [*samples.SHEETS, *samples.JSON, *samples.BENCHMARKS])
def test_each_sample_is_sound(sample):
    files = (File("file", text.encode()) if text else None for text in (sample.problem, sample.fleet, sample.plan))
    assert is_accepted(Trial("", *files, SheetSettings(**sample.flags)))


def test_a_damaged_file_is_read_or_refused():
    outcomes = Counter((each.kind, is_accepted(each)) for each in map(trial, range(600)))
    assert all(outcomes[kind, accepted] >= 3 for kind in KINDS for accepted in (True, False)), outcomes
