import numpy as np
import pytest

from splineworkbench.engine import SplineError, circle, interpolate
from splineworkbench.engine.airfoils.naca import naca
from splineworkbench.engine.lofting.checking import surprises
from splineworkbench.engine.lofting.faces import faces_of
from splineworkbench.engine.lofting.ribs import ribs as contours
from splineworkbench.engine.lofting.skinning import skin
from tests.wings import apart, dense, lines, placed, polygon, rectangle

RING = circle((0, 0), 1)


def ribs(loft, **options):
    return [rib.curves[0] for rib in contours(loft, **options)]


def tilted(curve, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return curve.transformed([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])


@pytest.fixture(scope="module")
def wing():
    root, tip = naca("4415", chord=200), naca("0009", chord=120, trailing_edge=0)
    return skin([placed(root, 0), placed(tip, 700, turn=3, shift=(40, 10))])


@pytest.mark.parametrize("reverse", [False, True])
def test_a_frustum_has_its_volume_whichever_way_a_section_runs(reverse):
    top = placed(RING, 90, turn=130, scale=20)
    loft = skin([placed(RING, 0, scale=50), top.reversed() if reverse else top], tolerance=0.001)
    assert loft.volume() == pytest.approx(np.pi * 30 * (2500 + 1000 + 400), rel=1e-4)


def test_a_twist_that_could_go_either_way_does_not_depend_on_the_sense():
    base, top = placed(rectangle(40, 40), 0), placed(rectangle(40, 40), 50, turn=45)
    pairs = ((base, top), (base.reversed(), top), (base, top.reversed()))
    first, *others = (skin(pair).section_at(25) for pair in pairs)
    assert max(apart(first, other) for other in others) < 1e-6


def test_smooth_follows_a_parabola_and_ruled_its_chords():
    sections = [placed(rectangle(10, 20 + z * z / 100), z) for z in (0, 20, 50, 60, 100)]
    assert skin(sections).volume() == pytest.approx(10 * (2000 + 1e4 / 3))
    assert skin(sections, ruled=True).volume() == pytest.approx(10 * (2000 + 40 + 435 + 305 + 2720))
    assert [len(faces_of(skin(sections, ruled=ruled))) for ruled in (False, True)] == [1, 4]


def test_a_bend_of_half_a_turn_does_not_twist():
    ring = placed(RING, 0, scale=10, shift=(50, 0))
    sections = [tilted(ring.reversed() if i % 3 else ring, 30 * i) for i in range(7)]
    assert abs(skin(sections).volume()) == pytest.approx(np.pi * 100 * np.pi * 50, rel=0.005)


def test_a_hull_passes_through_its_open_stations():
    def station(x):  # of Wigley's hull, cut short of its ends
        depth = np.linspace(-1, 0, 9)
        y = 50 * (1 - (x / 550) ** 2) * (1 - depth**2)
        return interpolate(np.column_stack([np.full(9, x), y, 60 * depth]))

    stations = [station(x) for x in np.linspace(-500, 500, 9)]
    hull = skin([each.reversed() if i % 2 else each for i, each in enumerate(stations)])
    found = ribs(hull, spacing=62.5)
    assert len(found) == 17 and max(map(apart, found[::2], stations)) <= 0.01
    assert apart(found[7], station(-62.5)) < 0.1


def test_a_trailing_edge_that_vanishes_does_not_turn_inside_out():
    edges = (3, 0, 0, 0.01, 2)
    sections = [
        placed(naca("0012", chord=100, trailing_edge=e), 50 * i) for i, e in enumerate(edges)
    ]
    loft = skin(sections)
    assert all(polygon(loft.section_at(v)).is_valid for v in np.linspace(0, 200, 17))
    assert [len(row) for row in faces_of(loft)] == [7, 6, 7]


def test_a_swelling_and_a_hull_that_turns_back_are_doubted(wing):
    swollen = skin([placed(RING, z, scale=size) for z, size in ((0, 10), (5, 14), (100, 12))])
    station = lines((0, 0), (9, 3), closed=False)
    folded = skin([placed(station, z) for z in (0, 20, 10)], ruled=True)
    found = [
        [surprise.section for surprise, _ in surprises(loft)] for loft in (wing, swollen, folded)
    ]
    assert found == [[], [2], [1]]


def test_ribs_are_flat_evenly_spaced_and_keep_the_corners(wing):
    found = ribs(wing, count=8)
    for index, rib in enumerate(found):
        assert rib.control_points[:, 2] == pytest.approx(100 * index, abs=1e-9)
        assert rib.closed and len(rib.control_points) <= 24
        assert len(rib.corners()) == (1 if index == 7 else 2)
    areas = [polygon(rib).area for rib in ribs(wing, count=3)]
    assert wing.volume() == pytest.approx(700 * np.dot(areas, (1, 4, 1)) / 6, rel=1e-4)


@pytest.mark.parametrize(
    ("options", "places"),
    [
        ({"spacing": 300}, [0, 300, 600]),
        ({"spacing": 340, "margin": 10}, [10, 350, 690]),
        ({"count": 1}, [350]),
    ],
)
def test_where_ribs_stand(wing, options, places):
    assert [rib(0)[2] for rib in ribs(wing, **options)] == pytest.approx(places)


def test_ribs_between_tilted_sections_are_flat_and_on_the_loft():
    def on_cone(degrees, z):  # a plane section of x^2 + y^2 = (40 - z / 5)^2
        angle = np.linspace(0, 2 * np.pi, 48, endpoint=False)
        slope = np.tan(np.radians(degrees)) * np.cos(angle)
        radius = (40 - z / 5) / (1 + slope / 5)
        xyz = [radius * np.cos(angle), radius * np.sin(angle), z + radius * slope]
        return interpolate(np.transpose(xyz), closed=True)

    for rib in ribs(skin([on_cone(20, 0), on_cone(-10, 100)]), count=5):
        points = dense(rib)
        assert np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[2] < 1e-9
        assert np.hypot(*points.T[:2]) == pytest.approx(40 - points[:, 2] / 5, abs=0.05)
        assert rib.closed and len(rib.control_points) <= 24


@pytest.mark.parametrize(
    ("sections", "words"),
    [
        ([placed(RING, 0)], "at least 2"),
        ([placed(RING, z) for z in (0, 5, 5)], "index 2 lies on the one before"),
        ([placed(RING, z) for z in (0, 9, 5)], "runs back through itself"),
        ([placed(RING, 0), tilted(placed(RING, 0.1), 40)], "runs back .* index 1"),
        ([placed(RING, 0), placed(lines((0, 0), (3, 2), (3, 0), (0, 1)), 9)], "index 1 crosses"),
    ],
)
def test_sections_that_give_no_loft_are_named(sections, words):
    with pytest.raises(SplineError, match=words):
        skin(sections)


@pytest.mark.parametrize(
    "options", [{}, {"count": 0}, {"spacing": 0}, {"spacing": 1e-3}, {"count": 2, "margin": 350}]
)
def test_bad_ribs_are_refused(wing, options):
    with pytest.raises(SplineError, match=r"count|spacing|margin"):
        ribs(wing, **options)
