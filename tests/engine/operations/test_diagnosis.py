import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import make_interp_spline
from scipy.spatial.transform import Rotation
from shapely.geometry import LinearRing

from splineworkbench.engine import Curve, circle, ferguson, interpolate
from splineworkbench.engine.building.pieces import joined
from splineworkbench.engine.operations.crossings import self_crossings
from splineworkbench.engine.operations.diagnosis import doubtful_order, swings
from tests.shapes import FIVE, airfoil, dense, distance_to_path, flower, rough_ellipse

SIDE = np.array([(90, 15), (160, 70), (185, 150), (160, 230), (120, 290), (140, 410), (50, 485)])
GUITAR = np.vstack([(0, 0), SIDE, (0, 488), SIDE[::-1] * (-1, 1)]).astype(float)
ANGLES = np.radians([-90, -45, 0, 45, 90])
SLOT_END = np.column_stack([50 + 5 * np.cos(ANGLES), 5 * np.sin(ANGLES)])
SOUND = {
    "three": FIVE[:3],
    "four": FIVE[:4],
    "five": FIVE,
    "guitar": GUITAR,
    "slot": np.vstack([SLOT_END, -SLOT_END]),
    "bracket": np.array([(0, 0), (30, 0), (30, 10), (10, 10), (10, 40), (0, 40)]),
    "flower": flower(40),
    "rough ellipse": rough_ellipse(),
    "repeats": np.vstack([FIVE.repeat(2, axis=0), FIVE[:1]]),
    "tilted and far": GUITAR @ Rotation.from_rotvec([1, 2, 3]).as_matrix()[:2] + 1e6,
}


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("points", SOUND.values(), ids=SOUND)
def test_a_sound_curve_has_no_findings(points, closed):
    curve = ferguson(points, closed=closed)
    assert self_crossings(curve) + swings(curve, points) + doubtful_order(points, closed) == []


def test_a_crossing_and_a_touch_are_named_with_their_place():
    (finding,) = self_crossings(interpolate([(0, 0), (3, 3), (3, 0), (0, 3)], degree=1))
    assert "crosses itself at (1.5, 1.5)" in finding.message
    assert_allclose(finding.place, (1.5, 1.5))
    (finding,) = self_crossings(joined([circle((0, 0), 2), circle((3, 0), 1, start=180)]))
    assert "touches itself at (2, 0)" in finding.message


def test_a_scribble_has_a_few_findings_of_each_kind():
    points = np.random.default_rng(0).uniform(0, 100, (5000, 2))
    assert len(self_crossings(ferguson(points))) == len(doubtful_order(points, False)) == 3


@pytest.mark.parametrize("seed", range(12))
def test_a_high_degree_that_strays_from_an_airfoil_is_named(seed):
    random, truth = np.random.default_rng(seed), airfoil(2001)
    half = np.round(1000 * np.linspace(0, 1, random.integers(9, 30)) ** random.uniform(0.7, 1))
    points = np.round(truth[np.r_[1000 - half[::-1], 1000 + half[1:]].astype(int)], 1)
    t = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    for degree in (3, 7, 9, 11):
        spline = make_interp_spline(t, points, degree)
        curve = Curve(spline.c, degree=degree, knots=spline.t)
        astray, found = distance_to_path(dense(curve, 2001), truth).max(), swings(curve, points)
        assert bool(found) == (astray > 2) or 0.5 < astray < 2


@pytest.mark.parametrize("scale", [1e-4, 1, 1e4])
def test_a_swing_from_a_near_repeat_names_its_points(scale):
    points = scale * np.array([(0, 0), (0, 0), (50, 0), (50, 0.01), (80, 0)])
    curve = ferguson(points)
    widest = swings(curve, points, lambda index: f"Vertex{index + 1}")[0]
    assert "between Vertex1 and Vertex3" in widest.message
    assert abs(widest.place[1]) == pytest.approx(np.abs(curve.bounding_box()[:, 1]).max(), rel=0.02)
    assert swings(curve, points, tolerance=10 * scale) == []


def test_a_curve_may_swing_where_it_was_steered():
    points = flower(40)
    curve = ferguson(points, closed=True, tangents={0: (12, 0)})
    assert swings(curve, points)
    assert swings(curve, points, steered=[0]) == swings(curve, points, steered=[-40]) == []


@pytest.mark.parametrize("late", range(2, len(GUITAR) - 2))
def test_a_point_that_was_drawn_late_is_named(late):
    points = np.vstack([np.delete(GUITAR, late, axis=0), GUITAR[late]])
    finding = doubtful_order(points, True)[0]
    assert "the point at index 15" in finding.message and "doubles back" in finding.message
    curve = ferguson(points, closed=True)
    assert bool(self_crossings(curve)) != LinearRing(dense(curve, 2001)).is_simple


def test_a_tie_and_a_path_that_hops_across_an_airfoil_are_doubtful():
    tie = doubtful_order(np.array([(0, 0), (2, 0), (2, 2), (1, 1), (0, 2)]), True)
    assert "about as short" in tie[0].message
    points = airfoil(21)[:-1]
    assert doubtful_order(points, True) == doubtful_order(points, False) == []
    hopping = points[[0, 1, 19, 18, 2, 3, 17, 16, 4, 5]]
    assert "hops between two rows" in doubtful_order(hopping, False)[0].message


@pytest.mark.parametrize("count", range(4))
def test_too_few_points_have_no_order(count):
    assert doubtful_order(FIVE[:count], True) == doubtful_order(np.zeros((count, 3)), False) == []


@pytest.mark.parametrize(("first", "last"), [(3, 12), (2, 8), (5, 11), (6, 10)])
def test_a_stretch_that_was_drawn_backwards_is_doubtful(first, last):
    points = GUITAR.copy()
    points[first : last + 1] = GUITAR[first : last + 1][::-1]
    assert doubtful_order(points, True)


def test_a_place_in_the_xy_plane_has_two_coordinates():
    bow = interpolate([(0, 0), (1, 1), (1, 0), (0, 2)], degree=1)
    for z, place in ((1e-13, "(0.66667, 0.66667)"), (20, "(0.667, 0.667, 20)")):
        assert place in self_crossings(bow.transformed(np.eye(3, 2), (0, 0, z)))[0].message
