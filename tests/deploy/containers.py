"""What the deployment files ask a container engine to run."""

import re
import subprocess
from dataclasses import dataclass

import yaml

from haiso.cli.main import main
from tests.tools import ROOT, tool

DEPLOY = ROOT / "deploy"
API_KEY = "0123456789abcdef0123"
PASSWORD = "12e3ab9f0c"  # as `openssl rand -hex` may give, and as nats-server could misread
DOT_ENV = {"NATS_PASSWORD": PASSWORD, "HAISO_API_KEYS": f"erp={API_KEY}", "GRAFANA_PASSWORD": PASSWORD}
SECRET = {"nats-password": PASSWORD, "nats-route-password": "7k00ff", "api-keys": f"erp={API_KEY}"}


@dataclass(frozen=True)
class Container:
    host: str  # its name on the network
    command: list[str]
    variables: dict[str, str]
    files: dict[str, str]  # the text that is mounted at each path
    volumes: list[str]  # where it may write


def image_entrypoint():
    return yaml.safe_load(re.search(r"^ENTRYPOINT (.*)", (ROOT / "Dockerfile").read_text(), re.M)[1])


def settings_of(role):
    """The flags and variables that a command reads."""
    options = [option for option in main.get_command(None, role).params if not option.hidden]
    keys = set() if role == "worker" else {"HAISO_API_KEYS"}  # it has no flag
    return {name for option in options for name in (*option.opts, option.envvar)} | keys


def unknown_settings(container):
    """A misspelt variable would be ignored in silence."""
    _, role, *arguments = container.command
    flags = [word.partition("=")[0] for word in arguments if word.startswith("--")]
    variables = [name for name in container.variables if name.startswith("HAISO_")]
    return sorted({*flags, *variables} - settings_of(role))


def compose_services():
    text = re.sub(r"\$\{(\w+):\?[^}]*}", lambda found: DOT_ENV[found[1]], (DEPLOY / "compose.yaml").read_text())
    return yaml.safe_load(text)["services"]


def compose_container(name, host=None):
    service = compose_services()[name]
    entrypoint = ["prometheus"] if name == "prometheus" else service.get("entrypoint", image_entrypoint())
    files, volumes = {}, []
    for source, target, *_ in (mount.split(":") for mount in service.get("volumes", [])):
        if not source.startswith("."):
            volumes.append(target)
        elif (DEPLOY / source).is_dir():
            files |= {f"{target}/{path.name}": path.read_text() for path in (DEPLOY / source).iterdir()}
        else:
            files[target] = (DEPLOY / source).read_text()
    variables = {key: value for key, value in service.get("environment", {}).items() if value is not None}
    return Container(host or name, entrypoint + service["command"], variables, files, volumes)


class Manifests:
    """The output of kustomize."""

    def __init__(self):
        self.text = subprocess.check_output([tool("kubectl"), "kustomize", DEPLOY / "kubernetes"], text=True)
        self.objects = list(yaml.safe_load_all(self.text))

    def of_kind(self, *kinds):
        return {each["metadata"]["name"]: each for each in self.objects if each["kind"] in kinds}

    def pods(self):
        return {name: each["spec"]["template"] for name, each in self.of_kind("Deployment", "StatefulSet").items()}

    def container(self, workload, index=0):
        pod, name = self.pods()[workload]["spec"], f"{workload}-{index}"
        [spec] = pod["containers"]
        maps = {key: each["data"] for key, each in self.of_kind("ConfigMap").items()}
        variables = {}
        for source in spec.get("envFrom", []):
            variables |= maps[source["configMapRef"]["name"]]
        for variable in spec["env"]:
            variables[variable["name"]] = _value(variable, variables, name, spec)
        mounted = {volume["name"]: maps[volume["configMap"]["name"]] for volume in pod.get("volumes", [])}
        mounts = {mount["mountPath"]: mounted.get(mount["name"]) for mount in spec.get("volumeMounts", [])}
        files = {f"{path}/{key}": text for path, data in mounts.items() for key, text in (data or {}).items()}
        service = self.of_kind("Deployment", "StatefulSet")[workload]["spec"].get("serviceName")
        command = spec.get("command", image_entrypoint()) + spec["args"]
        volumes = [path for path, data in mounts.items() if data is None]
        return Container(f"{name}.{service}" if service else name, command, variables, files, volumes)


def _value(variable, earlier, pod_name, container):
    match variable:
        case {"value": text}:
            return re.sub(r"\$\((\w+)\)", lambda found: earlier[found[1]], text)
        case {"valueFrom": {"secretKeyRef": {"name": "haiso", "key": key}}}:
            return SECRET[key]
        case {"valueFrom": {"fieldRef": {"fieldPath": "metadata.name"}}}:
            return pod_name
        case {"valueFrom": {"resourceFieldRef": {"resource": "requests.cpu"}}}:
            return container["resources"]["requests"]["cpu"]
    raise AssertionError(f"unknown kind of variable: {variable}")
