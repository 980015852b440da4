"""DXF gives a flat entity only its normal. The "arbitrary axis algorithm" gives the other axes."""

from __future__ import annotations

import numpy as np

from ...engine.base.arrays import Array


def object_axes(normal: Array) -> Array:
    """Of the entity's object coordinate system, as rows."""
    from ezdxf.math import OCS

    system = OCS(normal.tolist())
    return np.array([system.ux.xyz, system.uy.xyz, system.uz.xyz])
