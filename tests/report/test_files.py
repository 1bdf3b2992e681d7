import errno
import os

import pytest

import haiso
from haiso import json_mapping, report
from haiso.errors import HaisoError, InvalidInputError
from haiso.v1.plan_pb2 import Plan
from tests.report.days import TOKYO_MIDNIGHT, night_shift, planned, ring, without_coordinates

EXTENSIONS = [".html", ".csv", ".xlsx", ".geojson", ".sol", ".json"]


def no_stops():
    problem = night_shift(TOKYO_MIDNIGHT, "Asia/Tokyo")
    del problem.stops[:], problem.initial_routes[:]
    return problem


def open_routes():
    problem = night_shift()
    problem.vehicles[0].start = problem.vehicles[0].end = ""
    return problem


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize(
    "problem",
    [no_stops(), open_routes(), ring(6, 2), without_coordinates(night_shift()), night_shift(4 * 10**9)],
    ids=["no stops", "open routes", "plane", "no coordinates", "far origin"],
)
def test_every_format_takes_every_kind_of_problem_and_leaves_one_file(tmp_path, problem, extension):
    path = tmp_path / f"plan{extension.upper()}"
    report.check_path(path)
    report.write(path, problem, haiso.evaluate(problem))
    assert list(tmp_path.iterdir()) == [path]
    assert path.stat().st_size > 0


def test_json_is_the_plan(tmp_path):
    problem, plan = planned(night_shift())
    report.write(tmp_path / "plan.json", problem, plan)
    assert json_mapping.parse((tmp_path / "plan.json").read_text("utf-8"), Plan) == plan


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plan.pdf", r"must be one of \.html, \.csv"),
        ("plan", "extension"),
        ("missing/plan.csv", "folder does not exist"),
        ("folder.csv", "it is a folder"),
        ("x" * 300 + ".csv", "too long"),
    ],
)
def test_a_path_that_cannot_work_is_refused_beforehand(tmp_path, name, cause):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(InvalidInputError, match=cause):
        report.check_path(tmp_path / name)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.csv"
    path.write_text("yesterday")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(HaisoError, match=r"plan\.csv: No space left"):
        report.write(path, *planned(night_shift()))
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "yesterday")]


def test_a_replaced_file_keeps_its_mode_and_its_links(tmp_path):
    target, link = tmp_path / "plan.sol", tmp_path / "latest.sol"
    target.touch(mode=0o600)
    link.symlink_to(target)
    report.write(link, *planned(ring(2, 1)))
    assert link.is_symlink() and target.read_text().startswith("Route #1: 1 2")
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("extension", EXTENSIONS[:-1])
def test_the_plan_of_another_problem_is_refused(tmp_path, extension):
    with pytest.raises(InvalidInputError, match="vehicle 'van' is not in the problem"):
        report.write(tmp_path / f"plan{extension}", ring(2, 1), haiso.evaluate(night_shift()))
