"""Where compiled kernels are kept. This does not import numba, so a command can look before it waits."""

import functools
import hashlib
import importlib.metadata
import os
from pathlib import Path

_SOURCE = Path(__file__).parent


def cache_folder(package: str) -> Path:
    """The folder for one package's kernels: under `HAISO_CACHE_DIR`, or else in the user's cache."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(os.environ.get("HAISO_CACHE_DIR") or Path(home, "haiso"), f"{package}-{_fingerprint(package)}")


@functools.cache
def _fingerprint(package: str) -> str:
    digest = hashlib.sha256(f"{importlib.metadata.version('numba')} {os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    # Kernels freeze constants from the modules beside this one, so those count too.
    for pattern in ("*.py", "native/*.py", f"{package}/**/*.py"):
        for source in sorted(_SOURCE.glob(pattern)):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:16]
