import pytest

from tests.deploy.containers import Manifests
from tests.deploy.stack import Stack


@pytest.fixture
def stack(tmp_path):
    with Stack(tmp_path) as running:
        yield running


@pytest.fixture(scope="session")
def manifests():
    return Manifests()
