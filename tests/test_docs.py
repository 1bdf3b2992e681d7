"""The examples in the manual run, and the reference names every field."""

import re
from pathlib import Path

import pytest

from haiso import json_mapping, v1
from haiso.engine.validation import validate
from haiso.v1 import plan_pb2, problem_pb2

ROOT = Path(__file__).parents[1]
PAGES = {
    page.relative_to(ROOT).as_posix(): page.read_text(encoding="utf-8")
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
REFERENCE = PAGES["docs/problem.md"] + PAGES["docs/aspirations.md"]


def blocks(page: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


def problems_on(page: str) -> list[str]:
    return [block for block in blocks(page, "json") if block.startswith("{") and '"vehicles": [' in block]


def scripts_on(page: str) -> list[str]:
    """Examples that call a service are run with the service's tests."""
    scripts = blocks(page, "python")
    return [script for script in scripts if re.search(r"haiso\.(solve|evaluate)\(", script) and "Client" not in script]


@pytest.mark.parametrize("page", list(filter(problems_on, PAGES)))
def test_a_problem_in_json_is_valid(page: str) -> None:
    for text in problems_on(page):
        validate(json_mapping.parse(text, v1.Problem))


@pytest.mark.parametrize("page", list(filter(scripts_on, PAGES)))
def test_a_script_prints_what_its_comments_say(
    page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.chdir(tmp_path)
    Path("examples").symlink_to(ROOT / "examples")
    for text in problems_on(page)[:1]:
        Path("day.json").write_text(text, encoding="utf-8")
    script = "\n".join(scripts_on(page))
    exec(compile(script, page, "exec"), {})
    printed = iter(capsys.readouterr().out.splitlines())
    for promised in re.findall(r"print\(.*\)  # (.*)", script):
        assert promised in printed


def test_each_aspiration_in_the_table_is_valid() -> None:
    written = re.findall(r'`("\w+": \{.*\})`', PAGES["docs/aspirations.md"])
    assert written
    for each in written:
        validate(json_mapping.parse(f'{{"vehicles": [{{"id": "van"}}], "aspirations": {{{each}}}}}', v1.Problem))


def test_the_reference_names_every_field_and_value() -> None:
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", REFERENCE))))
    files = (problem_pb2.DESCRIPTOR, plan_pb2.DESCRIPTOR)
    names = {field.name for file in files for each in file.message_types_by_name.values() for field in each.fields}
    values = [value.name for enum in plan_pb2.DESCRIPTOR.enum_types_by_name.values() for value in enum.values[1:]]
    names |= {re.sub("^(UNASSIGNED_REASON|RULE)_", "", value) for value in values}
    assert names - words == set()
