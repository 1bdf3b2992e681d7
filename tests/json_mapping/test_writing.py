import json
import math
from pathlib import Path

import pytest
from google.protobuf import json_format

from haiso.json_mapping import dumps, parse, to_dict
from haiso.v1 import Job, JobState, Matrix, Problem, Progress

KANTO = parse((Path(__file__).parents[2] / "examples/kanto50.json").read_bytes(), Problem)
JOB = Job(
    state=JobState.JOB_STATE_QUEUED,
    create_time={"seconds": 1_900_000_000, "nanos": 5000},
    progress=Progress(iterations=2**60, best_cost=math.inf),
    plan={"routes": [{"steps": [{"stop": "a", "load": {"kg": 0.5}}] * 9}], "warnings": ["line\nbreak"] * 20},
)
MATRIX = Matrix(durations_s=range(-1, 100_000), distances_m=[1, 2])


@pytest.mark.parametrize("message", [KANTO, JOB, MATRIX, Job()], ids=["problem", "job", "matrix", "empty"])
def test_writes_what_protobuf_writes_and_reads_it_back(message):
    expected = json_format.MessageToDict(
        message, preserving_proto_field_name=True, always_print_fields_with_no_presence=True
    )
    assert to_dict(message) == json.loads(dumps(message)) == json.loads(dumps(message, one_line=True)) == expected
    assert parse(dumps(message), type(message)) == message


def test_one_line_has_no_line_break():
    assert "\n" not in dumps(JOB, one_line=True)


def test_japanese_is_not_escaped():
    assert "配送" in dumps(Problem(name="配送"))
