"""Where objects are: the Bodies, Parts, Links and coordinate systems that carry them."""

from __future__ import annotations

from typing import Any

import FreeCAD

_SYSTEMS = ("App::LocalCoordinateSystem", "PartDesign::CoordinateSystem")
_DATUM_POINTS = ("App::Point", "PartDesign::Point")


def _is_one_of(obj: Any, types: tuple[str, ...]) -> bool:
    return any(map(obj.isDerivedFrom, types))


def is_coordinate_system(obj: Any) -> bool:
    return _is_one_of(obj, _SYSTEMS)


def is_datum_point(obj: Any) -> bool:
    return _is_one_of(obj, _DATUM_POINTS)


def system_of(obj: Any) -> Any:
    """The local coordinate system of which this is the origin, an axis or a plane; or None.

    FreeCAD 1.1 leaves it out of such an element's parents and of its placement.
    """
    if not obj.isDerivedFrom("App::DatumElement"):
        return None
    owners = (owner for owner in obj.InList if obj in getattr(owner, "OriginFeatures", ()))
    return next((owner for owner in owners if not owner.isDerivedFrom("App::Origin")), None)


def containers_of(obj: Any) -> list[Any]:
    """The Bodies, Parts and coordinate systems round an object, innermost first."""
    found = []
    while (obj := system_of(obj) or obj.getParentGeoFeatureGroup()) is not None:
        found.append(obj)
    return found


def outer_placement(obj: Any) -> Any:
    """From the coordinates in which the object is placed, to global ones."""
    placement = FreeCAD.Placement()
    for container in containers_of(obj):
        placement = container.Placement.multiply(placement)
    return placement


def global_placement(obj: Any) -> Any:
    return outer_placement(obj).multiply(obj.Placement)


def path_and_element(sub: str) -> tuple[str, str]:
    """Parts "Body.Pad.Vertex3" into "Body.Pad." and "Vertex3", without 1.0's mapped name."""
    *objects, element = sub.split(".")
    return "".join(f"{name}." for name in objects if not name.startswith(";")), element


def leaf_of(source: Any, sub: str) -> tuple[Any, Any] | None:
    """The real object that a reference leads to, and the matrix from its coordinates to global."""
    path = path_and_element(sub)[0]
    found = source.getSubObject(path, 2, outer_placement(source).toMatrix())
    if not found or found[0] is None:
        return None
    if path and system_of(found[0]) and (system := leaf_of(source, _parent_path(path))):
        return found[0], system[1].multiply(found[0].Placement.toMatrix())
    leaf: tuple[Any, Any] = found[0].getLinkedObject(True, found[1], False)
    return leaf


def _parent_path(path: str) -> str:
    return path[: path.rfind(".", 0, -1) + 1]


def datum_reference(obj: Any, sub: str) -> tuple[Any, str] | None:
    """What to link to in order to follow a datum point; None if the reference is to no such point.

    For the origin of a local coordinate system it is the system, as only that is ever recomputed.
    """
    path = path_and_element(sub)[0]
    leaf = leaf_of(obj, path)
    if leaf is None or not is_datum_point(leaf[0]):
        return None
    if (system := system_of(leaf[0])) is None:
        return obj, path
    return (obj, _parent_path(path)) if path else (system, "")


def shortened(top: Any, sub: str) -> tuple[Any, str]:
    """A selection's path from the top, cut down to start at its first Link, or at its end."""
    path, element = path_and_element(sub)
    names = path.split(".")[:-1]
    while names and top.getLinkedObject(True) is top:
        top = top.getSubObject(f"{names.pop(0)}.", 1)
    return top, "".join(f"{name}." for name in names) + element


def label_of(obj: Any, sub: str) -> str:
    """Of the object that the path leads to."""
    leaf = leaf_of(obj, sub) if path_and_element(sub)[0] else None
    return str((leaf[0] if leaf else obj).Label)
