"""A geocoder that is slow, refuses, or goes away."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from haiso.cli.main import main
from haiso.geocoding import Address, Geocoder, GeocoderError, nominatim
from tests.osrm.stand_in import HANG, HANG_UP, stand_in

HOUSE = {"lat": "52.3", "lon": "-1.5", "place_rank": 30, "address": {"house_number": "12", "road": "Mill Lane"}}
FOUND, MILL = (200, [HOUSE]), Address("12 Mill Lane")


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(nominatim, "RETRY_PAUSES_S", (0.01, 0.01))
    monkeypatch.setattr(nominatim, "TIMEOUT_S", 1)
    with stand_in() as server:
        yield server


@pytest.mark.parametrize("fault", [HANG, HANG_UP, (429, b""), (503, b"")])
def test_a_passing_fault_is_tried_again(server, fault):
    server.answers += [fault, FOUND]
    assert Geocoder(server.url, 100).look_up(MILL)[0].position == (52.3, -1.5)
    assert server.requests[0][1]["User-Agent"].startswith("haiso/")


@pytest.mark.parametrize(
    ("answers", "words"),
    [([(503, b"")] * 3, "tried 3 times"), ([(403, b"")], "HTTP 403"), ([(200, b"<html>")], "not a list of places")],
)
def test_a_lasting_fault_ends_it(server, answers, words):
    server.answers += answers
    with pytest.raises(GeocoderError, match=words):
        Geocoder(server.url, 100).look_up(MILL)
    assert len(server.requests) == len(answers)


def test_requests_are_spaced_by_the_rate(server, monkeypatch):
    pauses = []
    monkeypatch.setattr(nominatim.time, "sleep", pauses.append)
    server.answers += [FOUND, FOUND]
    geocoder = Geocoder(server.url, 0.1)
    geocoder.look_up(MILL), geocoder.look_up(MILL)
    assert pauses[0] == 0 and 5 < pauses[1] <= 10


def test_what_was_found_before_it_went_away_is_kept(server, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    (orders := tmp_path / "orders.csv").write_text("id,address\nA,12 Mill Lane\nB,5 High Street\nC,7 High Street\n")
    server.answers += [FOUND, *[HANG_UP] * 3]
    flags = ["--depot", "52.3,-1.4", "--vehicles", "1", "--geocoder", server.url, "--geocoder-rate", "100"]
    result = CliRunner().invoke(main, ["convert", str(orders), *flags])
    assert result.exit_code == 2 and "only 1 of 3 addresses were looked up" in result.stderr
    kept = Path(re.search(r"add --save-places (\S+)", result.stderr)[1])
    assert "12 Mill Lane,52.3,-1.5,house" in kept.read_text("utf-8")
