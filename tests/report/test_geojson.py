import json

import pytest

from haiso import report
from tests.report.days import AWKWARD_NAMES, long_haul, named, night_shift, planned, without_coordinates


def features(folder, problem, kind):
    report.write(folder / "plan.geojson", *planned(problem))
    collection = json.loads((folder / "plan.geojson").read_bytes())
    assert collection["type"] == "FeatureCollection"
    return [feature for feature in collection["features"] if feature["properties"]["kind"] == kind]


def test_a_route_is_a_line_through_its_places_longitude_first(tmp_path):
    depot = [139.59, 35.98]
    assert features(tmp_path, night_shift(), "route")[0]["geometry"] == {
        "type": "LineString",
        "coordinates": [depot, [139.62, 35.9], depot, [139.52, 36.05], depot],
    }


def test_every_stop_is_a_point(tmp_path):
    served = [feature["properties"] for feature in features(tmp_path, night_shift(), "stop")]
    assert [(stop["id"], stop["copy"], stop["number"], stop["start"]) for stop in served] == [
        ("007", 0, 1, "22:15"),
        ("b", 0, 2, "24:30"),
        ("c", 2, 1, "22:10"),
    ]
    [left] = features(tmp_path, night_shift(), "unassigned")
    assert (left["properties"]["id"], left["geometry"]["coordinates"]) == ("heavy", [139.66, 36.02])


def test_without_coordinates_the_geometry_is_null(tmp_path):
    problem = without_coordinates(night_shift())
    found = features(tmp_path, problem, "route") + features(tmp_path, problem, "stop")
    assert [feature["geometry"] for feature in found] == [None] * 5


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_name_stays_as_typed(tmp_path, name):
    assert features(tmp_path, named(name), "stop")[0]["properties"]["name"] == name


def test_a_rest_has_a_point_only_at_a_place(tmp_path):
    on_the_way, at_a_place, *_ = features(tmp_path, long_haul(), "rest")
    assert (on_the_way["properties"]["name"], on_the_way["geometry"]) == ("on the way to 1. Aomori", None)
    assert at_a_place["geometry"] == features(tmp_path, long_haul(), "stop")[0]["geometry"]
