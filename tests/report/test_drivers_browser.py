"""What a driver gets of the report, on paper and on a phone, in Chromium."""

import re

import pytest

from haiso import report
from tests.report.days import AWKWARD_NAMES, named, planned, rounds
from tests.tools import tool

pytestmark = pytest.mark.tools

PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # `make test` collects this file without it

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=tool("chromium"))


@pytest.fixture
def show(browser, tmp_path):
    pages, errors = [], []

    def show(problem, **settings):
        report.write(tmp_path / "plan.html", *planned(problem))
        pages.append(page := browser.new_page(offline=True, **settings))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((tmp_path / "plan.html").as_uri())
        return page

    yield show
    for page in pages:
        page.close()
    assert errors == []


def seen(page, selector):
    return page.locator(f"{selector}:visible").all_inner_texts()


def printed(page, paper="A4"):
    """How many pages come out, and the driver and the number on each of the drivers'."""
    count = len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))
    texts = page.locator(".leaf h2, .leaf .folio").all_text_contents()
    return count, list(zip(texts[::2], texts[1::2], strict=True))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize(("locale", "of"), [("en", "of"), ("ja", "/")])
def test_fifteen_stops_fit_a_page_and_every_page_says_whose_it_is(show, paper, locale, of):
    page = show(rounds(15, 44, japanese=locale == "ja"), locale=locale)
    page.locator(".route").last.click()
    leaves = [("van #1", f"1 {of} 1"), *(("van #2", f"{number} {of} 3") for number in (1, 2, 3))]
    assert printed(page, paper) == (1 + 4, leaves)
    assert page.locator(".leaf .day").all_text_contents() == ["Wednesday · 2026-04-01 Asia/Tokyo"] * 4
    assert page.locator(".leaf td.name small").all_text_contents() == [str(stop) for stop in range(101, 160)]


def test_one_list_is_printed_only_when_it_is_asked_for(show):
    page = show(rounds(2, 2))
    page.evaluate("window.print = () => {}")  # `pdf` prints in its place
    page.locator(".route").last.click()
    page.get_by_role("button", name="Print this list").click()
    assert printed(page) == (1, [("van #2", "1 of 1")])
    assert printed(page) == (3, [("van #1", "1 of 1"), ("van #2", "1 of 1")])


def test_a_phone_opens_on_the_drivers_and_remembers_the_choice(show):
    page = show(rounds(2, 3), **PHONE)
    assert (seen(page, "summary b"), seen(page, ".call"), seen(page, ".route")) == (["van #1", "van #2"], [], [])
    page.locator("summary").last.tap()
    page.reload()
    assert (seen(page, "summary b"), seen(page, ".call h3 small")) == (["van #2"], ["103", "104", "105"])
    map_link, call = page.locator(".call:visible").first.get_by_role("link").all()
    assert (call.get_attribute("href"), map_link.inner_text()) == ("tel:0485550003", "Map")
    assert min(link.bounding_box()["height"] for link in (map_link, call)) >= 48
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert printed(page) == (1, [("van #2", "1 of 1")])

    page.locator("summary:visible").tap()
    page.reload()
    assert seen(page, "summary b") == ["van #1", "van #2"]
    page.get_by_role("button", name="Whole plan").tap()
    page.locator(".route").last.tap()
    assert (seen(page, "summary"), seen(page, ".driver h2")) == ([], ["van #2"])


def test_a_remembered_vehicle_that_has_no_route_leaves_the_list_of_drivers(show, tmp_path):
    page = show(rounds(1, 1, 1), **PHONE)
    page.locator("summary").last.tap()
    report.write(tmp_path / "plan.html", *planned(rounds(1, 1)))
    page.reload()
    assert seen(page, "summary b") == ["van #1", "van #2"]


@pytest.mark.parametrize(("japanese", "locale", "word"), [(False, "ja", "地図"), (True, "en", "Map")])
def test_the_cards_are_in_the_readers_language(show, japanese, locale, word):
    page = show(rounds(1, japanese=japanese), locale=locale, **PHONE)
    page.locator("summary").tap()
    assert seen(page, ".call a")[0] == word


@pytest.mark.parametrize(("japanese", "call"), [(False, "Call"), (True, "電話")])
def test_with_scripts_off_the_routes_are_still_there(show, japanese, call):
    page = show(rounds(2, 1, japanese=japanese), java_script_enabled=False)
    page.locator("summary").first.click()
    assert seen(page, "a[href^=tel]") == [f"{call} 048-555-0001", f"{call} 048-555-0002"]


@pytest.mark.parametrize("name", AWKWARD_NAMES[:6])
def test_a_name_on_a_card_stays_text(show, name):
    problem = named(name)
    problem.stops[0].attributes.update({"address": name, name: name})
    page = show(problem, **PHONE)
    page.locator("summary").tap()
    page.reload()
    assert page.locator("[open] summary b, .call h3 > span, .address").all_text_contents() == [name] * 3


@pytest.mark.parametrize(
    ("lunch", "index", "where", "window"),
    [((8, 13.5), -1, "after", "08:14–13:30"), ((6, 7.5), 0, "before", "06:00–07:15")],
)
def test_a_break_off_the_route_is_on_screen_on_paper_and_on_a_card(show, lunch, index, where, window):
    problem = rounds(1, lunch=lunch)
    window = window.replace("08:14", report.clock(problem, planned(problem)[1].routes[0].return_s)[-5:])
    page = show(problem)
    page.locator(".route").click()
    printed(page)
    for lines in (".driver tbody tr", ".leaf tbody", "#cards li"):
        text = page.locator(lines).nth(index).text_content()
        assert f"45 min · {where} the route" in text and window in text and "lunch" in text
