import numpy as np
import pytest
from numpy.testing import assert_allclose

from splineworkbench.engine import ferguson, fit, interpolate, nurbs
from splineworkbench.engine.base.knots import greatest_multiplicity
from splineworkbench.engine.operations.construction import Construction
from splineworkbench.features.host.edges import edges_of_each
from tests.shapes import FIVE, along, flower

BUILDERS = {
    "C2": (ferguson, {}),
    "G1": (ferguson, {"continuity": "C1", "magnitudes": {0: (0.7, 1.2), 2: (1.3, 0.8)}}),
    "corners": (ferguson, {"corners": [1, 3]}),
    "straight": (ferguson, {"straight": [2]}),
    "even degree": (interpolate, {"degree": 4}),
}


def split(build, points, reverse=False, **arguments):
    construction = Construction(build, points, {"closed": True, **arguments})
    curve, joints = construction.curve, construction.joints()
    if reverse:
        curve, joints = curve.reversed(), sum(curve.domain) - joints
    (edges,) = edges_of_each([curve], "straight" in arguments, True, joints)
    assert len(edges) >= 3
    starts = np.array([edge.start for edge in edges])
    assert_allclose([edge.end for edge in edges], np.roll(starts, -1, axis=0), atol=1e-9, rtol=0)
    assert sum(edge.curve.length() for edge in edges) == pytest.approx(curve.length(), rel=1e-9)
    for piece in (edge.curve for edge in edges if edge.kind == "spline"):
        inner = piece.knots[piece.degree + 1 : -piece.degree - 1]
        assert greatest_multiplicity(inner) < piece.degree
        places = piece(along(piece, 7))
        assert_allclose(curve(curve.project(places)), places, atol=1e-8, rtol=0)
    return starts


def indices_of(starts, points, tolerance=1e-9):
    distances = np.linalg.norm(starts[:, None] - points, axis=2)
    assert distances.min(axis=1).max() < tolerance
    return distances.argmin(axis=1).tolist()


@pytest.mark.parametrize(("build", "arguments"), BUILDERS.values(), ids=BUILDERS)
@pytest.mark.parametrize("count", [7, 30])
def test_cuts_stay_at_the_same_points_while_those_move(build, arguments, count):
    random, found = np.random.default_rng(count), []
    for scale in (1, 1e-2, 1e2):
        points = scale * (flower(count) + random.uniform(-2, 2, (count, 2)) + 300)
        found.append(indices_of(split(build, points, **arguments), points))
    assert found[0] == found[1] == found[2] == sorted(found[0]) and found[0][0] == 0


@pytest.mark.parametrize("count", [3, 5, 15, 23])
def test_a_reversed_curve_is_cut_at_the_same_points(count):
    points = flower(count)
    forwards, backwards = (indices_of(split(ferguson, points, back), points) for back in (0, 1))
    assert backwards == [0, *forwards[:0:-1]]


@pytest.mark.parametrize("reverse", [False, True])
def test_a_fit_is_cut_at_the_foot_points_of_a_few(reverse):
    points = flower(300)
    indices = indices_of(split(fit, points, reverse, tolerance=0.05), points, tolerance=0.051)
    assert sorted(indices) == list(range(0, 300, 25))


@pytest.mark.parametrize("weights", [None, [1, 2, 0, 3, 1]])
def test_a_small_nurbs_is_three_edges(weights):
    assert len(split(nurbs, FIVE, weights=weights)) == 3


def test_a_rough_outline_gets_more_edges_than_a_smooth_one():
    rough = flower(120) * np.random.default_rng(0).uniform(0.8, 1.2, (120, 1))
    assert len(split(ferguson, flower(120))) == 12 < len(split(ferguson, rough))


def test_open_curves_and_unsplit_loops_stay_whole():
    assert len(edges_of_each([ferguson(flower(50))], False, True)[0]) == 1
    assert len(edges_of_each([ferguson(flower(50), closed=True)], False, False)[0]) == 1
