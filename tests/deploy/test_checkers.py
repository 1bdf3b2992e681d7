"""Each file, by the checker of its own format."""

import subprocess

import pytest

from tests.tools import ROOT, tool

pytestmark = pytest.mark.tools


@pytest.mark.parametrize(
    "command",
    [
        "hadolint Dockerfile",
        "check-jsonschema --builtin-schema vendor.compose-spec deploy/compose.yaml",
        "promtool check config deploy/prometheus/prometheus.yml",
        "promtool test rules deploy/prometheus/alerts_test.yml",
    ],
)
def test_it_passes(command):
    program, *arguments = command.split()
    result = subprocess.run([tool(program), *arguments], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
