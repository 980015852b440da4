from itertools import combinations

import numpy as np
import pytest
from shapely.geometry import Polygon

from splineworkbench.cutting.nesting import nest, with_holes
from splineworkbench.engine import circle, ferguson, nurbs
from splineworkbench.engine.base.planes import VIEWS
from tests.shapes import dense


def scattered(seed, count=40):
    """Blobs and polygons of many sizes and either sense, some of which cross."""
    chance = np.random.default_rng(seed)
    scale, centre = 10 ** chance.uniform(-1, 2), chance.normal(size=2) * 1e3
    for _ in range(count):
        radii = 10 ** chance.uniform(-1, 1.8) * chance.uniform(0.6, 1, 7)
        angles = np.linspace(0, 2 * np.pi, 8)[:-1] * chance.choice([-1, 1])
        ring = radii[:, None] * np.c_[np.cos(angles), np.sin(angles)] + chance.normal(size=2) * 20
        points = centre + scale * ring
        yield (
            ferguson(points, closed=True)
            if chance.random() < 0.5
            else nurbs(points, degree=1, closed=True)
        )


def is_clear(shape, others):
    """Whether it plainly crosses each of the others, or keeps away from it."""
    margin = min(0.05, 0.01 * max(other.length for other in (shape, *others)))
    return all(
        shape.exterior.distance(other.exterior) > margin
        or all(p.buffer(-margin).area for p in (shape - other, other - shape, shape & other))
        for other in others
    )


@pytest.mark.parametrize("seed", range(4))
def test_parents_and_crossings_are_shapelys(seed):
    curves, shapes = [], []
    for curve in scattered(seed):
        if is_clear(shape := Polygon(dense(curve, 301)), shapes):
            curves, shapes = [*curves, curve], [*shapes, shape]
    nesting = nest(curves)
    for index, shape in enumerate(shapes):
        around = [n for n, other in enumerate(shapes) if n != index and other.contains(shape)]
        assert nesting.parents[index] == min(around, key=lambda n: shapes[n].area, default=-1)
        assert (nesting.areas[index] > 0) == shape.exterior.is_ccw
    pairs = combinations(range(len(shapes)), 2)
    crossing = {(a, b) for a, b in pairs if shapes[a].overlaps(shapes[b])}
    assert {found[:2] for found in nesting.crossings} == crossing and any(nesting.depths)


def test_thin_walls_touching_holes_and_open_lines():
    curves = [
        circle((0, 0), 500),
        circle((0, 0), 499.95, start=37),
        circle((400, 0), 99.95),
        nurbs([(399, 0), (401, 0)]),
        circle((600, 0), 100),
    ]
    nesting = nest(curves)
    assert nesting.depths == [0, 1, 2, 3, 0] and not nesting.crossings


def test_a_contour_has_its_plane_its_sense_and_its_holes():
    rings = [circle((0, 0), 5), circle((0, 0), 9).reversed(), circle((0, 0), 2)]
    washer, island = with_holes(rings, VIEWS["XZ"])
    assert (washer.holes, washer.anticlockwise, island.anticlockwise) == ((rings[0],), False, True)
    assert np.allclose(washer.curves[1].bounding_box(), [(-5, 0, -5), (5, 0, 5)])
