import os
from collections.abc import Callable
from pathlib import Path

import pytest
from click.testing import CliRunner, Result

from haiso.cli.main import main


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """An empty working folder, and none of the user's own settings."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("HAISO_") and name != "HAISO_CACHE_DIR"]:
        monkeypatch.delenv(name)
    return tmp_path


@pytest.fixture
def haiso() -> Callable[..., Result]:
    """Runs a command in this process, and checks its exit status."""

    def run(*arguments: object, status: int = 0, stdin: str | None = None) -> Result:
        result = CliRunner().invoke(main, [*map(str, arguments)], input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def starter(haiso) -> str:
    """The starter workbook."""
    haiso("init")
    return "stops.xlsx"


@pytest.fixture
def server(service, monkeypatch: pytest.MonkeyPatch) -> None:
    """Commands call the shared service."""
    monkeypatch.setenv("HAISO_SERVER", service.address)
