"""Too many stops are refused before the rest of the input is read."""

import io
import sys
from types import SimpleNamespace

import pytest

from haiso import json_mapping, sizes, v1
from haiso.calls import wire
from haiso.formats import read_problem
from tests.formats import long_files
from tests.formats.files import refused

TOO_MANY = sizes.STOPS.most_read + 200
PAST_THE_LIMIT = "more than 20,000 stops are past the limit of 10,000"


@pytest.mark.parametrize("kind", long_files.WRITERS)
def test_each_format_names_the_limit(files, kind):
    long_files.WRITERS[kind](files.folder / "long", TOO_MANY)
    with refused(PAST_THE_LIMIT):
        read_problem(files.folder / "long")


@pytest.mark.parametrize(
    ("start", "line"),
    [
        ("lat,lon\n", "35,139\n"),
        ('{"stops": [', '{"id": "a]"},'),
        ('{"locations": [', '{"id": "a"},'),
        ("NODE_COORD_SECTION\n", "1 2 3\n"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_rest_of_a_long_input_is_never_read(monkeypatch, start, line, encoding):
    stream = io.BytesIO((start + line * 1_000_000).encode(encoding))
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=stream))
    with refused("stops .*10,000"):
        read_problem("-")
    assert stream.read(1)


def test_empty_rows_and_the_lines_of_one_cell_are_no_stops(files):
    lines = "x\n" * TOO_MANY
    assert len(files.sheet(f'lat,lon,note\n35,139,"{lines}"\n' + ",,\n" * TOO_MANY).stops) == 1


def test_a_long_worksheet_does_not_stand_in_the_way_of_another(files):
    long_files.xlsx(files.folder / "long", TOO_MANY, other_sheet=["a", "Bakery", "35.5", "139", "7"])
    problem = files.sheet((files.folder / "long").read_bytes(), sheet="Other", capacity=("kg=9",))
    assert (problem.locations[1].name, problem.stops[0].delivery) == ("Bakery", {"kg": 7})


def test_a_repeated_row_counts_each_time(files):
    row = long_files.ods_row(long_files.ods_cell(1), attributes='table:number-rows-repeated="1000000"')
    long_files.ods_with(files.folder / "long", [row])
    with refused(PAST_THE_LIMIT):
        read_problem(files.folder / "long")


def test_the_gateways_parsers_give_up_before_a_fault_further_on(monkeypatch):
    with refused(PAST_THE_LIMIT):
        json_mapping.parse(b'{"problem": {"stops": [' + b"{}," * TOO_MANY + b"broken", v1.SubmitJobRequest)
    monkeypatch.setattr(wire, "_MAX_FIELDS", 100_000)
    request = v1.SubmitJobRequest(problem={"stops": [{"id": "long enough"}] * TOO_MANY})
    with refused(PAST_THE_LIMIT):
        wire.decode(request.SerializeToString() + b"\xff", v1.SubmitJobRequest)
