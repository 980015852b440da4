"""Lofts along guides, and with points and stems at their ends, against closed forms."""

import numpy as np
import pytest
from scipy.spatial import cKDTree

from splineworkbench.engine import (
    SplineError,
    approximate,
    bezier,
    circle,
    ellipse,
    interpolate,
    loft,
)
from splineworkbench.engine.airfoils.naca import naca
from splineworkbench.engine.lofting.loft import lofted
from splineworkbench.engine.lofting.ribs import ribs
from tests.replay import replay
from tests.wings import apart, dense, lines, placed, polygon, rectangle


def skinned(sections, guides=(), **options):
    options = {"ruled": False, "start": "natural", "end": "natural", "tolerance": 0.01} | options
    return lofted(sections, guides, (), **options)


def distance_to(strips, points):
    """The greatest, by Gauss-Newton from the nearest point of a grid."""
    least = np.full(len(points), np.inf)
    for strip in strips:
        grid = np.reshape(np.meshgrid(*(np.linspace(*own, 150) for own in strip.domain)), (2, -1))
        for at in cKDTree(strip(*grid)).query(points, 3)[1].T:
            uv = grid[:, at]
            for _ in range(8):
                misses = points - strip(*uv)
                least = np.minimum(least, np.linalg.norm(misses, axis=1))
                slopes = np.stack([strip(*uv, (1, 0)), strip(*uv, (0, 1))], axis=2)
                uv = uv + (np.linalg.pinv(slopes, 1e-9) @ misses[..., None])[..., 0].T
                uv = np.clip(uv, *np.transpose(strip.domain)[..., None])
    return least.max()


def assert_holds(strips, curves, tolerance=0.01):
    points = np.vstack([curve(np.linspace(*curve.domain, 41)) for curve in curves])
    assert distance_to(strips, points) <= tolerance


def line(start, end):
    return lines(start, end, closed=False)


def ring(radius, z):
    return placed(circle((0, 0), radius), z)


def meridian(angle, radius_at, start=0, stop=100):
    way = np.array([np.cos(angle), np.sin(angle), 0])
    return approximate(
        lambda z: np.outer(radius_at(z), way) + np.outer(z, (0, 0, 1)),
        (start, stop),
        tolerance=1e-3,
    )


@pytest.mark.parametrize("reach", [0.95, 1])
def test_two_guides_make_an_elliptic_wing_that_keeps_its_thickness(reach):
    root, sweep = (
        placed(naca("0012", chord=200, trailing_edge=0), 0, shift=(-50, 0)),
        np.arcsin(reach),
    )
    tip = (
        root.transformed(np.eye(3) * np.cos(sweep), (0, 0, 600 * reach))
        if reach < 1
        else (0, 0, 600)
    )
    edges = [ellipse((0, 0, 0), (x, 0, 0), (0, 0, 600), sweep=90) for x in (150, -50)]
    wing = skinned([root, tip], [edges[0].reversed(), edges[1]], tolerance=0.02)
    wanted = polygon(root).area * 600 * (reach - reach**3 / 3)
    assert abs(wing.volume()) == pytest.approx(wanted, rel=0.002)
    for u, edge in zip((0, 0.5), edges, strict=True):
        points = dense(wing.strips[0].curve_at(u=u))
        assert np.linalg.norm(edge(edge.project(points)) - points, axis=1).max() <= 0.02
    for rib in ribs(wing, count=4):
        width, height, depth = np.ptp(dense(rib.curves[0]), axis=0)
        assert height / width == pytest.approx(0.12, rel=0.01) and depth < 1e-9
        assert_holds(wing.strips, rib.curves, 1e-6)


def test_one_guide_carries_the_sections_along():
    wave = interpolate(
        [(10, 0, -20), (10, 0, 0), (30, 5, 40), (0, -8, 70), (10, 0, 100), (12, 0, 130)]
    )
    assert skinned([ring(10, 0), ring(10, 100)], [wave]).volume() == pytest.approx(
        np.pi * 1e4, rel=1e-3
    )
    ends = [placed(circle((50, 0), 10), 0), ellipse((0, 0, 50), (0, 0, 10), (0, 10, 0))]
    bend = skinned(ends, [ellipse((0, 0, 0), (60, 0, 0), (0, 0, 60), sweep=90)])
    assert bend.volume() == pytest.approx(np.pi * 100 * 25 * np.pi, rel=2e-3)


@pytest.mark.parametrize("count", [2, 3, 70])
def test_guides_in_any_order_and_sense_give_the_order_and_a_smooth_vase(count):
    def radius(z):
        return 30 + 10 * np.sin(z / 20)

    random, first = np.random.default_rng(count), meridian(0, radius)
    turns = (360 * (np.arange(count) + random.uniform(0, 0.4, count)) / count).tolist()
    spin = [placed(line((1, 0), (0, 1)), 0, turn).control_points for turn in turns]
    guides = [first.transformed(np.vstack([rows, (0, 0, 1)]).T) for rows in spin]
    guides = [guides[at].reversed() if at % 2 else guides[at] for at in random.permutation(count)]
    sections = [ring(radius(0), 0), ring(radius(100), 100).reversed(), ring(radius(35), 35)]
    (vase,) = loft(sections, guides=guides)
    assert_holds([vase], [*sections, *guides[:5]])
    u, v = np.meshgrid(*(np.linspace(*own, 60) for own in vase.domain))
    x, y, z = np.moveaxis(vase(u, v), -1, 0)
    assert np.abs(np.hypot(x, y) - radius(z)).max() < 0.06 and z[0, 0] == pytest.approx(0)
    assert np.abs(vase(0, v[:, 0], (1, 0)) - vase(1, v[:, 0], (1, 0))).max() < 0.01


def test_guides_along_corners_keep_the_faces_flat_across_and_may_kink():
    corners = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) * (20, 10)
    guides = [lines((x, y, 0), (2 * x, y, 30), (x, y, 90), closed=False) for x, y in corners]
    sections = [placed(rectangle(40, 20), z) for z in (0, 90)]
    result = skinned(sections, guides)
    assert len(result.strips) == 4 and result.volume() == pytest.approx(60 * 20 * 90)
    assert_holds(result.strips, guides, 1e-6)


def test_a_network_is_the_same_in_any_form():
    sections = [
        placed(ellipse((0, 0), (a, 0), (0, b)), z) for a, b, z in ((30, 10, 0), (15, 15, 80))
    ]
    guides = [
        bezier([(30, 0, 0), (40, 0, 40), (15, 0, 80)]),
        bezier([(0, 10, 0), (5, 25, 30), (0, 15, 80)]),
    ]

    def operation(curves, form):
        result = skinned(curves[:2], curves[2:], tolerance=0.01 * form.scale)
        return [result.section_at(0.4 * result.stations[-1])]

    replay(operation, sections + guides, 0.05)


@pytest.mark.parametrize("whole", [False, True])
def test_an_ellipsoid_from_its_waist_two_points_and_half_ellipses(whole):
    spokes = [(40, 0, 0), (0, 25, 0)] + [(-40, 0, 0), (0, -25, 0)] * (not whole)
    guides = [ellipse((0, 0, 0), (0, 0, -90), x, sweep=360 if whole else 180) for x in spokes]
    sections = [(0, 0, -90), ellipse((0, 0, 0), *spokes[:2]), (0, 0, 90)]
    result = skinned(sections, guides, start="round")
    assert abs(result.volume()) == pytest.approx(4 / 3 * np.pi * 40 * 25 * 90, rel=1e-3)
    assert_holds(result.strips, guides)


def test_a_cone_a_dome_and_a_wedge():
    base = ring(30, 0)
    assert skinned([base, (5, 0, 60)]).volume() == pytest.approx(np.pi * 900 * 20, rel=1e-3)
    ball = skinned([(0, 0, -30), base, (0, 0, 30)], start="round", end="round")
    assert ball.volume() == pytest.approx(4 / 3 * np.pi * 30**3, rel=0.04)
    assert np.abs(ball.samples(ball.stations[:1], by_v=1)[..., 2]).max() < 1e-4
    conoid = skinned([base, line((-30, 0, 60), (30, 0, 60))])
    assert conoid.volume() == pytest.approx(np.pi * 900 * 30, rel=2e-3)
    wedge = skinned([line((-20, 0, 0), (20, 0, 0)), placed(rectangle(40, 20), 60)])
    assert abs(wedge.volume()) == pytest.approx(40 * 20 * 30)
    assert [len(rib.outline.corners()) for rib in ribs(wedge, count=2)] == [4, 4]


def test_square_ends_leave_their_planes_upright():
    (funnel,) = loft([ring(30, 0), placed(circle((20, 0), 10), 50)], start="square", end="square")
    assert (
        np.abs(funnel(np.linspace(0, 1, 9), np.c_[list(funnel.domain[1])], (0, 1))[..., :2]).max()
        < 1e-4
    )
    assert apart(funnel.curve_at(v=0), ring(30, 0)) < 0.01
    with pytest.warns(UserWarning, match="guides keep the start from being square, by 2"):
        loft([ring(30, 0), ring(10, 50)], guides=[line((30, 0, 0), (10, 0, 50))], start="square")


TUBE = [ring(10, 0), ring(10, 50)]
SIDE = line((10, 0, 0), (10, 0, 50))
CROSSED = [line((10, 0, 0), (-10, 0, 50)), line((-10, 0, 0), (10, 0, 50))]
SWAPPED = [line((0, y, 0), (0, -y, 50)) for y in (10, -10)]


@pytest.mark.parametrize(
    ("sections", "options", "words"),
    [
        (TUBE, {"guides": [SIDE, line((-10, 0, 0), (-10.5, 0, 50))]}, r"1 misses .* 1 by 0.5 mm"),
        (TUBE, {"guides": CROSSED}, r"guide at index \d and the guide at index \d cross"),
        (TUBE, {"guides": [SIDE, *SWAPPED, line((-8, 6, 0), (-8, 6, 50))]}, "cross"),
        (TUBE, {"guides": [5]}, "index 0 is no Curve"),
        ([TUBE[0], (0, 0, 20), TUBE[1]], {}, "index 1 is a point"),
        ([(0, 0, 0), (0, 0, 9)], {}, "at least one curve"),
        (TUBE, {"end": "round"}, "index 1 is neither"),
        (TUBE, {"end": "blunt"}, "end must be"),
        ([TUBE[0], placed(circle((0, 0), 9, sweep=350), 9)], {}, "open, but must be closed"),
    ],
)
def test_what_gives_no_loft_is_named(sections, options, words):
    with pytest.raises(SplineError, match=words):
        loft(sections, **options)


def test_guides_may_double_back_round_a_lip():
    lip = interpolate([(40, 0, 30), (42, 0, 8), (48, 0, 0), (54, 0, 10), (56, 0, 60)])
    stations = lip(np.linspace(*lip.domain, 4))
    sections = [placed(circle((0, 0), x, sweep=180), z) for x, _, z in stations]
    (cowl,) = loft(sections, guides=[lip, lip.transformed(np.diag([-1, 1, 1]))])
    x, y, z = dense(cowl.curve_at(u=0.5)).T
    points = np.column_stack([np.hypot(x, y), 0 * x, z])
    assert np.linalg.norm(lip(lip.project(points)) - points, axis=1).max() < 0.05


def test_a_ruled_loft_along_a_guide_is_straight():
    guide = lines((10, 0, 0), (20, 0, 50), (10, 0, 100), closed=False)
    result = skinned([ring(10, 0), ring(20, 50), ring(10, 100)], [guide], ruled=True)
    assert result.volume() == pytest.approx(100 * np.pi * 700 / 3, rel=1e-3)
