import subprocess
import sys

import grpc
import pytest
from google.rpc.error_details_pb2 import BadRequest
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection_pb2
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from grpc_status import rpc_status

from haiso import v1
from haiso.gateway.methods import RPCS
from haiso.transport import SERVICE
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.gateway.harness import KANTO, SMALL
from tests.service import Server, wait_for

State = v1.JobState


@pytest.fixture
def channel(gateway):
    with grpc.insecure_channel(gateway.address, [("grpc.max_receive_message_length", -1)]) as opened:
        yield opened


@pytest.fixture
def stub(channel):
    return PlanningServiceStub(channel)


def refusal(call, request) -> grpc.RpcError:
    with pytest.raises(grpc.RpcError) as caught:
        call(request)
    return caught.value


def violations(error):
    assert error.code() == grpc.StatusCode.INVALID_ARGUMENT
    details = BadRequest()
    assert rpc_status.from_call(error).details[0].Unpack(details)
    return details.field_violations


def test_solve_streams_states_and_progress_then_the_plan(service):
    request = v1.SolveRequest(problem=KANTO, options={"iterations": 5000})
    with grpc.insecure_channel(service.address) as channel:
        events = [response.event for response in PlanningServiceStub(channel).Solve(request)]
    states = [event.job.state for event in events if event.HasField("job")]
    assert states == [State.JOB_STATE_QUEUED, State.JOB_STATE_RUNNING, State.JOB_STATE_SUCCEEDED]
    assert any(event.HasField("progress") for event in events)
    assert sum(len(route.steps) for route in events[-1].job.plan.routes) == 50


def test_hanging_up_on_solve_leaves_the_job(stub):
    stream = stub.Solve(v1.SolveRequest(problem=SMALL))
    job_id = next(stream).event.job_id
    stream.cancel()
    assert stub.GetJob(v1.GetJobRequest(id=job_id)).job.state == State.JOB_STATE_QUEUED


def test_a_request_id_is_one_job_and_one_body(stub):
    request = v1.SubmitJobRequest(request_id="grpc", problem=SMALL)
    assert stub.SubmitJob(request).job.id == stub.SubmitJob(request).job.id
    request.options.seed = 1
    assert refusal(stub.SubmitJob, request).code() == grpc.StatusCode.ALREADY_EXISTS


def test_validate_only_stores_nothing(stub):
    assert not stub.SubmitJob(v1.SubmitJobRequest(request_id="dry", problem=SMALL, validate_only=True)).HasField("job")
    assert stub.SubmitJob(v1.SubmitJobRequest(request_id="dry", problem=KANTO)).job.name == "kanto50"


def test_a_job_is_deleted_only_once_it_has_ended(stub):
    job = stub.SubmitJob(v1.SubmitJobRequest(problem=SMALL)).job
    assert refusal(stub.DeleteJob, v1.DeleteJobRequest(id=job.id)).code() == grpc.StatusCode.FAILED_PRECONDITION
    stub.CancelJob(v1.CancelJobRequest(id=job.id))
    stub.DeleteJob(v1.DeleteJobRequest(id=job.id))
    assert refusal(stub.GetJob, v1.GetJobRequest(id=job.id)).code() == grpc.StatusCode.NOT_FOUND


def test_bad_input_names_the_field_the_id_and_the_value(stub):
    request = v1.SubmitJobRequest(problem=SMALL)
    request.problem.stops[0].location = "nowhere"
    (violation,) = violations(refusal(stub.SubmitJob, request))
    assert violation.field == "stops[0].location"
    assert '"a"' in violation.description
    assert "nowhere" in violation.description


def test_twenty_long_japanese_faults_fit_the_strictest_client(gateway):
    request = v1.SubmitJobRequest(problem=SMALL)
    for index in range(100):
        request.problem.stops.add(id=f"{index}{'店' * 60}", location="町" * 60)
    with grpc.insecure_channel(gateway.address, [("grpc.absolute_max_metadata_size", 8192)]) as channel:
        assert len(violations(refusal(PlanningServiceStub(channel).SubmitJob, request))) == 20


@pytest.mark.parametrize("method", RPCS, ids=lambda method: method.name)
@pytest.mark.parametrize(("body", "words"), [(b"\xf8\x06\x01", "111"), (b"\x0a\x7f", "not a haiso.v1"), (b"", "")])
def test_every_rpc_refuses_unknown_fields_broken_bytes_and_an_empty_request(channel, method, body, words):
    call = channel.unary_stream(f"/{SERVICE}/{method.name}")
    if method.name.startswith("List") and not body:
        assert len(list(call(body))) == 1
    else:
        assert words in violations(refusal(lambda request: list(call(request)), body))[0].description


def test_an_unknown_field_deep_in_a_problem_is_refused_with_its_path(stub):
    request = v1.SubmitJobRequest(problem=SMALL)
    request.problem.stops[0].MergeFromString(b"\xf8\x06\x01")
    assert violations(refusal(stub.SubmitJob, request))[0].field.startswith("stops[0]")


def test_a_matrix_past_the_default_message_size_goes_in_and_comes_back(stub):
    request = v1.SubmitJobRequest(problem=SMALL)
    request.problem.locations.extend(v1.Location(id=str(index)) for index in range(1498))
    request.problem.travel[0].matrix.durations_s[:] = [20_000] * 1500**2
    job = stub.SubmitJob(request).job
    assert stub.GetJob(v1.GetJobRequest(id=job.id, include_problem=True)).problem == request.problem


def test_evaluate_needs_no_worker(stub):
    request = v1.EvaluatePlanRequest(problem=SMALL)
    request.problem.initial_routes.add(vehicle="van", steps=[{"stop": "a"}])
    assert stub.EvaluatePlan(request).plan.summary.cost == 20


def test_evaluate_with_road_times_says_that_no_server_is_set(stub):
    request = v1.EvaluatePlanRequest(problem=KANTO)
    del request.problem.travel[:]
    request.problem.travel.add(osrm={})
    assert violations(refusal(stub.EvaluatePlan, request))[0].description == "no OSRM server is set"


@pytest.mark.parametrize("name", ["", SERVICE])
def test_health_is_served(channel, name):
    answer = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(service=name))
    assert answer.status == answer.SERVING


def test_reflection_describes_exactly_the_rpcs_that_are_served(channel):
    database = ProtoReflectionDescriptorDatabase(channel)
    assert SERVICE in database.get_services()
    described = database.FindFileContainingSymbol(SERVICE).service[0].method
    assert [(rpc.name, rpc.input_type, rpc.server_streaming) for rpc in described] == [
        (method.name, f".{method.request.DESCRIPTOR.full_name}", bool(method.envelope)) for method in RPCS
    ]


def test_reflection_v1_describes_every_service_that_it_lists(channel):
    def ask(**question):
        (answer,) = call(iter([reflection_pb2.ServerReflectionRequest(**question).SerializeToString()]))
        return reflection_pb2.ServerReflectionResponse.FromString(answer)

    call = channel.stream_stream("/grpc.reflection.v1.ServerReflection/ServerReflectionInfo")
    names = [service.name for service in ask(list_services="").list_services_response.service]
    assert {SERVICE, "grpc.reflection.v1.ServerReflection"} < set(names)
    assert all(ask(file_containing_symbol=name).HasField("file_descriptor_response") for name in names)


def test_an_error_that_has_not_happened_is_counted_as_zero(gateway):
    assert gateway.metric("haiso_rpcs_total", method="GetReport", code="DATA_LOSS") == 0


def test_a_state_that_does_not_exist_is_refused(stub):
    assert violations(refusal(stub.ListJobs, v1.ListJobsRequest(state=9)))[0].field == "state"


def test_calls_are_counted_by_method_and_code(gateway, stub):
    def counts():
        calls = [("CancelJob", "NOT_FOUND"), ("Solve", "CANCELLED")]
        return [gateway.metric("haiso_rpcs_total", method=method, code=code) for method, code in calls]

    before = counts()
    refusal(stub.CancelJob, v1.CancelJobRequest(id="missing"))
    stream = stub.Solve(v1.SolveRequest(problem=SMALL))
    next(stream)
    stream.cancel()
    assert wait_for(lambda: all(now > then for now, then in zip(counts(), before, strict=True)))
    assert gateway.metric("haiso_rpc_duration_seconds_count", method="CancelJob", code="NOT_FOUND") >= 1


@pytest.mark.parametrize("flag", ["--listen", "--http"])
def test_a_port_in_use_is_refused_by_name(gateway, idle_broker, flag):
    taken = gateway.address if flag == "--listen" else gateway.http.removeprefix("http://")
    with Server("gateway", flag, taken, variables={"HAISO_NATS": idle_broker.url}) as second:
        assert second.exit_status() == 1
        assert f"cannot listen on {taken} ({flag})" in second.log()
        assert "Traceback" not in second.log()


def test_neither_gateway_nor_client_imports_numba():
    code = "import sys, haiso.client; assert 'nats' not in sys.modules; import haiso.gateway; print(*sys.modules)"
    assert "numba" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
