"""Users' text made safe for DXF, and read back from it."""

from __future__ import annotations

import re
import unicodedata

from ..decoding import printable

FOREGROUND = 7  # the colour of a layer that is black on white, and white on black
_RESERVED = {"0", "defpoints"}


class LayerNames:
    """Deals out legal names, all different even to a reader that ignores case."""

    def __init__(self, r12: bool) -> None:
        self._r12, self._taken = r12, set(_RESERVED)

    def new(self, label: str, purpose: str = "") -> str:
        if self._r12:
            letters = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
            stem, longest = re.sub(r"[^A-Z0-9$_-]", "_", letters.upper()), 31
            purpose = purpose.upper()
        else:
            stem, longest = re.sub(r'[<>/\\":;?*|=,`^]', "_", printable(label)).strip(), 120
        for number in range(1, len(self._taken) + 2):
            ending = (f"-{purpose}" if purpose else "") + (f"_{number}" if number > 1 else "")
            name = (stem or "CURVE")[: longest - len(ending)].strip() + ending
            if name.casefold() not in self._taken:
                break
        self._taken.add(name.casefold())
        return name


def literal(text: str) -> str:
    """For a TEXT entity, in which %%, ^ and \\U+ would otherwise be read as codes."""
    text = re.sub(r"%(?=[%<])|(?<=%)%", "%%%", printable(text)[:120]).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text, flags=re.IGNORECASE)


def escaped(text: str) -> str:
    """An escape has four digits, so a character beyond them takes two, as in UTF-16."""

    def pair(match: re.Match[str]) -> str:
        digits = match[0].encode("utf-16-be").hex().upper()
        return f"\\U+{digits[:4]}\\U+{digits[4:]}"

    return re.sub("[\U00010000-\U0010ffff]", pair, text)


def unescaped(name: str) -> str:
    """ezdxf 0.18 has a function for this, but it fails on the lower case that ezdxf writes."""
    name = re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda match: chr(int(match[1], 16)), name)
    return name.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
