"""Places, roads and loads, as people keep them."""

import openpyxl
import pytest

import planner_gui
from planner_gui import bundled
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.guessing.vocabulary import understood
from planner_gui.files.template import write_template
from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.geography import pairs_to_join
from planner_gui.model.network import Location
from planner_gui.reports.tables import verdict_line
from tests.support.nights import change_cells, load, night, workbook
from tests.support.own_files import (
    LEGS,
    ROADS,
    as_json,
    assumed,
    at,
    csv_file,
    data,
    data_sheets,
    linehaul,
    opened,
    plan,
    questions,
    roads_of,
)

MINUTES = [120, 90, 150]
PLACES = "Name,Latitude,Longitude\nAsh,40,-75\nBirch,40,-77\nCedar,41,-76.5\n"
LOADS = "From,To,Ready,Due\nAsh,Birch,20:00,23:59\nBirch,Cedar,22:00,3:00\nCedar,Ash,0:00,7:00\n"


def lanes(time_title, times, distance_title="Miles", distances=(102, 76, 128)):
    rows = ([*road[:2], time, distance] for road, time, distance in zip(ROADS, times, distances, strict=True))
    return [["From", "To", time_title, distance_title], *rows]


def square(corner, ab, bc, ac):
    return [[corner, "A", "B", "C"], ["A", 0, ab, ac], ["B", ab, 0, bc], ["C", ac, bc, 0]]


SAME_ROADS = {
    "one way, with no IDs": {"Arcs": lanes("Time", ["2:00", "1:30", "2:30"])},
    "our own titles, one way": {"Arcs": data_sheets()["Arcs"][:4]},
    "minutes in the title": {"Arcs": lanes("Drive time (min)", MINUTES)},
    "our own title with a unit": {"Arcs": [["ptA", "ptB", "travelTime [h]", "miles"], *lanes("", [2, 1.5, 2.5])[1:]]},
    "seconds": {"Arcs": lanes("duration_s", [7200, 5400, 9000])},
    "German": {"Arcs": [["Von", "Nach", "Fahrzeit (Std)", "Meilen"], *lanes("", [2, 1.5, 2.5])[1:]]},
    "units in the text": {
        "Arcs": lanes("Time", ["2 h", "90 min", "2 h 30 min"], "Distance", ["102 mi", "76 mi", "128 mi"])
    },
    "square tables": {"Arcs": None, "Minutes": square(None, *MINUTES), "Miles": square(None, 102, 76, 128)},
    "half a table": {
        "Arcs": None,
        "Times": [[None, "Ash", "Birch", "Cédar"], ["Ash", "-", "2:00", "2:30"], ["Birch", None, "-", "1:30"]],
        "Sheet9": square("Distance (mi)", 102, 76, 128),
    },
}


@pytest.mark.parametrize("name", SAME_ROADS)
def test_the_same_roads_in_many_layouts(name, tmp_path):
    reference = roads_of(opened(data(tmp_path)).verdict.network)
    assert roads_of(opened(data(tmp_path, **SAME_ROADS[name])).verdict.network) == reference


def test_our_own_ring_of_one_way_roads_stays_one_way(tmp_path):
    header, ab, bc, _, _, _, ca = data_sheets()["Arcs"]
    assert len(opened(data(tmp_path, Arcs=[header, ab, bc, ca])).verdict.network.arcs) == 3
    assert len(opened(data(tmp_path, Arcs=[header, ab, bc, ca]), twoWayRoads="Y").verdict.network.arcs) == 6


@pytest.mark.parametrize(("form", "number"), [('0 "min"', 120), ("0.0\\h", 2), ("00\\:00", 200)])
def test_a_unit_in_the_cells_format(form, number, tmp_path):
    book = openpyxl.load_workbook(data(tmp_path))
    book["Arcs"]["D2"] = number
    book["Arcs"]["D2"].number_format = form
    book.save(tmp_path / "data.xlsx")
    assert opened(tmp_path / "data.xlsx").verdict.network.arcs[0].time == 2 * HOUR


def test_km_stay_km_unless_the_workbook_says_miles(tmp_path):
    path = data(tmp_path, Arcs=lanes("Minutes", MINUTES, "km", [160.9344, 100, 200]))
    network = opened(path).verdict.network
    assert (network.settings.distance_unit, network.arcs[0].miles) == ("km", 160.9344)
    assert opened(path, distanceUnit="mi").verdict.network.arcs[0].miles == 100


def test_a_distance_that_the_times_rest_on_needs_its_unit(tmp_path):
    path = data(tmp_path, Arcs=[["From", "To", "Distance"], ["A", "B", 150_000], ["B", "C", 75_000]])
    assert questions(path)["Arcs.miles"].answers == ("km", "mi", "m")
    assert roads_of(opened(path, Arcs__miles="m").verdict.network)[0] == ("A", "B", 2 * HOUR, 150)


def test_pounds_are_read_as_kilograms(tmp_path):
    book = openpyxl.load_workbook(bundled.SAMPLES / "spain-30.xlsx")
    column = next(cell.column for cell in book["Shipments"][1] if cell.value == "kg")
    book["Shipments"].cell(1, column, "Weight (lb)")
    book["Shipments"].cell(2, column, 1000)
    book["Shipments"].cell(3, column, "2 t")
    book["Shipments"].cell(4, column, 7).number_format = '0 "kg"'
    book.save(tmp_path / "pounds.xlsx")
    planner_gui.write(planner_gui.read(tmp_path / "pounds.xlsx"), tmp_path / "copy.xlsx")
    for name in ("pounds.xlsx", "copy.xlsx"):
        assert [each.kg for each in opened(tmp_path / name).book.case.shipments.values()][:3] == [453.592, 2000, 7]


def test_plain_numbers_among_clock_times_are_asked_about(tmp_path):
    path = change_cells(data(tmp_path), Requirements={"D2": 830})
    question = questions(path)["Requirements.times"]
    assert (question.cell, question.column, question.meanings[0]) == ("D2", "eavl", "hhmm: 830 is 08:30")
    assert opened(path, Requirements__times="hhmm").verdict.network.loads["L1"].eavl == DAY + at(8, 30)


def test_one_question_serves_the_columns_that_share_a_unit(tmp_path):
    header, *rows = data_sheets()["Locations"]
    path = data(tmp_path, Locations=[header, *([row[0], *[10] * 6, *row[7:]] for row in rows)])
    assert [*questions(path)] == ["Locations.turns"]
    assert opened(path, Locations__turns="minutes").verdict.network.locations["C"].turn_out == (10 * MINUTE,) * 3


@pytest.mark.parametrize(("miles", "is_asked"), [(75, False), (76, True)])
def test_hundredths_must_give_a_credible_speed(miles, is_asked, tmp_path):
    path = csv_file(tmp_path, f"arcID,ptA,ptB,travelTime,miles\n1,A,B,100,{miles}\n2,B,A,100,{miles}\n")
    if is_asked:
        assert "minutes" in questions(path)["Arcs.travelTime"].answers
    else:
        assert opened(path).verdict.network.arcs[0].time == HOUR


def test_where_the_roads_are_not_in_hundredths_the_rest_is_asked_about_too(tmp_path):
    rules = [data_sheets()["Work rules"][0], ["A", "A", 0, None, 660, 480, 15, 15, 30]]
    arcs = [data_sheets()["Arcs"][0], [1, "A", "B", 60, 55], [2, "B", "A", 60, 55]]
    path = workbook(tmp_path / "data.xlsx", Arcs=arcs, Work_rules=rules)
    assert [*questions(path)] == ["Arcs.travelTime", "timeUnit"]
    assert opened(path, timeUnit="minutes").verdict.network.domiciles["A"].max_day == 11 * HOUR


def test_a_file_that_we_wrote_is_never_asked_about(tmp_path):
    write_workbook(tmp_path / "ours.xlsx", night(load("1", "A", "B")), None)
    change_cells(tmp_path / "ours.xlsx", Arcs={"D3": "1:00", "E2": 99})
    assert opened(tmp_path / "ours.xlsx").verdict.network.arcs[0].time == HOUR


def test_an_answer_that_cannot_be_right_is_pointed_out(tmp_path):
    result = opened(data(tmp_path, Arcs=lanes("Time", MINUTES)), Arcs__travelTime="hours")
    assert "hardly credible" in result.notices[0].cause and result.verdict.guesses == 1
    with pytest.raises(planner_gui.InputError, match="none of minutes, hours"):
        opened(tmp_path / "data.xlsx", Arcs__travelTime="fortnights")
    assert "meant to be speed" in opened(data(tmp_path), sped="40").notices[0].cause


def test_roads_from_coordinates_follow_their_two_settings(tmp_path):
    files = csv_file(tmp_path, PLACES, "places.csv"), csv_file(tmp_path, LOADS, "loads.csv")
    assert roads_of(opened(*files).verdict.network)[0] == ("Ash", "Birch", 159 * MINUTE, 132.3)
    assert roads_of(opened(*files, speed="60", detourFactor="1").verdict.network)[0][2:] == (106 * MINUTE, 105.9)


def test_many_places_are_joined_to_their_neighbours_and_all_connected():
    places = [Location(str(n), (0, 0, 0), (0, 0, 0), lat=40 + 10 * (n % 2) + n / 1000, lon=0.0) for n in range(200)]
    pairs = pairs_to_join(places)
    assert len(pairs) < 200 * 70 and any(int(one) % 2 != int(other) % 2 for one, other in pairs)


def test_two_lists_are_enough_for_a_plan_that_says_what_it_assumed(tmp_path):
    result = plan(tmp_path, csv_file(tmp_path, PLACES, "places.csv"), csv_file(tmp_path, LOADS, "loads.csv"))
    assert (result["errors"], result["totals"]["drivers"], result["totals"]["cost"] > 0) == (0, 1, True)
    assert {"what": "Longest day", "value": "13:00", "sheet": "Work rules", "column": "maxDay"} in result["assumed"]
    saved = opened(tmp_path / "plan.xlsx").verdict
    assert verdict_line(saved) == "No errors found; 1 rule not checked, 16 assumptions"
    place = saved.network.locations["Ash"]
    home = saved.network.domiciles["Ash"]
    assert all((*place.turn_in, *place.turn_out, home.sign_on, home.sign_off, *saved.network.costs.per_mile))


def test_a_default_that_is_set_is_used_and_is_no_guess(tmp_path):
    files = csv_file(tmp_path, PLACES, "places.csv"), csv_file(tmp_path, LOADS, "loads.csv")
    verdict = opened(*files, defaultMaxDay="9 h", defaultDomiciles="cedar").verdict
    assert [(name, home.max_day) for name, home in verdict.network.domiciles.items()] == [("Cedar", 9 * HOUR)]
    assert verdict.guesses == opened(*files).verdict.guesses - 2
    with pytest.raises(planner_gui.InputError, match="has no unit"):
        opened(*files, defaultMaxDay="9")


def test_with_all_rates_at_zero_the_planner_still_drives_least(tmp_path):
    priced = openpyxl.load_workbook(bundled.SAMPLES / "capital.xlsx")
    for row in priced["Costs"].iter_rows(min_row=2):
        row[1].value = 0
    priced.save(tmp_path / "free.xlsx")
    free, usual = (
        planner_gui.plan(planner_gui.read(path), method="search", iterations=3000).report
        for path in (tmp_path / "free.xlsx", bundled.SAMPLES / "capital.xlsx")
    )
    assert free.cost == 0 and free.miles < 1.05 * usual.miles


@pytest.mark.parametrize(
    "header",
    [
        "Order,Pickup location,Delivery location,Earliest pickup,Latest delivery",
        "Auftrag,Abholort,Zustellort,Früheste Abholung,Späteste Zustellung",
        "Commande,Origine,Destination,Disponible,Échéance",
        "Pedido,Origen,Destino,Hora de recogida,Hora de entrega",
        "shipment_id,source,target,available_time,deadline",
    ],
)
def test_loads_under_other_titles(header, tmp_path):
    read = opened(csv_file(tmp_path, f"{header}\n7,Ash,Birch,20:00,23:30\n")).verdict.network.loads["7"]
    assert (read.origin, read.destination, read.eavl, read.larr) == ("Ash", "Birch", at(20), at(23, 30))


@pytest.mark.parametrize(
    ("text", "windows"),
    [
        ("From,To,Date,Ready,Due\nA,B,2026-03-02,22:00,3:00\nA,B,2026-03-04,8:00,9:00", [(22, 27), (56, 57)]),
        (
            "From,To,Pickup date,Delivery date\nA,B,02/03/2026,03/03/2026\nA,B,13/03/2026,13/03/2026",
            [(0, 48), (264, 288)],
        ),
        ("From,To,Ready date,Ready time,Due date,Due time\nA,B,20260302,8:00,20260303,9:00", [(8, 33)]),
        ("From,To,Ready,Due,No of trailers,Qty trailers\nA,B,8:00,9:00,x,2", [(8, 9), (8, 9)]),
    ],
)
def test_the_windows_of_loads(text, windows, tmp_path):
    loads = opened(csv_file(tmp_path, text)).verdict.network.loads.values()
    assert [(load.eavl / HOUR, load.larr / HOUR) for load in loads] == windows


def test_dates_beside_our_own_columns_are_read(tmp_path):
    header, *rows = data_sheets()["Requirements"]
    dated = [[*header, "Date"], [*rows[0], "2026-03-02"], [*rows[1], "2026-03-04"]]
    assert opened(data(tmp_path, Requirements=dated)).verdict.network.loads["L2"].eavl == 2 * DAY + at(22)


def test_rows_with_one_id_may_be_one_trailer_or_several(tmp_path):
    path = csv_file(tmp_path, "Order,From,To,Ready,Due\n7,A,B,8:00,9:00\n7,A,B,8:00,9:00\n")
    assert questions(path)["Requirements.repeats"].answers == ("one", "each")
    assert [*opened(path, Requirements__repeats="one").verdict.network.loads] == ["7"]
    assert [*opened(path, Requirements__repeats="each").verdict.network.loads] == ["7-1", "7-2"]


def test_loads_with_their_distances_need_no_other_list(tmp_path):
    path = csv_file(tmp_path, "Load,From,To,Ready,Due,Miles\n7,A,B,8:00,12:00,100\n")
    assert roads_of(opened(path).verdict.network) == [("A", "B", 2 * HOUR, 100), ("B", "A", 2 * HOUR, 100)]


def test_a_list_with_no_titles(tmp_path):
    path = csv_file(tmp_path, "Ash,Birch,24\nAsh,Cedar,36\nBirch,Cedar,10\n")
    assert questions(path)["Arcs.travelTimeColumn"].answers == ("Column C", "none")
    verdict = opened(path, Arcs__travelTimeColumn="Column C", Arcs__travelTime="minutes").verdict
    assert roads_of(verdict.network)[0][:3] == ("Ash", "Birch", 24 * MINUTE) and "no titles" in assumed(verdict)


def test_beside_coordinates_any_title_may_name_the_places(tmp_path):
    path = csv_file(tmp_path, "Type,Supermarket,Long,Lat\nShop,Ash,174.7,-36.9\nShop,Birch,174.8,-36.7\n")
    places = opened(path).verdict.network.locations.values()
    assert [(place.id, place.lat) for place in places] == [("Ash", -36.9), ("Birch", -36.7)]


def test_a_name_that_two_places_have_is_refused(tmp_path):
    path = change_cells(data(tmp_path), Locations={"J3": "Ash"}, Requirements={"B2": "Ash"})
    with pytest.raises(planner_gui.InputError, match='cell B2: "Ash" could be location A or B'):
        opened(path)


def test_all_that_is_not_read_is_named(tmp_path):
    path = data(tmp_path, Phones=[["Who", "Extension"], ["Office", 12]], Brekas=[["?", "!"], [1, 2]])
    change_cells(path, Requirements={"J1": "Customer", "J2": "Acme"})
    result = as_json("check", path, csv_file(tmp_path, LEGS))
    causes = " ".join(notice["cause"] for notice in result["notices"])
    assert all(f'"{name}" is not read' in causes for name in ("Phones", "Brekas", "Customer"))
    assert linehaul("check", path, tmp_path / "list.csv").stdout.endswith("No errors found; 1 assumption.\n")


def test_a_saved_plan_is_read_back_without_a_remark(tmp_path):
    plan(tmp_path, data(tmp_path))
    result = opened(tmp_path / "plan.xlsx")
    assert (result.notices, result.verdict.assumed, verdict_line(result.verdict)) == ((), (), "Legal")


@pytest.mark.parametrize(("time", "doubted"), [("0:00", ["D2"]), ("0:40", ["D2"]), ("0:41", [])])
def test_a_road_that_no_truck_could_drive(time, doubted, tmp_path):
    notices = opened(change_cells(data(tmp_path), Arcs={"D2": time})).notices
    assert [notice.cell for notice in notices] == doubted


def test_the_template_can_be_planned_as_it_is(tmp_path):
    write_template(tmp_path / "template.xlsx")
    result = plan(tmp_path, tmp_path / "template.xlsx")
    assert (result["errors"], result["totals"]["drivers"]) == (0, 1)


@pytest.mark.parametrize("title", ["Origin city", "Abholort", "from_location", "Lieu d'enlèvement", "PickUpSite"])
def test_titles_are_understood_by_their_concepts(title):
    assert understood(title) == (frozenset({"from", "place"}), 0, None)
