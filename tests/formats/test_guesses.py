"""Columns whose headers are not known, and rows that could be mistaken."""

import pytest

from tests.formats.files import hours, refused

HOUR = 3600


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Dauer Besuch", "00:25:00"), ("Minutes on site", "25"), ("Length of visit", "25 min"), ("SVC_TIME", "25")],
)
def test_a_length_of_time_under_a_telling_header_is_the_service(files, header, cell):
    assert files.stops(header, cell)[0].service_s == 1500
    assert files.warned(f'"attribute={header}"')


@pytest.mark.parametrize("header", ["Travel duration", "Actual visit length", "Lead time (min)"])
def test_other_lengths_of_time_are_only_warned_of(files, header):
    assert files.stops(header, "25 min")[0].service_s == 0
    assert files.warned("lengths of time")


def test_a_guess_can_be_taken_back(files):
    [stop] = files.stops("Length of visit", "25 min", column=("attribute=Length of visit",))
    assert (stop.service_s, dict(stop.attributes)) == (0, {"Length of visit": "25 min"})


def test_spans_under_a_telling_header_are_windows_and_shifts(files):
    problem = files.with_fleet("id,On duty\nvan,07:00-15:00", "Receiving times", "9:00-12:00")
    assert hours(problem.stops[0]) == [(9, 12)]
    assert (problem.vehicles[0].shift.start_s, problem.vehicles[0].shift.end_s) == (7 * HOUR, 15 * HOUR)


@pytest.mark.parametrize("header", ["Req. Quals", "Zeug"])
def test_the_fleets_skills_give_away_a_column_of_them(files, header):
    problem = files.with_fleet('id,skills\na,ladder\nb,"gas, ladder"', header, '"gas, ladder"', "ladder")
    assert [list(stop.skills) for stop in problem.stops] == [["gas", "ladder"], ["ladder"]]


def test_a_column_that_names_a_weight_beats_a_bare_load(files):
    stops = files.stops("Load,Weight of goods", "701,240", "701,60", capacity=("kg=1000",))
    assert [stop.delivery["kg"] for stop in stops] == [240, 60]


@pytest.mark.parametrize(
    "header", ["Drop Lat,Drop Lng", "dst_lat,dst_lon", "to_lat,to_lon", "Latitud Destino,Longitud Destino"]
)
def test_a_destination_alone_is_a_stop(files, header):
    problem = files.sheet(f"id,{header}\nA,35.9,139.5")
    assert ([stop.id for stop in problem.stops], len(problem.shipments)) == (["A"], 0)
    assert (35.9, 139.5) in [(each.lat, each.lon) for each in problem.locations]


def test_a_flag_marks_the_depot_and_codes_are_not_offered_as_windows(files):
    problem = files.sheet(
        "id,lat,lon,Is Depot?,Tour,Zip\nhq,35,139,yes,,330-0801\nA,35.1,139,,7-1,350-0004", depot=None
    )
    assert [stop.id for stop in problem.stops] == ["A"]
    assert not files.warned("window") and not files.warned("skill")


def test_a_minus_on_one_end_of_a_shipment_only_says_which_way_it_goes(files):
    rows = "p,pickup,S,35,35.9,139.5", "d,delivery,S,-35,35.8,139.4"
    problem = files.sheet("\n".join(["id,type,shipment,kg,lat,lon", *rows]), capacity=("kg=100",))
    assert [dict(each.load) for each in problem.shipments] == [{"kg": 35}]


@pytest.mark.parametrize(
    "fleet",
    [
        "Plate,Body,GVM\nX1,Rigid,9000\nX2,Van,3500\nX3,Ute,2000",
        "Rego,Body\nX1,Rigid\nX2,Truck\nX3,Van",
        "Motorista,Modelo\nAna,Van\nRui,Van\nEva,Truck",
        "Fleet,Monday\nVehicle,Colour\nA,red\nB,red\nC,blue",
    ],
)
def test_a_vehicle_called_van_does_not_make_its_row_the_header(files, fleet):
    assert len(files.with_fleet(fleet, "note", "none").vehicles) == 3


def test_a_number_among_the_headers_does_not_hide_them_above_a_row_of_units(files):
    assert [stop.id for stop in files.sheet("Skills,list\nid,lat,lon,2025\n,deg,deg,\nA,35.9,139.5,x").stops] == ["A"]


def test_a_fleet_with_no_header_is_refused(files):
    with refused("row 1 is a vehicle"):
        files.with_fleet("X1,Rigid,9000\nX2,Ute,3500", "note", "none")


def test_a_word_marks_the_depot_and_a_header_shows_that_spans_are_codes(files):
    problem = files.sheet("id,lat,lon,Node type,Room\n0,35,139,Depot,\n1,35.1,139,Shop,7-12", depot=None)
    assert [stop.id for stop in problem.stops] == ["1"]
    assert not files.warned("window")


def test_rows_above_the_header_are_never_dropped_in_silence(files):
    files.sheet("Z,35.1,139.1\nid,lat,lon\nA,35.9,139.5")
    assert files.warned('rows above it were left out: 1 ("Z")')


@pytest.mark.parametrize("header", ["sequence", "Stop #"])
def test_the_rows_break_a_tie_in_the_sequence(files, header):
    rows = "a,35.3,139,1,3", "b,35.1,139,1,1", "c,35.2,139,1,2", "d,35.3,139,1,3"
    [route] = files.sheet("\n".join([f"id,lat,lon,vehicle,{header}", *rows])).initial_routes
    assert [step.stop for step in route.steps] == list("bcad")


def test_a_refusal_counts_the_faults_that_it_does_not_show(files):
    with refused("has 30 faults in all"):
        files.stops("service_min", *["5"] * 40, *["soon"] * 30)
