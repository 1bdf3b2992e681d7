"""Goods from stop to stop, set-up times, a last unloading and a latest departure, as sheets state them."""

import pytest

from haiso import v1
from haiso.engine.validation import validate
from haiso.formats import File, SheetSettings, read_routes, understand
from tests.formats.files import FLEET, hours, refused

KG = {"capacity": ("kg=900",)}
ENDS = "id,from_lat,from_lon,to_lat,to_lon"
TRIP = "35.1,139.1,35.2,139.2"


def ends(problem, index=0):
    validate(problem)
    stops, shipment = {stop.id: stop for stop in problem.stops}, problem.shipments[index]
    return stops[shipment.pickup], stops[shipment.delivery]


def place(problem, stop):
    return next((each.name, each.lat, each.lon) for each in problem.locations if each.id == stop.location)


def steps(routes):
    return [[step.stop for step in route.steps] for route in routes]


@pytest.mark.parametrize(
    "header",
    [
        "from_name,from_lat,from_lon,from_window,to_name,to_lat,to_lon,to_window",
        "From,FromLat,FromLng,From time window,To,ToLat,ToLng,To time window",
        "Sender,Pickup Latitude,Pickup Longitude,Pickup time,"
        "Recipient,Drop-off Latitude,Drop-off Longitude,Delivery time",
        "Origin,Lat (origin),Lon (origin),Collection slot,Destination,Lat (dest),Lon (dest),Delivery slot",
        "Pickup,pickup_lat,pickup_lon,pickup_window,name,lat,lon,window",
        "Start,start_lat,start_lon,PU window,End,end_lat,end_lon,Drop window",
        "name_from,lat_from,lon_from,Pickup hours,name_to,lat_to,lon_to,Delivery hours",
        "集荷先,集荷先緯度,集荷先経度,集荷時間,配達先,配達先緯度,配達先経度,配達時間",
        "発地名,発地緯度,発地経度,集荷時間帯,着地名,着地緯度,着地経度,納品時間帯",
        "積地,緯度(積地),経度(積地),引取指定時間,卸地,緯度(卸地),経度(卸地),配送時間帯",
        "Absender,Abholung Breitengrad,Abholung Längengrad,Abholzeit,"
        "Empfänger,Ziel Breitengrad,Ziel Längengrad,Lieferzeit",
        "Von,Von Breite,Von Länge,Abholzeitfenster,Nach,Zielbreite,Ziellänge,Zustellfenster",
        "PU_NAME,PU_LAT,PU_LON,PU_TW,DEL_NAME,DEL_LAT,DEL_LON,DEL_TW",
        "積込先,積込緯度,積込経度,積込時間帯,荷降先,荷降緯度,荷降経度,荷降時間帯",
        "Expéditeur,Latitude départ,Longitude départ,Heure d'enlèvement,"
        "Destinataire,Latitude arrivée,Longitude arrivée,Créneau de livraison",
        "Remitente,Latitud de origen,Longitud de origen,Horario de recogida,"
        "Destinatario,Latitud destino,Longitud destino,Franja de entrega",
    ],
)
def test_a_row_with_two_places_is_a_shipment(files, header):
    problem = files.sheet(f"id,{header},kg\nA,Mill,35.1,139.1,8:00-9:00,Bakery,35.2,139.2,10:00-12:00,50", **KG)
    pickup, delivery = ends(problem)
    assert list(problem.shipments) == [v1.Shipment(id="A", pickup="A pickup", delivery="A delivery", load={"kg": 50})]
    assert (place(problem, pickup), hours(pickup)) == (("Mill", 35.1, 139.1), [(8, 9)])
    assert (place(problem, delivery), hours(delivery)) == (("Bakery", 35.2, 139.2), [(10, 12)])
    assert not any(stop.delivery or stop.pickup or stop.attributes for stop in problem.stops)
    assert not files.warnings


@pytest.mark.parametrize(
    "header",
    [
        "from_window_start,from_window_end,to_window_start,to_window_end",
        "from_start,from_end,to_start,to_end",
        "from_earliest,from_latest,to_earliest,to_latest",
        "from_open,from_close,to_open,to_close",
        "pickup_from,pickup_to,delivery_from,delivery_to",
        "pickup_tw_start,pickup_tw_end,delivery_tw_start,delivery_tw_end",
        "Earliest pickup time,Latest pickup time,Earliest delivery,Latest delivery",
        "Ready,Collect by,Deliver after,Deadline",
        "pickup_start,pickup_end,window_start,window_end",
        "集荷開始,集荷終了,配達開始,配達終了",
        "集荷時間(開始),集荷時間(終了),納品時間(開始),納品時間(終了)",
        "Abholung ab,Abholung bis,Lieferung von,Lieferung bis",
        "Abholzeit von,Abholzeit bis,Früheste Lieferung,Späteste Lieferung",
        "Début enlèvement,Fin enlèvement,Livraison au plus tôt,Livraison au plus tard",
        "Recogida desde,Recogida hasta,Inicio de entrega,Fin de entrega",
    ],
)
def test_each_end_has_its_window(files, header):
    problem = files.sheet(f"{ENDS},{header}\nA,{TRIP},8:00,9:00,10:00,12:00")
    assert list(map(hours, ends(problem))) == [[(8, 9)], [(10, 12)]]
    assert not files.warnings


@pytest.mark.parametrize("header", ["From,To", "Pickup,Delivery", "from_coordinates,to_coordinates", "集荷先座標,座標"])
def test_each_end_in_one_cell(files, header):
    problem = files.sheet(f'{header}\n"35.1, 139.1","35.2, 139.2"')
    assert [place(problem, stop)[1:] for stop in ends(problem)] == [(35.1, 139.1), (35.2, 139.2)]


def test_a_column_that_names_no_end_holds_for_each_that_has_none(files):
    header = f"{ENDS},window,service_min,Loading time (min),setup_min,skills,skip_cost,release"
    pickup, delivery = ends(files.sheet(f"{header}\nA,{TRIP},8:00-12:00,5,20,3,cold,70,9:00"))
    assert [(hours(stop), stop.service_s, stop.setup_s, stop.skills) for stop in (pickup, delivery)] == [
        ([(9, 12)], 1200, 180, ["cold"]),
        ([(8, 12)], 300, 180, ["cold"]),
    ]
    assert (pickup.HasField("skip_cost"), pickup.skip_cost + delivery.skip_cost) == (True, 70)
    assert files.warned("hold for both pickup and delivery")


def test_a_window_that_neither_end_needs_is_warned_of(files):
    files.sheet(f"{ENDS},from_window,to_window,window\nA,{TRIP},8-9,10-11,7:00-12:00")
    assert files.warned("column H (window) holds clock times")


def test_a_driver_sees_the_address_of_the_end_that_is_due(files):
    header = "pickup_lat,pickup_lon,lat,lon,Pickup address,Address"
    assert [stop.attributes for stop in ends(files.sheet(f"{header}\n{TRIP},1 Mill Rd,2 High St"))] == [
        {"Pickup address": "1 Mill Rd"},
        {"Address": "2 High St"},
    ]


def test_a_row_with_one_place_is_an_ordinary_stop(files):
    rows = f"depot,,,35,139,\nA,{TRIP},5\nB,,,35.3,139,6\nC,35.4,139,,,7\nTotal,,,,,18"
    problem = files.sheet(f"{ENDS},kg\n{rows}", depot=None, **KG)
    assert [(stop.id, stop.delivery, stop.pickup) for stop in problem.stops[2:]] == [
        ("B", {"kg": 6}, {}),
        ("C", {}, {"kg": 7}),
    ]
    assert (len(problem.shipments), problem.vehicles[0].start) == (1, "depot")
    assert files.warned("row 4: only one place is given")


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        (f"id,pickup_lat,pickup_x,delivery_lat,delivery_lon\nA,{TRIP}", "no column for from_lon"),
        (f"{ENDS}\nA,35.1,,35.2,139.2", "row 2, column C .*has no value"),
        (f"{ENDS}\nA,{TRIP}\nB,,,,\nC,{TRIP}", 'row 3.*"B" has no coordinates'),
        (f"{ENDS}\nA,{TRIP}\nA pickup,,,35,139", "also the id in row 2"),
        (f"{ENDS},kg,pickup_kg\nA,{TRIP},5,6", "a row of its own"),
        (f"{ENDS},from_window,release\nA,{TRIP},8:00-9:00,10:00", "after the pickup's window"),
        ("order,type,lat,lon,kg\n1,pickup,35,139,5\n1,delivery,36,139,6", "another load in row 2"),
        ("order,type,lat,lon\n1,pickup,35,139\n1,delivery,36,139\n1,delivery,37,139", "one pickup and one delivery"),
    ],
)
def test_refusals(files, sheet, cause):
    with refused(cause):
        files.sheet(sheet, **KG)


def test_a_time_that_ends_in_from_is_not_the_pickups(files):
    assert not any(stop.windows for stop in ends(files.sheet(f"{ENDS},Due from\nA,{TRIP},10:00")))
    assert files.warned("(Due from) holds clock times")


def test_swapped_coordinates_of_one_end_are_warned_of(files):
    files.sheet(f"{ENDS}\nA,10.1,50.1,50.2,10.2", depot="50,10")
    assert files.warned("the pickups are far from the depot")


def test_a_third_place_is_not_lost_in_silence(files):
    assert files.sheet(f"{ENDS},lat,lon\nA,{TRIP},35,139").stops[0].attributes == {"lat": "35", "lon": "139"}
    assert files.warned("columns not used: F (lat), G (lon)")


def test_a_second_place_that_was_not_understood_is_warned_of(files):
    sheet = "lat,lon,Farm lat,Farm lon\n35.2,139.2,35.1,139.1"
    assert not files.sheet(sheet).shipments
    assert files.warned('--column "from_lat=Farm lat"')
    problem = files.sheet(sheet, column=("from_lat=Farm lat", "from_lon=Farm lon"))
    assert [place(problem, stop)[1] for stop in ends(problem)] == [35.1, 35.2]


@pytest.mark.parametrize(
    ("header", "first", "second", "ids"),
    [
        ("id,shipment_id,type", "d,7,delivery", "p,7,pickup", ["p", "d"]),
        ("Order no.,Notes,type", "7,,delivery", "7,,pickup", ["7 pickup", "7 delivery"]),
        ("店舗コード,伝票番号,区分", "d,7,配達", "p,7,集荷", ["p", "d"]),
    ],
)
def test_two_rows_with_one_number_are_a_shipment(files, header, first, second, ids):
    problem = files.sheet(f"{header},lat,lon,kg\n{first},35.2,139.2,50\n{second},35.1,139.1,50", **KG)
    assert list(problem.shipments) == [v1.Shipment(id="7", pickup=ids[0], delivery=ids[1], load={"kg": 50})]
    assert not any(stop.delivery or stop.pickup for stop in ends(problem))
    assert files.warned("are one shipment")


def test_a_delivery_and_a_return_at_one_door_are_no_shipment(files):
    assert not files.sheet("id,invoice,type,lat,lon\na,7,delivery,35,139\nb,7,pickup,35,139").shipments


@pytest.mark.parametrize(
    ("sheet", "order"),
    [
        (f"{ENDS},vehicle,sequence\nA,{TRIP},1,2\nB,{TRIP},1,1", "B pickup,B delivery,A pickup,A delivery"),
        (
            f"{ENDS},vehicle,Pickup seq,Delivery seq\nA,{TRIP},1,1,4\nB,{TRIP},1,2,3",
            "A pickup,B pickup,B delivery,A delivery",
        ),
        (f"{ENDS[3:]},vehicle,sequence\n{TRIP},1,1", "1 pickup,1 delivery"),
        ("id,type,lat,lon,vehicle,seq\nA,pickup,35,139,1,2\nA,delivery,36,139,1,1", "A delivery,A pickup"),
    ],
)
def test_a_sheets_own_routes_have_both_ends(files, sheet, order):
    problem = files.sheet(sheet)
    as_plan = read_routes(files.write(sheet), problem, warn=files.warnings.append)
    assert steps(problem.initial_routes) == steps(as_plan) == [order.split(",")]


def test_giving_each_column_the_field_that_it_has_changes_nothing():
    header = "Job no,Sender,pickup_lat,pickup_lon,Ready,Loading time,lat,lon,Deliver by,Setup (s),kg"
    day = File("day.csv", f"{header}\nA,Mill,35.1,139.1,8:00,5,35.2,139.2,12:00,90,50".encode())
    first = understand(day, sheet=SheetSettings(**FLEET, **KG))
    assert all(each.field in first.stops.fields for each in first.stops.columns)
    flags = tuple(f"{each.field}=stops!{each.letters}" for each in first.stops.columns)
    assert understand(day, sheet=SheetSettings(**FLEET, **KG, column=flags)).problem == first.problem


@pytest.mark.parametrize(
    "header",
    [
        "setup_min",
        "Set-up time",
        "Parking (min)",
        "準備時間(分)",
        "Rüstzeit",
        "Mise en place (min)",
        "Tiempo de preparación",
    ],
)
def test_stops_at_one_door_share_its_set_up_time(files, header):
    problem = files.sheet(f"name,lat,lon,{header}\nFlat 1,35,139,10\nFarm,36,139,\nFlat 2,35,139,10")
    validate(problem)
    assert [(stop.location, stop.setup_s, stop.attributes) for stop in problem.stops] == [
        ("1", 600, {"name": "Flat 1"}),
        ("2", 0, {}),
        ("1", 600, {"name": "Flat 2"}),
    ]


def test_where_to_park_is_no_set_up_time(files):
    (stop,) = files.stops("Parking", "Bay 2")
    assert (stop.setup_s, stop.attributes) == (0, {"Parking": "Bay 2"})


@pytest.mark.parametrize(
    ("header", "yes"),
    [
        ("latest_departure,reload_at,before_end", "1"),
        ("Leave by,Tip,Return empty", "yes"),
        ("出発期限,処分場,空車で帰着", "○"),
        ("Späteste Abfahrt,Entladestelle,Leer zurück", "ja"),
        ("Départ au plus tard,Déchèterie,Retour à vide", "oui"),
        ("Hora límite de salida,Vertedero,Volver vacío", "sí"),
    ],
)
def test_a_latest_departure_and_a_last_unloading(files, header, yes):
    fleet = f"id,kg,shift,{header}\na,900,6:00-15:00,6:30,35.5 139.5,{yes}\nb,900,22:00-6:00,0:30,,{yes}\nc,900,,,,0"
    problem = files.with_fleet(fleet)
    validate(problem)
    first, night, plain = problem.vehicles
    assert (first.latest_departure_s, night.latest_departure_s) == (6.5 * 3600, 24.5 * 3600)
    assert first.reload == v1.Reload(locations=[problem.locations[0].id], before_end=True)
    assert (problem.locations[0].lat, problem.locations[0].id != first.start) == (35.5, True)
    assert night.reload == v1.Reload(locations=[night.start], max_trips=1, before_end=True)
    assert not plain.HasField("reload")
    assert not plain.HasField("latest_departure_s")


def test_a_tip_may_be_a_row_among_the_stops(files):
    problem = files.with_fleet("kg,tip\n900,North", "id,pickup_kg,window", "a,5,", "North,,8-16")
    assert (problem.vehicles[0].reload.locations, len(problem.stops)) == (["North"], 1)
    assert files.warned("may end its day with pickups on board")
    assert files.warned("whatever these rows say: North")


@pytest.mark.parametrize(
    ("fleet", "cause"),
    [("before_end\n900,maybe", "neither yes nor no"), ("shift,leave by\n900,8:00-17:00,7:00", "before its shift")],
)
def test_the_fleets_refusals(files, fleet, cause):
    with refused(cause):
        files.with_fleet(f"kg,{fleet}")
