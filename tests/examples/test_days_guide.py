import json
import re
import subprocess
import sys

import pytest

from tests.gateway.harness import ROOT

PAGE = (ROOT / "docs/days.md").read_text(encoding="utf-8")


def script(language, service):
    page = PAGE.replace("127.0.0.1:50051", service.address).replace("http://127.0.0.1:8080", service.http)
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL))


def test_the_day_goes_as_its_comments_say(service):
    code = script("python", service)
    printed = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert printed == re.findall(r"print\(.*\)  # (.*)", code) != []


@pytest.mark.tools
def test_the_curl_examples_quote_book_report_and_download(service):
    quoted, booked, reported, lists = subprocess.check_output(["sh", "-c", script("sh", service)], text=True).split(
        "\n", 3
    )
    assert json.loads(quoted)["quotes"][0]["possible"]
    assert [json.loads(each) for each in (booked, reported)] == [{"revision": 2}, {"revision": 3}]
    assert "10:10" in lists
