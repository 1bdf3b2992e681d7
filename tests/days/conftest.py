import contextlib

import pytest

from haiso.days import DayStore
from tests.days.support import adopt, day_store


@pytest.fixture
async def days(store):
    with contextlib.closing(DayStore(store, adopt)) as running:
        yield running


@pytest.fixture
async def other(broker, store):
    """The same days through another gateway."""
    async with day_store(broker.url) as running:
        yield running
