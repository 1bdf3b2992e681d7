"""Shipments, set-up time and a last unloading, in the lists and in GeoJSON."""

import csv
import io
import json

import pytest

from haiso import formats, report
from tests.report.days import couriers, planned


def cells(problem, *columns):
    rows = csv.DictReader(io.StringIO(report.render(".csv", *planned(problem)).decode("utf-8-sig")))
    return [tuple(row[column] for column in columns) for row in rows]


def test_each_end_of_a_shipment_names_its_load_and_the_other_end():
    rows = cells(couriers(), "shipment", "from", "to", "pickup_kg", "delivery_kg", "load_kg")
    assert [row for row in rows if row[0]] == [
        ("flour", "", "4. Bakery", "5", "", "5"),
        ("oats", "", "3. Abbey", "3", "", "8"),
        ("oats", "2. Mill", "", "", "3", "5"),
        ("flour", "1. Mill", "", "", "5", "0"),
        ("crate", "", "Bakery", "11", "", ""),
        ("crate", "Abbey", "", "", "11", ""),
    ]


def test_a_shipment_adds_to_a_stops_own_goods_but_not_to_the_first_load():
    problem = couriers()
    problem.stops[2].delivery["kg"] = 0.5
    rows = cells(problem, "id", "delivery_kg", "load_kg")
    assert (rows[0], rows[4]) == (("D", "", "0.5"), ("flour-down", "5.5", "0"))


def test_set_up_time_is_listed_where_it_is_spent():
    assert cells(couriers(), "setup_min")[1:6] == [("4",), ("",), ("4",), ("4",), ("",)]


@pytest.mark.parametrize(("delivery", "first"), [({}, "unload"), ({"kg": 1}, "reload")])
def test_a_reload_that_takes_nothing_on_is_an_unloading(delivery, first):
    problem = couriers()
    problem.stops.add(id="later", location="A", delivery=delivery, pickup={"kg": 1})
    problem.initial_routes[0].steps.add(stop="later")
    problem.initial_routes[0].steps.add(reload="T")
    assert [action for action, place in cells(problem, "action", "id") if place == "T"] == [first, "unload"]


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_the_lists_are_read_back_as_the_same_routes(extension):
    problem, plan = planned(couriers())
    lists = formats.File(f"lists{extension}", report.render(extension, problem, plan))
    assert formats.read_routes(lists, problem, warn=pytest.fail) == list(problem.initial_routes)


def test_geojson_ties_the_two_ends():
    features = json.loads(report.render(".geojson", *planned(couriers())))["features"]
    points = {each["properties"].get("id"): each["properties"] for each in features}
    assert (points["oats-up"]["to"], points["oats-down"]["from"]) == ("oats-down", "oats-up")
    assert (points["crate-up"]["shipment"], points["T"]["kind"]) == ("crate", "unload")
