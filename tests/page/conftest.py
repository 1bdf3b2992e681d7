import re
from urllib.parse import urlsplit

import pytest

from tests.page.planner import Planner
from tests.tools import tool


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # `make test` collects these files without it

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=tool("chromium"))
        yield browser
        browser.close()


@pytest.fixture
def visit(browser):
    """Opens the page in a new browser profile, and afterwards checks that nothing went wrong on it."""
    planners = []

    def visit(url, locale="en-GB"):
        planners.append(Planner(browser.new_page(locale=locale, viewport={"width": 1366, "height": 700}), url))
        return planners[-1]

    yield visit
    for planner in planners:
        text = planner.page.locator("body").inner_text()
        planner.page.close()
        assert planner.errors == []
        assert not re.search(r"NaN|undefined|null|Infinity|\[object", text)
        asked = {urlsplit(request.url).hostname for request in planner.requests if request.url.startswith("http")}
        assert asked == {"127.0.0.1"}


@pytest.fixture
def planner(visit, service):
    return visit(service.http)
