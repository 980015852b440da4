"""How a drawing shows an entity: whether at all, on which layer, and in what colour.

These are the group codes that all entities share, and those of the LAYER table.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .text import FOREGROUND, unescaped

Color = tuple[float, float, float] | None  # None is black on white, and white on black

_BY_BLOCK, _BY_LAYER = 0, 256
_SOLID = ("continuous", "bylayer", "byblock", "")


class DrawingLayer(NamedTuple):
    name: str
    color: Color = None
    linetype: str = ""
    off: bool = False  # its own entities are hidden
    frozen: bool = False  # so is all that its blocks hold
    plotted: bool = True


class Look(NamedTuple):
    layer: DrawingLayer
    color: Color = None
    linetype: str = ""


class Appearance:
    def __init__(self, document: Any) -> None:
        self._document = document
        layers = map(_layer, document.layers)
        self._layers = {layer.name.casefold(): layer for layer in layers}
        self.of_model_space = Look(self._layers.setdefault("0", DrawingLayer("0")))

    def of(self, entity: Any, insert: Look) -> Look:
        """Inside a block, layer 0 stands for the layer of the insert. Names ignore case."""
        dxf, name = entity.dxf, unescaped(entity.dxf.layer).strip() or "0"
        layer = self._layers.setdefault(name.casefold(), DrawingLayer(name))
        layer = insert.layer if name == "0" else layer
        inherited = {_BY_BLOCK: insert.color, _BY_LAYER: layer.color}
        color = _color(entity.rgb, dxf.color)
        color = color if entity.rgb else inherited.get(dxf.color, color)
        linetype = dxf.linetype.casefold()
        linetype = {"byblock": insert.linetype, "bylayer": layer.linetype}.get(linetype, linetype)
        return Look(layer, color, linetype)

    def unread(self, entity: Any, look: Look) -> Iterator[str]:
        """What a person sees of a curve that its path does not tell."""
        if look.linetype not in _SOLID and self._is_dashed(look.linetype):
            yield "dashed, and read as unbroken"
        if not look.layer.plotted:
            yield "on a layer that is not plotted, and read all the same"
        if entity.dxf.is_supported("thickness") and entity.dxf.thickness:
            yield "extruded by a thickness, and read as their base"
        if getattr(entity, "has_width", False):
            yield "drawn with a width, and read as their middle line"

    def _is_dashed(self, name: str) -> bool:
        table = self._document.linetypes
        return name in table and any(tag.code == 49 for tag in table.get(name).pattern_tags.tags)


def why_hidden(entity: Any, look: Look) -> str:
    """Empty if it is shown."""
    if entity.dxf.invisible:
        return "invisible"
    if look.layer.frozen or (look.layer.off and entity.dxftype() != "INSERT"):
        return f"on the hidden layer {look.layer.name}"
    return ""


def _layer(entry: Any) -> DrawingLayer:
    name, dxf = unescaped(entry.dxf.name).strip(), entry.dxf
    off = entry.is_off() or name.casefold() == "defpoints"  # that one is never plotted
    color, linetype = _color(entry.rgb, abs(dxf.color)), dxf.linetype.casefold()
    return DrawingLayer(name, color, linetype, off, entry.is_frozen(), bool(dxf.plot))


def _color(rgb: Any, index: int) -> Color:
    from ezdxf.colors import aci2rgb

    if not rgb and (not _BY_BLOCK < index < _BY_LAYER or index == FOREGROUND):
        return None
    red, green, blue = rgb or aci2rgb(index)
    return red / 255, green / 255, blue / 255
