"""Spline Workbench: parametric curves for FreeCAD, on an engine that runs without it.

The public interface is what `engine`, `formats` and `features` list in `__all__`.
FreeCAD imports this module at start-up, so it loads nothing heavy.
"""

from .errors import SplineError

__version__ = "1.2.0"
__all__ = ["SplineError", "__version__"]
