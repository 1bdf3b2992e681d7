"""haiso works when installed outside the checkout, and compiles only once."""

import json
import os
import subprocess
import sys

import pytest

from tests.tools import ROOT

pytestmark = pytest.mark.tools


def run(*command, **keywords):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **keywords)
    assert done.returncode == 0, done.stderr
    return done


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("haiso-*.whl"))


def git_url(_folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_haiso_solves_and_its_second_run_compiles_nothing(source, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv/bin/pip", "install", source(tmp_path))
    cache = tmp_path / "cache"
    command = [tmp_path / "venv/bin/haiso", "solve", ROOT / "examples/kanto50.json", "--iterations", 5000, "--json"]

    def solve():
        done = run(*command, "--output", "plan.html", cwd=tmp_path, env=os.environ | {"HAISO_CACHE_DIR": str(cache)})
        assert json.loads(done.stdout)["summary"]["satisfaction"] == 1
        return done.stderr.lower(), {file: file.stat().st_mtime_ns for file in cache.rglob("*.nb?")}

    (first_words, first_files), (second_words, second_files) = solve(), solve()
    assert "compil" in first_words and "compil" not in second_words
    assert first_files and second_files == first_files
