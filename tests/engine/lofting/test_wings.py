"""Thin tails must not cross between sections, and what is surely not meant is said."""

import numpy as np
import pytest

from splineworkbench.engine import circle, interpolate
from splineworkbench.engine.airfoils.naca import naca
from splineworkbench.engine.airfoils.tabulated import tabulated_airfoil
from splineworkbench.engine.lofting.checking import surprises
from splineworkbench.engine.lofting.skinning import skin
from splineworkbench.engine.operations.deviation import deviation
from tests.wings import lines, placed, polygon

U = interpolate([(-100, 80), (-80, 20), (0, 0), (80, 20), (100, 80)])


def random_section(random, chord):
    """Thin or thick, flat or undercambered, with a tail that is a cusp, a wedge or blunt."""
    x = (1 - np.cos(np.linspace(0, np.pi, random.integers(20, 60)))) / 2
    form = np.sqrt(x) * (1 - x) ** random.uniform(1, 2.2)
    half = form / form.max() * random.choice([0.01, 0.02, 0.04, 0.09]) + x * random.choice(
        [0, 1e-3]
    )
    camber = 4 * random.uniform(0, 0.1) * (bow := x ** random.uniform(0.8, 1.8)) * (1 - bow)
    points = np.vstack([np.c_[x, camber + half][::-1], np.c_[x, camber - half][1:]])
    return tabulated_airfoil(points).outline(chord, tolerance=0.01)


def random_wing(seed):
    random = np.random.default_rng(seed)
    chords = 240 * np.cumprod([1, *random.uniform(0.5, 1, 2)])
    heights, shifts = (np.cumsum([0, *random.uniform(*each, 2)]) for each in ((150, 600), (0, 40)))
    return [
        placed(random_section(random, chord), z, random.uniform(-4, 4), shift=(x, 0))
        for chord, z, x in zip(chords, heights, shifts, strict=True)
    ]


def assert_sound(sections):
    loft = skin(sections)
    between = np.linspace(loft.stations[:-1], loft.stations[1:], 15)[1:-1].ravel()
    assert all(polygon(loft.section_at(v)).is_valid for v in between)
    assert max(map(deviation, sections, map(loft.section_at, loft.stations))) <= 0.01
    return loft


@pytest.mark.parametrize("seed", [*range(10), 269])
def test_random_wings_are_neither_refused_nor_crossed(seed):
    assert_sound(random_wing(seed))


@pytest.mark.parametrize(("twist", "edge"), [(89, None), (-89, 0), (-100, None), (135, None)])
def test_nose_meets_nose_at_any_twist(twist, edge):
    root, tip = naca("4412", chord=50), naca("4412", chord=50, trailing_edge=edge)
    volume = skin([placed(root, 0), placed(tip, 80, twist)]).volume()
    wanted = polygon(root).area * 80 * (2 + np.cos(np.radians(twist))) / 3
    assert abs(volume) == pytest.approx(wanted, rel=0.015)


def sentences(sections, **options):
    return [str(surprise) for surprise, _ in surprises(skin(sections, **options))]


def test_a_dented_shank_is_named_and_a_ball_is_not():
    shank = [placed(circle((0, 0), 15), z) for z in (0, 30)]
    blade = [
        placed(naca("4418", chord=chord), z, turn, shift=(-0.3 * chord, 0))
        for chord, z, turn in ((70, 100, 15), (50, 250, 6), (25, 400, 0))
    ]
    assert any("dented" in each and "index 1" in each for each in sentences(shank + blade))
    assert not any("dented" in each for each in sentences(shank + blade, ruled=True))
    assert (
        sentences([placed(circle((0, 0), np.sqrt(2500 - z * z)), z) for z in (-48, -20, 20, 48)])
        == []
    )


@pytest.mark.parametrize("station", [U, lines((-100, 0), (100, 0), closed=False)])
@pytest.mark.parametrize(("distance", "folds"), [(5, True), (100, False)])
def test_open_stations_that_cut_each_other_are_named(station, distance, folds):
    cos, sin = np.cos(np.radians(40)), np.sin(np.radians(40))
    yawed = station.transformed([[cos, 0], [0, 1], [sin, 0]], (0, 0, distance))
    assert ["folds over" in each for each in sentences([placed(station, 0), yawed])] == [
        True
    ] * folds
