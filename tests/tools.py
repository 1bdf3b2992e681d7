"""Finds the programs that tests marked `tools` need."""

import os
import shutil
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
TOOLS = ROOT / ".tools"


def tool(name: str) -> str:
    """The program's path. A missing one fails the test, since a skipped test would look like a passed one."""
    folders = [str(TOOLS / "bin"), sysconfig.get_path("scripts"), os.environ.get("PATH", "")]
    path = shutil.which(name, path=os.pathsep.join(folders))
    if path is None:
        pytest.fail(f"{name} is not installed: run .ci/tools, and install haiso with its test extras", pytrace=False)
    return path
