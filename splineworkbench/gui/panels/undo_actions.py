"""Turns FreeCAD's Undo and Redo to a panel's own edits, while the panel is open.

All those edits are one step of the document, and FreeCAD's own Undo would take it back whole.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCADGui

from ..editor import Editor
from ..qt import QtGui, QtWidgets
from .keys import Key

_QAction = getattr(QtGui, "QAction", None) or QtWidgets.QAction  # Qt 6 has moved it


class _StandIn:
    """Takes a command's place in the menus and toolbars, and with that its keys."""

    def __init__(self, command: str, act: Callable[[], None]) -> None:
        self.action, self._command = _QAction(FreeCADGui.getMainWindow()), command
        self.action.triggered.connect(lambda *_: act())
        for theirs in _actions_of(command):
            self.action.setText(theirs.text())
            self.action.setIcon(theirs.icon())
            self.action.setShortcuts([*self.action.shortcuts(), *theirs.shortcuts()][:1])
            for widget in _widgets_of(theirs):
                widget.insertAction(theirs, self.action)
            # Hidden, not removed: PySide would take a removed action for its own, and delete it.
            theirs.setVisible(False)

    def remove(self) -> None:
        for theirs in _actions_of(self._command):
            theirs.setVisible(True)
        self.action.setVisible(False)
        self.action.deleteLater()


def _actions_of(command: str) -> list[Any]:
    """One for the menu, and one with a list of steps for the toolbar."""
    actions = FreeCADGui.getMainWindow().findChildren(_QAction)
    return [action for action in actions if command in (action.objectName(), action.data())]


def _widgets_of(action: Any) -> list[Any]:
    owners = (getattr(action, "associatedObjects", None) or action.associatedWidgets)()
    return [owner for owner in owners if not isinstance(owner, QtWidgets.QToolButton)]


class UndoActions:
    def __init__(self, editor: Editor, form: Any) -> None:
        self._editor = editor
        self._stand_ins: list[_StandIn] = []
        editor.listeners.append(self._refresh)
        _take_keys_from_fields(editor, form)

    def set_active(self, active: bool) -> None:
        """While the panel is out of view, Undo belongs to the document in front."""
        for stand_in in self._stand_ins:
            stand_in.remove()
        steps = {"Std_Undo": self._editor.undo, "Std_Redo": self._editor.redo} if active else {}
        self._stand_ins = [_StandIn(command, step) for command, step in steps.items()]
        self._refresh()

    def _refresh(self) -> None:
        editor = self._editor
        for stand_in, steps in zip(self._stand_ins, (editor.past, editor.future), strict=False):
            stand_in.action.setEnabled(bool(steps))


def _take_keys_from_fields(editor: Editor, form: Any) -> None:
    """A field that has the focus would keep them, even once its text has been applied."""
    kinds = QtWidgets.QLineEdit, QtWidgets.QAbstractSpinBox
    takers = [field for kind in kinds for field in form.findChildren(kind)]

    def nothing_typed() -> bool:
        field = QtWidgets.QApplication.focusWidget()
        return editor.open and not (isinstance(field, QtWidgets.QLineEdit) and field.isModified())

    keys = QtGui.QKeySequence.StandardKey
    Key(form, keys.Undo, takers, nothing_typed, editor.undo)
    Key(form, keys.Redo, takers, nothing_typed, editor.redo)
