"""Coin, which draws the 3D view. In some builds of FreeCAD 1.0 its Python binding does not work.

Nothing of ours can be drawn there, but all else must go on.
"""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..resources import tr

try:
    from pivy import coin

    coin.SoAnnotation()  # it may load, and yet be of no use
except Exception as error:  # a broken build raises anything
    coin, _cause = None, str(error)
else:
    _cause = ""

__all__ = ["coin", "fault_to_tell", "scene_of"]

_untold: list[str] = []
_logged = False


def scene_of(owner: Any) -> Any:
    """The root node of a 3D view, or of an object's view. None if Coin cannot be used."""
    global _cause, _logged
    if not _cause:
        try:
            return owner.getSceneGraph() if hasattr(owner, "getSceneGraph") else owner.RootNode
        except RuntimeError as error:  # it loads, but was built with another SWIG than FreeCAD
            _cause = str(error)
    if not _logged:
        text = tr("Handles and aids cannot be drawn, as this FreeCAD's pivy does not work ({}).")
        _untold.append(text.format(_cause) + " " + tr("Use the panel, or another build."))
        FreeCAD.Console.PrintWarning(f"{_untold[0]}\n")
        _logged = True
    return None


def fault_to_tell() -> str:
    """Why nothing is drawn, for the first panel that asks."""
    return _untold.pop() if _untold else ""
