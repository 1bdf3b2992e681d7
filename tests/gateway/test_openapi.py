import runpy

import jsonschema_rs
import pytest
import schemathesis
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from schemathesis.specs.openapi import checks

from haiso.gateway.methods import REPORTS, RPCS
from tests.gateway.harness import ROOT, SUBMISSION, http

# The schema cannot say which ids exist, so "every well-formed request is accepted" is not among these.
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# Any string is an id, so a call that takes nothing else has no ill-formed request.
CASES = [(method, schemathesis.GenerationMode.POSITIVE) for method in (*RPCS, *REPORTS)] + [
    (method, schemathesis.GenerationMode.NEGATIVE)
    for method in (*RPCS, *REPORTS)
    if len(method.request.DESCRIPTOR.fields) > 1
]


@pytest.fixture(scope="module")
def api(gateway):
    return schemathesis.openapi.from_url(f"{gateway.http}/openapi.json")


def test_the_document_is_current(gateway):
    expected = runpy.run_path(str(ROOT / "proto/openapi.py"))["document"]()
    assert http("GET", f"{gateway.http}/openapi.json").text == expected, "run: python proto/openapi.py"


def test_the_document_is_valid_openapi(api):
    api.validate()
    assert len(list(api.get_all_operations())) == len(RPCS) + len(REPORTS)


@pytest.mark.parametrize(("method", "mode"), CASES, ids=lambda value: value.name)
@given(data=st.data())
@settings(max_examples=5, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
def test_the_server_answers_generated_requests_as_documented(api, method, mode, data):
    case = data.draw(api[method.path][method.verb].as_strategy(generation_mode=mode))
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
