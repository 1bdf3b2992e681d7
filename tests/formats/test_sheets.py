import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from haiso import InvalidInputError, v1
from tests.formats.files import refused

KG = {"capacity": ("kg=6500",)}
CLEAN = """id,name,lat,lon,kg,service_min,window_start,window_end,skills
007,㈱髙島屋,35.9771,139.5932,1250.5,10,09:00,12:00,fridge
008,=1+1,36.0621,139.6669,1200,7.5,,,
"""
SAVED = {
    "semicolons": """id;name;lat;lon;kg;service_min;window_start;window_end;skills
007;㈱髙島屋;35,9771;139,5932;1.250,5;10;9:00;12:00;Fridge
008;=1+1;36,0621;139,6669;1.200;7,5;;;""",
    "thousands": CLEAN.replace("1250.5", '"1,250.50"').replace("1200", '"1,200"'),
    "tabs": CLEAN.replace(",", "\t"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "spaces": CLEAN.replace(",", " , "),
    "Excel's hint": "sep=|\n" + CLEAN.replace(",", "|"),
    "title and empty rows": "Deliveries; Monday,,\nName: Sato\n\n" + CLEAN.replace("\n", "\n,,,,\n\n"),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "repeated header": CLEAN.replace("008,", CLEAN.splitlines()[0] + "\n008,"),
    "totals": CLEAN + "Total,,,,2450.5,,,,\n\nPrinted by the office",
    "totals of everything": CLEAN + "合計,,72.0392,279.2601,2450.5,17.5,,,",
    "guarded ids": CLEAN.replace("007", '="007"').replace("008", "'008"),
    "row of units": CLEAN.replace("kg,service_min", "Weight,Service").replace("\n007", "\n,,°,°,kg,min,,,\n007"),
    "English": """Customer ID,Customer Name,LATITUDE,Lng,Weight (kg),Service time [s],Open From,Open To,Required Skills
007,㈱髙島屋,35.9771,139.5932,1250.5 kg,600,9:00 AM,12:00 PM,fridge
008,=1+1,36.0621,139.6669,1200,450,n/a,-,""",
    "Japanese": """店舗コード,店舗名,緯度,経度,重量（ｋｇ）,作業時間（分）,指定開始,指定終了,スキル
００７,㈱髙島屋,３５．９７７１,１３９．５９３２,１，２５０．５,１０分,９時,１２時,fridge
００８,=1+1,36.0621,139.6669,１，２００,7.5,指定なし,,""",
    "one column for both": """id,name,coordinates,kg,service,time window,skills
007,㈱髙島屋,"35.9771, 139.5932",1250.5,0:10,9:00-12:00,fridge
008,=1+1,"36.0621, 139.6669",1200,7min30s,,""",
}


def test_a_clean_sheet(files):
    problem = files.sheet(CLEAN, shift="08:00-18:00", **KG)
    window = v1.Window(start_s=32400, end_s=43200)
    assert list(problem.stops) == [
        v1.Stop(id="007", location="007", delivery={"kg": 1250.5}, service_s=600, windows=[window], skills=["fridge"]),
        v1.Stop(id="008", location="008", delivery={"kg": 1200}, service_s=450),
    ]
    assert list(problem.locations) == [
        v1.Location(id="depot", lat=35.98, lon=139.59),
        v1.Location(id="007", name="㈱髙島屋", lat=35.9771, lon=139.5932),
        v1.Location(id="008", name="=1+1", lat=36.0621, lon=139.6669),
    ]
    shift = v1.Window(start_s=28800, end_s=64800)
    vehicle = v1.Vehicle(id="vehicle", count=2, start="depot", end="depot", capacity={"kg": 6500}, shift=shift)
    assert list(problem.vehicles) == [vehicle]
    assert not files.warnings


@pytest.mark.parametrize("form", SAVED)
def test_a_sheet_as_people_save_it_is_the_same_problem(files, form):
    assert files.sheet(SAVED[form], **KG) == files.sheet(CLEAN, **KG)


def test_only_coordinates_are_required(files):
    assert [stop.id for stop in files.sheet("lat,lon\n35,139\n36,139", **KG).stops] == ["1", "2"]
    assert files.warned('no column holds "kg"')


def test_a_customer_called_total_is_a_stop(files):
    assert len(files.sheet("name,lat,lon\nShell,35.1,139\nTotal,35.2,139").stops) == 2


def test_unused_columns_are_listed(files):
    files.stops("Zone,Empty,,Phone", "123,,note,555")
    assert files.warned("columns not used: C (Zone), E.")


def test_a_header_that_only_sounds_like_a_field_is_unused(files):
    (stop,) = files.stops("Service,From,Services,Discount,Delivery date", "Express,Ageo,3,5,2025-03-17", **KG)
    assert stop == v1.Stop(id="1", location="1", attributes=stop.attributes)
    assert files.warned("C (Service), D (From), E (Services), F (Discount), G (Delivery date)")


def test_column_maps_any_header_and_wins_over_a_known_one(files):
    columns = ("lat=Y", "X=lon", "kg=Masse brute", "service_s=Halt", "ignore=id")
    problem = files.sheet("id,X,Y,lat,Masse brute,kg,Halt\nx,139.5,35.5,1,12,99,300", column=columns, **KG)
    assert (problem.locations[1].lat, problem.locations[1].lon) == (35.5, 139.5)
    kept = {"lat": "1", "kg": "99"}
    assert problem.stops[0] == v1.Stop(id="1", location="1", delivery={"kg": 12}, service_s=300, attributes=kept)


@pytest.mark.parametrize(
    ("flag", "cause"),
    [("kg", "not FIELD=HEADER"), ("kg=Nothing", 'no column is headed "Nothing"'), ("latt=Other", "neither a field")],
)
def test_a_wrong_column_flag_is_refused(files, flag, cause):
    with refused(cause):
        files.stops("Other", "1", column=(flag,))


def test_loads_in_several_units_and_pickups(files):
    capacity = ("kg=10,pallets=2", "m3=1")
    (stop,) = files.stops("weight_kg,Pallet count,Volume,pickup kg", "5,1,0.5,3", capacity=capacity)
    assert (dict(stop.delivery), dict(stop.pickup)) == ({"kg": 5, "pallets": 1, "m3": 0.5}, {"kg": 3})


def test_delivery_and_pickup_share_the_only_unit(files):
    (stop,) = files.stops("Delivery,Pickup", "5,3", **KG)
    assert (stop.delivery, stop.pickup) == ({"kg": 5}, {"kg": 3})


def test_a_load_with_no_unit_takes_the_only_one_and_says_so(files):
    assert files.stops("Demand", "5", **KG)[0].delivery == {"kg": 5}
    assert files.warned('column C (Demand) was read as the delivery in "kg"')


@pytest.mark.parametrize(
    ("header", "row", "flags", "cause"),
    [
        ("Volume (m3)", "5", KG, 'no column is in "kg".*--capacity m3=N'),
        ("Demand,Quantity", "5,6", KG, "choose one with --column"),
        ("kg", "5", {}, "add --capacity kg=N"),
        ("kg", "5 m3", KG, r'row 2, column C \(kg\): "5 m3" .*cannot be converted to "kg"'),
        ("kg", "-5", KG, "goes in a column pickup_kg"),
        ("kg", "#N/A", KG, '"#N/A" is not a number'),
        ("kg,name", "1,200,shop", KG, "row 2: has 5 cells under a header of 4"),
        ("name", '"shop\n35.8,139.4,other', {}, "row 2: a quote .* never closed"),
        ("ServiceTime", "600", {}, "could be seconds or minutes"),
        ("service", "10:00", {}, "minutes and seconds"),
        ("Earliest,Not before", "9:00,10:00", {}, "both for window_start"),
    ],
)
def test_a_wrong_or_unclear_value_is_refused_with_its_cause(files, header, row, flags, cause):
    with refused(cause):
        files.stops(header, row, **flags)


def test_an_unclear_decimal_mark_is_refused_until_it_is_named(files):
    sheet = "lat;lon;kg\n35.9;139.5;1.200"
    with refused(r"row 2, column C \(kg\).* could be 1\.2 or 1200"):
        files.sheet(sheet, **KG)
    assert files.sheet(sheet, decimal="comma", **KG).stops[0].delivery == {"kg": 1200}


def test_every_faulty_row_is_named_at_once(files):
    with pytest.raises(InvalidInputError) as raised:
        files.sheet("Title\n\nid,lat,lon\na,139.7,35.7\nb,,\na,35,139")
    assert str(raised.value).splitlines() == [
        'input, row 4, column B (lat): "139.7" gives a latitude outside -90 to 90; latitude and longitude look swapped',
        'input, row 5, column B (lat): "b" has no coordinates',
        'input, row 6, column A (id): "a" is also the id in row 4; each row needs its own',
    ]


def test_a_sheet_of_addresses_is_told_what_it_lacks(files):
    with refused(r'no column for lat or lon; row 1 has "name", "address"'):
        files.sheet("name,address\nShop,1 High Street")


@settings(
    max_examples=300, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    st.integers(0, 8), st.text('0123456789:-+.,/ ezTpmh時"\n;٣²', max_size=22), st.sampled_from(list(SAVED.values()))
)
def test_any_cell_is_read_or_refused(files, column, text, other):
    cells = CLEAN.splitlines()[1].split(",")
    cells[column] = '"' + text.replace('"', '""') + '"'
    for content in (CLEAN + ",".join(cells).replace("007", "009"), other.replace("9:00", text)):
        with contextlib.suppress(InvalidInputError):
            assert files.sheet(content, **KG).stops[0].id == "007"


def test_a_sheet_with_only_a_header_says_so(files):
    assert not files.sheet("id,lat,lon\n").stops
    assert files.warned("no stop under the header in row 1")
    with refused("fleet: has no vehicle under the header in row 1"):
        files.with_fleet("id,capacity_kg\n")
