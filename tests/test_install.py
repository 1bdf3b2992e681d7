"""haiso works when installed outside the checkout, and compiles only once."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

import haiso.engine
from solver_core.cache import cache_folder
from tests.tools import ROOT, tool

pytestmark = pytest.mark.tools


def run(*command, **keywords):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **keywords)
    assert done.returncode == 0, done.stderr
    return done


def solve(venv, cache):
    """What it said, and the cache's files afterwards."""
    command = [venv / "bin/haiso", "solve", ROOT / "examples/kanto50.json", "--iterations", 5000, "--json"]
    variables = os.environ | {"HAISO_CACHE_DIR": str(cache)}
    done = run(*command, "--output", "plan.html", cwd=venv.parent, env=variables)
    assert json.loads(done.stdout)["summary"]["satisfaction"] == 1
    return done.stderr.lower(), {file: file.stat().st_mtime_ns for file in cache.rglob("*.nb?")}


def test_an_installed_haiso_solves_and_its_second_run_compiles_nothing(tmp_path):
    venv, cache = tmp_path / "venv", tmp_path / "cache"
    run(sys.executable, "-m", "venv", venv)
    run(venv / "bin/pip", "install", f"git+{ROOT.as_uri()}")
    (first_words, first_files), (second_words, second_files) = solve(venv, cache), solve(venv, cache)
    assert "compil" in first_words and "compil" not in second_words
    assert first_files and second_files == first_files


def test_the_images_build_commands_install_every_file_and_the_result_solves(tmp_path):
    source, venv, cache = tmp_path / "src", tmp_path / "opt/haiso", tmp_path / "opt/kernels"
    haiso.engine.warm_up()
    for package in ("anneal", "paper"):  # to spare a compile, which the test above covers
        shutil.copytree(cache_folder(package), cache / cache_folder(package).name)
    source.mkdir()
    stage = (ROOT / "Dockerfile").read_text().partition(" AS build\n")[2].partition("\nFROM ")[0]
    for verb, rest in re.findall(r"^(COPY|RUN) (.*)", stage.replace("\\\n", ""), re.M):
        if verb == "COPY":
            *paths, target = rest.split()
            run("cp", "-R", *paths, source / target, cwd=ROOT)
        else:
            command = rest.replace("/opt/", f"{tmp_path}/opt/").replace("python -m venv", f"{sys.executable} -m venv")
            run("sh", "-c", command, cwd=source, env=os.environ | {"HAISO_CACHE_DIR": str(cache)})

    [site] = venv.glob("lib/*/site-packages")
    sources = run("git", "ls-files", "haiso", cwd=ROOT / "services").stdout.split()
    assert [path for path in sources if not (site / path).exists()] == []
    shutil.copy(tool("nats-server"), venv / "bin")  # The image takes it from the NATS project's.
    assert "compil" not in solve(venv, cache)[0]


CALLER = """
import sys
from haiso import *
import haiso, haiso.json_mapping, haiso.v1.routes

problem = haiso.json_mapping.parse(open(sys.argv[2]).read(), haiso.v1.Problem)
with Client(sys.argv[1]) as client:
    print(haiso.__version__, client.solve(problem, haiso.v1.Options(iterations=5000)).summary.satisfaction)
try:
    haiso.solve
except AttributeError as error:
    print(error)
"""


@pytest.mark.parametrize("source", ["a wheel", "a git URL"])
def test_the_client_alone_is_small_and_calls_a_service(tmp_path, service, source):
    venv, wanted = tmp_path / "venv", f"git+{ROOT.as_uri()}#subdirectory=client"
    run(sys.executable, "-m", "venv", venv)
    if source == "a wheel":
        run(venv / "bin/pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT / "client")
        [wanted] = tmp_path.glob("haiso_client-*.whl")
    run(venv / "bin/pip", "install", wanted)
    assert sum(file.stat().st_size for file in venv.rglob("*") if not file.is_symlink()) < 60e6
    said = run(venv / "bin/python", "-I", "-c", CALLER, service.address, ROOT / "examples/kanto50.json").stdout
    assert said.startswith(f"{haiso.__version__} 1.0\nhaiso-client has no solver")


def test_the_client_asks_for_no_other_versions_than_haiso_does():
    whole, client = (
        tomllib.loads((each / "pyproject.toml").read_text())["project"] for each in (ROOT, ROOT / "client")
    )
    assert set(client["dependencies"]) < set(whole["dependencies"])


def test_it_can_be_installed_beside_or_tools(tmp_path):
    (tmp_path / "beside.txt").write_text("ortools==9.15.*")
    pins = run(tool("uv"), "pip", "compile", ROOT / "pyproject.toml", tmp_path / "beside.txt").stdout
    assert "protobuf==6." in pins
