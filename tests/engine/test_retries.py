"""A search that gives up says so."""

import numpy as np
import pytest

from splineworkbench.engine import fair, interpolate, intersections
from splineworkbench.engine.base.retries import first_within
from splineworkbench.engine.operations.crossings import self_crossings
from splineworkbench.findings import Finding, collecting, warn


def tries(errors):
    for error in errors:
        warn(f"tried {error}", (0, 0))
        yield error


def shortfall(_, error):
    return Finding(f"reached {error:g}", (0, 0))


@pytest.mark.parametrize(
    ("errors", "result", "messages"),
    [((5, 1, 0), 1, ["tried 1"]), ((5, 3, 4), 3, ["reached 3", "tried 3"])],
)
def test_a_failed_try_is_never_passed_off(errors, result, messages):
    with collecting() as found:
        assert first_within(tries(errors), float, 2, shortfall) == result
    assert [finding.message for finding in found] == messages


def test_fair_says_when_it_could_only_fit():
    x = np.linspace(0, 100, 400)
    points = np.column_stack([x, np.random.default_rng(2).normal(0, 0.01, len(x))])
    with pytest.warns(UserWarning, match="no room to fair"):
        fair(points, tolerance=1e-4)


def test_a_tight_coil_is_searched_to_its_end_or_warned_of():
    angle = np.arange(0, 400 * np.pi, 0.3)
    radius = 50 + 1e-3 * angle
    radius[-5:] -= 0.05  # its end cuts through the last turns
    coil = interpolate(radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)]))
    with collecting() as found:
        found += self_crossings(coil)
    assert any("gave up" in message or "crosses" in message for message, _ in found)
    assert len(intersections(coil.trimmed(0.97 * coil.domain[1], coil.domain[1])))
