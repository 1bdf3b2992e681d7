from pathlib import Path

import pytest

from haiso.json_mapping import dumps
from tests.heavy import long_sheet, pauses_to_place

FLEET = "--vehicles", 1, "--depot", "35,139"


@pytest.mark.parametrize(
    ("arguments", "doing"),
    [
        (["convert", "long.csv", *FLEET], "reading long.csv"),
        (["evaluate", "day.json", "--place-pauses"], "scoring the routes"),
    ],
)
def test_a_heavy_file_is_refused_in_a_line(haiso, monkeypatch, arguments, doing):
    monkeypatch.setenv("HAISO_MAX_CALL_TIME", "0.2")
    Path("long.csv").write_text(long_sheet())
    Path("day.json").write_text(dumps(pauses_to_place(routes=1).problem))
    assert haiso(*arguments, status=2).stderr.splitlines() == [
        f"error: {doing} was stopped at the cap of 0.2 s of processor time (HAISO_MAX_CALL_TIME)"
    ]


def test_a_cap_that_is_no_number_is_refused(haiso, starter, monkeypatch):
    monkeypatch.setenv("HAISO_MAX_CALL_MEMORY", "2GB")
    assert 'HAISO_MAX_CALL_MEMORY: "2GB" is not a number of MiB' in haiso("convert", starter, status=2).stderr


def test_a_fleet_may_come_down_a_pipe(haiso):
    Path("stops.csv").write_text(long_sheet(2))
    fleet = "id,depot_lat,depot_lon,capacity_kg\npiped,35,139,9\n"
    assert '"piped"' in haiso("convert", "stops.csv", "--fleet", "-", stdin=fleet).stdout
