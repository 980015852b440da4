import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline

from splineworkbench.engine import SplineError, Surface

RANDOM = np.random.default_rng(0)
KNOTS = [0, 0, 0, 0, 0.2, 0.9, 2, 2, 2, 2], [-1, -1, -1, 0.5, 1, 1, 1]
POINTS = RANDOM.normal(size=(6, 4, 3))
SURFACE = Surface(POINTS, degree=(3, 2), knots=KNOTS)


@pytest.mark.parametrize("orders", [(0, 0), (1, 0), (2, 1)])
def test_points_and_derivatives_are_scipys(orders):
    u, v = np.linspace(0, 2, 7), np.linspace(-1, 1, 5)
    rows = BSpline(KNOTS[0], POINTS, 3)(u, orders[0])
    wanted = BSpline(KNOTS[1], rows, 2, axis=1)(v, orders[1])
    assert_allclose(SURFACE(u[:, None], v, orders), wanted, atol=1e-11)


def test_isoparametric_curves_lie_on_it():
    assert SURFACE.domain == ((0, 2), (-1, 1))
    assert_allclose(SURFACE.curve_at(u=0.7)(0.1), SURFACE(0.7, 0.1))
    assert_allclose(SURFACE.curve_at(v=0.1)(0.7), SURFACE(0.7, 0.1))


def test_it_cannot_be_changed():
    with pytest.raises(AttributeError):
        SURFACE.degree = (1, 1)
    assert POINTS.flags.writeable and not SURFACE.control_points.flags.writeable


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Surface(POINTS[..., :2], degree=(3, 2), knots=KNOTS), "shape"),
        (lambda: Surface(POINTS, degree=(2, 2), knots=KNOTS), "knots"),
        (lambda: Surface(POINTS, degree=3, knots=KNOTS), "pair"),
        (lambda: SURFACE(2.1, 0), "u must lie in the domain"),
        (lambda: SURFACE([0, 1], [0, 0.5, 1]), "broadcast"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(SplineError, match=words):
        call()
