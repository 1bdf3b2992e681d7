"""The manifests, applied to a real control plane."""

from collections import Counter

import pytest

from tests.deploy.containers import DEPLOY
from tests.deploy.control_plane import control_plane
from tests.service import wait_for

pytestmark = pytest.mark.tools

CONTROL_PLANE_TAINT = {"key": "node-role.kubernetes.io/control-plane", "effect": "NoSchedule"}


def record(api, kind, name, **fields):
    return {"apiVersion": api, "kind": kind, "metadata": {"name": name} | fields.pop("metadata", {}), **fields}


def node(name, cores, *taints):
    room = {"cpu": cores, "memory": f"{2 * cores}Gi", "pods": 110}
    labels = {"kubernetes.io/hostname": name}
    return record("v1", "Node", name, metadata={"labels": labels}, spec={"taints": taints}, status={"capacity": room})


def storage():
    """A default class, and a volume of it for each broker."""
    default = {"annotations": {"storageclass.kubernetes.io/is-default-class": "true"}}
    kind = {"provisioner": "kubernetes.io/no-provisioner", "volumeBindingMode": "WaitForFirstConsumer"}
    yield record("storage.k8s.io/v1", "StorageClass", "disks", metadata=default, **kind)
    for name in ("a", "b", "c"):
        disk = {"capacity": {"storage": "20Gi"}, "accessModes": ["ReadWriteOnce"], "hostPath": {"path": f"/{name}"}}
        yield record("v1", "PersistentVolume", name, spec=disk | {"storageClassName": "disks"})


def keda():
    """Enough for the server to take a ScaledObject, whose fields it does not check."""
    schema = {"openAPIV3Schema": {"type": "object", "x-kubernetes-preserve-unknown-fields": True}}
    spec = {
        "group": "keda.sh",
        "scope": "Namespaced",
        "names": {"kind": "ScaledObject", "plural": "scaledobjects"},
        "versions": [{"name": "v1alpha1", "served": True, "storage": True, "schema": schema}],
    }
    return record("apiextensions.k8s.io/v1", "CustomResourceDefinition", "scaledobjects.keda.sh", spec=spec)


@pytest.mark.parametrize(("nodes", "cores", "brokers_on_each"), [(1, 3, [3]), (3, 2, [1, 1, 1])])
def test_every_pod_is_admitted_and_placed_beside_a_tainted_control_plane(
    stack, tmp_path, nodes, cores, brokers_on_each
):
    with control_plane(tmp_path, stack.address) as cluster:
        workers = [node(f"node-{index}", cores) for index in range(nodes)]
        cluster.create(keda(), node("control", 4, CONTROL_PLANE_TAINT), *workers, *storage())
        wait_for(lambda: cluster.kubectl("get", "scaledobjects").returncode == 0)
        applied = cluster.kubectl("apply", "--validate=strict", "--warnings-as-errors", "-k", DEPLOY / "kubernetes")
        assert applied.returncode == 0, applied.stderr

        def placed():
            pods = [pod for pod in cluster.get("pods") if "nodeName" in pod["spec"]]
            return len(pods) == 3 + 2 + 1 and pods

        try:
            pods = wait_for(placed)
        except TimeoutError:
            pytest.fail("\n".join(event["message"] for event in cluster.get("events") if event["type"] == "Warning"))
    brokers = Counter(pod["spec"]["nodeName"] for pod in pods if pod["metadata"]["name"].startswith("nats-"))
    assert list(brokers.values()) == brokers_on_each
