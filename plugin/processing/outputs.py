"""Kinds of output: layers of the job's GeoPackage, a file that it writes, figures it returns."""

from __future__ import annotations

import contextlib
import sqlite3
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsFeatureSink,
    QgsFields,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ..text import tr
from .run import Run

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
TABLE = QgsProcessing.SourceType.TypeVector
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
_CREDIT = "SELECT description FROM gpkg_contents WHERE table_name = ?"
_STYLE = "SELECT styleQML FROM layer_styles WHERE f_table_name = ?"


@dataclass
class Output:
    """Something that an algorithm gives."""

    name: str
    title: str

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        raise NotImplementedError

    def arguments(self, run: Run) -> dict[str, Any]:
        """Return what the job must be told. Of several outputs, the first has its way."""
        return {}

    def results(self, run: Run, arguments: dict[str, Any], reply: Any) -> dict[str, Any]:
        """Return the algorithm's results, given the job's arguments and what it returned."""
        raise NotImplementedError


@dataclass
class Layer(Output):
    """A ``layer`` of the GeoPackage that the job writes to ``output``, copied to a sink.

    The file is named after the first such layer, as a job's single table is after its file. A
    streamed table stores no style or credit; its job returns them as ``style`` and ``credit``.
    """

    layer: str
    kind: Any = ANY_GEOMETRY
    #: The user may skip it, and the job need not write it.
    optional: bool = False
    by_default: bool = True

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        algorithm.addParameter(
            QgsProcessingParameterFeatureSink(
                self.name, self.title, self.kind, None, self.optional, self.by_default
            )
        )

    def arguments(self, run: Run) -> dict[str, Any]:
        return {"output": run.job.new_file(self.layer, ".gpkg")}

    def results(self, run: Run, arguments: dict[str, Any], reply: Any) -> dict[str, Any]:
        if self.optional and not self.by_default and not run.parameters.get(self.name):
            return {}
        path = arguments["output"]
        credit = _look_up(path, _CREDIT, self.layer)
        if credit is None and self.optional:
            return {}
        destination = self._copy(run, path)
        if destination is None:
            return {}
        if run.context.willLoadLayerOnCompletion(destination):
            style = _look_up(path, _STYLE, self.layer)
            finish = _Finish(style or reply.get("style"), credit or reply.get("credit"))
            run.context.layerToLoadOnCompletionDetails(destination).setPostProcessor(finish)
        return {self.name: destination}

    def _copy(self, run: Run, path: str) -> str | None:
        options = QgsVectorLayer.LayerOptions(run.context.transformContext(), False)
        options.skipCrsValidation = True
        layer = QgsVectorLayer(f"{path}|layername={self.layer}", self.layer, "ogr", options)
        if not layer.isValid():
            raise QgsProcessingException(tr("The engine wrote no layer {name}", name=self.layer))
        fields = QgsFields(layer.fields())
        fields.remove(0)  # the GeoPackage's own row number
        crs = run.crs if run.crs and layer.isSpatial() else layer.crs()
        # A field named fid that came from the user's layer may now repeat.
        flags = QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        sink, destination = run.algorithm.parameterAsSink(
            run.parameters, self.name, run.context, fields, layer.wkbType(), crs, flags
        )
        if sink is None:
            if self.optional:
                return None
            raise QgsProcessingException(run.algorithm.invalidSinkError(run.parameters, self.name))
        request = QgsFeatureRequest().setDestinationCrs(crs, run.context.transformContext())
        run.span, count = (0.85, 1.0), max(1, layer.featureCount())
        for done, feature in enumerate(layer.getFeatures(request)):
            if done % 2000 == 0:
                run.job.check()
                run.report(tr("Copying the result"), done / count)
            values = feature.attributes()[1:]
            feature.setFields(fields, False)
            feature.setAttributes(values)
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(
                    tr("Cannot write {file}: {cause}", file=destination, cause=sink.lastError())
                )
        return destination


@dataclass
class File(Output):
    """A file that the job writes itself, at the path that it gets as ``argument``."""

    filters: str
    argument: str = "output"
    optional: bool = False

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        algorithm.addParameter(
            QgsProcessingParameterFileDestination(
                self.name, self.title, self.filters, None, self.optional, not self.optional
            )
        )

    def arguments(self, run: Run) -> dict[str, Any]:
        if self.optional and not run.parameters.get(self.name):
            return {}
        return {self.argument: run.value(self.name, "FileOutput")}

    def results(self, run: Run, arguments: dict[str, Any], reply: Any) -> dict[str, Any]:
        return {self.name: arguments[self.argument]} if self.argument in arguments else {}


@dataclass
class Figure(Output):
    """A number or a text that the job returns, under ``key`` or else the name in lower case."""

    key: str = ""
    is_text: bool = False

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        kind = QgsProcessingOutputString if self.is_text else QgsProcessingOutputNumber
        algorithm.addOutput(kind(self.name, self.title))

    def results(self, run: Run, arguments: dict[str, Any], reply: Any) -> dict[str, Any]:
        value = reply.get(self.key or self.name.lower())
        if value is not None:
            run.feedback.pushInfo(f"{self.title}: {value}")
        return {self.name: value}


def _look_up(path: str, query: str, layer: str) -> str | None:
    """Return what a table of the GeoPackage says of a layer, or None if it has no such row."""
    with contextlib.closing(sqlite3.connect(path)) as database:
        try:
            row = database.execute(query, (layer,)).fetchone()
        except sqlite3.OperationalError:  # no layer has a style
            return None
    return row and (row[0] or "")


class _Finish(QgsProcessingLayerPostProcessorInterface):
    """Gives a loaded result its style and its data's credit."""

    def __init__(self, style: str | None, credit: str | None) -> None:
        super().__init__()
        self._style, self._credit = style, credit
        _waiting.add(self)

    def postProcessLayer(self, layer: QgsMapLayer, *_: object) -> None:
        _waiting.discard(self)
        if self._style:
            document = QDomDocument()
            document.setContent(self._style)
            layer.importNamedStyle(document)
            layer.triggerRepaint()
        if self._credit:
            metadata = layer.metadata()
            metadata.setRights([self._credit])
            layer.setMetadata(metadata)


#: QGIS does not call a post-processor whose Python object has been collected.
_waiting: set[_Finish] = set()
