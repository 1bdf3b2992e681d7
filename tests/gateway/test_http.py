import gzip
import io
import json
import re

import pytest
from openpyxl import load_workbook

from haiso import Client, report
from haiso.transport import MAX_REQUEST_BYTES
from haiso.v1 import Options
from tests.gateway.harness import KANTO, SUBMISSION, http, open_http


@pytest.fixture
def jobs(gateway):
    return f"{gateway.http}/v1/jobs"


@pytest.fixture
def job(jobs):
    return f"{jobs}/{http('POST', jobs, SUBMISSION).json['job']['id']}"


def states(answer):
    events = [json.loads(event["data"])["event"] for event in answer.events]
    return [event["job"]["state"].removeprefix("JOB_STATE_") for event in events if "job" in event]


def test_submit_and_get_answer_the_same_job(jobs):
    submitted = http("POST", jobs, SUBMISSION, {"Content-Type": "application/json; charset=utf-8"})
    assert submitted.json["job"]["state"] == "JOB_STATE_QUEUED"
    assert "配送" in submitted.text
    assert http("GET", f"{jobs}/{submitted.json['job']['id']}").json == submitted.json


def test_the_problem_comes_back_on_request(job):
    assert http("GET", f"{job}?include_problem=true").json["problem"] == SUBMISSION["problem"]


def test_jobs_are_listed_in_pages(jobs, job):
    http("POST", jobs, SUBMISSION)
    first = http("GET", f"{jobs}?page_size=1").json
    second = http("GET", f"{jobs}?pageSize=1&pageToken={first['next_page_token']}").json
    assert first["jobs"] + second["jobs"] == http("GET", f"{jobs}?page_size=2").json["jobs"]


@pytest.mark.parametrize("state", ["JOB_STATE_CANCELLED", "cancelled"])
def test_the_list_takes_a_state_and_an_order(jobs, job, state):
    cancelled = http("POST", f"{job}/cancel").json["job"]
    http("POST", jobs, SUBMISSION)
    assert http("GET", f"{jobs}?state={state}&newest_first=true&page_size=1").json["jobs"] == [cancelled]


def test_a_job_is_found_by_its_request_id(jobs):
    made = http("POST", jobs, SUBMISSION | {"request_id": "depot 3/monday"}).json["job"]
    assert http("GET", f"{jobs}?request_id=depot%203/monday").json["jobs"] == [made]
    for query in ("request_id=tuesday", "request_id=depot%203/monday&state=failed"):
        assert http("GET", f"{jobs}?{query}").json["jobs"] == []


def test_a_job_is_cancelled_then_deleted(job):
    assert (http("DELETE", job).status, http("DELETE", job).json["code"]) == (400, 9)
    assert http("POST", f"{job}/cancel").json["job"]["state"] == "JOB_STATE_CANCELLED"
    assert http("DELETE", job).json == {}
    assert http("GET", job).status == 404


def test_evaluate_scores_the_initial_routes(gateway):
    problem = SUBMISSION["problem"] | {"initial_routes": [{"vehicle": "van", "steps": [{"stop": "a"}]}]}
    assert http("POST", f"{gateway.http}/v1/evaluate", {"problem": problem}).json["plan"]["summary"]["cost"] == 20


def test_solve_streams_to_a_plan_that_has_a_report(service):
    answer = http("POST", f"{service.http}/v1/solve", SUBMISSION | {"options": {"iterations": 100}})
    assert answer.headers.get_content_type() == "text/event-stream"
    assert states(answer) == ["QUEUED", "RUNNING", "SUCCEEDED"]
    job = json.loads(answer.events[-1]["data"])["event"]["job"]
    assert job["plan"]["summary"]["cost"] == 20
    report = http("GET", f"{service.http}/v1/jobs/{job['id']}/report")
    assert (report.status, report.headers["Content-Type"]) == (200, "text/html; charset=utf-8")
    assert "配送" in report.text


@pytest.fixture(scope="module")
def solved(service):
    answer = http("POST", f"{service.http}/v1/solve", SUBMISSION | {"options": {"iterations": 100}})
    return f"{service.http}/v1/jobs/{json.loads(answer.events[-1]['data'])['event']['job_id']}"


def test_history_is_left_out_on_request(solved):
    whole, short = (http("GET", solved + query).json["job"] for query in ("", "?omit_history=true"))
    assert whole.pop("history") and not short.pop("history", None)
    assert whole == short


@pytest.mark.parametrize(("name", "kind"), [("xlsx", "spreadsheetml"), ("csv", "text/csv"), ("geojson", "geo+json")])
def test_the_report_comes_in_the_formats_of_the_command_line(service, tmp_path, name, kind):
    with Client(service.address) as client:
        job = client.submit(KANTO, Options(iterations=100))
        report.write(tmp_path / f"plan.{name}", KANTO, list(client.watch(job.id))[-1].job.plan)
    with open_http("GET", f"{service.http}/v1/jobs/{job.id}/report?format={name}") as answer:
        assert kind in answer.headers["Content-Type"] and answer.headers.get_filename().endswith(f".{name}")
        contents = [answer.read(), (tmp_path / f"plan.{name}").read_bytes()]
    if name == "xlsx":  # A workbook holds the time of its writing.
        contents = [[list(sheet.values) for sheet in load_workbook(io.BytesIO(each))] for each in contents]
    assert contents[0] == contents[1]


def test_a_job_without_a_plan_has_no_report(job):
    assert "no plan" in http("GET", f"{job}/report").json["message"]


def test_an_event_is_sent_as_it_happens(job):
    with open_http("GET", f"{job}/events") as stream:
        assert b"JOB_STATE_QUEUED" in stream.readline() + stream.readline()
        http("POST", f"{job}/cancel")
        assert b"JOB_STATE_CANCELLED" in stream.read()


def test_events_resume_after_the_last_event_id(job):
    http("POST", f"{job}/cancel")
    queued, cancelled = http("GET", f"{job}/events").events
    assert http("GET", f"{job}/events?cursor={queued['id']}").events == [cancelled]
    assert http("GET", f"{job}/events?cursor=0", headers={"Last-Event-ID": queued["id"]}).events == [cancelled]
    assert http("GET", f"{job}/events", headers={"Last-Event-ID": cancelled["id"]}).status == 204


def test_a_quiet_stream_gets_its_headers_and_a_comment(job):
    with open_http("GET", f"{job}/events?cursor={2**60}") as stream:
        assert stream.readline().startswith(b":")


@pytest.mark.parametrize(
    ("verb", "path", "body", "headers", "status", "code", "words"),
    [
        ("GET", "/v1/nothing", None, {}, 404, 5, "/openapi.json"),
        ("GET", "/v1/jobs/*.>", None, {}, 404, 5, "no job"),
        ("GET", "/v1/jobs/missing/events", None, {}, 404, 5, "no job"),
        ("PUT", "/v1/jobs", None, {}, 405, 12, "GET or POST"),
        ("GET", "/v1/jobs?pagesiz=1", None, {}, 400, 3, '"page_size"'),
        ("GET", "/v1/jobs?page_size=1&page_size=2", None, {}, 400, 3, "twice"),
        ("GET", "/v1/jobs/a/events", None, {"Last-Event-ID": "x"}, 400, 3, "cursor"),
        ("GET", "/v1/jobs/a?omit_history=1", None, {}, 400, 3, "omit_history: expected true or false"),
        ("GET", "/v1/jobs/a/report?format=pdf", None, {}, 400, 3, "html, xlsx, csv, geojson"),
        ("GET", "/v1/jobs?state=runing", None, {}, 400, 3, "JOB_STATE_RUNNING"),
        ("POST", "/v1/jobs", b"{", {}, 400, 3, "not valid JSON"),
        ("POST", "/v1/jobs", b"", {}, 400, 3, "empty"),
        ("POST", "/v1/jobs", SUBMISSION | {"request_id": "x" * 257}, {}, 400, 3, "the limit is 256"),
        ("POST", "/v1/solve", {}, {}, 400, 3, "no problem"),
        ("POST", "/v1/jobs", SUBMISSION["problem"], {}, 400, 3, '{"problem"'),
        ("POST", "/v1/jobs?validate_only=true", SUBMISSION, {}, 400, 3, "in the body"),
        ("POST", "/v1/jobs", b"not gzip", {"Content-Encoding": "gzip"}, 400, 3, "encoded"),
        ("POST", "/v1/jobs", b"", {"Content-Length": str(MAX_REQUEST_BYTES + 1)}, 413, 3, "256 MiB"),
        ("POST", "/v1/jobs", SUBMISSION, {"Content-Type": "text/plain"}, 415, 3, "application/json"),
        ("POST", "/v1/jobs", SUBMISSION, {"Origin": "https://pages.example"}, 403, 7, "another origin"),
        ("POST", "/v1/jobs", SUBMISSION, {"Origin": "http://127.0.0.1:1"}, 403, 7, "another origin"),
        ("POST", "/v1/jobs/a/cancel", None, {"Origin": "null"}, 403, 7, "another origin"),
        ("GET", "/v1/jobs", None, {"Host": "pages.example", "Origin": "http://pages.example"}, 403, 7, "localhost"),
        ("GET", "/v1/jobs", None, {"Host": "127.0.0.1.pages.example"}, 403, 7, "localhost"),
    ],
)
def test_an_error_is_a_status_in_json(gateway, verb, path, body, headers, status, code, words):
    answer = http(verb, gateway.http + path, body, headers)
    assert (answer.status, answer.json["code"]) == (status, code)
    assert words in answer.json["message"]
    assert not re.search(r"\w[Rr]equest|\wError", answer.json["message"])


def test_another_body_under_one_request_id_is_a_conflict(jobs):
    http("POST", jobs, SUBMISSION | {"request_id": "http"})
    assert http("POST", jobs, SUBMISSION | {"requestId": "http", "options": {"seed": 1}}).status == 409


def test_faults_of_syntax_and_of_meaning_have_the_same_paths(jobs):
    for stop in ({"id": "a", "location": 5}, {"id": "a", "location": "nowhere"}):
        (detail,) = http("POST", jobs, {"problem": SUBMISSION["problem"] | {"stops": [stop]}}).json["details"]
        assert detail["@type"] == "type.googleapis.com/google.rpc.BadRequest"
        assert [violation["field"] for violation in detail["field_violations"]] == ["stops[0].location"]


def test_a_gzipped_body_is_read(jobs):
    assert (
        http("POST", jobs, gzip.compress(json.dumps(SUBMISSION).encode()), {"Content-Encoding": "gzip"}).status == 200
    )


@pytest.mark.parametrize("host", ["localhost:8080", "[::1]:8080", "127.0.0.1"])
def test_a_page_of_the_same_loopback_origin_may_submit(jobs, host):
    assert http("POST", jobs, SUBMISSION, {"Host": host, "Origin": f"http://{host}"}).status == 200
