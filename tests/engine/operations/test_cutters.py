import numpy as np
import pytest
from numpy.testing import assert_allclose

from splineworkbench.engine import SplineError, circle, ferguson, nurbs
from splineworkbench.engine.base.planes import VIEWS
from splineworkbench.engine.operations.trim import Cutter, cut
from tests.shapes import along, dense, distance_to_path, wander


def plane_at(x):
    return Cutter("Plane", [], VIEWS["YZ"].through(np.array([x, 0, 0])))


def ends(curve):
    return curve(curve.domain)


@pytest.mark.parametrize("seed", range(6))
def test_a_part_has_the_length_that_was_asked_for_and_lies_on_the_curve(seed):
    curve = ferguson(wander(seed), closed=seed > 3)
    start, end = np.sort(np.random.default_rng(seed).uniform(0, curve.length(), 2))
    for part in (cut(curve, start, end), cut(curve, start - curve.length(), end - curve.length())):
        assert np.linalg.norm(np.diff(dense(part), axis=0), axis=1).sum() == pytest.approx(
            end - start
        )
        assert distance_to_path(part(along(part)), dense(curve)).max() < 1e-5


def test_a_length_chooses_among_the_places_where_a_cutter_meets_the_curve():
    zigzag = nurbs([(0, 1), (1, -1), (2, 1), (3, -1), (4, 1)], degree=1)
    axis = Cutter("Axis", [nurbs([(-1, 0), (5, 0)])], None)
    assert_allclose(ends(cut(zigzag, 0, 0, axis, axis))[:, 0], [0.5, 1.5])
    assert_allclose(ends(cut(zigzag, 2, -2, axis, axis))[:, 0], [1.5, 3.5])
    assert_allclose(ends(cut(zigzag, 0, 0, None, axis))[:, 0], [0, 0.5])


def test_one_cutter_takes_either_side_of_a_closed_curve():
    ring = circle((0, 0, 0), 5)
    left, right = (cut(ring, start, 0, plane_at(3), plane_at(3)) for start in (0, 10))
    assert_allclose([left.bounding_box()[:, 0], right.bounding_box()[:, 0]], [(-5, 3), (3, 5)])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((6, 4), "Nothing is left"),
        ((5, 5), "Nothing is left"),
        ((-11, 0), "Start is -11 mm"),
        ((0, 0, plane_at(12)), "Plane does not meet the curve"),
        ((6, 0, None, plane_at(3)), "after 6 mm"),
    ],
)
def test_what_leaves_nothing_is_refused(arguments, message):
    with pytest.raises(SplineError, match=message):
        cut(nurbs([(0, 0, 0), (10, 0, 0)]), *arguments)
