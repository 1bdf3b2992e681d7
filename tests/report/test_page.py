"""The report as text. What it draws is in test_browser.py."""

import json
from html.parser import HTMLParser

import pytest

from haiso import InvalidInputError, report
from tests.report.days import AWKWARD_NAMES, cooling, named, night_shift, planned


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.texts = [], [], {}
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.inside = dict(attributes).get("id", tag)

    def handle_data(self, text):
        if self.tags:
            self.texts.setdefault(self.inside, text)


def test_the_page_links_only_to_a_map_and_keeps_leaflets_notice():
    page = Page(report.html(*planned(night_shift()), cooling()))
    assert {link.split("?")[0] for link in page.links} == {"data:,", "https://www.google.com/maps/search/"}
    assert "Leaflet" in page.texts["script"][:200] and "Vladimir Agafonkin" in page.texts["script"][:200]


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_name_adds_no_markup(name):
    page = Page(report.html(*planned(named(name))))
    assert page.tags == Page(report.html(*planned(named("plain")))).tags
    assert page.texts["h1"] == json.loads(page.texts["plan"])["problem"]["locations"][0]["name"] == name


@pytest.mark.parametrize(
    "tiles",
    ["tiles.example/{z}/{x}/{y}.png", "https://tiles.example/{z}/{x}.png", "https://a; script-src */{z}/{x}/{y}"],
)
def test_a_tile_server_that_cannot_be_used_is_refused(tiles):
    with pytest.raises(InvalidInputError, match="--tiles"):
        report.html(*planned(night_shift()), tiles=tiles)
