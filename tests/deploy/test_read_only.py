"""Every call, with nothing writable but the folders that the manifests mount, which for these roles are none."""

import shlex

import pytest

from haiso.runtime import child
from tests import service
from tests.deploy.calls import make_every_call

pytestmark = [pytest.mark.tools, pytest.mark.usefixtures("service")]  # which has compiled the kernels


def confined(folders):
    """A command's prefix, under which it can write only to these. It takes root on Linux."""
    steps = [f"mount -o remount,bind,ro $(findmnt -no TARGET -T {path})" for path in ("/", "/tmp", "$HOME")]
    steps += [f"mount --bind {each} {each} && mount -o remount,bind,rw {each}" for each in map(shlex.quote, folders)]
    return ["unshare", "--mount", "sh", "-c", " && ".join([*steps, "! test -w /", 'exec "$@"']), "confined"]


def test_the_roles_need_no_other_folder(manifests, start, monkeypatch):
    def command(role):
        return [*confined(manifests.container(role).volumes), *child.haiso_command(role)]

    monkeypatch.setattr(service, "haiso_command", command)
    start("worker")
    gateway = start("gateway").ready()
    make_every_call(gateway.address, gateway.http)
