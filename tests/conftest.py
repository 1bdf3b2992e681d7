import logging
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

import pytest

from haiso.jobs import BrokerSettings, JobStore
from haiso.runtime.embedded_broker import EmbeddedBroker
from tests.service import Server, running_service


class _Failing(logging.Handler):
    def emit(self, record):
        raise AssertionError(record.getMessage())


# A run mends routes that the scorer refuses, and only logs that. In a test it must not pass unseen.
logging.getLogger("haiso.engine.run").addHandler(_Failing(logging.ERROR))


@pytest.fixture(scope="session")
def service(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Server]:
    """`haiso up` with one worker, shared by the tests of one process. It has `.address` (gRPC) and `.http`."""
    with running_service(tmp_path_factory.mktemp("service")) as running:
        yield running


@pytest.fixture
def broker(tmp_path: Path) -> Iterator[EmbeddedBroker]:
    """A real broker of this test's own."""
    with EmbeddedBroker(tmp_path / "data", disposable=True) as running:
        yield running


@pytest.fixture
async def store(broker: EmbeddedBroker) -> AsyncIterator[JobStore]:
    """A store on that broker, whose short lease lets a silent worker be noticed soon."""
    connected = await JobStore.connect(BrokerSettings(url=broker.url, lease_s=1.0))
    yield connected
    await connected.close()


@pytest.fixture
def start(broker: EmbeddedBroker) -> Iterator[Callable[..., Server]]:
    """`start("worker", *flags)` runs a role on that broker until the test ends."""
    with ExitStack() as servers:
        yield lambda role, *flags: servers.enter_context(Server(role, *flags, variables={"HAISO_NATS": broker.url}))
