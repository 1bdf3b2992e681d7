"""Each file, by the checker of its own format."""

import os
import subprocess

import pytest

from tests.deploy.containers import DOT_ENV
from tests.tools import ROOT, tool

pytestmark = pytest.mark.tools


@pytest.mark.parametrize(
    "command",
    [
        "hadolint Dockerfile",
        "docker-compose --file deploy/compose.yaml config --quiet",
        "promtool check config deploy/prometheus/prometheus.yml",
        "promtool test rules deploy/prometheus/alerts_test.yml",
    ],
)
def test_it_passes(command):
    program, *arguments = command.split()
    result = subprocess.run(
        [tool(program), *arguments], cwd=ROOT, env=os.environ | DOT_ENV, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
