"""Kubernetes' own API server, controllers and scheduler on loopback. Its nodes are records, and run nothing."""

import contextlib
import json
import secrets
import subprocess

import trustme

from haiso.runtime.child import Child
from tests.service import wait_for
from tests.tools import tool

CONTROLLERS = "deployment,replicaset,statefulset,serviceaccount,persistentvolume-binder"


class ControlPlane:
    def __init__(self, folder):
        self._folder = folder
        self._kubeconfig = f"--kubeconfig={folder / 'kubeconfig'}"

    def kubectl(self, *arguments, objects=()):
        command = [tool("kubectl"), self._kubeconfig, f"--cache-dir={self._folder / 'cache'}", *arguments]
        listing = json.dumps({"apiVersion": "v1", "kind": "List", "items": list(objects)})
        return subprocess.run(command, input=listing, capture_output=True, text=True)

    def create(self, *objects):
        done = self.kubectl("create", "--filename=-", objects=objects)
        assert done.returncode == 0, done.stderr

    def get(self, kind):
        return json.loads(self.kubectl("get", kind, "--all-namespaces", "--output=json").stdout)["items"]


@contextlib.contextmanager
def control_plane(folder, address):
    """`address(name, port)` gives a free loopback address."""
    etcd, peer, api = (address("control-plane", port) for port in (2379, 2380, 6443))
    authority, token = trustme.CA(), secrets.token_hex(16)
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem := folder / "server.pem")
    (folder / "tokens").write_text(f"{token},admin,admin,system:masters\n")
    kubeconfig = {
        "clusters": [{"name": "it", "cluster": {"server": f"https://{api}", "certificate-authority": "ca.pem"}}],
        "users": [{"name": "it", "user": {"token": token}}],
        "contexts": [{"name": "it", "context": {"cluster": "it", "user": "it"}}],
        "current-context": "it",
    }
    (folder / "kubeconfig").write_text(json.dumps(kubeconfig))
    plane = ControlPlane(folder)

    with contextlib.ExitStack() as running:

        def start(program, flags):
            log = running.enter_context((folder / f"{program}.log").open("wb"))
            child = Child([tool(program), *(f"--{name}={value}" for name, value in flags.items())], stderr=log)
            running.callback(child.kill)

        urls = {"listen-client-urls": etcd, "advertise-client-urls": etcd, "listen-peer-urls": peer}
        start("etcd", {"data-dir": folder / "etcd"} | {name: f"http://{url}" for name, url in urls.items()})
        start(
            "kube-apiserver",
            {
                "etcd-servers": f"http://{etcd}",
                "bind-address": "127.0.0.1",
                "advertise-address": "127.0.0.1",
                "endpoint-reconciler-type": "none",  # which refuses a loopback address
                "secure-port": api.rpartition(":")[2],
                "tls-cert-file": pem,
                "tls-private-key-file": pem,
                "token-auth-file": folder / "tokens",
                "anonymous-auth": "false",
                "service-account-issuer": f"https://{api}",
                "service-account-key-file": pem,
                "service-account-signing-key-file": pem,
                "disable-admission-plugins": "TaintNodesByCondition",  # no kubelet will report a node ready
            },
        )
        wait_for(lambda: plane.kubectl("get", "--raw=/readyz").returncode == 0, 300)
        member = {"kubeconfig": folder / "kubeconfig", "secure-port": 0, "leader-elect": "false"}
        start("kube-controller-manager", member | {"controllers": CONTROLLERS})
        start("kube-scheduler", member)
        yield plane
