import socket
import ssl
import threading

import grpc
import pytest
import trustme

from haiso.client import AsyncClient, Client, ServiceError
from haiso.transport import SERVICE
from haiso.v1 import Problem
from tests.gateway.harness import SMALL, SUBMISSION, http, run_gateway

KEYS = {name: f"{name}-0123456789abcdef==" for name in ("ann", "ann-new", "bob", "busy")}


def bearer(name):
    return {"Authorization": f"Bearer {KEYS[name]}"}


def code_of(call, *arguments):
    with pytest.raises(ServiceError) as caught:
        call(*arguments)
    return caught.value.code


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("secrets")


@pytest.fixture(scope="module")
def keyed(idle_broker, folder):
    (folder / "keys").write_text(f"# rotating\nann={KEYS['ann']}\r\nann = {KEYS['ann-new']}\n")
    flags = ("--api-keys-file", folder / "keys", "--max-waiting=5")
    variable = f"bob={KEYS['bob']},busy={KEYS['busy']}"
    with run_gateway(idle_broker, *flags, HAISO_API_KEYS=variable) as up:
        yield up


@pytest.mark.parametrize("key", [None, "wrong", KEYS["ann"][:-1], "ann"])
def test_a_call_without_a_known_key_is_refused(keyed, key):
    with Client(keyed.address, api_key=key) as client:
        assert code_of(client.submit, SMALL) == code_of(list, client.watch("a")) == "UNAUTHENTICATED"
    answer = http("GET", f"{keyed.http}/v1/jobs/a/report", headers={"Authorization": f"Bearer {key}"} if key else {})
    assert (answer.status, answer.json["code"], answer.headers["WWW-Authenticate"]) == (401, 16, "Bearer")


def test_the_key_is_checked_before_a_grpc_request_is_sent(keyed):
    refused = threading.Event()
    with grpc.insecure_channel(keyed.address) as channel:
        call = channel.stream_unary(f"/{SERVICE}/SubmitJob").future(iter(refused.wait, True))
        code = call.code()
        refused.set()
    assert code == grpc.StatusCode.UNAUTHENTICATED


def test_the_key_is_checked_before_an_http_body_is_sent(keyed):
    with socket.create_connection(("127.0.0.1", int(keyed.http.rpartition(":")[2]))) as connection:
        connection.sendall(b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000000\r\n\r\n")
        assert connection.recv(12) == b"HTTP/1.1 401"


async def test_a_refusal_in_the_middle_of_a_large_upload_keeps_its_cause(keyed):
    large = Problem(name="x" * (8 << 20))
    async with AsyncClient(keyed.address, api_key="wrong") as client:
        for _ in range(10):
            with pytest.raises(ServiceError, match="key is not known"):
                await client.submit(large)
    assert http("POST", f"{keyed.http}/v1/jobs", large.SerializeToString()).status == 401


def test_a_caller_sees_only_its_own_jobs(keyed):
    with Client(keyed.address, api_key=KEYS["ann"]) as ann, Client(keyed.address, api_key=KEYS["bob"]) as bob:
        job = ann.submit(SMALL, request_id="monday")
        for call in (bob.get, bob.problem, bob.cancel, bob.delete, lambda id: list(bob.watch(id))):
            assert code_of(call, job.id) == "NOT_FOUND"
        assert job.id not in [listed.id for listed in bob.jobs()]
        assert bob.submit(SMALL, request_id="monday").id != job.id
    assert http("GET", f"{keyed.http}/v1/jobs/{job.id}/report", headers=bearer("bob")).status == 404


def test_two_keys_of_one_name_are_one_caller_on_both_ports(keyed):
    with Client(keyed.address, api_key=KEYS["ann"]) as ann:
        job = ann.submit(SMALL)
    assert http("GET", f"{keyed.http}/v1/jobs/{job.id}", headers=bearer("ann-new")).status == 200


def test_a_caller_at_its_cap_is_told_to_retry_and_holds_up_no_other(keyed):
    with Client(keyed.address, api_key=KEYS["busy"]) as busy:
        for _ in range(5):
            busy.submit(SMALL)
        with pytest.raises(ServiceError) as caught:
            busy.submit(SMALL)
    assert (caught.value.code, caught.value.retry_after_s) == ("RESOURCE_EXHAUSTED", 5)
    answer = http("POST", f"{keyed.http}/v1/jobs", SUBMISSION, bearer("busy"))
    assert (answer.status, answer.headers["Retry-After"], answer.json["details"][0]["retry_delay"]) == (429, "5", "5s")
    assert http("POST", f"{keyed.http}/v1/jobs", SUBMISSION, bearer("bob")).status == 200


def test_with_keys_any_host_name_is_served(keyed):
    assert http("GET", f"{keyed.http}/v1/jobs", headers=bearer("ann") | {"Host": "haiso.example"}).status == 200


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/metrics", "/openapi.json"])
def test_probes_need_neither_key_nor_certificate(keyed, mutual, folder, path):
    assert http("GET", keyed.http + path).status == 200
    assert http("GET", mutual.http + path, context=tls_context(folder)).status == 200


def test_keys_are_not_logged_even_from_a_broken_request(keyed):
    http("POST", f"{keyed.http}/v1/jobs", SUBMISSION, bearer("bob"))
    with socket.create_connection(("127.0.0.1", int(keyed.http.rpartition(":")[2]))) as connection:
        connection.sendall(f"GET /v1/jobs HTTP/1.1\r\nAuthorization : Bearer {KEYS['bob']}\r\n\r\n".encode())
        assert b" 400 " in connection.recv(100)
    assert "0123456789abcdef" not in keyed.log()


@pytest.fixture(scope="module")
def server_flags(folder):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    certificates = {
        "server": authority.issue_cert("127.0.0.1"),
        "named": authority.issue_cert("erp.example", common_name="倉庫"),
        "dns": authority.issue_cert("erp.example"),
        "email": authority.issue_cert("erp@erp.example"),
        "nameless": authority.issue_cert("127.0.0.1"),
        "stranger": trustme.CA().issue_cert("erp.example"),
    }
    for name, certificate in certificates.items():
        certificate.cert_chain_pems[0].write_to_path(folder / f"{name}.pem")
        certificate.private_key_pem.write_to_path(folder / f"{name}.key")
    return "--tls-cert", folder / "server.pem", "--tls-key", folder / "server.key"


@pytest.fixture(scope="module")
def mutual(idle_broker, folder, server_flags):
    with run_gateway(idle_broker, *server_flags, "--tls-client-ca", folder / "ca.pem") as running:
        yield running


def tls_client(gateway, folder, name=None, **options):
    files = {"tls_cert": folder / f"{name}.pem", "tls_key": folder / f"{name}.key"} if name else {}
    return Client(gateway.address, tls_ca=folder / "ca.pem", **files, **options)


def tls_context(folder, name=None):
    context = ssl.create_default_context(cafile=folder / "ca.pem")
    if name:
        context.load_cert_chain(folder / f"{name}.pem", folder / f"{name}.key")
    return context


def test_tls_with_keys_serves_both_ports_and_no_plain_client(idle_broker, folder, server_flags):
    with run_gateway(idle_broker, *server_flags, HAISO_API_KEYS=f"tls={KEYS['ann']}") as gateway:
        with tls_client(gateway, folder, api_key=KEYS["ann"]) as client:
            job = client.submit(SMALL)
        assert http("GET", f"{gateway.http}/v1/jobs/{job.id}", None, bearer("ann"), tls_context(folder)).status == 200
        with Client(gateway.address, api_key=KEYS["ann"]) as plain:
            assert code_of(plain.get, job.id) == "UNAVAILABLE"


@pytest.mark.parametrize(("name", "other"), [("named", "dns"), ("dns", "email"), ("email", "named")])
def test_a_certificate_names_the_same_caller_on_both_ports(mutual, folder, name, other):
    with tls_client(mutual, folder, name) as client:
        url = f"{mutual.http}/v1/jobs/{client.submit(SMALL).id}"
    assert http("GET", url, context=tls_context(folder, name)).status == 200
    assert http("GET", url, context=tls_context(folder, other)).status == 404


@pytest.mark.parametrize(("name", "code"), [(None, "UNAVAILABLE"), ("nameless", "UNAUTHENTICATED")])
def test_mutual_tls_refuses_a_client_that_it_cannot_name(mutual, folder, name, code):
    with tls_client(mutual, folder, name) as client:
        assert code_of(client.submit, SMALL) == code
    assert http("GET", f"{mutual.http}/v1/jobs", context=tls_context(folder, name)).status == 401


def test_mutual_tls_refuses_another_authority(mutual, folder):
    with tls_client(mutual, folder, "stranger") as client:
        assert code_of(client.submit, SMALL) == "UNAVAILABLE"
    with pytest.raises(OSError):
        http("GET", f"{mutual.http}/v1/jobs", context=tls_context(folder, "stranger"))
