import json
import re
import subprocess
import sys

import pytest

from haiso.gateway.methods import REPORTS, RPCS
from tests.gateway.harness import ROOT

PAGE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


def blocks(language, service):
    page = PAGE.replace("127.0.0.1:50051", service.address).replace("http://127.0.0.1:8080", service.http)
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def test_the_python_examples_print_what_their_comments_say(service):
    code = "\n".join(blocks("python", service))
    printed = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert printed == re.findall(r"print\(.*\)  # (.*)", code) != []


@pytest.mark.tools
def test_the_curl_examples_answer_as_shown(service):
    solved, refused = (subprocess.check_output(["sh", "-c", code], text=True) for code in blocks("sh", service))
    assert "JOB_STATE_SUCCEEDED" in solved
    (shown,) = re.findall(r"```\n\n```json\n(.*?)```", PAGE, re.DOTALL)  # the block that follows a command
    assert json.loads(refused) == json.loads(shown)


@pytest.mark.parametrize("method", [*RPCS, *REPORTS], ids=lambda method: method.name)
def test_every_route_is_on_the_page(method):
    assert f"`{method.verb} {method.path}" in PAGE
