"""What is believed of a real Nominatim, through the command and through a gateway."""

import json
from pathlib import Path

import grpc
import pytest
from click.testing import CliRunner

from haiso import v1
from haiso.cli.main import main
from haiso.geocoding import Address, Geocoder, judge
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.places.nominatim import JAPANESE_TOWN, SHOP, TOWNS, house, nominatim

pytestmark = pytest.mark.tools

MILL = house("Ashby Vale", "Mill Lane", "12")
ORDERS = "id,street,town\nA,12 Mill Lane,Ashby Vale\nB,9 High Street,Birchford\nC,1 Missing Road,Ashby Vale\n"


@pytest.fixture(scope="module")
def url():
    with nominatim() as url:
        yield url


def verdict(url, address):
    return judge(address, Geocoder(url, 100).look_up(address), [TOWNS["Ashby Vale"], TOWNS["Lindenau"]], 150)


@pytest.mark.parametrize(
    ("address", "position"),
    [
        (Address("12 Mill Lane, Ashby Vale"), MILL),
        (Address("Flat 3, 12 Mill Ln", "Ashby Vale", postcode="CV47 1AA"), MILL),
        (Address("Acme Ltd, 12 Mill Lane, Ashby Vale"), MILL),
        (Address("12a Mill Lane", "Ashby Vale"), house("Ashby Vale", "Mill Lane", "12a")),
        (Address("5 High Street", postcode="CV23 9ZZ"), house("Birchford", "High Street", "5")),
        (Address(SHOP, "Ashby Vale"), house("Ashby Vale", "High Street", "7")),
        (Address("Gartenstr. 18", "Lindenau", postcode="36251"), house("Lindenau", "Gartenstraße", "18")),
    ],
)
def test_a_house_is_taken(url, address, position):
    level, note, matches = verdict(url, address)
    assert (level, note, matches[0].position) == ("house", "", pytest.approx(position))


def test_an_unknown_number_is_put_on_its_street_with_a_warning(url):
    level, note, _ = verdict(url, Address("99 Mill Lane", "Ashby Vale"))
    assert level == "street" and "only the street" in note


@pytest.mark.parametrize(
    ("address", "words"),
    [
        (Address("Ashby Vale"), "an area"),
        (Address("5 High Street"), "several places"),
        (Address("Orchard Way"), "several places"),
        (Address("3 Harbour Road", "Farhaven"), "km from the depot"),
        (Address("1 Missing Road", "Ashby Vale"), "no such address"),
        (Address(f"{JAPANESE_TOWN}若草町1-9-3"), "geocoder"),
    ],
)
def test_anything_coarser_ambiguous_or_far_is_left_unplaced(url, address, words):
    level, note, _ = verdict(url, address)
    assert level == "" and words in note


def test_the_command_looks_a_customer_up_once(url, tmp_path):
    (orders := tmp_path / "orders.csv").write_text(ORDERS)
    flags = ["convert", str(orders), "--depot", "52.3,-1.5", "--vehicles", "1", "--skip-unplaced"]
    flags += ["--save-places", str(tmp_path / "places.csv")]
    first = CliRunner().invoke(main, [*flags, "--geocoder", url, "--geocoder-rate", "100"])
    assert [stop["id"] for stop in json.loads(first.stdout)["stops"]] == ["A", "B"]
    assert "2 at their house, 1 not found" in first.stderr
    assert "1 Missing Road" in Path(tmp_path, "places.csv").read_text("utf-8")
    assert CliRunner().invoke(main, flags).stdout == first.stdout


def test_a_gateway_looks_up_what_it_has_time_for_and_goes_on_from_there(url, start):
    gateway = start("gateway", "--geocoder", url, "--geocoder-rate", 100).ready()
    settings = v1.SheetSettings(depot="52.3,-1.5", vehicles=1, skip_unplaced=True)
    request = v1.ReadProblemRequest(file=v1.File(name="orders.csv", content=ORDERS.encode()), settings=settings)
    with grpc.insecure_channel(gateway.address) as channel:
        read = PlanningServiceStub(channel).ReadProblem
        request.lookup_time_s = 0
        hasty = read(request)
        request.lookup_time_s = 60
        patient = read(request)
        request.lookup_time_s = 0
        assert read(request) == patient
    assert (hasty.addresses_left, hasty.HasField("problem"), patient.addresses_left) == (3, False, 0)
    assert [each.found_by for each in patient.placements] == ["house", "house", ""]
    assert len(patient.problem.stops) == 2
