"""An earlier commit, to be run beside the checkout with the same dependencies."""

import io
import os
import subprocess
import tarfile
from pathlib import Path

from benchmarks.journal import BUILD, ROOT


def unpacked(revision: str | None) -> Path:
    """The folder with that commit's source, or with the checkout's."""
    if revision is None:
        return ROOT
    commit = subprocess.check_output(["git", "rev-parse", "--short", revision], cwd=ROOT, text=True).strip()
    folder = BUILD / f"release-{commit}"
    if not folder.exists():
        archive = subprocess.run(["git", "archive", revision], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder


def environment(folder: Path) -> dict[str, str]:
    """For a process that runs the source in this folder, on one thread."""
    path = os.pathsep.join(map(str, (folder, folder / "services")))
    return os.environ | {"PYTHONPATH": path, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
