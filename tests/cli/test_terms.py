"""A wholesaler's days: urgent orders, overtime, and customers who keep their driver."""

import csv
import json
from pathlib import Path

import openpyxl

from tests.cli.test_docs import examples, page

ORDERS = """id,name,lat,lon,kg,service_min,Priority,together,Usual vehicle
h1,Hospital,35.99,139.66,300,240,Urgent,ward,
h2,Hospital,35.99,139.66,300,240,,ward,
c1,Cafe,35.91,139.66,200,5,,,hired
c2,Deli,35.92,139.66,200,5,Medium,,
"""
FLEET = """id,depot,kg,shift,cost_fixed,cost_per_hour,Overtime after h,Overtime per hour
hired,"35.9,139.66",700,06:00-20:00,30000,0,8,6000
"""


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_the_hospital_is_served_and_the_overtime_is_paid_and_shown(haiso, server):
    Path("orders.csv").write_text(ORDERS)
    Path("fleet.csv").write_text(FLEET)
    outputs = ["-o", "plan.json", "-o", "lists.csv", "-o", "lists.xlsx"]
    result = haiso("solve", "orders.csv", "--fleet", "fleet.csv", "--iterations", 200, *outputs)

    [route] = json.loads(Path("plan.json").read_text())["routes"]
    overtime_s = route["duration_s"] - 8 * 3600
    assert round(route["cost"]) == round(30_000 + overtime_s * 6000 / 3600)
    assert "2 with a priority, 1 with a usual vehicle, 2 joined in 1 visit" in result.stderr
    assert "1 with overtime after 8 h at 6,000 an hour" in result.stderr
    assert f"({overtime_s / 60:.0f} min of overtime)" in result.stdout
    assert "1 urgent stop left out" in result.stdout
    assert "0 of 1 stop with a usual vehicle keep it; c1:Cafe is unassigned." in result.stdout
    listed = {row["id"]: (row["action"], row["priority"], row["together"]) for row in rows_of("lists.csv")}
    assert [listed[each] for each in ("h1", "h2", "c2")] == [
        ("stop", "100", "ward"),
        ("stop", "", "ward"),
        ("unassigned", "5", ""),
    ]
    book = openpyxl.load_workbook("lists.xlsx")
    assert dict(zip(*book["Routes"].values, strict=True))["overtime_min"] == round(overtime_s / 60, 1)
    assert [row[0] for row in book["Unassigned"].values] == ["id", "c2", "c1"]


def test_the_papers_methods_plan_such_a_sheet_without_its_terms_unless_a_flag_asks_for_them(haiso, server):
    Path("orders.csv").write_text("id,lat,lon,kg,Priority\na,35.99,139.66,5,Urgent\nb,35.91,139.66,5,")
    flags = ["--depot", "35.9,139.66", "--vehicles", 1, "--capacity", "kg=50", "--method", "paper", "--iterations", 50]
    assert "without what the sheet says of priority" in haiso("solve", "orders.csv", *flags).stderr
    assert "priorities" in haiso("solve", "orders.csv", *flags, "--column", "priority=Priority", status=2).stderr


def test_the_guides_customers_keep_mondays_drivers_whichever_those_were(haiso, server):
    list(examples(page("regulars.md")))
    haiso("solve", "monday.csv", "--fleet", "fleet.csv", "--iterations", 300, "-o", "lists.csv")
    lists = Path("lists.csv").read_text("utf-8-sig")
    Path("edited.csv").write_text(lists.replace("#1", "#x").replace("#3", "#1").replace("#x", "#3"))
    for plan in ("lists.csv", "edited.csv"):
        flags = ["--fleet", "fleet.csv", "--like", plan, "--iterations", 300, "-o", "today.csv"]
        output = haiso("solve", "tuesday.csv", *flags).stdout
        monday, tuesday = (
            {row["name"]: row["vehicle"] for row in rows_of(each) if row["number"]} for each in (plan, "today.csv")
        )
        assert len(monday.items() & tuesday.items()) == 5
        [promised] = [block for block in page("regulars.md").split("```") if block.startswith("text")]
        assert set(promised.splitlines()[1:]) <= set(output.splitlines())


def test_a_stop_that_lost_its_driver_names_the_usual_one(haiso):
    Path("day.csv").write_text("id,lat,lon,vehicle,sequence,Usual vehicle\na,35.9,139,vehicle #1,1,vehicle #2")
    output = haiso("evaluate", "day.csv", "--depot", "35,139", "--vehicles", 2, "-o", "lists.csv").stdout
    assert "a (vehicle #2 → vehicle #1)" in output
    assert [row["usual_vehicle"] for row in rows_of("lists.csv")] == ["", "vehicle #2", ""]


def test_spend_overrides_what_like_implies(haiso):
    Path("day.csv").write_text("id,lat,lon,vehicle\na,35.9,139,1")
    flags = ["convert", "day.csv", "--depot", "35,139", "--vehicles", 2, "--like", "day.csv"]
    caps = [json.loads(haiso(*flags, *more).stdout)["max_extra_cost_percent"] for more in ([], ["--spend", "0%"])]
    assert caps == [5, 0]
