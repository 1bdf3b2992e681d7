"""What the gateway serves of the page, and what its scripts promise one another."""

import json
import re
from html import unescape
from urllib.parse import urljoin

from tests.gateway.harness import ROOT, http

SCRIPTS = {path: path.read_text("utf-8") for path in ROOT.glob("services/haiso/*/assets/*.js")}
TEXT = r'"((?:[^"\\]|\\.)*)"'


def test_the_page_runs_only_its_own_files(service):
    page = http("GET", f"{service.http}/")
    policy = dict(part.split(" ", 1) for part in page.headers["Content-Security-Policy"].split("; "))
    assert [policy[f"{kind}-src"] for kind in ("script", "style", "connect")] == ["'self'"] * 3
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'none'", "'none'")
    paths = re.findall(r'(?:src|href)="([^"]+)"', page.text)
    paths += [f"static/{script.relative_to(ROOT / 'services/haiso').as_posix()}" for script in SCRIPTS]
    assert {http("GET", urljoin(service.http, path)).status for path in paths} == {200}
    assert http("GET", f"{service.http}/static/page/routes.py").status == 404


def test_an_unchanged_file_is_not_sent_again(service):
    url = f"{service.http}/static/page/assets/page.js"
    assert http("GET", url, headers={"If-None-Match": http("GET", url).headers["ETag"]}).status == 304
    assert http("GET", url, headers={"If-None-Match": '"older"'}).status == 200


def test_the_operators_settings_reach_the_page(start):
    tiles = 'https://{s}.tiles.example/{z}/{x}/{y}.png#"Our" <maps>'
    page = http("GET", f"{start('gateway', '--tiles', tiles, '--osrm', 'http://127.0.0.1:1').http}/")
    settings = json.loads(unescape(re.search(r'data-settings="([^"]*)"', page.text)[1]))
    assert (settings["tiles"]["credit"], settings["has_roads"]) == ('"Our" <maps>', True)
    assert "img-src 'self' data: https://*.tiles.example;" in page.headers["Content-Security-Policy"]


def test_every_text_has_its_japanese_with_the_same_blanks():
    [dictionary] = [text for path, text in SCRIPTS.items() if path.name == "japanese.js"]
    japanese = {
        quoted or bare: text for quoted, bare, text in re.findall(rf"^  (?:{TEXT}|(\w+)):\s+{TEXT}", dictionary, re.M)
    }
    sources = [*SCRIPTS.values(), *(path.read_text("utf-8") for path in ROOT.glob("services/haiso/report/*.py"))]
    used = {text for source in sources for text in re.findall(r"\bt\('(.+?)'", source)}  # inside f-strings
    assert set(japanese) == used | {text for script in sources for text in re.findall(rf"\bt\(\s*{TEXT}", script)}
    for english, text in japanese.items():
        assert set(re.findall(r"\{\w+\}", english)) == set(re.findall(r"\{\w+\}", text)), english
