import numpy as np
import pytest

from splineworkbench.engine import SplineError, approximate
from tests.shapes import dense, hausdorff

PATHS = {
    "damped wave": (lambda t: (10 * t, 20 * np.sin(t) * np.exp(-t / 8)), (0, 12)),
    "helix": (lambda t: (20 * np.cos(t), 20 * np.sin(t), 3 * t), (0, 15)),
    "cycloid": (lambda t: (10 * (t - np.sin(t)), 10 * (1 - np.cos(t))), (0, 4 * np.pi)),
    "root": (lambda t: (50 * t, 20 * np.sqrt(t)), (0, 1)),
    "kink": (lambda t: (t, np.abs(t - 3.3)), (-10, 10)),
    "cam": (lambda t: (30 + 5 * np.cos(3 * t)) * np.array([np.cos(t), np.sin(t)]), (0, 2 * np.pi)),
    "eight": (lambda t: (40 * np.sin(t), 20 * np.sin(2 * t)), (0, 2 * np.pi)),
    "halting": (lambda t: (10 * t**3, 5 * t**6), (-1, 1)),
}


def approximated(name, **options):
    path, domain = PATHS[name]
    return approximate(lambda t: np.transpose(path(t)), domain, **options)


@pytest.mark.parametrize(("tolerance", "degree"), [(0.01, 3), (0.3, 2), (0.001, 5)])
@pytest.mark.parametrize("name", PATHS)
def test_the_tolerance_holds_both_ways(name, tolerance, degree):
    (path, (start, stop)), curve = (
        PATHS[name],
        approximated(name, tolerance=tolerance, degree=degree),
    )
    wanted = np.transpose(path(np.linspace(start, stop, 40_001) ** (2 if name == "root" else 1)))
    assert curve.degree == degree and hausdorff(wanted, dense(curve)) <= tolerance
    assert curve.closed or np.allclose(curve(curve.domain), wanted[[0, -1]], 0, 1e-9)


def test_few_control_points_and_corners_only_where_the_path_has_them():
    assert len(approximated("damped wave").control_points) <= 16
    corners = {name: len(approximated(name).corners()) for name in ("cycloid", "kink", "cam")}
    assert corners == {"cycloid": 1, "kink": 1, "cam": 0} and approximated("cam").closed


@pytest.mark.parametrize(
    ("function", "domain", "words"),
    [
        (lambda t: np.column_stack([t, np.sign(t - 0.3)]), (0, 1), "0.3"),
        (lambda t: np.column_stack([t, np.log(t)]), (-1, 1), "no point at t = -1"),
        (lambda t: np.column_stack([t, 1 / (t - 0.3001)]), (0, 1), "0.3"),
        (lambda t: t, (0, 1), "shape"),
        (lambda t: np.zeros((len(t), 2)), (0, 1), "length|point"),
        (np.sin, (1, 1), "domain"),
    ],
)
def test_what_is_no_curve_is_refused(function, domain, words):
    with pytest.raises(SplineError, match=words):
        approximate(function, domain)
