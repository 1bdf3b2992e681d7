"""The manifests: that they fit together, and that their commands work outside a cluster."""

import json

import pytest

from haiso.v1.plan_pb2 import Options
from haiso.v1.service_pb2 import JOB_STATE_RUNNING, JOB_STATE_SUCCEEDED
from haiso.worker.server import _DRAIN_S
from tests.deploy.containers import unknown_settings
from tests.service import small_problem, wait_for

pytestmark = pytest.mark.tools

BROKERS = [f"nats-{index}.nats" for index in range(3)]


def ports(pod):
    return {port["name"]: port["containerPort"] for port in pod["spec"]["containers"][0]["ports"]}


def selected(manifests, labels):
    [pod] = [pod for pod in manifests.pods().values() if labels.items() <= pod["metadata"]["labels"].items()]
    return pod


@pytest.mark.parametrize("role", ["gateway", "worker"])
def test_every_flag_and_variable_exists(manifests, role):
    assert unknown_settings(manifests.container(role)) == []


def test_the_grace_period_outlasts_a_workers_drain(manifests):
    assert manifests.pods()["worker"]["spec"]["terminationGracePeriodSeconds"] > _DRAIN_S


def test_every_pod_is_confined(manifests):
    for pod in manifests.pods().values():
        assert pod["spec"]["securityContext"]["runAsNonRoot"]
        assert pod["spec"]["containers"][0]["securityContext"]["readOnlyRootFilesystem"]


def test_services_and_policies_name_ports_that_their_pods_have(manifests):
    for service in manifests.of_kind("Service").values():
        pod = selected(manifests, service["spec"]["selector"])
        assert {port["targetPort"]: port["port"] for port in service["spec"]["ports"]} == ports(pod)
    for name, pod in manifests.pods().items():
        policy = manifests.of_kind("NetworkPolicy")[name]["spec"]
        budget = manifests.of_kind("PodDisruptionBudget")[name]["spec"]
        assert selected(manifests, policy["podSelector"]["matchLabels"]) is pod
        assert selected(manifests, budget["selector"]["matchLabels"]) is pod
        assert {port["port"] for rule in policy["ingress"] for port in rule["ports"]} == ports(pod).keys()


def keda_lag(stack, manifests):
    """What KEDA's nats-jetstream scaler reads from the consumer's leader."""
    [trigger] = manifests.of_kind("ScaledObject")["worker"]["spec"]["triggers"]
    wanted = trigger["metadata"]
    port = wanted["natsServerMonitoringEndpoint"].rpartition(":")[2]
    for host in BROKERS:
        report = json.loads(stack.get(host, port, f"/jsz?acc={wanted['account']}&consumers=true&config=true"))
        [account] = [each for each in report["account_details"] if each["name"] == wanted["account"]]
        [stream] = [each for each in account["stream_detail"] if each["name"] == wanted["stream"]]
        [consumer] = [each for each in stream["consumer_detail"] if each["name"] == wanted["consumer"]]
        if host == f"{consumer['cluster'].get('leader')}.nats":
            return consumer["num_pending"] + consumer["num_ack_pending"]
    return None


def test_the_pods_pass_their_probes_and_the_autoscaler_sees_waiting_and_running_jobs(manifests, stack):
    replicas = {"nats": manifests.of_kind("StatefulSet")["nats"]["spec"]["replicas"], "gateway": 1, "worker": 1}
    containers = [(name, manifests.container(name, index)) for name in replicas for index in range(replicas[name])]
    for _, container in containers:
        stack.start(container)
    for name, container in containers:
        pod = manifests.pods()[name]
        for key, probe in pod["spec"]["containers"][0].items():
            if key.endswith("Probe"):
                stack.get(container.host, ports(pod)[probe["httpGet"]["port"]], probe["httpGet"]["path"])
        if name != "nats":
            metrics_port = pod["metadata"]["annotations"]["prometheus.io/port"]
            assert "haiso_broker_connected" in stack.get(container.host, metrics_port, "/metrics")

    with stack.client("gateway-0") as client:
        endless = client.submit(small_problem(), Options(iterations=10**10))
        wait_for(lambda: client.get(endless.id).state == JOB_STATE_RUNNING)
        brief = [client.submit(small_problem(), Options(iterations=100)) for _ in range(2)]
        wait_for(lambda: keda_lag(stack, manifests) == 3)
        client.cancel(endless.id)
        assert [list(client.watch(job.id))[-1].job.state for job in brief] == [JOB_STATE_SUCCEEDED] * 2
        wait_for(lambda: keda_lag(stack, manifests) == 0)
