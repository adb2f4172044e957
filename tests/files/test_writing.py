from dataclasses import replace

import openpyxl
import pytest

import planner_gui
from benchmarks.synthetic import synthetic_network
from planner_gui import bundled
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.safe_write import replacing
from planner_gui.files.schema import DATA_SHEETS, FORMAT_VERSION, PINS
from planner_gui.files.template import write_template
from planner_gui.model.clock import Unit
from planner_gui.model.network import Settings
from planner_gui.model.schedule import Schedule
from planner_gui.project.opening import open_files
from tests.support.nights import change_cells, day, load, night


def without_rows(records):
    if isinstance(records, dict):
        records = records.values()
    return [replace(record, row=0) for record in records]


@pytest.mark.parametrize(
    "settings", [*(Settings(unit=unit) for unit in Unit), Settings(clock_cells=True, currency="€")]
)
def test_data_survives_writing_in_every_unit(tmp_path, settings):
    network = replace(synthetic_network("usual", 40), settings=settings)
    write_workbook(tmp_path / "n.xlsx", network, None)
    again = open_files([tmp_path / "n.xlsx"]).verdict.network
    for part in ("locations", "arcs", "trailers", "loads", "domiciles", "break_patterns"):
        assert without_rows(getattr(again, part)) == without_rows(getattr(network, part))
    assert (again.costs, again.settings) == (network.costs, settings)


def test_a_written_schedule_has_the_same_findings_and_stands_alone(tmp_path):
    book = planner_gui.read(*bundled.SAMPLE)
    planner_gui.write(book, tmp_path / "copy.xlsx")
    assert planner_gui.check(planner_gui.read(tmp_path / "copy.xlsx")).to_json() == planner_gui.check(book).to_json()
    assert ("formatVersion", FORMAT_VERSION) in openpyxl.load_workbook(tmp_path / "copy.xlsx")["Settings"].values


def test_a_sheet_is_built_by_the_names_of_its_columns():
    rows = [{"loadID": 7, "ID": "Ann"}, {"loadID": 8}]
    assert OutputSheet.of(PINS, rows).rows == [["Ann", 7], [None, 8]]
    assert OutputSheet.of(PINS, rows, columns=["loadID"]).rows == [[7], [8]]


def test_a_column_that_the_schema_lacks_is_refused():
    with pytest.raises(KeyError, match="Pins has no column loadId"):
        OutputSheet.of(PINS, [{"loadId": 7}])
    with pytest.raises(KeyError, match="Pins has no column driver"):
        OutputSheet.of(PINS, [], columns=["driver"])


def test_further_columns_are_kept(tmp_path):
    write_workbook(tmp_path / "a.xlsx", night(load("1", "A", "B")), Schedule((day(),)))
    change_cells(
        tmp_path / "a.xlsx", Requirements={"K1": "customer", "K2": "Acme"}, Schedule={"P1": "driver", "P2": "Ann"}
    )
    planner_gui.write(planner_gui.read(tmp_path / "a.xlsx"), tmp_path / "b.xlsx")
    assert list(openpyxl.load_workbook(tmp_path / "b.xlsx")["Requirements"].values)[1][-1] == "Acme"
    assert open_files([tmp_path / "b.xlsx"]).verdict.days[0].day.name == "Ann"


@pytest.mark.parametrize("name", ["=1+1", "@x", "#N/A", "007", "-5"])
def test_text_stays_text(tmp_path, name):
    write_workbook(tmp_path / "n.xlsx", night(load(name, "A", "B")), None)
    cell = openpyxl.load_workbook(tmp_path / "n.xlsx")["Requirements"]["A2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert list(open_files([tmp_path / "n.xlsx"]).verdict.network.loads) == [name]


def test_a_failed_save_leaves_the_old_file_whole(tmp_path):
    (tmp_path / "old.xlsx").write_bytes(b"old")
    with pytest.raises(planner_gui.InputError, match="No space left"), replacing(tmp_path / "old.xlsx") as stream:
        stream.write(b"half")
        raise OSError(28, "No space left on device")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("old.xlsx", b"old")]


def test_an_input_is_not_written_over():
    with pytest.raises(planner_gui.InputError, match="is an input"):
        planner_gui.write(planner_gui.read(*bundled.SAMPLE), bundled.SAMPLE[0])


def test_the_template_opens_and_explains_every_column(tmp_path):
    write_template(tmp_path / "t.xlsx")
    assert not planner_gui.read(tmp_path / "t.xlsx").has_schedule
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    for sheet in DATA_SHEETS:
        assert [cell.comment.text for cell in book[sheet.name][1]] == [column.meaning for column in sheet.columns]
