"""Columns that say how urgent an order is, who serves it, and what a vehicle is paid."""

import random

import pytest

from haiso.engine.validation import validate
from tests.formats.files import refused

HOUR = 3600
VANS = "id,count,Driver,Body\nvan,3,,Box\nbig,1,Sato,Reefer\nold,1,Ito,Reefer"


def priorities(files, header, cells, **flags):
    return [stop.priority for stop in files.stops(header, *cells.split("|"), **flags)]


def names(references):
    return [f"{each.vehicle} #{each.copy + 1}" if each.HasField("copy") else each.vehicle for each in references]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Priority", "Urgent|High|Medium|Normal|Low|"),
        ("優先度", "至急|高|中|通常|低|"),
        ("Priorität", "dringend|hoch|mittel|normal|niedrig|-"),
        ("Priorité", "Urgente|Élevée|Moyenne|Normale|Basse|"),
        ("Prioridad", "URGENTE|alta|media|normal|baja|"),
        ("Order priority", "1 - Critical|2 - High|3 - Medium|4 - Standard|5 - Low|"),
        ("Handling", "ASAP|high priority|medium|routine|low priority|"),
    ],
)
def test_words_are_priorities(files, header, cells):
    assert priorities(files, header, cells) == [100, 25, 5, 0, 0, 0]


@pytest.mark.parametrize(
    ("header", "cells", "expected", "most"),
    [
        ("Priority", "1|2|3|", [100, 10, 0, 0], "1"),
        ("Prio", "P1|P2|P3|", [100, 10, 0, 0], "P1"),
        ("Priority", "C|A|B", [0, 100, 10], "A"),
        ("優先順位", "1|20|40", [100, 10, 0], "1"),
        ("Priority (3 = high)", "1|2|3", [0, 10, 100], "3"),
        ("Priority (1=low)", "1|2|3", [0, 10, 100], "3"),
        ("priority", "80|0|35|", [80, 0, 35, 0], "80"),
        ("Priority", "1000|0|500", [100, 0, 10], "1000"),
    ],
)
def test_of_numbers_a_warning_says_which_end_is_urgent(files, header, cells, expected, most):
    assert priorities(files, header, cells) == expected
    assert files.warned(f'"{most}" was taken as the most urgent')


def test_the_flag_that_the_warning_offers_turns_the_ranks_round(files):
    priorities(files, "Priority", "1|2|3")
    assert files.warned('--column "priority=Priority"')
    assert priorities(files, "Priority", "1|2|3", column=("priority=Priority",)) == [0, 10, 100]
    assert priorities(files, "Class", "10|20|30", column=("priority_rank=Class",)) == [100, 10, 0]


@pytest.mark.parametrize(("header", "cells"), [("Urgent?", "yes|no|"), ("至急", "○|×|"), ("Priority", "1|0|")])
def test_a_tick_is_urgent(files, header, cells):
    assert priorities(files, header, cells) == [100, 0, 0]


def test_high_and_low_under_another_header_are_no_priorities(files):
    assert priorities(files, "Risk", "High|Low") == [0, 0]


def test_an_urgent_word_among_notes_is_pointed_out(files):
    assert priorities(files, "Remark", "urgent|ring twice") == [0, 0]
    assert files.warned('"urgent" in column C (Remark) get no priority from it: 2.')


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Priority", ["Gold", "Silver"]),
        ("Priority,Priority", ["1,2", "2,1"]),
        ("Priority,skip_cost", ["Urgent,50", "Normal,"]),
        ("Allowed vehicles", ["2t", "4t"]),
        ("pinned", ["yes", "no"]),
        ("Usual driver", ["Sato", "Ito", "Kato"]),
        ("together", ["x" * 300]),
    ],
)
def test_a_column_that_cannot_be_obeyed_refuses_no_sheet_and_stays_in_sight(files, header, cells):
    [stop, *_] = files.stops(header, *cells)
    assert stop.attributes
    assert files.warned("the plan ignores column") or files.warned("columns not used")


def test_a_wrong_cell_costs_only_its_row_unless_the_column_was_chosen(files):
    assert priorities(files, "Priority", "Urgent|soonish") == [100, 0]
    assert files.warned('ignores column C (Priority) in row 3: "soonish" is not a priority')
    with refused(r'row 3, column C \(Priority\): "soonish" is not a priority'):
        priorities(files, "Priority", "Urgent|soonish", column=("priority=Priority",))


def test_a_column_that_is_a_skill_or_a_load_stays_one(files):
    [stop] = files.with_fleet("id,Urgent,Priority\nvan,yes,9", "Urgent,Priority", "yes,3").stops
    assert (stop.priority, list(stop.skills), dict(stop.delivery)) == (0, ["urgent"], {"priority": 3})


def test_both_ends_of_a_shipment_have_its_terms(files):
    sheet = "id,from_lat,from_lon,to_lat,to_lon,Priority,pinned\nA,35.1,139,35.2,139,Urgent,vehicle #2"
    assert [(stop.priority, *names([stop.pinned])) for stop in files.sheet(sheet).stops] == [(100, "vehicle #2")] * 2


@pytest.mark.parametrize(
    "header",
    [
        "Allowed vehicles",
        "Required vehicle",
        "車両指定",
        "Erlaubte Fahrzeuge",
        "Véhicules autorisés",
        "Vehículos permitidos",
    ],
)
def test_vehicles_are_named_by_kind_by_number_or_by_an_attribute(files, header):
    cells = "van", "Van #2; big", "Sato or van 3", "reefer", "any", ""
    stops = files.with_fleet(VANS, header, *cells).stops
    expected = [["van"], ["van #2", "big"], ["big", "van #3"], ["big", "old"], [], []]
    assert [names(stop.allowed_vehicles) for stop in stops] == expected
    assert not any(stop.attributes for stop in stops)


@pytest.mark.parametrize(
    "header", ["Usual driver", "担当ドライバー", "Stammfahrer", "Chauffeur habituel", "Conductor habitual"]
)
def test_a_usual_driver_who_is_away_leaves_the_others(files, header):
    stops = files.with_fleet(VANS, header, "Ito", "Kato", "Kato/Sato").stops
    assert [names(stop.preferred_vehicles) for stop in stops] == [["old"], [], ["big"]]
    assert files.warned('"Kato" is not a vehicle') and files.warned("only the others count")


@pytest.mark.parametrize("header", ["Pinned", "固定車両", "Festes Fahrzeug", "Véhicule imposé", "Vehículo fijo"])
def test_a_pin_names_one_vehicle(files, header):
    stops = files.with_fleet(VANS, header, "van #3", "van", "Reefer", "van #4").stops
    assert [names([stop.pinned]) for stop in stops] == [["van #3"], ["van"], [""], [""]]
    assert files.warned("names several vehicles") and files.warned('"van #4" is not a vehicle')


def test_a_tick_pins_a_stop_to_the_vehicle_of_its_row(files):
    problem = files.sheet("id,lat,lon,Route,Seq,Pinned\na,35,139,North,1,\nb,35.1,139,South,1,yes")
    assert [names([stop.pinned]) for stop in problem.stops] == [[""], ["vehicle #2"]]
    assert [(route.copy, route.steps[0].stop) for route in problem.initial_routes] == [(0, "a"), (1, "b")]


def test_among_vehicles_that_are_alike_each_driver_gets_one_and_stays_on_the_lists(files):
    stops = files.stops("Usual driver", "Sato", "Ito", "Sato")
    assert [names(stop.preferred_vehicles) for stop in stops] == [["vehicle #1"], ["vehicle #2"], ["vehicle #1"]]
    assert stops[0].attributes["Usual driver"] == "Sato"
    assert files.warned('"Sato" as vehicle #1, "Ito" as vehicle #2')


def test_a_chosen_vehicle_with_no_sequence_is_the_usual_one(files):
    [stop] = files.with_fleet(VANS, "Who", "Sato", column=("vehicle=Who",)).stops
    assert names(stop.preferred_vehicles) == ["big"]
    assert files.warned('--column "pinned=Who"')


def test_a_plain_column_of_drivers_binds_nothing_and_is_pointed_out(files):
    [stop] = files.with_fleet(VANS, "Driver", "Sato").stops
    assert not stop.preferred_vehicles and not stop.HasField("pinned")
    assert files.warned('--column "preferred_vehicles=Driver"')


def test_a_flag_for_the_stops_leaves_the_fleets_column_of_that_name_alone(files):
    problem = files.with_fleet("Driver,kg\nSato,9\nIto,9", "Driver", "Ito", column=("pinned=Driver",))
    assert ([each.id for each in problem.vehicles], problem.stops[0].pinned.vehicle) == (["Sato", "Ito"], "Ito")


@pytest.mark.parametrize("header", ["together", "同時配送", "Zusammen liefern", "Livrer ensemble", "Entrega conjunta"])
def test_the_orders_of_one_visit_share_a_location(files, header):
    rows = "a,35.1,139,K", "b,35.1,139,K", "c,35.2,139,L", "d,35.3,139,L"
    stops = files.sheet("\n".join([f"id,lat,lon,{header}", *rows])).stops
    assert [(stop.together, stop.location) for stop in stops] == [("K", "a"), ("K", "a"), ("", "c"), ("", "d")]
    assert files.warned("rows 4, 5")


def test_a_customers_name_can_be_the_key_and_stays_the_name(files):
    sheet = "id,Customer,lat,lon\na,Deli,35.1,139\nb,Deli,{},139"
    problem = files.sheet(sheet.format(35.1), column=("together=Customer",))
    assert ([stop.together for stop in problem.stops], problem.locations[-1].name) == (["Deli"] * 2, "Deli")
    with refused(r'row 3, column B \(Customer\): "Deli" is in rows with different coordinates'):
        files.sheet(sheet.format(35.2), column=("together=Customer",))


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("cost_per_hour,overtime_after_h,overtime_per_hour,min_paid_h", "2000,8,3000,4"),
        ("Hourly rate,OT after,OT rate,Guaranteed hours", "¥2000,8:00,x1.5,4"),
        ("Cost per hour,Regular hours,Overtime,Minimum pay", "2000,8,1.5,8000"),
        ("Cost per hour,Overtime after (min),Overtime pay,Minimum pay", "2000,480,+50%,4h"),
        ("時給,所定労働時間,残業単価,最低保証時間", "2000円,8時間,3000円,4"),
        ("Stundensatz,Überstunden ab (h),Überstundensatz,Mindeststunden", "2000 €,8,150%,4"),
        ("Taux horaire,Heures sup. après,Taux heures sup.,Heures garanties", "2000,8h,3000,4h00"),
        ("Coste por hora,Horas extra a partir de,Precio hora extra,Horas mínimas", "2000,8,3000,4"),
    ],
)
def test_overtime_and_the_least_pay(files, headers, cells):
    [vehicle] = files.with_fleet(f"id,{headers}\nvan,{cells}", "note", "none").vehicles
    cost = vehicle.cost
    assert (cost.per_hour, cost.overtime_after_s, cost.overtime_per_hour) == (2000, 8 * HOUR, 3000)
    assert (cost.min_paid_s, dict(vehicle.attributes)) == (4 * HOUR, {})


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("Overtime after h", "8", "add a column overtime_per_hour"),
        ("Overtime after h,Overtime per hour", ",3000", "is half of a rule on overtime"),
        ("Overtime after h,Overtime per hour", "8,500", "is below the hourly price of 2000"),
        ("Overtime after,Overtime per hour", "17:00,3000", "looks like a time of day"),
    ],
)
def test_overtime_that_makes_no_sense_is_passed_over_with_the_cause(files, headers, cells, cause):
    [vehicle] = files.with_fleet(f"id,cost_per_hour,{headers}\nvan,2000,{cells}", "note", "none").vehicles
    assert not vehicle.cost.HasField("overtime_after_s") and not vehicle.cost.HasField("overtime_per_hour")
    assert files.warned(cause)


CELLS = [
    *(
        "",
        "-",
        "0",
        "1",
        "2",
        "7",
        "150",
        "1.5",
        "1,500",
        "-3",
        "1e400",
        "9" * 40,
        "8:00",
        "17:00",
        "4h",
        "x0.5",
        "150%",
    ),
    *(
        "yes",
        "no",
        "Urgent",
        "P0",
        "B",
        "van",
        "van #2",
        "van #9",
        "van; big",
        "Sato",
        "any",
        "2号車",
        "#N/A",
        "¥",
        ";",
    ),
]
OF_STOPS = ["Priority", "優先順位", "Allowed vehicles", "Pinned", "Usual driver", "together", "Route"]
OF_THE_FLEET = ["Hourly rate", "Day rate", "Overtime after", "Overtime rate", "Minimum hours", "Minimum pay"]


def test_whatever_such_columns_hold_the_sheet_is_a_valid_problem(files):
    dice = random.Random(1)

    def sheet(headers, rows, others):
        chosen = dice.sample(others, 4)
        lines = [[*headers, *chosen], *([*row, *(dice.choice(CELLS) for _ in chosen)] for row in rows)]
        return "\n".join(",".join(f'"{cell}"' for cell in line) for line in lines)

    for _ in range(100):
        stops = sheet(["lat", "lon", "skip_cost"], [[35, 139, ""], [35, 139, 5], [36, 139, ""]], OF_STOPS)
        fleet = sheet(["id", "count"], dice.choice([[["van", 3]], [["van", 2], ["big", 1]]]), OF_THE_FLEET)
        validate(files.sheet(stops, vehicles=None, fleet=files.write(fleet, "fleet")))
