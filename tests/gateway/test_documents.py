"""ReadProblem and RenderPlan."""

import base64
import csv
import io

import grpc
import pytest

from haiso import v1
from haiso.json_mapping import dumps, to_dict
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.gateway.harness import SMALL, http

STOPS = "id,名前,lat,lon,kg,phone\n007,大宮,35.9064,139.6238,320,048-1\nb,川越,35.907,139.4828,280,\n"
FLEET = {"depot": "35.98,139.59", "vehicles": 2, "capacity": ["kg=650"]}


def file(name, text, encoding="utf-8"):
    return {"name": name, "content": base64.b64encode(text.encode(encoding)).decode()}


def read(gateway, text, name="monday.csv", **fields):
    answer = http("POST", f"{gateway.http}/v1/read", {"file": file(name, text), **fields})
    assert answer.status == 200, answer.text
    return answer.json


def test_a_sheet_comes_back_as_a_problem_that_can_be_submitted(gateway):
    answer = read(gateway, STOPS, settings=FLEET)
    assert [(column["field"], column.get("total")) for column in answer["stops"]["columns"]][-2:] == [
        ("delivery_kg", 600),
        ("attribute", None),
    ]
    assert [(row["number"], row["id"], row["lat"]) for row in answer["stops"]["rows"]] == [
        (2, "007", 35.9064),
        (3, "b", 35.907),
    ]
    submission = {"problem": answer["problem"], "validate_only": True}
    assert http("POST", f"{gateway.http}/v1/jobs", submission).status == 200


def test_a_fleet_may_be_a_second_file_and_the_call_is_grpc_too(gateway):
    request = v1.ReadProblemRequest(
        file={"name": "配送.csv", "content": STOPS.encode("cp932")},
        fleet={"name": "vans.csv", "content": b"id,count,depot_lat,depot_lon,capacity_kg\nvan,3,35.9,139.5,500"},
    )
    with grpc.insecure_channel(gateway.address) as channel:
        answer = PlanningServiceStub(channel).ReadProblem(request)
    assert (answer.problem.name, answer.problem.vehicles[0].count, answer.fleet.rows[0].id) == ("配送", 3, "van")
    assert "cp932" in answer.warnings[0].description


@pytest.mark.parametrize(
    ("text", "settings", "place"),
    [
        (STOPS.replace("280", "much"), FLEET, {"table": "stops", "rows": [3], "column": "E"}),
        (STOPS.replace("280", "1e11"), FLEET, {"table": "stops", "rows": [3]}),
        (STOPS, {}, {"setting": "vehicles"}),
        (STOPS, FLEET | {"vehicles": 0}, {"setting": "vehicles"}),
        (STOPS, FLEET | {"decimal": "dot"}, {"setting": "decimal"}),
        (STOPS, FLEET | {"shift": "all day"}, {"setting": "shift"}),
        (STOPS, FLEET | {"match": "id"}, {"setting": "match"}),
    ],
    ids=["a cell", "a value past its limit", "no fleet", "no vehicle", "no such mark", "no such shift", "no places"],
)
def test_a_fault_has_its_place_and_leaves_no_problem(gateway, text, settings, place):
    answer = read(gateway, text, settings=settings)
    assert "problem" not in answer
    assert place.items() <= answer["faults"][0].items()
    assert "--" not in str(answer["faults"] + answer["warnings"])


def test_advice_names_the_requests_fields(gateway):
    [fault] = read(gateway, STOPS, settings=FLEET | {"capacity": []})["faults"]
    assert "add `settings.capacity` kg=N" in fault["description"]


def test_a_files_name_is_never_a_path(gateway, tmp_path):
    (tmp_path / "day.json").write_text(dumps(SMALL))
    for name in (str(tmp_path / "day.json"), "-"):
        assert "empty" in read(gateway, "", name)["faults"][0]["description"]


def test_a_point_far_from_the_rest_is_warned_of_before_planning(gateway):
    rows = "".join(f"{n},,35.9{n},139.6{n},1,\n" for n in range(20))
    [warning] = read(gateway, f"{STOPS}{rows}far,,-35.9,139.6,1,\n", settings=FLEET)["warnings"][-1:]
    assert "far" in warning["description"]


def test_given_routes_are_scheduled_and_written(gateway):
    problem = to_dict(SMALL) | {"initial_routes": [{"vehicle": "van", "steps": [{"stop": "a", "arrival_s": 1}]}]}
    written = http("POST", f"{gateway.http}/v1/render", {"problem": problem, "format": "csv"}).json["file"]
    rows = csv.DictReader(io.StringIO(base64.b64decode(written["content"]).decode("utf-8-sig")))
    assert written["name"] == "plan.csv"
    assert [(row["id"], row["arrival"]) for row in rows if row["action"] == "stop"] == [("a", "00:10")]
    refusal = http("POST", f"{gateway.http}/v1/render", {"problem": problem, "format": "pdf"})
    assert (refusal.status, "xlsx" in refusal.json["message"]) == (400, True)


def test_a_plan_that_a_format_cannot_hold_is_refused_at_the_field(gateway):
    routes = [{"vehicle": "van", "steps": [{"stop": "a b"}]}]
    problem = to_dict(SMALL) | {"stops": [{"id": "a b", "location": "shop"}], "initial_routes": routes}
    refusal = http("POST", f"{gateway.http}/v1/render", {"problem": problem, "format": "sol"})
    assert refusal.json["message"].startswith("format: ")
