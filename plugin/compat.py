"""What differs between QGIS 3.22 and 4, and between Qt 5 and 6."""

from __future__ import annotations

from qgis.core import Qgis, QgsField, QgsMapLayerProxyModel
from qgis.PyQt import QtGui, QtWidgets
from qgis.PyQt.QtCore import QMetaType, QVariant

QAction = getattr(QtGui, "QAction", None) or QtWidgets.QAction
QUndoCommand = getattr(QtGui, "QUndoCommand", None) or QtWidgets.QUndoCommand
QUndoStack = getattr(QtGui, "QUndoStack", None) or QtWidgets.QUndoStack
LayerFilter = getattr(Qgis, "LayerFilter", None) or QgsMapLayerProxyModel.Filter


def integer_field(name: str) -> QgsField:
    """Return a field of 64-bit integers."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        return QgsField(name, QMetaType.Type.LongLong)
    return QgsField(name, QVariant.Type.LongLong)
