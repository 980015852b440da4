"""From a feature's properties to the engine's arguments, and from those to properties."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from typing import Any

import numpy as np

from ... import engine
from ...engine.base.arrays import Array, in_space
from ...engine.base.checks import (
    as_choice,
    as_degree,
    as_finite,
    as_index,
    as_number,
    as_per_point,
    as_whole,
)
from ...engine.base.planes import Plane
from ...engine.building.ties import Contact
from ...engine.operations.construction import Construction
from ...errors import SplineError
from ..declarations import Option, PointKind
from ..host.conversions import as_matrix
from ..properties import QUANTITIES, is_feature
from .point_list import PointList, is_set, sequence_of
from .source_points import home_sketch


def construction_of(
    kind: PointKind, listed: PointList, sequence: Sequence[int], contacts: Mapping[int, Contact]
) -> Construction:
    """For the points in this order."""
    build = getattr(engine, listed.values.get("Method", kind.verbs[0].name))
    points, arguments = listed.points[sequence], _engine_arguments(listed, sequence)
    return Construction(build, points, arguments, listed.values["Symmetry"], contacts)


def mirror_of(obj: Any) -> Plane | None:
    """The plane of a curve's Symmetry, in the coordinates of its shape."""
    if getattr(obj, "Symmetry", "none") == "none" or not is_feature(obj):
        return None
    listed = PointList.of(obj)
    whole = construction_of(obj.Proxy.kind, listed, sequence_of(obj, len(listed.points)), {})
    return Plane.across(whole.mirror_normal, np.zeros(3)).transformed(
        points_into_shape(obj, listed)
    )


def points_into_shape(obj: Any, listed: PointList) -> Array:
    """From the coordinates of a curve's points to those of its shape."""
    in_own_plane = not listed.sources or home_sketch(listed.sources) is not None
    return np.eye(4) if in_own_plane else as_matrix(obj.OwnPlane.inverse())


def _engine_arguments(listed: PointList, sequence: Sequence[int]) -> dict[str, Any]:
    """The options that apply, under the engine's names, for the points in this order."""
    count, found = len(sequence), {}
    for option in listed.options:
        if not option.argument or not option.applies(listed.values):
            continue
        value = option.in_effect(listed.values)
        if option.unset is not None:
            column = listed.column(option) if value else []
            pairs = enumerate(column[row] for row in sequence) if value else ()
            value = {at: item for at, item in pairs if is_set(option, item)}
        elif option.flags_points:
            if not value:
                continue
            rows = {as_index(index, count, option.name) for index in value}
            value = [at for at, row in enumerate(sequence) if row in rows]
        found[option.argument] = value

    # Some arguments take more than one property.
    for argument, own in (
        ("parameterization", "exponent"),
        ("parameterization", "parameters"),
        ("knots", "knotvector"),
    ):
        if own in found:
            found[argument] = found.pop(own)
    if (last := found.pop("lastend", "same")) != "same":
        found["ends"] = (found["ends"], last)
    if tensions := found.pop("tensions", None):
        found["tension"] = [tensions.get(at, found["tension"]) for at in range(count)]
    for at, leaving in found.pop("leavingmagnitudes", {}).items():
        tangent = np.linalg.norm(found["tangents"].get(at, 0))
        found["magnitudes"][at] = (found["magnitudes"].get(at, tangent or 1.0), leaving)
    return found


def property_values(
    options: Sequence[Option], given: Mapping[str, Any], count: int
) -> dict[str, Any]:
    """Checked values for the properties. A script may give them in the engine's forms too."""
    by_name, values = {option.name: option for option in options}, dict(given)
    for name in values.keys() - by_name.keys():
        raise SplineError(f"There is no property {name!r}. There are: {', '.join(by_name)}.")

    if not isinstance(scheme := values.get("Parameterization", ""), str):
        own = ("given", "Parameters") if np.iterable(scheme) else ("exponent", "Exponent")
        values |= {"Parameterization": own[0], own[1]: scheme}
    if not isinstance(knots := values.get("Knots", ""), str):
        values |= {"Knots": "given", "KnotVector": knots}
    if isinstance(ends := values.get("Ends"), tuple | list) and len(ends) == 2:
        values["Ends"], values["LastEnd"] = ends
    if np.iterable(values.get("Tension")):
        values["Tensions"] = values.pop("Tension")
    if values.get("Continuity") in ("G1", "G2"):
        values["Continuity"] = values["Continuity"].replace("G", "C")
    if values.get("Magnitudes") is not None:
        sizes = as_per_point(values["Magnitudes"], count, "Magnitudes", [(), (2,)])
        values["Magnitudes"] = {at: size.flat[0] for at, size in sizes.items()}
        if pairs := {at: size[1] for at, size in sizes.items() if size.ndim}:
            values["LeavingMagnitudes"] = pairs
    return {name: _checked(by_name[name], value, count) for name, value in values.items()}


def _checked(option: Option, value: Any, count: int) -> Any:
    name = option.name
    if option.choices:
        spelled = {choice.lower(): choice for choice in option.choices}
        return as_choice(spelled.get(str(value).lower(), value), name, list(option.choices))
    if option.unset is not None:
        return _per_point(option, value, count)
    if option.flags_points:
        return [as_index(index, count, name) for index in np.atleast_1d(value).tolist()]
    if name == "Degree":
        return as_degree(value)
    if option.type == "IntegerConstraint" and option.limits:  # FreeCAD would clip it in silence
        return as_whole(value, name, *map(int, option.limits[:2]))
    if option.type == "FloatList":
        return as_finite(value, name).ravel().tolist()
    if option.type == "Float" or (option.type in QUANTITIES and not isinstance(value, str)):
        number = as_number(getattr(value, "Value", value), name)
        if option.type == "Length" and number < 0:  # FreeCAD would make it 0 in silence
            raise SplineError(f"{name} must not be negative, but is {number:g}.")
        return number
    return bool(value) if option.type == "Bool" else value


def _per_point(option: Option, value: Any, count: int) -> list[Any]:
    if value is None or (isinstance(value, Sized) and len(value) == 0):
        return []
    vectors = option.type == "VectorList"
    if np.iterable(value) and not isinstance(value, Mapping) and not vectors:
        value = [item if item == item else None for item in value]
    items = as_per_point(value, count, option.name, [(2,), (3,)] if vectors else [()])
    plain = {at: tuple(in_space(v).tolist()) if vectors else float(v) for at, v in items.items()}
    return [plain.get(at, option.unset) for at in range(count)]
