import json
import subprocess
import sys

SCRIPT = """
import logging, sys
from haiso.runtime.logs import configure
configure(sys.argv[1])
try:
    float("35.681,139.767")
except ValueError:
    logging.getLogger("haiso.worker").exception("it failed", extra={"job_id": "abc", "cause": "two\\nlines"})
"""


def logged(log_format):
    return subprocess.run([sys.executable, "-c", SCRIPT, log_format], capture_output=True, text=True).stderr


def test_json_has_the_fields_and_an_errors_type_but_never_its_text():
    line = json.loads(logged("json"))
    assert (line["level"], line["job_id"], line["error"]) == ("error", "abc", "ValueError")
    assert "139.767" not in str(line)


def test_text_stays_on_one_line():
    (line,) = logged("text").splitlines()
    assert 'error it failed job_id=abc cause="two\\nlines" error=ValueError' in line
