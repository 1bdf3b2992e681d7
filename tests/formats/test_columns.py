"""Columns whose meaning takes more than their header: units, types, skills, ids, coordinates and attributes."""

import pytest

from haiso.engine.validation import validate
from tests.formats.files import refused

KG = {"capacity": ("kg=2000",)}


@pytest.mark.parametrize(
    ("header", "rows", "kg"),
    [
        ("Weight (t)", ["1.5"], 1500),
        ("重量(トン)", ["1.5"], 1500),
        ("Gewicht in t", ["1.5"], 1500),
        ("Sendungsgewicht [t]", ["1.5"], 1500),
        ("t", ["1.5"], 1500),
        ("shipment_weight_lbs", ["9000"], 4082.33133),
        ("kg", ["1.5 t"], 1500),
        ("Weight,Unit", ["1.5,t", "2,kg"], 1500),
    ],
)
def test_a_weight_is_converted_to_the_fleets_unit(files, header, rows, kg):
    assert files.stops(header, *rows, **KG)[0].delivery == {"kg": kg}


def test_a_row_of_units_counts_even_for_a_chosen_column(files):
    for column in ((), ("kg=Weight",)):
        assert files.sheet("lat,lon,Weight\n,,t\n35,139,1.5", column=column, **KG).stops[0].delivery == {"kg": 1500}


def test_a_weight_is_not_passed_over_for_pallets(files):
    (stop,) = files.stops("Weight (g),pallets,Returns (L)", "500,2,1500", capacity=("kg=2t,pallets=8,m3=9",))
    assert (stop.delivery, stop.pickup) == ({"kg": 0.5, "pallets": 2}, {"m3": 1.5})
    files.stops("Weight (lb),pallets", "9000,2", capacity=("pallets=8",))
    assert files.warned("column C (Weight (lb)) looks like a load, but counts against no capacity")


def test_the_column_flag_does_not_turn_kilograms_into_tonnes(files):
    assert files.stops("kg", "1300", capacity=("t=2",), column=("t=kg",))[0].delivery == {"t": 1.3}
    assert files.stops("Masse", "1.3", column=("t=Masse",), **KG)[0].delivery == {"kg": 1300}


def test_a_price_per_kilogram_is_no_load(files):
    assert not files.stops("Price per kg", "3", **KG)[0].delivery


@pytest.mark.parametrize("fleet", ["車種,最大積載量(t)\n大,2\n小,0.35", "id,Capacity\nbig,2t\nsmall,350 kg"])
def test_a_fleet_in_tonnes(files, fleet):
    problem = files.with_fleet(fleet, "kg", "1300")
    assert [each.capacity for each in problem.vehicles] == [{"t": 2}, {"t": 0.35}]
    assert problem.stops[0].delivery == {"t": 1.3}


def test_a_flag_in_another_unit_replaces_the_fleets_capacity(files):
    assert files.with_fleet("id,kg\nvan,650", capacity=("t=2",)).vehicles[0].capacity == {"t": 2}


@pytest.mark.parametrize(
    ("header", "delivery", "pickup"),
    [
        ("type", "delivery", "Pick-up"),
        ("type", "", "collection"),
        ("区分", "配達", "集荷"),
        ("Auftragsart", "Lieferung", "Abholung"),
        ("Opération", "livraison", "enlèvement"),
        ("P/D", "D", "P"),
        ("Customer type,Order type", "Retail,delivery", "Retail,pickup"),
        ("Pickup", "0", "1"),
        ("is_pickup", "no", "yes"),
    ],
)
def test_a_pickups_load_is_collected(files, header, delivery, pickup):
    stops = files.stops(f"kg,{header}", f"5,{delivery}", f"6,{pickup}", **KG)
    assert [(stop.delivery, stop.pickup) for stop in stops] == [({"kg": 5}, {}), ({}, {"kg": 6})]


def test_an_unknown_type_is_refused_among_known_ones_and_else_warned_of(files):
    with refused('row 3, .*"swap" is not a type'):
        files.stops("kg,type", "5,delivery", "6,swap", **KG)
    assert files.stops("kg,type", "5,Retail", **KG)[0].attributes == {"type": "Retail"}
    assert files.warned('types that haiso does not know: "Retail"')


def test_a_pickup_with_two_loads_is_refused(files):
    with refused("row 2, column C .*another load in column D"):
        files.stops("kg,pickup_kg,type", "5,6,pickup", **KG)


@pytest.mark.parametrize(
    ("header", "yes", "no", "fleet"),
    [
        ("Fridge", "1", "0", "id,Fridge\na,1\nb,0"),
        ("Needs fridge?", "yes", "", "id,has_fridge\na,TRUE\nb,"),
        ("Fridge (Y/N)", "x", "", "id,skills\na,Fridge\nb,"),
        ("skills", "fridge", "", "id,Fridge\na,○\nb,×"),
    ],
)
def test_a_column_of_yes_and_no_is_a_skill(files, header, yes, no, fleet):
    problem = files.with_fleet(fleet, header, yes, no)
    for entries in (problem.stops, problem.vehicles):
        assert [list(each.skills) for each in entries] == [["fridge"], []]
    assert not problem.vehicles[0].capacity


def test_a_skill_that_no_vehicle_names_must_be_asked_for(files):
    assert not files.stops("is_frozen", "1")[0].skills
    assert files.warned('--column "skills=is_frozen"')
    for flags in ({"column": ("skills=is_frozen",)}, {"skills": "frozen"}):
        assert files.stops("is_frozen", "1", **flags)[0].skills == ["frozen"]


def test_one_pallet_is_no_skill(files):
    assert files.with_fleet("id,pallets\nvan,1", "pallets", "1").stops[0].delivery == {"pallets": 1}


@pytest.mark.parametrize(
    "header",
    [
        "Customer code,Order no",
        "得意先コード,伝票番号",
        "Kundennr.,Auftragsnr.",
        "Code client,N° commande",
        "id,Invoice",
    ],
)
def test_the_unique_column_is_the_id(files, header):
    stops = files.stops(header, "C1,5001", "C1,5002")
    assert [(stop.id, *stop.attributes.values()) for stop in stops] == [("5001", "C1"), ("5002", "C1")]


@pytest.mark.parametrize(
    "header", ["Coordinates (lon, lat)", "Lng/Lat", "座標（経度,緯度）", "Koordinaten (Länge, Breite)"]
)
def test_coordinates_are_in_their_headers_order(files, header):
    problem = files.sheet(f'"{header}"\n"2.35, 48.85"')
    depot = files.with_fleet(f'kg,"{header}"\n9,"2.35, 48.85"', depot=None).locations[0]
    assert [(each.lat, each.lon) for each in (problem.locations[1], depot)] == [(48.85, 2.35)] * 2


def test_coordinates_that_look_swapped_are_warned_of(files):
    files.sheet('GPS\n"2.35, 48.85"', depot="48.8,2.3")
    assert files.warned("with latitude and longitude swapped")


def test_other_columns_are_attributes_as_typed(files):
    (stop,) = files.stops(
        "Address,Phone,Phone,,Price,Type", "1 High St,007,=1+1,gate,9,B", column=("ignore=Price", "attribute=Type")
    )
    assert stop.attributes == {
        "Address": "1 High St",
        "Phone": "007",
        "Phone (E)": "=1+1",
        "column F": "gate",
        "Type": "B",
    }
    assert files.with_fleet("id,kg,Driver\nvan,9,Sato").vehicles[0].attributes == {"Driver": "Sato"}


def test_a_sheet_too_wide_for_its_attributes_is_still_valid(files):
    headers = ",".join(f"remark {number}" for number in range(70))
    problem = files.sheet(f"lat,lon,{headers}\n35,139," + ",".join(["x" * 5000] * 70))
    validate(problem)
    assert len(problem.stops[0].attributes) == 64
    assert files.warned("left out: BO (remark 64)")
    assert files.warned("cut to 4,096 characters")


@pytest.mark.parametrize(
    ("header", "kg"),
    [
        ("Gewicht (to)", 2000),
        ("Peso (Tm)", 2000),
        ("Weight (MT)", 2000),
        ("Weight (1000 kg)", 2000),
        ("Weight (short tons)", 1814.36948),
    ],
)
def test_a_trades_own_word_for_a_ton(files, header, kg):
    (stop,) = files.stops(header, "2", capacity=("kg=5000",))
    assert (stop.delivery, list(stop.windows)) == ({"kg": kg}, [])


def test_a_weight_in_an_unknown_unit_is_refused(files):
    with refused('cannot convert "cwt"'):
        files.stops("Weight (cwt)", "2", capacity=("kg=5000",))


@pytest.mark.parametrize("header", ["Service (sec)", "Durée (mn:s)", "Tiempo de servicio (seg)"])
def test_a_time_under_a_header_in_seconds_is_minutes_and_seconds(files, header):
    assert files.stops(header, "01:30")[0].service_s == 90


def test_a_column_that_tells_deliveries_from_something_else_is_warned_of(files):
    files.stops("Flux", "Livraison", "Echange")
    assert files.warned('--column "type=Flux"')


def test_hours_beside_a_window_are_opening_hours(files):
    (stop,) = files.stops("Horaires,Créneau", "8:00-15:30,15:00-16:00")
    assert [(window.start_s, window.end_s) for window in stop.windows] == [(15 * 3600, 15.5 * 3600)]
