"""Random plates with holes, slots and marks, and the sheet that shapely makes of them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from shapely.affinity import translate
from shapely.geometry import LineString, Point, Polygon, box

KERF = 0.2


class Plate(NamedTuple):
    outline: Polygon  # of straight sides, with its slots and its square holes
    circles: list  # x, y and radius
    marks: list  # pairs of points

    @property
    def sides(self):
        rings = (self.outline.exterior, *self.outline.interiors)
        return [side for ring in rings for side in pairwise(ring.coords)]

    @property
    def cut(self):
        """What the middle of the beam encloses."""
        whole = self.outline
        for x, y, radius in self.circles:
            whole = whole.difference(Point(x, y).buffer(radius, 256))
        return whole.buffer(KERF / 2).simplify(1e-3)


def random_plates(seed, touching):
    """In two rows. If they touch, it is along parts of their sides, across slots, or by fingers."""
    random, plates = np.random.default_rng(seed), []
    for up in (1, -1):
        x = float(random.integers(3) * 10)
        for _ in range(random.integers(1, 4)):
            width, height = 10.0 * random.integers(4, 7, 2)
            low = 0 if touching else 4 * up
            y = np.sort([low, low + up * height])
            shape, middle = box(x, y[0], x + width, y[1]), y.mean()
            if random.random() < 0.6:
                shape = shape.difference(box(x + 12, low - 6, x + 17, low + 6))
            if random.random() < 0.5:
                shape = shape.difference(box(x + width - 4, middle + 5, x + width, middle + 9))
            elif touching:
                shape = shape.union(box(x + width, middle - 9, x + width + 3, middle - 3))
            for other in plates:
                shape = shape.difference(other.outline)
            shape = shape.difference(box(x + 24, middle - 4, x + 32, middle + 1)).simplify(0)
            ends = (y[0], y[1]) if random.random() < 0.5 else (y[0] + 3, y[1] - 3)
            marks = [((x + 20, ends[0]), (x + 20, ends[1]))] * int(random.random() < 0.7)
            plates.append(Plate(shape, [(x + 11, middle, random.uniform(1, 4))], marks))
            x += width + (0 if touching else 7)
    return plates


def assert_same_sheet(entities, plates, noise=0.0):
    """For the layout "spread", which moves each part."""
    loops = sorted(
        (e.polygon.simplify(1e-3) for e in entities if e.closed), key=lambda each: -each.area
    )
    lines = [LineString(e.points) for e in entities if not e.closed]
    found = []
    for outline in (loop for loop in loops if not loop.exterior.is_ccw):
        holes = [hole.exterior for hole in loops if hole.exterior.is_ccw and outline.contains(hole)]
        marks = sum(line.length for line in lines if outline.buffer(0.01).contains(line))
        found.append((Polygon(outline.exterior, holes), marks))
    assert len(found) == len(plates) and len(loops) == 3 * len(plates)
    assert len(lines) == sum(len(plate.marks) for plate in plates)

    def at_origin(polygon):
        return translate(polygon, -polygon.bounds[0], -polygon.bounds[1])

    for plate in plates:
        wanted, marks = at_origin(plate.cut), sum(LineString(m).length for m in plate.marks)
        assert any(
            wanted.boundary.hausdorff_distance(at_origin(part).boundary) < 0.012 + 4 * noise
            and abs(length - marks) < 0.01
            for part, length in found
        )
