import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from scipy.special import fresnel

from splineworkbench.engine import SplineError
from splineworkbench.engine.base.arrays import in_space
from splineworkbench.engine.building.clothoid.spline import clothoid, clothoid_parameters
from splineworkbench.engine.building.ties import Contact, match_start
from tests.engine.building.test_straights import assert_line
from tests.shapes import FIVE, Q, along, flower, same_shape, wander


def polar(angles, x=1.0, y=None):
    return np.column_stack([x * np.cos(angles), (x if y is None else y) * np.sin(angles)])


def signed_curvature(curve, t):
    (dx, dy), (ddx, ddy) = curve(t, 1).T, curve(t, 2).T
    return (dx * ddy - dy * ddx) / np.hypot(dx, dy) ** 3


@pytest.mark.parametrize("tolerance", [1, 1e-3, 1e-7])
@pytest.mark.parametrize("s", [[0, 1], [-1, 1.2], [-0.9, -0.2, 0.1, 0.15, 0.8, 1.3, 1.9, 2.2]])
def test_points_of_an_euler_spiral_give_that_spiral(s, tolerance):
    s = np.array(s, float)
    ends = polar(np.pi / 2 * s[[0, -1]] ** 2)
    points = 100 * np.transpose(fresnel(s)[::-1])
    curve = clothoid(points, tangents={0: ends[0], -1: 7 * ends[1]}, tolerance=tolerance)
    assert curve.domain[1] == pytest.approx(100 * np.ptp(s), rel=1e-11)
    length = along(curve, 2001)
    exact = 100 * np.transpose(fresnel(s[0] + length / 100)[::-1])
    assert np.linalg.norm(curve(length) - exact, axis=1).max() <= tolerance
    bend = np.pi * (s[0] + length / 100) / 100
    assert_allclose(signed_curvature(curve, length), bend, atol=3e-3 * np.abs(bend).max())


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_points_on_a_circle_give_that_circle(seed, closed):
    random = np.random.default_rng(seed)
    radius, count = 10 ** random.uniform(-1, 4), 3 + seed
    angles = np.append(0, np.sort(random.uniform(1, 5, count - 1))) * (-1) ** seed
    curve = clothoid(polar(angles, radius) + 1e4, closed=closed)
    assert_allclose(np.linalg.norm(curve(along(curve)) - 1e4, axis=1), radius, rtol=0, atol=1e-3)
    assert_allclose(curve.curvature(along(curve)), 1 / radius, rtol=3e-3)
    assert curve.periodic == closed


@pytest.mark.parametrize("seed", range(12))
def test_twelve_uneven_points_of_an_ellipse_have_its_four_extremes(seed):
    angles = (np.arange(12) + np.random.default_rng(seed).uniform(-0.3, 0.3, 12)) * np.pi / 6
    curve = clothoid(polar(angles, 100, 75), closed=True)
    rising = np.diff(curve.curvature(along(curve, 5000))) > 0
    assert (rising != np.roll(rising, 1)).sum() == 4
    assert len(curve.control_points) <= 60


@pytest.mark.parametrize("closed", [False, True])
def test_the_curvature_is_continuous_and_linear_between_the_points(closed):
    points = flower(23)
    curve, t = clothoid(points, closed=closed), clothoid_parameters(points, closed=closed)
    assert_allclose(curve(t[:23]), points, atol=1e-12)
    assert_allclose(curve.length_at(t), t, atol=2e-3)
    assert min(joint.parametric for joint in curve.joints()) == 2
    at_points = signed_curvature(curve, t)
    linear = np.interp(along(curve, 3000), t, at_points)
    assert_allclose(signed_curvature(curve, along(curve, 3000)), linear, atol=2e-3 * linear.max())


@pytest.mark.parametrize("shift", range(9))
def test_each_joint_is_as_asked_wherever_the_seam_lies(shift):
    points, (corner, line, held) = np.roll(flower(9), shift, axis=0), (np.r_[0, 3, 7] + shift) % 9
    options = {"closed": True, "corners": [corner], "straight": [line], "tangents": {held: (3, 1)}}
    curve, t = clothoid(points, **options), clothoid_parameters(points, **options)
    assert_allclose(curve(t[:9]), points, atol=1e-12)
    assert_allclose(curve.corners(), [t[corner]])
    assert_allclose(curve(t[held], 1), np.array([3, 1]) / 10**0.5)
    assert_line(curve.clamped(), t[line], t[line + 1], points[line], points[(line + 1) % 9])
    first = clothoid(flower(9), closed=True, corners=[0], straight=[3], tangents={7: (3, 1)})
    assert same_shape(curve, first)


def test_a_slot_is_two_lines_and_two_half_circles():
    curve = clothoid([(0, 0), (100, 0), (100, 10), (0, 10)], closed=True, straight=[0, 2])
    assert curve.length() == pytest.approx(200 + 10 * np.pi, abs=5e-3)
    assert len(curve.corners()) == 0


def test_any_plane_either_sense_and_repeats():
    turn = Rotation.from_rotvec([0.3, 1.2, -2]).as_matrix()
    flat = clothoid(FIVE, tangents={1: (1, 0)})
    tilted = clothoid(in_space(FIVE) @ turn.T + 1e5, tangents={1: turn[:, 0]})
    assert_allclose(tilted(along(tilted)), flat(along(flat)) @ turn.T[:2] + 1e5, rtol=0, atol=1e-8)
    assert same_shape(flat, clothoid(FIVE[::-1], tangents={3: (-1, 0)}))
    assert same_shape(flat, clothoid([*FIVE, FIVE[-1] + 1e-6], tangents={1: (1, 0)}))
    rounded = np.round(in_space(FIVE) @ turn.T, 5)
    assert_allclose(clothoid(rounded)(clothoid_parameters(rounded)), rounded, atol=1e-4)


def test_points_in_a_row_give_a_line_or_take_their_plane_from_a_tangent():
    row = np.outer([0, 1, 5, 5.001, 20], [1, 2, 2])
    assert clothoid(row).length() == pytest.approx(60)
    arc = clothoid(row[[0, -1]], tangents={0: (2, -1, 0)})
    assert_allclose(arc.curvature(along(arc)), 1 / 30, rtol=3e-3)


@pytest.mark.parametrize("seed", range(10))
def test_spacing_over_six_orders_of_magnitude(seed):
    angles = np.cumsum(10 ** np.random.default_rng(seed).uniform(-6, 0, 15))
    points = polar(angles, 100, 70)
    curve, t = clothoid(points), clothoid_parameters(points)
    assert_allclose(curve(t), points, atol=1e-10)
    assert (np.diff(t) < 1.1 * np.linalg.norm(np.diff(points, axis=0), axis=1)).all()
    assert len(curve.corners()) == 0


@pytest.mark.parametrize("closed", [False, True])
def test_a_point_dragged_through_the_others_never_flips_the_curve(closed):
    earlier, built = None, 0
    for x in np.arange(70, -70, -0.7):
        try:
            curve = clothoid([(x, 3), *polar(np.arange(1, 7) * 0.9, 50)], closed=closed)
        except SplineError as error:
            assert error.point is not None
            earlier = None
            continue
        now, built = curve(along(curve, 40)), built + 1
        assert earlier is None or np.abs(now - earlier).max() < 5
        earlier = now
    assert built > 150


def test_an_end_can_be_matched_to_the_curvature_of_an_edge():
    direction, bend = np.array([0.8, -0.6]), np.array([0.6, 0.8]) / 10
    curve, t = (f(FIVE, tangents={0: direction}) for f in (clothoid, clothoid_parameters))
    matched = match_start(curve, Contact(FIVE[0], direction, bend), t[1])
    assert_allclose(matched.normal(0) * matched.curvature(0), bend)
    assert_allclose(matched(t), FIVE, atol=1e-12)
    assert matched.curvature(np.linspace(0, t[1])).max() <= 0.1 + 1e-9


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (wander(1), {}, "a clothoid is flat, but the point at index"),
        (in_space(flower(9)) + np.outer(np.eye(9)[4], [0, 0, 0.01]), {}, "index 4 lies"),
        (in_space(FIVE), {"tangents": {2: (0, 1, 1)}}, "index 2 leaves the plane"),
        (FIVE, {"tangents": {2: (0, 0)}}, "index 2 is zero"),
        ([(0, 0), (9, 0), (20, 5)], {"tangents": {0: (-1, 0)}}, "index 0 runs against"),
        ([(0, 0), (5, 5), (5, 5), (10, 5), (7, 5)], {}, "doubles back at the point at index 3"),
        ([(0, 0), (50, 0), (48, 0.3), (40, 10)], {}, "no clothoid .* index 1 "),
        (Q, {"tolerance": 0}, "tolerance must be at least"),
        (Q, {"tangents": {2: (1, 0)}, "corners": [2]}, "index 2 cannot both"),
        (Q, {"tangents": {2: (1, 0)}, "straight": [2]}, "index 2 does not run along"),
    ],
)
def test_what_has_no_clothoid_is_refused_by_its_point(points, options, message):
    with pytest.raises(SplineError, match=message):
        clothoid(points, **options)
