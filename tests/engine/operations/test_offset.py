import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation
from shapely.geometry import JOIN_STYLE, LineString, Polygon

from splineworkbench.engine import SplineError, bezier, circle, ellipse, ferguson, nurbs
from splineworkbench.engine.base.planes import VIEWS
from splineworkbench.engine.converting.primitives import primitives
from splineworkbench.engine.curve import distinct_count, signed_area
from splineworkbench.engine.operations.join import join
from splineworkbench.engine.operations.offset import offset, offset_in_plane
from tests.shapes import FIVE, airfoil, dense, distance_to_path, flower, hausdorff, spiral

CROSSED_SLIT = [(0, 0), (40, 0), (40, 8), (20, 11), (10, 10), (20, 9), (40, 12), (40, 20), (0, 20)]


def polygon(points, closed=True):
    return nurbs(points, degree=1, closed=closed)


def kinds(curve):
    return "".join(part.kind[0] for part in primitives(curve))


def rings(region):
    parts = [] if region.is_empty else getattr(region, "geoms", [region])
    return [np.array(ring.coords) for part in parts for ring in (part.exterior, *part.interiors)]


def filled(path, step=0.2):
    """With vertices at most `step` apart."""
    counts = np.maximum(np.ceil(np.linalg.norm(np.diff(path, axis=0), axis=1) / step), 1)
    ends = np.append(0, np.cumsum(counts))
    return np.column_stack([np.interp(np.arange(ends[-1] + 1), ends, axis) for axis in path.T])


def farthest(paths, others):
    points = np.vstack([filled(path) for path in paths])
    distances = [distance_to_path(points, filled(other, 0.02)) for other in others]
    return np.min(distances, axis=0).max()


def assert_is_the_buffer(curve, distance, corners="round"):
    results = offset(curve, distance, corners=corners)
    style = JOIN_STYLE.mitre if corners == "sharp" else JOIN_STYLE.round
    region = Polygon(dense(curve, 4000)).buffer(distance, 128, join_style=style, mitre_limit=20)
    ours, theirs = [dense(result, 3000) for result in results], rings(region)
    assert all(result.closed for result in results)
    assert len(ours) == len(theirs)
    if theirs:
        assert max(farthest(ours, theirs), farthest(theirs, ours)) <= 0.011  # shapely has chords
    sense = np.sign(signed_area(curve))
    assert sense * sum(map(signed_area, results)) == pytest.approx(
        region.area, abs=0.01 * region.length
    )
    return results


def outline(seed):
    """A star of uneven points, smooth or with corners or straight, in either sense."""
    random = np.random.default_rng(seed)
    count = int(random.integers(5, 11))
    angles = (np.arange(count) + random.uniform(-0.25, 0.25, count)) * 2 * np.pi / count
    points = random.uniform(15, 40, (count, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    points = points[:: random.choice([1, -1])]
    return (
        polygon(points)
        if seed % 3 == 0
        else ferguson(points, closed=True, corners=[0, 3][: 2 * (seed % 3 == 1)])
    )


def naca(thickness):
    x = (1 - np.cos(np.linspace(-np.pi, np.pi, 61)[:-1])) / 2
    half = (
        5
        * thickness
        * (0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)
    )
    y = 0.08 * x * (1 - x) + np.where(np.arange(60) < 30, half, -half)
    return ferguson(200 * np.column_stack([x, y]), closed=True, corners=[0])


@pytest.mark.parametrize("seed", range(12))
def test_random_outlines_agree_with_shapely(seed):
    assert_is_the_buffer(outline(seed), [-11, -3, 7, 25][seed % 4])


@pytest.mark.parametrize("seed", range(0, 18, 3))
def test_sharp_corners_agree_with_shapely(seed):
    (result,) = assert_is_the_buffer(outline(seed), [1.5, -1.5][seed % 2], "sharp")
    assert kinds(result) == kinds(outline(seed))


@pytest.mark.parametrize(("distance", "shape"), [(-1.5, "s"), (-9, "s"), (2, "sa")])
def test_an_airfoil_with_a_sharp_tail(distance, shape):
    (result,) = assert_is_the_buffer(naca(0.12), distance)
    assert kinds(result) == shape
    assert len(result.corners()) == {-1.5: 1, -9: 2, 2: 0}[distance]


@pytest.mark.parametrize("distance", [2, -2])
def test_few_control_points(distance):
    (rib,) = offset(ferguson(airfoil(61)), distance)
    (petals,) = assert_is_the_buffer(ferguson(flower(40), closed=True), distance)
    assert distinct_count(rib) <= 16
    assert distinct_count(petals) <= 40
    assert petals.periodic


def test_a_thin_neck_parts_and_a_narrow_mouth_closes():
    bone = ferguson(
        [(-30, 0), (-18, 11), (0, 2), (15, 8), (24, 0), (15, -8), (0, -2), (-18, -11)], closed=True
    )
    larger, smaller = assert_is_the_buffer(bone, -3)
    assert larger.area() > smaller.area()
    outer, inner = (circle((0, 0), radius, start=10, sweep=340) for radius in (20, 15))
    (horseshoe,) = join([outer, inner, *(bezier([outer(t), inner(t)]) for t in outer.domain)])
    rim, hole = assert_is_the_buffer(horseshoe, 4)
    assert signed_area(rim) > 0 > signed_area(hole)
    assert set(kinds(rim) + kinds(hole)) == {"a"}


@pytest.mark.parametrize("distance", [3, -1, -4.999])
@pytest.mark.parametrize("sweep", [360, -360])
def test_a_circle_stays_a_circle(distance, sweep):
    (result,) = offset(circle((1, 2), 5, sweep=sweep), distance)
    (arc,) = primitives(result)
    assert (arc.radius, arc.sweep) == pytest.approx((5 + distance, 2 * np.pi), abs=1e-12)
    assert_allclose([*arc.center, arc.normal[2]], (1, 2, np.sign(sweep)))


@pytest.mark.parametrize("distance", [-5, -5.001, -6, -12, -100])
def test_nothing_is_left(distance):
    assert offset(circle((0, 0), 5), distance) == []
    assert offset(ellipse((0, 0), (5, 0), (0, 5.5)), distance) == []
    assert offset(polygon([(0, 0), (20, 0), (20, 10), (0, 10)]), distance) == []


@pytest.mark.parametrize(("distance", "shape"), [(-1, "lalalala"), (-2, "llll"), (-3, "llll")])
def test_fillets_shrink_to_corners(distance, shape):
    (rounded,) = offset(polygon([(0, 0), (20, 0), (20, 10), (0, 10)]), 2)
    (result,) = offset(rounded, distance)
    grown = 2 + distance
    assert kinds(result) == shape
    assert result.area() == pytest.approx(
        200 + 60 * grown + (np.pi if grown > 0 else 4) * grown**2, abs=1e-10
    )


def test_a_slot_just_twice_the_distance_wide_closes():
    comb = polygon([(0, 0), (30, 0), (30, 20), (17, 20), (17, 5), (13, 5), (13, 20), (0, 20)])
    (result,) = offset(comb, 2, corners="sharp")
    assert result.area() == pytest.approx(34 * 24)


def test_tangent_joints_of_lines_arcs_and_splines_stay_tangent():
    edges = [bezier([(0, 0), (30, 0)]), circle((30, 8), 8, start=-90, sweep=180)]
    edges.append(bezier([(30, 16), (30, 16), (15, 16), (-15, 12), (-15, 0), (0, 0)]))
    (result,) = assert_is_the_buffer(join(edges)[0], 3)
    assert kinds(result) == "las"
    assert not len(result.corners())


@pytest.mark.parametrize("distance", [-3.99, -4, -4.01])
def test_a_distance_near_the_least_radius(distance):
    (result,) = offset(ellipse((0, 0), (25, 0), (0, 10)), distance)
    angle = np.linspace(0, 2 * np.pi, 4001)
    normal = np.column_stack([10 * np.cos(angle), 25 * np.sin(angle)])
    exact = normal * (2.5, 0.4) + distance * normal / np.linalg.norm(normal, axis=1)[:, None]
    assert hausdorff(dense(result, 4000), exact) <= 0.01


def test_a_ragged_polygon():
    points = flower(600) + np.random.default_rng(0).normal(0, 0.1, (600, 2))
    (result,) = assert_is_the_buffer(polygon(points), 1.5)
    assert set(kinds(result)) == {"l", "a"}


def test_a_cusp_is_rounded_or_cut_square():
    drop = join([bezier([(0, 0), (-10, 0), (-30, side), (-30, 0)]) for side in (20, -20)])[0]
    for curve in (drop, drop.reversed()):
        assert_is_the_buffer(curve, 2)
        assert offset(curve, 2, corners="sharp")[0].bounding_box()[1, 0] == pytest.approx(2)


@pytest.mark.parametrize(
    "curve",
    [
        bezier([(0, 0), (30, 30), (0, 30), (30, 0)]),
        bezier([(0, 0), (60, 30), (-30, 30), (30, 0)]),
        polygon([(0, 0), (20, 0), (20, 3), (5, 3), (5, 20), (4, 20)], closed=False),
        ferguson(FIVE),
    ],
    ids=["cusp", "loop", "polyline", "hook"],
)
def test_the_two_sides_of_an_open_curve_and_its_ends_make_up_the_buffer(curve):
    path = dense(curve, 4000)
    ours = [dense(result, 2000) for distance in (2, -2) for result in offset(curve, distance)]
    theirs = rings(LineString(path).buffer(2, 128))
    caps = [dense(circle(end, 2), 200) for end in path[[0, -1]]]
    assert max(farthest(ours, theirs), farthest(theirs, ours + caps)) <= 0.011


def test_a_path_that_passes_a_place_twice():
    path = [(0, 0), (0, 20), (10, 20), (10, 10), (0, 20), (0, 10)]
    (along,) = offset(polygon(path, closed=False), 2)[:1]
    assert along.length() > 20 + np.pi + 10 + np.pi + 10
    assert_allclose(
        distance_to_path(dense(along, 500), dense(polygon(path, closed=False))), 2, atol=1e-6
    )


def test_an_outline_may_touch_itself():
    bow = polygon([(0, 0), (10, 10), (20, 0), (20, 20), (10, 10), (0, 20)])
    assert [part.area() for part in offset(bow, -1)] == pytest.approx([(9 - 2**0.5) ** 2] * 2)


def test_many_sides_shrink_far():
    angles = np.arange(400) * 2 * np.pi / 400
    (result,) = offset(polygon(50 * np.column_stack([np.cos(angles), np.sin(angles)])), -49.5)
    assert kinds(result) == "l" * 400
    assert_allclose(np.linalg.norm(result.control_points, axis=1), 50 - 49.5 / np.cos(np.pi / 400))


def test_left_is_left():
    (line,) = offset(bezier([(0, 0), (10, 0)]), 2)
    assert_allclose(line.control_points, [(0, 2), (10, 2)], atol=1e-14)
    (arc,) = offset(circle((0, 0, 7), 5, sweep=90), 2)
    assert_allclose(arc.control_points, [(3, 0, 7), (3, 3, 7), (0, 3, 7)], atol=1e-14)
    (slope,) = offset(bezier([(0, 0, 0), (3, 4, 5)]), 5)
    assert_allclose(slope.control_points[0], (-4, 3, 0), atol=1e-14)
    (raised,) = offset_in_plane(bezier([(0, 0, 0), (10, 0, 0)]), 2, VIEWS["XZ"])
    assert_allclose(raised.control_points, [(0, 0, 2), (10, 0, 2)], atol=1e-14)


@pytest.mark.parametrize(("scale", "away"), [(1, 0), (1e-3, 0), (1e3, 0), (1, 1e6)])
def test_any_plane_scale_and_place(scale, away):
    matrix = scale * Rotation.random(random_state=1).as_matrix()[:, :2]
    source = ferguson(FIVE, closed=True, corners=[0])
    (flat,) = offset(source, 4)
    (result,) = offset(source.transformed(matrix, away), 4 * scale, tolerance=0.01 * scale)
    assert result.closed
    assert kinds(result) == kinds(flat)
    assert (
        hausdorff(dense(result, 3000), dense(flat.transformed(matrix, away), 3000)) <= 0.02 * scale
    )


def test_a_fine_tolerance_is_kept():
    curve = bezier([(0, 0), (10, 10), (20, -5), (30, 0)])
    (result,) = offset(curve, 1, tolerance=1e-5)
    assert_allclose(distance_to_path(dense(result, 500), dense(curve)), 1, atol=1e-5, rtol=0)


def test_no_distance_is_the_curve_itself():
    curve = ferguson(FIVE)
    assert offset(curve, 0) == [curve]


@pytest.mark.parametrize(
    ("curve", "options", "words"),
    [
        (ferguson(spiral(20)), {}, "not flat"),
        (polygon([(0, 0), (10, 10), (10, 0), (0, 10)]), {}, r"crosses itself near \(5, 5\)"),
        (polygon(CROSSED_SLIT), {}, "crosses itself"),
        (FIVE, {}, "must be a Curve"),
        (ferguson(FIVE), {"corners": "bevel"}, "corners"),
        (ferguson(FIVE), {"tolerance": 0}, "tolerance"),
        (ferguson(FIVE), {"distance": np.nan}, "distance"),
    ],
)
def test_bad_input_is_named(curve, options, words):
    with pytest.raises(SplineError, match=words):
        offset(curve, **{"distance": 1, **options})
