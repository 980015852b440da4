import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import PPoly

from splineworkbench.engine import SplineError, bezier, circle, ferguson, interpolate, nurbs
from splineworkbench.engine.operations.crossings import plane_crossings
from splineworkbench.engine.operations.trim import part_between
from tests.shapes import FIVE, Q, along, wander

RING = circle((0, 0), 5)
SQUARE = interpolate([(1, 0), (2, 0), (2, 2), (0, 2), (0, 0)], degree=1, closed=True)


@pytest.mark.parametrize("seed", range(10))
def test_crossings_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    curve = interpolate(wander(seed, 30, 3), degree=1 + seed % 5)
    origin, normal = curve(random.uniform(*curve.domain)), random.normal(size=3) * (0.05, 1, 1)
    height = PPoly.from_spline(
        (curve.knots.copy(), (curve.control_points - origin) @ normal, curve.degree)
    )
    expected = height.roots(extrapolate=False)
    assert_allclose(plane_crossings(curve, origin, normal), expected, atol=1e-8)


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-5, 0), (1, 1e5)])
@pytest.mark.parametrize(
    ("curve", "origin", "normal", "expected"),
    [
        (RING, (3, 0), (1, 0), [(3, 4), (3, -4)]),
        (RING, (3, 4), (3, 4), [(3, 4)]),
        (RING, (5, 0), (-1, 0), [(5, 0)]),
        (RING, (0, 0), (0, 1), [(5, 0), (-5, 0)]),
        (RING, (5.00001, 0), (1, 0), np.empty((0, 2))),
        (RING.trimmed(*np.array([0.25, 0.75]) * RING.domain[1]), (0, 0), (1, 0), [(0, 5), (0, -5)]),
        (bezier([(-1, -1), (0, 2), (1, -4), (2, 8)]), (0, 0), (0, 1), [(0, 0)]),
        (SQUARE, (0, 0), (0, 1), [(2, 0), (0, 0)]),
    ],
)
def test_touches_ends_and_stretches(curve, origin, normal, expected, scale, offset):
    moved = curve.transformed(scale * np.eye(2), offset)
    found = plane_crossings(moved, scale * np.array(origin) + offset, normal)
    assert_allclose(curve(found), expected, atol=1e-5)


def test_a_curve_in_the_plane_and_a_bad_plane_are_refused():
    with pytest.raises(SplineError, match="lies in the plane"):
        plane_crossings(RING, (9, 9, 0), (0, 0, 2))
    assert len(plane_crossings(RING, (0, 0, 1), (0, 0, 1))) == 0
    with pytest.raises(SplineError, match="normal must not be zero"):
        plane_crossings(RING, (0, 0), (0, 0))


@pytest.mark.parametrize(
    "curve", [RING, ferguson(FIVE, closed=True), nurbs(FIVE, closed=True, weights={0: 3})]
)
@pytest.mark.parametrize("shares", [(0.2, 0.7), (0.7, 0.2), (0.6, 0), (1, 0.3), (0.4, 0.4), (0, 1)])
def test_a_part_of_a_closed_curve_may_run_over_the_seam(curve, shares):
    start, stop = curve.domain[0] + np.diff(curve.domain) * shares
    part = part_between(curve, start, stop)
    assert_allclose(part(part.domain), curve([start, stop]), atol=1e-12)
    assert_allclose(part(along(part)), curve(along(part)), atol=1e-11)
    length = (curve.length_at(stop) - curve.length_at(start) - 1e-9) % curve.length()
    assert part.length() == pytest.approx(length)


def test_a_part_of_an_open_curve_runs_forwards():
    assert part_between(ferguson(Q), 3, 9).domain == (3, 9)
    with pytest.raises(SplineError, match="start must be less than stop"):
        part_between(ferguson(Q), 9, 3)
