import json
from pathlib import Path

import pytest
from google.protobuf import json_format
from google.protobuf.wrappers_pb2 import BytesValue
from hypothesis import given, settings
from hypothesis import strategies as st

from haiso.errors import Fault, InvalidInputError
from haiso.json_mapping import dumps, parse, syntax
from haiso.v1 import Job, Matrix, Method, Options, Problem

KANTO = (Path(__file__).parents[2] / "examples/kanto50.json").read_text(encoding="utf-8")
LONG = list(range(-1, 100_000))


def faults(source, message_class=Problem) -> tuple[Fault, ...]:
    with pytest.raises(InvalidInputError) as refusal:
        parse(source, message_class)
    return refusal.value.faults


def test_reads_what_protobuf_reads():
    assert parse(KANTO, Problem) == parse(json.loads(KANTO), Problem) == json_format.Parse(KANTO, Problem())


def test_bytes_are_base64_in_either_alphabet():
    assert {parse({"value": text}, BytesValue).value for text in ("+/8=", "-_8")} == {b"\xfb\xff"}
    assert dumps(BytesValue(value=b"\xfb\xff")) == '{"value": "+/8="}'
    assert "expected base64" in faults({"value": "id,lat,lon"}, BytesValue)[0].description


def test_reads_camel_case():
    problem = parse(KANTO, Problem)
    assert parse(json_format.MessageToJson(problem), Problem) == problem


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_reads_bytes_in_any_unicode_encoding(encoding):
    assert parse('{"name": "配送"}'.encode(encoding), Problem).name == "配送"


def test_null_is_unset_and_an_empty_object_is_set():
    travel = parse('{"name": null, "travel": [{"matrix": null, "osrm": {}}]}', Problem).travel[0]
    assert travel.WhichOneof("source") == "osrm"


def test_numbers_may_be_quoted_or_whole_floats():
    options = parse('{"iterations": "18446744073709551615", "seed": 3.0, "threads": "2e0", "method": 2}', Options)
    assert options == Options(iterations=2**64 - 1, seed=3, threads=2, method=Method.METHOD_PAPER)


@pytest.mark.parametrize(
    ("stop", "field", "words"),
    [
        ('"servce_s": 1', "servce_s", 'did you mean "service_s"?'),
        ('"service": 1', "service", 'did you mean "service_s"?'),
        ('"zzz": 1', "zzz", "the known names are id, location"),
        ('"service_s": 1, "serviceS": 2', "service_s", "given twice"),
        ('"delivery": {"kg": 1, "kg": 2}', 'delivery["kg"]', "given twice"),
        ('"delivery": {"kg": NaN}', 'delivery["kg"]', "got NaN"),
        ('"delivery": {"kg": "NaN"}', 'delivery["kg"]', 'got "NaN"'),
        ('"delivery": {"kg": 1e999}', 'delivery["kg"]', "finite"),
        ('"delivery": 5', "delivery", "expected an object, got 5"),
        ('"service_s": true', "service_s", "got true"),
        ('"service_s": 1.5', "service_s", "whole seconds"),
        ('"service_s": -1', "service_s", "-1 is outside 0 to"),
        ('"windows": [{"end_s": 1900000000000}]', "windows[0].end_s", "milliseconds"),
        ('"windows": [{"end_s": "09:30"}]', "windows[0].end_s", "write 34200"),
        ('"windows": {"end_s": 1}', "windows", "expected a list, got an object"),
        ('"skills": "fridge"', "skills", "expected a list"),
        ('"location": 7', "location", "quote it"),
        ('"location": "\\ud800"', "location", "not valid Unicode"),
    ],
)
def test_a_fault_names_its_path_id_and_cause(stop, field, words):
    (fault,) = faults('{"stops": [{}, {' + stop + ', "id": "店"}]}')
    assert fault.field == f"stops[1].{field}"
    assert fault.description.startswith('stop "店"')
    assert words in fault.description


def test_two_members_of_a_oneof_are_refused():
    assert "not both" in faults('{"time_limit_s": 1, "iterations": 0}', Options)[0].description


def test_an_enum_without_its_prefix_gets_a_suggestion():
    assert '"METHOD_PAPER"' in faults('{"method": "paper"}', Options)[0].description


def test_a_bad_timestamp_is_refused():
    assert [fault.field for fault in faults('{"end_time": 5, "start_time": "x"}', Job)] == ["end_time", "start_time"]


def test_at_most_twenty_faults_are_listed():
    assert len(faults({"stops": [{"id": index} for index in range(50)]})) == 20


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("[]", "expected an object"),
        ('{"name": "a",\n}', "line 2, column 1: a comma"),
        ("{ // note\n}", "no comments"),
        ('{"stops": [', "ends too soon"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
        pytest.param('{"name": ' + "9" * 5000 + "}", "too many digits", id="digits"),
        ('{"name": "配送"}'.encode("cp932"), "UTF-8"),
    ],
)
def test_broken_text_is_refused_with_its_cause(text, words):
    assert words in faults(text)[0].description


@pytest.mark.parametrize("kind", [int, float, str])
def test_a_long_matrix_is_read_whole(kind):
    assert parse(json.dumps({"durations_s": list(map(kind, LONG))}), Matrix).durations_s == LONG


@pytest.mark.parametrize(("entry", "words"), [(None, "-1"), (0.5, "0.5"), (2**31, "outside"), (True, "true")])
def test_a_fault_deep_in_a_matrix_has_its_index(entry, words):
    (fault,) = faults(json.dumps({"durations_s": [*LONG, entry, 1]}), Matrix)
    assert fault.field == f"durations_s[{len(LONG)}]"
    assert words in fault.description


def test_a_syntax_error_deep_in_a_matrix_has_its_line():
    text = '{"durations_s": [' + ",\n".join(map(str, LONG)) + ",\n]}"
    assert f"line {len(LONG) + 1}, column 1" in faults(text, Matrix)[0].description


def test_a_matrix_of_rows_is_told_to_be_flat():
    assert "flat" in faults('{"durations_s": [[0, 1], [1, 0]]}', Matrix)[0].description


def test_a_flood_of_small_values_is_refused(monkeypatch):
    monkeypatch.setattr(syntax, "_MAX_VALUES", 100)
    assert "more than 100 values" in faults(json.dumps({"stops": [{}] * 101}))[0].description


KEYS = st.sampled_from(["id", "stops", "travel", "matrix", "durations_s", "delivery", "windows", "end_s", "\ud800"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
)


@settings(derandomize=True, deadline=None)
@given(VALUES)
def test_any_json_is_read_as_protobuf_reads_it_or_refused_in_printable_words(value):
    try:
        problem = parse(json.dumps(value), Problem)
    except InvalidInputError as refusal:
        assert str(refusal).encode()
    else:
        assert problem == json_format.ParseDict(value, Problem())
