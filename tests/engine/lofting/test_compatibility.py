import numpy as np
import pytest

from splineworkbench.engine import SplineError, circle, ellipse, ferguson, interpolate
from splineworkbench.engine.airfoils.naca import naca
from splineworkbench.engine.lofting.compatibility import compatible
from tests.wings import apart, dense, lines, naca_points, placed, rectangle


def checked(curves, tolerance=0.01):
    results = compatible(curves, tolerance=tolerance)
    for given, result in zip(curves, results, strict=True):
        assert result.degree == 3 and np.array_equal(result.knots, results[0].knots)
        assert result.closed == given.closed and apart(given, result) <= tolerance
    return results


def test_eight_airfoils_share_24_control_points_at_most_and_meet_nose_to_nose():
    codes = ["0012", "2412", "4415", "23012", "0009", "6409", "2418", "23112"]
    results = checked([naca(code, chord=200) for code in codes])
    assert len(results[0].control_points) <= 24
    nose = results[0].project((0, 0))
    for curve in results:
        points = dense(curve)
        foremost = points[np.hypot(*(points - (200, 0)).T).argmax()]
        assert np.linalg.norm(curve(nose) - foremost) < 0.6


def test_a_blunt_tail_shrinks_into_a_sharp_one():
    blunt = naca("2412", chord=200, trailing_edge=2)
    sharp = interpolate(150 * naca_points(sharp=True)[:-1], closed=True, corners=[0]).reversed()
    for curves in ([blunt, sharp], [sharp, blunt, sharp], [blunt, sharp, blunt]):
        results = checked(curves)
        corners = results[curves.index(blunt)].corners()
        assert results[curves.index(sharp)](corners) == pytest.approx(np.tile((150, 0), (2, 1)))


def test_a_circle_stays_smooth_and_meets_a_square_without_twist():
    round_one, square = checked(
        [placed(circle((0, 0), 30), 0), placed(rectangle(40, 40), 50, 17).reversed()]
    )
    t = square.corners()
    assert len(t) == 4 and len(round_one.corners()) == 0
    assert round_one(t)[:, :2] == pytest.approx(square(t)[:, :2] * 30 / 800**0.5, abs=0.02)


def test_polygons_with_equal_counts_meet_corner_to_corner_and_exactly():
    wide, tall = checked([rectangle(100, 10), rectangle(10, 100).reversed()], 1e-8)
    assert len(wide.control_points) == 13
    assert wide(wide.corners()) / (50, 5) == pytest.approx(tall(wide.corners()) / (5, 50))


@pytest.mark.parametrize("seed", range(6))
def test_loops_match_whatever_their_sense_seam_size_and_place(seed):
    random = np.random.default_rng(seed)
    scale, frame = 10.0 ** random.integers(-2, 3), np.linalg.qr(random.normal(size=(3, 3)))[0]
    curves = []
    for z in range(3):
        angles = np.sort(random.uniform(0, 0.5, 9) + np.arange(9)) * 2 * np.pi / 9
        z_plane = random.uniform(40, 50, 9) * np.exp(1j * (angles + random.uniform(0, 7)))
        points = np.column_stack([z_plane.real, z_plane.imag])[:: random.choice([-1, 1])]
        corners = random.choice(9, random.integers(4), replace=False).tolist()
        curve = placed(ferguson(points, closed=True, corners=corners), 60 * z)
        curves.append(curve.transformed(scale * frame, 1e4 * scale))
    results = checked(curves, 0.02 * scale)
    t = np.linspace(*results[0].domain, 200)
    flat = [((curve(t) / scale - 1e4) @ frame)[:, :2] @ (1, 1j) for curve in results]
    assert np.abs(np.angle(np.divide(flat[1:], flat[:-1]))).max() < 1
    for given, result in zip(curves, results, strict=True):
        assert len(result.corners()) == len(given.corners())


def test_open_sections_take_one_sense_and_keep_their_chines_together():
    first = lines((0, 0), (10, 2), (40, 60), closed=False)
    second = lines((0, 0), (50, 10), (55, 60), closed=False).reversed()
    third = ellipse((0, 60), (0, -60), (45, 0), sweep=90)
    a, b, c = checked([first, second, third])
    assert b(a.corners()) == pytest.approx(np.array([(50, 10)]))
    assert np.abs([curve(curve.domain[0]) for curve in (a, b, c)]).max() < 1e-9


def test_a_narrow_bump_is_not_stepped_over():
    x = np.r_[0:99:3, 99.8:100.21:0.05, 103:200:3]
    bump = ferguson(np.column_stack([x, 0.1 * np.isclose(x, 100)]), continuity="C1")
    result, _ = checked([bump, lines((0, 9), (200, 9), closed=False)])
    assert dense(result)[:, 1].max() > 0.09


def test_curves_that_are_compatible_already_gain_no_control_points():
    curve = interpolate([(0, 0), (20, 30), (50, -20), (70, 40), (100, 0), (90, -50)])
    results = checked([placed(curve, 0), placed(curve, 10, scale=2)], 2e-4)
    assert results[0].control_points[:, :2] == pytest.approx(curve.control_points)


@pytest.mark.parametrize(
    ("odd", "words"),
    [
        (lines((0, 0), (1, 1), closed=False), "index 1 is open"),
        (rectangle(1, 1).transformed(np.zeros((2, 2))), "index 1 has no length"),
        ("circle", "index 1 is a str"),
    ],
)
def test_an_error_names_the_section_at_fault(odd, words):
    with pytest.raises(SplineError, match=words) as caught:
        compatible([rectangle(1, 2), odd, rectangle(2, 1)])
    assert caught.value.section == 1 and "Tip" in str(caught.value.named(["Root", "Tip", "End"]))
