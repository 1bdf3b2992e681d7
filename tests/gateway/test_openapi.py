import runpy

import jsonschema_rs
import pytest
import schemathesis
from hypothesis import HealthCheck, settings
from schemathesis.specs.openapi import checks

from tests.gateway.harness import ROOT, SUBMISSION, http

# The schema cannot say which ids exist, so "every well-formed request is accepted" is not among these.
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
    checks.unsupported_method,
]


@pytest.fixture
def api(gateway):
    return schemathesis.openapi.from_url(f"{gateway.http}/openapi.json")


schema = schemathesis.pytest.from_fixture("api")


def test_the_document_is_current(gateway):
    expected = runpy.run_path(str(ROOT / "proto/openapi.py"))["document"]()
    assert http("GET", f"{gateway.http}/openapi.json").text == expected, "run: python proto/openapi.py"


def test_the_document_is_valid_openapi(api):
    api.validate()
    assert len(list(api.get_all_operations())) == 9


@schema.parametrize()
@settings(max_examples=15, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
def test_the_server_answers_generated_requests_as_documented(case):
    case.call_and_validate(checks=CHECKS)


def test_a_real_job_with_its_plan_and_problem_fits_the_document(service):
    document = http("GET", f"{service.http}/openapi.json").json
    for message in document["components"]["schemas"].values():
        if "properties" in message:
            message["additionalProperties"] = False
    job = http("POST", f"{service.http}/v1/jobs", SUBMISSION | {"options": {"iterations": 100}}).json["job"]
    http("GET", f"{service.http}/v1/jobs/{job['id']}/events")
    answer = http("GET", f"{service.http}/v1/jobs/{job['id']}?include_problem=true").json
    assert answer["job"]["plan"]["routes"]
    jsonschema_rs.validate({"$ref": "#/components/schemas/GetJobResponse", **document}, answer)
