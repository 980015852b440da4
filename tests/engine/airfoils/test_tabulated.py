import numpy as np
import pytest

from splineworkbench.engine import SplineError
from splineworkbench.engine.airfoils.tabulated import tabulated_airfoil
from tests.wings import STATIONS, apart, dense, distances, naca_points, polygon


def outline(points, **options):
    return tabulated_airfoil(points).outline(200, tolerance=0.01, **options)


@pytest.mark.parametrize("sharp", [False, True])
def test_the_tail_is_found_wherever_the_loop_starts_and_whichever_way_it_runs(sharp):
    points = naca_points(sharp=sharp)
    usual = outline(points)
    assert len(usual.corners()) == 2 - sharp
    assert distances(200 * points, dense(usual, 9000)).max() < 0.01
    for start, step in ((40, 1), (40, -1), (7, -1), (80, 1)):
        loop = np.roll(points, -start, axis=0)[::step]
        other = outline(np.vstack([loop, loop[:1]]))
        assert other.control_points == pytest.approx(usual.control_points, abs=1e-3)


@pytest.mark.parametrize(
    "change",
    [
        lambda p: 100 * p,
        lambda p: 37 * p + (1e5, -4e4),
        lambda p: p * (-3, 3),
        lambda p: p @ [[0.6, 0.8], [-0.8, 0.6]],
        lambda p: np.insert(p, 1, 5, axis=1),
        lambda p: p.repeat(2, axis=0),
        lambda p: np.vstack([(1, 0), p, (1, 0)]),  # a point in the middle of the blunt edge
    ],
)
@pytest.mark.parametrize("sharp", [False, True])
def test_the_points_may_be_of_any_size_in_any_place(change, sharp):
    points = naca_points(camber=0, sharp=sharp)
    changed = outline(change(points))
    assert apart(changed, outline(points)) < 0.3 and len(changed.corners()) == 2 - sharp


def test_a_flat_back_with_rounded_corners_is_a_line():
    x = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
    half = np.sqrt(x) * (0.1 + 0.3 * np.sqrt(1 - x))
    curve = outline(np.column_stack([np.r_[x[::-1], x[1:]], np.r_[half[::-1], -half[1:]]]))
    assert curve(curve.corners()) == pytest.approx(np.array([(200, 20), (200, -20)]))


def test_a_coarse_table_keeps_the_nose_round():
    true = 200 * naca_points(0.04, 0.4, 0.15, np.linspace(0, 1, 400) ** 2)
    curve = outline(naca_points(0.04, 0.4, 0.15, STATIONS / 100))
    assert distances(true, dense(curve)).max() < 0.03


@pytest.mark.parametrize("sharp", [False, True])
@pytest.mark.parametrize("edge", [0, 0.2, 3])
def test_the_trailing_edge_is_blended_along_the_chord(sharp, edge):
    points = naca_points(camber=0, sharp=sharp)
    curve = outline(points, trailing_edge=edge)
    wanted = 200 * points
    wanted[:, 1] += np.sign(40 - np.arange(81)) * points[:, 0] * (edge / 2 - wanted[0, 1])
    assert distances(wanted, dense(curve, 9000)).max() < 0.011
    ends = curve(curve.corners())
    assert len(ends) == 1 + (edge > 0) and np.ptp(ends[:, 1]) == pytest.approx(edge)


@pytest.mark.parametrize("edge", [None, 0, 0.05])
@pytest.mark.parametrize("tail", ["cusp", "crossed", "flared"])
def test_the_sides_never_cross(tail, edge):
    x = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
    half = 0.15 * np.sqrt(x) * (1 - x) ** 3
    half += {"cusp": 0, "crossed": -0.0002, "flared": 0.003}[tail] * x**12
    mean = 0.2 * x * (1 - x)
    points = np.column_stack([np.r_[x[::-1], x[1:]], np.r_[(mean + half)[::-1], (mean - half)[1:]]])
    curve = outline(points.round(4), trailing_edge=edge)
    assert polygon(curve).is_valid and curve(curve.corners())[:, 0].min() > 199
    assert tail != "flared" or polygon(curve).buffer(-0.05).bounds[2] > 190


def test_sides_that_would_cross_only_between_the_last_points_are_parted():
    points = naca_points(0, sharp=True, x=np.r_[np.linspace(0, 0.99, 30) ** 2, 0.996, 1])
    points[[1, -2], 1] = 0.0002, 0
    points[-3, 1] = -0.003
    assert polygon(outline(points)).is_valid


def test_a_cusp_whose_sides_have_different_stations_is_parted():
    upper, lower = (
        np.r_[np.linspace(0, 0.9984, 90), 1],
        np.r_[np.linspace(0, 1, 150)[:-1], 0.9992, 1],
    )
    x = np.r_[upper[::-1], lower[1:]]
    sign = np.r_[np.ones(len(upper)), -np.ones(len(lower) - 1)]
    y = sign * np.sqrt(x) * (1 - x) * (0.2 * (1 - x) - 0.004)
    assert polygon(outline(np.column_stack([x, y]))).is_valid


def test_chord_angle_and_trailing_edge_need_no_new_fit_while_the_tolerance_holds():
    airfoil = tabulated_airfoil(naca_points())
    first = airfoil.outline(200, tolerance=0.01, reserve=2)
    turned = airfoil.outline(400, tolerance=0.01, angle=90, pivot=0.5)
    x, y = 2 * first.control_points.T
    assert turned.control_points == pytest.approx(np.column_stack([200 + y, 200 - x]))
    assert (airfoil.outline(20, tolerance=0.01, trailing_edge=1).knots[:9] == first.knots[:9]).all()
    assert len(airfoil.outline(4000, tolerance=0.01).knots) > len(first.knots)


def test_proportions_follow_the_trailing_edge():
    airfoil = tabulated_airfoil(naca_points(-0.03, 0.5, 0.1, sharp=True))
    assert airfoil.proportions() == pytest.approx((0.1, 0.3, -0.03, 0.5), abs=0.004)
    assert airfoil.proportions(100, 2).thickness == pytest.approx(0.1065, abs=0.0005)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (naca_points()[:3], "at least 5"),
        (np.ones((9, 2)), "4 different points"),
        (naca_points()[:41], "only one side"),
        (np.column_stack([np.arange(9), np.zeros(9)]), "only one side"),
        (naca_points(0) * np.column_stack([np.ones(81), 0.7 - naca_points(0)[:, 0]]), "cross"),
        (np.random.default_rng(1).random((30, 2)), "points"),
        (np.random.default_rng(1).random((30, 3)), "flat"),
    ],
)
def test_what_is_no_airfoil_is_refused(points, words):
    with pytest.raises(SplineError, match=words):
        outline(points)
