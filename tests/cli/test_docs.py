"""The planner's pages say what the commands do."""

import re
import shlex
import shutil
from pathlib import Path

import click
import pytest

from haiso.cli.main import main
from haiso.formats.sheets.headers import FLEET, STOPS

ROOT = Path(__file__).parents[2]
PLANNER_COMMANDS = ("solve", "replan", "submit", "watch", "get", "cancel", "delete", "jobs", "evaluate", "convert")


def page(name):
    return (ROOT / "docs" / name).read_text()


def examples(text):
    """Writes each block titled with a file's name, and yields each line of a `sh` block that runs haiso."""
    for info, block in re.findall(r"^```(\S[^\n]*)\n(.*?)^```", text, re.S | re.M):
        if title := re.search(r'title="(.+)"', info):
            Path(title[1]).write_text(block)
        elif info == "sh":
            yield from (line for line in block.replace("\\\n", "").splitlines() if "haiso " in line)


@pytest.mark.parametrize("name", ["getting-started.md", "files.md", "commands.md", "regulars.md", "replanning.md"])
def test_the_examples_run(haiso, server, name):
    shutil.copytree(ROOT / "examples", "examples", ignore=shutil.ignore_patterns("node"))
    job, count = "", 0
    for line in examples(page(name)):
        captured = re.fullmatch(r"job=\$\((.*)\)", line)
        command, _, target = (captured[1] if captured else line.replace("$job", job)).partition(" > ")
        _, *arguments = shlex.split(command, comments=True)
        output = haiso(
            *arguments, *(["--iterations", 200] if arguments[0] in ("solve", "replan", "submit") else [])
        ).stdout
        assert output, line
        job, count = output.strip() if captured else job, count + 1
        if target:
            Path(target).write_text(output)
    assert count >= 3


def test_the_documented_flags_are_the_real_ones():
    commands = [main.get_command(click.Context(main), name) for name in PLANNER_COMMANDS]
    real = {flag for command in commands for option in command.params for flag in option.opts if flag.startswith("--")}
    rows = "".join(re.findall(r"^\| `--[^|]*", page("commands.md"), re.M))
    assert set(re.findall(r"--[a-z-]+", rows)) == real


@pytest.mark.parametrize("field", sorted({*STOPS.fields, *FLEET.fields}))
def test_every_column_is_documented(field):
    assert re.search(rf"`({field}|{field.removesuffix('_duration')})(_min|_h|_km)?`", page("files.md"))
