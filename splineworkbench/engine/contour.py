"""A flat curve that knows its plane, and if it is closed, its sense and its holes."""

from __future__ import annotations

from dataclasses import dataclass

from .base.planes import Plane
from .curve import Curve, signed_area
from .placing import laid_in


@dataclass(frozen=True)
class Contour:
    """Its curves have the plane's two coordinates."""

    outline: Curve
    plane: Plane
    holes: tuple[Curve, ...] = ()

    @property
    def anticlockwise(self) -> bool:
        """As seen from the plane's side."""
        return signed_area(self.outline) > 0

    @property
    def curves(self) -> list[Curve]:
        """In space: the outline, and then the holes."""
        return [laid_in(self.plane, curve) for curve in (self.outline, *self.holes)]
