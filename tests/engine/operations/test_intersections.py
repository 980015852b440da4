from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from shapely.geometry import LineString
from shapely.ops import unary_union

from splineworkbench.engine import (
    SplineError,
    bezier,
    circle,
    ellipse,
    ferguson,
    interpolate,
    nurbs,
)
from splineworkbench.engine.operations.crossings import intersections
from splineworkbench.engine.operations.trim import part_between
from tests.shapes import FIVE, Q, airfoil, dense, flower, spiral

TILT = Rotation.from_rotvec([1, 2, 3]).as_matrix()[:, :2]
PLACEMENTS = {
    "as drawn": (np.eye(2), 0),
    "tiny": (1e-5 * np.eye(2), 0),
    "far away": (np.array([[0.6, 0.8], [0.8, -0.6]]), 1e5),
    "tilted": (TILT, 7),
}
RING, WAVE = circle((0, 0), 5), ferguson(Q)
CUBIC = bezier([(-1, -1), (0, 2), (1, -4), (2, 8)])  # y = x³
ON_RING = 5 * np.array([np.cos(1), np.sin(1)])


def polygon(*points, closed=False):
    return interpolate(points, degree=1, closed=closed)


PAIRS = {
    "two circles": (RING, circle((8, 0), 5), [(4, 3), (4, -3)]),
    "apart": (RING, circle((10.00001, 0), 5), []),
    "concentric": (RING, circle((0, 0), 5.001, start=10), []),
    "touch at both seams": (RING, circle((7, 0), 2, start=180), [(5, 0)]),
    "touch outside": (RING, circle(1.4 * ON_RING, 2), [ON_RING]),
    "touch inside": (RING, circle(0.1 * ON_RING, 4.5), [ON_RING]),
    "barely crossing": (RING, polygon((-9, 4.99999), (9, 4.99999)), [(0.01, 5), (-0.01, 5)]),
    "ellipse in a circle": (ellipse((0, 0), (5, 0), (0, 3), start=33), RING, [(5, 0), (-5, 0)]),
    "tangent at an inflection": (CUBIC, polygon((-3, 0), (2, 0)), [(0, 0)]),
    "through the seam": (RING, polygon((0, 0), (9, 0)), [(5, 0)]),
    "an end on the other": (RING, polygon(ON_RING, (9, 9)), [ON_RING]),
    "end to end": (*WAVE.split(20), [WAVE(20)]),
    "corner on a line": (polygon((0, 2), (1, 0), (2, 2)), polygon((-1, 0), (4, 0)), [(1, 0)]),
    "lines overlap": (polygon((0, 0), (4, 4)), polygon((9, 9), (1, 1)), [(1, 1), (4, 4)]),
    "splines overlap": (WAVE.trimmed(0, 30), WAVE.trimmed(11, 50).reversed(), WAVE([11, 30])),
    "short overlap": (WAVE.trimmed(0, 30), WAVE.trimmed(29.99, 50), WAVE([29.99, 30])),
    "overlap over the seam": (RING, circle((0, 0), 5, start=-90, sweep=180), [(0, 5), (0, -5)]),
    "two overlaps": (
        circle((0, 0), 5, sweep=270),
        circle((0, 0), 5, start=180, sweep=270),
        [(5, 0), (0, 5), (-5, 0), (0, -5)],
    ),
    "halting end": (bezier([(0, 0), (0, 0), (0, 0), (1, 3)]), polygon((-1, 0), (2, 0)), [(0, 0)]),
}
ALONE = {
    "circle": (RING, []),
    "flower": (ferguson(flower(100), closed=True), []),
    "airfoil": (ferguson(airfoil(61)), []),
    "cusp": (bezier([(0, 0), (10, 10), (0, 10), (10, 0)]), []),
    "cusp off the middle": (bezier([(0, 0), (10, 10), (0, 10), (10, 0)]).trimmed(0.13, 1), []),
    "cusped tail": (bezier([(0, 0), (5, 0), (9, 9), (9, -9), (5, 0), (0, 0)]), []),
    "beak": (bezier([(0, 0), (5, 0), (9, 9), (12, 2), (5, 0), (0, 0)]), []),
    "halt": (nurbs(np.repeat(FIVE, [1, 1, 5, 1, 1], axis=0)), []),
    "weight 0": (nurbs(Q, degree=2, weights={4: 0}), []),
    "loop in a span": (bezier([(-6, 0), (14, 10), (-14, 10), (6, 0)]), [(0, 3.75)]),
    "bow tie": (polygon((0, 0), (2, 2), (2, 0), (0, 2), closed=True), [(1, 1)]),
    "eight from its middle": (
        ferguson(
            [(0, 0), (1, 1), (2, 0), (1, -1), (0, 0), (-1, 1), (-2, 0), (-1, -1)], closed=True
        ),
        [(0, 0)],
    ),
    "ends on itself": (polygon((0, 0), (4, 0), (4, 3), (1, 0)), [(1, 0)]),
    "turns back": (bezier([(0, 0), (6, 0), (3, 0)]), [(3, 0), (4, 0)]),
    "there and back": (polygon((1, 0), (4, 0), (0, 0), closed=True), [(0, 0), (4, 0)]),
    "spike at the seam": (
        polygon((5, 0), (7, 0), (4, 0), (0, 3), (0, -3), (4, 0), closed=True),
        [(4, 0), (7, 0)],
    ),
}


def assert_meet_at(first, second, expected, placement):
    matrix, offset = PLACEMENTS[placement]
    curves = [curve.transformed(matrix, offset) for curve in (first, second) if curve]
    found = intersections(*curves)
    assert found.shape == (len(expected), 2)
    assert (np.diff(found[:, 0]) >= 0).all()
    assert_allclose(first(found[:, 0]), (second or first)(found[:, 1]), atol=1e-7)
    for point in expected:
        assert np.abs(first(found[:, 0]) - point).max(axis=1).min() < 2e-4


@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("case", PAIRS)
def test_two_curves(case, placement):
    first, second, expected = PAIRS[case]
    assert_meet_at(first, second, expected, placement)
    assert_meet_at(second.reversed(), first, expected, placement)


@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("case", ALONE)
def test_one_curve(case, placement):
    curve, expected = ALONE[case]
    assert_meet_at(curve, None, expected, placement)


def test_a_touch_is_placed_as_exactly_as_a_crossing():
    found = intersections(RING, circle(1.4 * ON_RING, 2))
    assert_allclose(RING(found[:, 0]), [ON_RING], atol=1e-7)


def test_a_curve_overlaps_its_copy_from_end_to_end():
    for curve in (ferguson(FIVE), RING, ferguson(flower(300), closed=True)):
        assert_allclose(intersections(curve, curve), np.transpose([curve.domain] * 2), atol=1e-9)
    loop = ferguson(FIVE, closed=True)
    assert_allclose(intersections(loop, part_between(loop, 90, 20))[:, 0], [20, 90])


def parts_of(shape):
    return [part for part in getattr(shape, "geoms", [shape]) if not part.is_empty]


def random_curve(random):
    points = np.cumsum(random.normal(size=(9, 2)) * 10 ** random.uniform(-1, 1, (9, 1)), axis=0)
    weights = random.uniform(0.2, 5, 9) if random.random() < 0.5 else None
    degree, closed = random.integers(1, 7), random.random() < 0.5
    return nurbs(points - points.mean(axis=0), degree=degree, weights=weights, closed=closed)


@pytest.mark.parametrize("seed", range(12))
def test_random_curves_agree_with_shapely(seed):
    random = np.random.default_rng(seed)
    first, second = random_curve(random), random_curve(random)
    lines = [LineString(dense(curve, 4001)) for curve in (first, second)]
    expected = [point.coords[0] for point in parts_of(lines[0].intersection(lines[1]))]
    found = first(intersections(first, second)[:, 0])
    assert len(found) == len(expected)
    assert all(np.abs(found - point).max(axis=1).min() < 0.01 for point in expected)
    # Cut at its own crossings, a line has four ends at each.
    ends = Counter(part.coords[end] for part in parts_of(unary_union(lines[0])) for end in (0, -1))
    assert list(ends.values()).count(4) == len(intersections(first))


def test_curves_in_space_meet_only_where_they_truly_do():
    helix = ferguson(spiral(3000))
    assert len(intersections(helix)) == 0
    point = helix(1234.5)
    assert_allclose(intersections(helix, polygon(point - 1, point + 1))[:, 0], [1234.5])
    assert len(intersections(helix, polygon(point - 1, point + np.array([1, 1, 1.0001])))) == 0
    upright = RING.transformed([[1, 0], [0, 0], [0, 1]])
    assert_allclose(RING(intersections(RING, upright)[:, 0]), [(5, 0), (-5, 0)], atol=1e-9)


def test_many_crossings():
    x = np.arange(4001) / 4
    wave = ferguson(np.column_stack([x, np.cos(np.pi * x)]))
    found = intersections(wave, polygon((-1, 0), (1001, 0)))
    assert_allclose(wave(found[:, 0])[:, 0], np.arange(1000) + 0.5, atol=0.01)


def test_only_curves_are_taken():
    with pytest.raises(SplineError, match="second must be a Curve"):
        intersections(RING, Q)


@pytest.mark.parametrize("weight", [1e-4, 1e-8, 1e8])
def test_extreme_weights_widen_the_tolerance_rather_than_the_search(weight):
    curve = nurbs(FIVE, weights={0: weight, 2: weight})
    assert len(intersections(curve)) == 0
    assert_allclose(intersections(curve, curve), np.transpose([curve.domain] * 2), atol=1e-9)
