import pytest

from haiso.runtime.embedded_broker import EmbeddedBroker
from tests.gateway.harness import run_gateway


@pytest.fixture(scope="session")
def idle_broker(tmp_path_factory):
    with EmbeddedBroker(tmp_path_factory.mktemp("broker")) as broker:
        yield broker


@pytest.fixture(scope="session")
def gateway(idle_broker):
    with run_gateway(idle_broker) as running:
        yield running
