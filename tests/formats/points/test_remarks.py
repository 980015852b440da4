import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from splineworkbench import SplineError
from splineworkbench.formats import read_point_file
from tests.formats.points.test_reading import CLEAN, read, rows
from tests.shapes import airfoil

SECTION = np.round(airfoil(41) / 200, 5)
UPPER, LOWER = SECTION[20::-1], SECTION[20:]
DELIMITERS = ["  ", "\t", ",", ";"]


def block(points, delimiter="  "):
    return "".join(delimiter.join(f"{value:.5f}" for value in point) + "\n" for point in points)


@pytest.mark.parametrize("delimiter", DELIMITERS)
@pytest.mark.parametrize(
    "title",
    [
        *("E205", "K 7012 1,5/9,2", "N-10", "S3021-095-84", "E10(08%)", "A wing.\nS1020", "E 1"),
        *("63-412", "2032\tmodified", "63 412", "64 212 smoothed", "1.5/9", "12%", "01.02.2004"),
        *("glider\tspan <2.5m", "glider\tspan 2.5 m", "glider,span in m", "x wing;2 ft"),
    ],
)
def test_any_title_stands_above_an_airfoil(title, delimiter):
    assert_array_equal(read(f"{title}\n{block(SECTION, delimiter)}").points, SECTION)


@pytest.mark.parametrize("delimiter", DELIMITERS)
@pytest.mark.parametrize(
    "remarks",
    [
        *("\n03/11/2004\n(12%)\nM 41", "03/11/2004", "M 41", "(12%)", "Moment:\t-0.09", "\n0.5"),
        *("\nChanged:\n0.1 0.2 -> 0.1 0.3", "\n0.1\t0.2->3", "\nThickness, camber\n0.12 0.02"),
    ],
)
def test_remarks_after_an_airfoil_are_skipped_with_a_note(remarks, delimiter):
    file = read(f"Wing\n{block(SECTION, delimiter)}{remarks}\n")
    assert_array_equal(file.points, SECTION)
    assert "skipped" in file.notes[0]


def test_words_that_begin_with_numbers_are_not_points():
    file = read("20240 5 cam by hand\n" + rows("{x} {y}") + "\n90000 1 pieces made\n")
    assert_array_equal(file.points, CLEAN)
    assert len(file.notes) == 2
    assert_array_equal(read("0 0 start\n" + rows("{x} {y}")).points[1:], CLEAN)


@pytest.mark.parametrize("row", ["0.5 O.1", "O.5 0.1", "0.5", "0.5-0.1", "0.5 0.1 0.2", "nan nan"])
@pytest.mark.parametrize("place", [0, 1, 20, 41])
def test_a_damaged_row_is_an_error_wherever_it_stands_in_the_block(row, place):
    with pytest.raises(SplineError, match=f"line {place + 2}:"):
        read(f"E205\n{block(SECTION[:place])}{row}\n{block(SECTION[place:])}\nM 41\n")


def test_a_header_gives_its_unit_to_every_coordinate():
    assert_allclose(read("Station (in),Offset (in)\n" + rows("{x},{y}")).points, CLEAN * 25.4)
    assert_allclose(read("x, y [m]\n" + rows("{x},{y}")).points, CLEAN * 1000)
    assert_allclose(read("x1 m,y1 m\n" + rows("{x},{y}")).points, CLEAN * 1000)


@pytest.mark.parametrize("delimiter", DELIMITERS)
@pytest.mark.parametrize("labels", ["A #2 C D", "#1 P2 P3 #4", "#1 #2 #3 #4", "#1 #2 #3 end"])
def test_a_label_may_begin_with_a_number_sign(labels, delimiter):
    lines = zip(labels.split(), block(CLEAN, delimiter).splitlines(), strict=True)
    assert_array_equal(read("\n".join(map(delimiter.join, lines))).points, CLEAN)


@pytest.mark.parametrize(("form", "start"), [("P{i},{x},{y}", "P2"), ("{x} {y}", "10.75")])
@pytest.mark.parametrize("mark", ["#", "# ", "//", "*"])
def test_a_row_that_is_commented_out_gets_a_note(form, start, mark):
    file = read(rows(form).replace(start, mark + start))
    assert_array_equal(file.points, CLEAN[[0, 2, 3]])
    assert file.notes[0].startswith("Line 2 was skipped")


@pytest.mark.parametrize("between", ["", "\n", "Other side\n"])
@pytest.mark.parametrize("chord", [1, 250])
@pytest.mark.parametrize(
    "sides", [(UPPER, LOWER), (LOWER, UPPER), (UPPER[::-1], LOWER[::-1]), (UPPER, LOWER[1:])]
)
def test_two_sides_without_their_counts_become_one_outline(sides, chord, between):
    file = read(between.join(block(side * chord) for side in sides))
    assert_allclose(file.points, SECTION * chord)
    assert file.airfoil and "two sides" in file.notes[-1]


def test_a_path_that_only_runs_back_keeps_its_order():
    zigzag = np.array([(x, y) for y in (0.5, 4.5) for x in range(10)])
    assert_array_equal(read(block(zigzag)).points, zigzag)


@pytest.mark.parametrize("labels", ["#a #b #c #d", "*1 *2 *3 *4", "A %B !C //D", "! * P3 P4"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_label_may_start_with_the_sign_of_a_remark(tmp_path, labels, delimiter):
    rows = [delimiter.join(map(str, [n, *p])) for n, p in zip(labels.split(), CLEAN, strict=True)]
    (tmp_path / "a.csv").write_text("\n".join(["# measured 2024, 3 times", *rows]))
    assert_array_equal(read_point_file(tmp_path / "a.csv").points, CLEAN)


@pytest.mark.parametrize("row", ['"{},{}"', '"""P 1"",{},{}";;', '"{}\t{}",'])
def test_rows_that_are_quoted_as_a_whole(tmp_path, row):
    (tmp_path / "a.csv").write_text("\r\n".join(row.format(*point) for point in CLEAN))
    assert_array_equal(read_point_file(f'"{tmp_path / "a.csv"}"').points, CLEAN)


@pytest.mark.parametrize("cell", ["1,200 mm", "1,200mm", '"1,200 mm"', "'1,200"])
def test_a_comma_among_whole_numbers_is_never_taken_for_decimals(tmp_path, cell):
    (tmp_path / "a.csv").write_text(f"x;y\n0;0\n300;40\n{cell};80\n900;20")
    with pytest.raises(SplineError, match=r"line 4: in '?1,200"):
        read_point_file(tmp_path / "a.csv")
    assert read_point_file(tmp_path / "a.csv", decimal=".").points[2, 0] == 1200


def test_what_may_have_been_meant_otherwise_is_noted(tmp_path):
    (tmp_path / "a.csv").write_text("n;x;y\nnose;0;0\n#old;5;1\nmid;1.200 mm;4\ntail;3;3")
    thousands, struck = read_point_file(tmp_path / "a.csv", units="mm").notes
    assert "1.200 mm is read as a decimal" in thousands and "Line 3 is read as a point" in struck
