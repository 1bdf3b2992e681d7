import json

import pytest

from haiso import InvalidInputError, report
from haiso.engine.validation import validate
from tests.report.days import AWKWARD_NAMES, night_shift, planned
from tests.report.written import csv_rows, records, workbook


@pytest.fixture
def day():
    problem = night_shift()
    problem.stops[0].attributes.update({"Address": "1 High Street", "Phone": "0481234567"})
    problem.stops[3].attributes["Address"] = "2 Kiln Lane"
    problem.vehicles[0].attributes.update({"Driver": "Sato", "Phone": "090"})
    return problem


def test_the_csv_has_a_stops_attributes_in_its_row_and_a_vehicles_at_its_start(tmp_path, day):
    rows = [(row["Address"], row["Phone"], row["Driver"]) for row in csv_rows(tmp_path, day)]
    assert rows[:3] == [("", "090", "Sato"), ("1 High Street", "0481234567", ""), ("", "", "")]
    assert rows[-1] == ("2 Kiln Lane", "", "")


def test_the_workbook_has_them_on_each_sheet(tmp_path, day):
    book = workbook(tmp_path, day)
    assert records(book["Stops"])[1]["Phone"] == "0481234567"
    assert records(book["Routes"])[0]["Driver"] == "Sato"
    assert records(book["Unassigned"])[0]["Address"] == "2 Kiln Lane"


def test_geojson_has_them_on_lines_and_points(day):
    features = json.loads(report.render(".geojson", *planned(day)))["features"]
    found = {each["properties"].get("id", "line"): each["properties"].get("attributes") for each in features}
    assert found["line"] == {"Driver": "Sato", "Phone": "090"}
    assert found["007"] == {"Address": "1 High Street", "Phone": "0481234567"}
    assert (found["heavy"], found["b"]) == ({"Address": "2 Kiln Lane"}, None)


def test_an_attribute_replaces_no_column(tmp_path, day):
    day.stops[0].attributes.update({"vehicle": "any", "vehicle (attribute)": "other"})
    day.vehicles[0].attributes["cost"] = "low"
    row = csv_rows(tmp_path, day)[1]
    assert (row["vehicle"], row["vehicle (attribute)"], row["vehicle (attribute) (attribute)"]) == (
        "van #1",
        "any",
        "other",
    )
    assert records(workbook(tmp_path, day)["Routes"])[0]["cost (attribute)"] == "low"


@pytest.mark.parametrize("text", AWKWARD_NAMES)
def test_neither_a_name_nor_a_value_is_a_formula(tmp_path, text):
    problem = night_shift()
    problem.stops[0].attributes[text] = text
    guarded = f"'{text}" if text.lstrip()[0] in "=-@" else text
    assert csv_rows(tmp_path, problem)[1][guarded] == guarded
    header, _, cell, *_ = list(workbook(tmp_path, problem)["Stops"].columns)[-1]
    assert [(each.value, each.data_type) for each in (header, cell)] == [(text, "s")] * 2


@pytest.mark.parametrize("owner", ["stops", "vehicles"])
@pytest.mark.parametrize(
    ("attributes", "cause"),
    [
        (dict.fromkeys(map(str, range(65)), ""), ": .*65 attributes are past the limit of 64"),
        ({"": "x"}, ": .*a name must have 1 to 256 characters"),
        ({"Note": "x" * 4097}, r'\["Note"\]: .*4,097 characters'),
    ],
)
def test_attributes_have_limits(day, owner, attributes, cause):
    getattr(day, owner)[0].ClearField("attributes")
    getattr(day, owner)[0].attributes.update(attributes)
    with pytest.raises(InvalidInputError, match=rf"{owner}\[0\].attributes{cause}"):
        validate(day)


def test_the_lists_columns_are_bounded(day):
    for number in range(255):
        day.stops.add(id=f"more {number}", location="A", attributes={str(number): "x"})
    with pytest.raises(InvalidInputError, match="257 different attributes are past the limit of 256"):
        validate(day)
