"""Runs once, when FreeCAD starts: watches documents for what a feature cannot see for itself.

It also imports the proxies, as FreeCAD restores them only from a module that is loaded.
"""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..errors import SplineError
from ..packages import require_engine
from .host.containers import containers_of
from .host.element_names import lacks_names
from .host.sketch_points import is_sketch, separate_twins
from .properties import FORMAT_VERSION, features_in, is_spreadsheet
from .proxies import PROXIES, CurveFeature, on_adoption
from .sources.stored_edges import note_sketch_indices
from .sources.stored_places import store_places


class _Observer:
    def slotActivateDocument(self, document: Any) -> None:
        """FreeCAD tells Python of no finished load, but it activates the document then."""
        if not document.Restoring:
            for obj in features_in(document):
                if obj.SplineKind in PROXIES:  # a newer release has more kinds
                    self._revive(obj)
            _name_older_shapes(document)

    def slotBeforeRecomputeDocument(self, document: Any) -> None:
        self.slotActivateDocument(document)
        for source in {source for obj in features_in(document) for source in obj.OutList}:
            if is_sketch(source) and "Touched" in source.State:
                separate_twins(source)

    def _revive(self, obj: Any) -> None:
        """A document that was saved without the add-on has lost its proxies."""
        if not isinstance(obj.Proxy, CurveFeature):
            touched = "Touched" in obj.State
            PROXIES[obj.SplineKind]().adopt(obj)
            if not touched:
                obj.purgeTouched()
        else:
            for hook in on_adoption:
                hook(obj)

    def slotStartSaveDocument(self, document: Any, _path: str) -> None:
        for obj in features_in(document):
            if obj.FormatVersion == FORMAT_VERSION:
                note_sketch_indices(obj)
            if hasattr(obj, "Bookmarks"):
                store_places(obj)

    def slotChangedObject(self, changed: Any, name: str) -> None:
        """A feature cannot link to the Bodies and Parts that carry its points: it may be in one."""
        if name not in ("Placement", "Group") or changed.Document.Restoring:
            return
        if changed.hasExtension("App::GeoFeatureGroupExtension"):
            for obj in features_in(changed.Document):
                if _reaches_across(obj, changed, name):
                    obj.touch()


def _name_older_shapes(document: Any) -> None:
    known = (obj for obj in features_in(document) if obj.FormatVersion == FORMAT_VERSION)
    if unnamed := [obj for obj in known if lacks_names(obj)]:
        try:
            require_engine()
        except SplineError:
            return  # then nothing can change them either
        from .computing.renaming import name_as_they_are

        name_as_they_are(unnamed)


def _reaches_across(obj: Any, container: Any, name: str) -> bool:
    """Whether the change may have moved the feature's sources, as the feature sees them."""
    own = containers_of(obj)
    for source in obj.OutList:
        if is_spreadsheet(source):
            continue  # its points move with the feature
        theirs = containers_of(source)
        if (container in own) != (container in theirs) or (name == "Group" and own != theirs):
            return True
    return False


FreeCAD.addDocumentObserver(_Observer())
