"""Plays a case again in forms that must not matter, and wants the same shape each time."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from splineworkbench.engine.base.planes import XY
from splineworkbench.engine.building.pieces import joined
from splineworkbench.engine.placing import spatial
from tests.wings import dense, distances


class Form(NamedTuple):
    name: str
    sense: int = 1  # -1 if the curves are reversed
    start: float = 0.0  # the share of its domain at which a closed curve starts
    scale: float = 1.0
    turn: tuple = (0, 0, 0)
    shift: tuple = (0, 0, 0)

    @property
    def matrix(self):
        linear = self.scale * Rotation.from_rotvec(self.turn).as_matrix()
        return np.vstack([np.column_stack([linear, self.shift]), (0, 0, 0, 1)])

    @property
    def plane(self):
        """What has become of XY."""
        return XY.transformed(self.matrix)

    def of(self, curve):
        if self.start and curve.closed:
            first, last = curve.domain
            seam = first + self.start * (last - first)
            curve = joined([curve.trimmed(seam, last), curve.trimmed(first, seam)])
        return spatial(curve if self.sense > 0 else curve.reversed()).transformed(self.matrix)


FORMS = [
    Form("reversed", sense=-1),
    Form("from another start", start=0.37),
    Form("in inches", scale=1 / 25.4),
    Form("large", scale=40),
    Form("tilted", turn=(0.5, -0.9, 0.4), shift=(300, -120, 75)),
    Form("all at once, and overturned", -1, 0.81, 3, (2.6, 0.5, -0.3), (-50, 900, 10)),
]


def replay(operation, curves, within):
    """`operation(curves, form)` gives curves in the coordinates of those that it gets."""

    def played(form):
        results = operation([form.of(curve) for curve in curves], form)
        return [spatial(each).transformed(np.linalg.inv(form.matrix)) for each in results]

    wanted = played(Form("as it is"))
    assert wanted
    for form in FORMS:
        found = played(form)
        assert sorted(c.closed for c in found) == sorted(c.closed for c in wanted), form.name
        assert max(_farthest(found, wanted), _farthest(wanted, found)) <= within, form.name


def _farthest(curves, others):
    points = np.vstack([dense(curve, 300) for curve in curves])
    return np.min([distances(points, dense(other, 4000)) for other in others], axis=0).max()
