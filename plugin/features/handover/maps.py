"""The report's maps: their layers, and the items that show them."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsExpression,
    QgsFillSymbol,
    QgsInvertedPolygonRenderer,
    QgsLayerTreeGroup,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProject,
    QgsRectangle,
    QgsRenderContext,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor

from ....protocol.operations import engine
from ....protocol.palette import SLOW_COLOUR
from ...map.content import as_label
from ...map.overlay import INK
from ...text import tr
from ...widgets.files import add_layers
from .sheets import GREY, Sheets, elided, text_format

#: A legend lists the sites up to so many. Beyond that, the table of sites is the key.
MOST_LISTED = 24
#: More numbers than this would hide the map.
_MOST_NUMBERED = 150
_COLUMNS, _LEGEND_ROW = 3, 4.9
#: Marks a site that only the earlier scenario has.
TAKEN_AWAY = "\N{MULTIPLICATION SIGN}"
#: Maps narrower than this many millimetres have no labels.
_NARROW = 60
_BASEMAPS = ("QgsRasterLayer", "QgsVectorTileLayer")


class MapLayers(NamedTuple):
    """The layers of one map."""

    ground: QgsVectorLayer
    #: All that is drawn, from the top down.
    drawn: list[QgsMapLayer]
    #: Those that the legend explains.
    explained: list[QgsVectorLayer]
    #: Whether the sites bear numbers, and whether the legend names them.
    has_numbers: bool
    lists_sites: bool
    #: What else the reader must be told.
    note: str


def lookup(texts: dict[str, str], site_id: str = '"site_id"') -> str:
    """Return an expression for a site's text."""
    quoted = (QgsExpression.quotedString(own) for pair in texts.items() for own in pair)
    pairs = ", ".join(quoted).replace("%]", "%' || ']")  # which would end a label's expression
    return f"map_get(map({pairs}), {site_id})"


def load(
    path: str, written: engine.jobs.Written, group: QgsLayerTreeGroup, numbers: dict[str, str]
) -> MapLayers:
    """Add what a map draws of an export. Sites bear their ``numbers``, or are dots without any."""
    names = {
        key: own for key, own in written["names"].items() if key not in ("demand", "units", "cards")
    }
    layers = dict(zip(names, add_layers(path, names.values(), written["credit"], group)))
    ground = next(iter(layers.values()))
    _mark_sites(layers["sites"], numbers)
    explained = [
        layers[key] for key in ("sites", "closures", "closed_areas", "slow_areas") if key in layers
    ]
    if "roads" in layers:
        _name_roads(layers["roads"])
    _lighten_the_print(ground, layers.get("roads"))
    note, lists_sites = "", False
    if "districts" in layers and (away := _without_their_site(ground, layers["sites"], numbers)):
        number = f"if(@map_extent_width / @map_scale * 1000 > {_NARROW}, {lookup(away)}, NULL)"
        _label(ground, _labels(number, text_format(13, GREY), "OverPoint"))
        note = tr("A grey number without a dot marks a district whose site lies outside it.")
    renderer = ground.renderer()
    if renderer.classAttribute() != "site_id":
        explained.insert(0, ground)
    elif numbers and len(renderer.categories()) <= MOST_LISTED:
        categories = {own.value(): own for own in renderer.categories()}
        renderer.deleteAllCategories()
        for key in filter(categories.__contains__, numbers):
            categories[key].setLabel(elided(f"{numbers[key]}. {categories[key].label()}", 8, 48))
            renderer.addCategory(categories[key])
        explained.insert(0, ground)
        lists_sites = True
    drawn: list[QgsMapLayer] = list(layers.values())[::-1]
    if renderer.classAttribute() == "site_id":  # two neighbours may be of a like colour
        looks = {"style": "no", "outline_color": GREY, "outline_width": "0.4", "joinstyle": "round"}
        borders = QgsVectorLayer(ground.source(), tr("Borders"), "ogr")
        borders.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(looks)))
        borders.setLabelsEnabled(False)
        group.insertLayer(0, QgsProject.instance().addMapLayer(borders, False))
        drawn.insert(drawn.index(layers.get("roads", ground)), borders)
    has_numbers = 0 < len(numbers) <= _MOST_NUMBERED
    return MapLayers(ground, drawn, explained, has_numbers, lists_sites, note)


def spotlight(ground: QgsVectorLayer, group: QgsLayerTreeGroup) -> QgsVectorLayer:
    """Add a copy of the ground that an atlas goes through, and that veils all but its feature."""
    layer = QgsVectorLayer(ground.source(), tr("Pages"), "ogr")
    looks = {"color": "255,255,255,165", "outline_color": INK, "outline_width": "0.6"}
    rules = QgsRuleBasedRenderer(QgsFillSymbol.createSimple(looks))
    rules.rootRule().children()[0].setFilterExpression("$id = @atlas_featureid")
    layer.setRenderer(QgsInvertedPolygonRenderer(rules))
    group.insertLayer(0, QgsProject.instance().addMapLayer(layer, False))
    return layer


class Cartographer:
    """Draws every map in one CRS, over the project's basemaps."""

    def __init__(
        self,
        bounds: list[float],
        rights: list[str],
        ground: QgsVectorLayer,
        *,
        miles: bool,
        has_scale: bool,
    ) -> None:
        """The maps show the roads' ``bounds``, and as much of the ``ground`` as lies near them."""
        project, degrees = QgsProject.instance(), QgsCoordinateReferenceSystem("EPSG:4326")
        self._miles, self._has_scale = miles, has_scale
        self._crs, box = project.crs(), QgsRectangle(*bounds)
        near = box.buffered(0.25 * max(box.width(), box.height()))
        if ground.featureCount() and not (own := ground.extent().intersect(near)).isEmpty():
            box.combineExtentWith(own)
        # Degrees and Web Mercator have no true scale.
        if self._crs.isGeographic() or self._crs.authid() in ("", "EPSG:3857"):
            zone = int((box.center().x() + 180) % 360 // 6) + 1
            code = 32600 + 100 * (box.center().y() < 0) + zone
            self._crs = QgsCoordinateReferenceSystem(f"EPSG:{code}")
        self._extent = QgsCoordinateTransform(degrees, self._crs, project).transformBoundingBox(box)
        self._extent.grow(0.02 * max(self._extent.width(), self._extent.height()) or 100)
        shown = project.layerTreeRoot().checkedLayers()
        self._basemaps = [own for own in shown if type(own).__name__ in _BASEMAPS]
        rights = rights + [text for own in self._basemaps for text in own.metadata().rights()]
        self.credit = "; ".join(dict.fromkeys(filter(None, rights)))

    @property
    def shape(self) -> float:
        """The height of the mapped area over its width."""
        return self._extent.height() / self._extent.width()

    def map(
        self,
        sheets: Sheets,
        box: QRectF,
        layers: list[QgsMapLayer],
        name: str,
        *,
        is_inset: bool = False,
    ) -> Any:
        """Add a map with its scale."""
        item = sheets.put(QgsLayoutItemMap(sheets.layout), box, name)
        item.setCrs(self._crs)
        item.setLayers([*layers, *self._basemaps])
        item.setKeepLayerSet(True)
        item.zoomToExtent(self._extent)
        item.setFrameEnabled(True)
        item.setFrameStrokeColor(QColor("#b0b0b0"))
        item.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
        if is_inset:  # QGIS then prints it as a small picture, and not with every vertex
            item.setItemOpacity(0.99)
        elif self._has_scale:
            self._scale_bar(sheets, item, box)
        return item

    def legend_height(self, layers: MapLayers) -> float:
        rows = sum(len(own.renderer().legendSymbolItems()) for own in layers.explained)
        # QGIS may give one column a row more than its share.
        return 8.0 + _LEGEND_ROW * min(rows, math.ceil(rows / _COLUMNS) + 1)

    def legend(self, sheets: Sheets, layers: MapLayers, item: QgsLayoutItemMap) -> None:
        """Add the credit and the legend, beneath a map."""
        sheets.label(as_label(self.credit), sheets.box(4), 7, GREY)
        sheets.y += 4.5
        legend = QgsLayoutItemLegend(sheets.layout)
        legend.setAutoUpdateModel(False)
        legend.setLinkedMap(item)
        root = legend.model().rootGroup()
        root.clear()
        for layer in layers.explained:
            node = root.addLayer(layer)
            if layer is not layers.ground:
                node.setCustomProperty("legend/title-label", _title(layer))
            else:
                QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
            legend.model().refreshLayerLegend(node)
        style = legend.rstyle(QgsLegendStyle.Style.SymbolLabel)
        if hasattr(style, "setTextFormat"):
            style.setTextFormat(text_format(8))
        else:  # before QGIS 3.30
            style.setFont(text_format(8).font())
        # Space all rows alike. QGIS 3.22 may still fill a short legend's columns unevenly.
        for kind in (QgsLegendStyle.Style.Symbol, QgsLegendStyle.Style.Subgroup):
            legend.rstyle(kind).setMargin(QgsLegendStyle.Side.Top, 1.2)
        legend.setSymbolWidth(6)
        legend.setSymbolHeight(3.4)
        legend.setBoxSpace(0)
        legend.setColumnCount(_COLUMNS)
        legend.setColumnSpace(5)
        legend.setSplitLayer(True)
        legend.setBackgroundEnabled(False)
        height = self.legend_height(layers) - 4.5
        sheets.put(legend, sheets.box(height), tr("Legend"))
        sheets.y += height

    def _scale_bar(self, sheets: Sheets, item: QgsLayoutItemMap, box: QRectF) -> None:
        bar, units = QgsLayoutItemScaleBar(sheets.layout), QgsUnitTypes.DistanceUnit
        bar.setLinkedMap(item)
        bar.setStyle("Line Ticks Up")
        bar.setUnits(units.DistanceMiles if self._miles else units.DistanceKilometers)
        bar.setUnitLabel(tr("mi") if self._miles else tr("km"))
        bar.setNumberOfSegments(2)
        bar.setNumberOfSegmentsLeft(0)
        bar.setMinimumBarWidth(0.1 * box.width() + 4)
        bar.setMaximumBarWidth(0.22 * box.width() + 8)
        factor = QgsUnitTypes.fromUnitToUnitFactor(self._crs.mapUnits(), bar.units())
        most = 0.14 * item.extent().width() * factor
        power = 10.0 ** math.floor(math.log10(most))
        bar.setUnitsPerSegment(max(own * power for own in (1, 2, 5) if own * power <= most))
        bar.setTextFormat(text_format(7))
        bar.setHeight(1.3)
        bar.setLabelBarSpace(0.8)
        bar.setBackgroundEnabled(True)
        bar.setBackgroundColor(QColor(255, 255, 255, 200))
        sheets.put(bar, QRectF(box.left() + 1, box.bottom() - 8, 20, 7), tr("Scale"))
        bar.resizeToMinimumWidth()


def _lighten_the_print(ground: QgsVectorLayer, roads: QgsVectorLayer | None) -> None:
    """Do without translucent lines. Qt prints each as a polygon, which makes a PDF huge."""
    for symbol in ground.renderer().symbols(QgsRenderContext()):
        symbol.symbolLayer(0).setStrokeStyle(Qt.PenStyle.NoPen)
    for symbol in [] if roads is None else roads.renderer().symbols(QgsRenderContext()):
        if (opacity := symbol.opacity()) < 1:
            on_white = (1 - opacity * (1 - own) for own in symbol.color().getRgbF()[:3])
            symbol.setColor(QColor.fromRgbF(*on_white))
            symbol.setOpacity(1)


def _without_their_site(
    districts: QgsVectorLayer, sites: QgsVectorLayer, numbers: dict[str, str]
) -> dict[str, str]:
    """Return the numbers of the districts whose marker stands elsewhere."""
    places = {own["site_id"]: own.geometry() for own in sites.getFeatures()}
    shapes = {own["site_id"]: own.geometry() for own in districts.getFeatures()}
    known = (key for key in numbers if key in places and key in shapes)
    return {key: numbers[key] for key in known if not shapes[key].intersects(places[key])}


def _title(layer: QgsVectorLayer) -> str:
    """Return the legend's words for the closures, the areas or the sites."""
    fields = layer.fields().names()
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        return tr("Closed road")
    if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        is_slow = layer.renderer().symbol().color().name() == SLOW_COLOUR
        return tr("Slow area") if is_slow else tr("Closed area")
    if "status" in fields and "removed" in layer.uniqueValues(fields.index("status")):
        return tr("Site ({mark} is taken away)", mark=TAKEN_AWAY)
    return tr("Site")


def _mark_sites(layer: QgsVectorLayer, numbers: dict[str, str]) -> None:
    """Draw a dot at each site, and its number wherever there is room beside it."""
    looks = {"color": INK, "outline_color": "white", "outline_width": "0.3", "size": "2"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(looks)))
    layer.setLabelsEnabled(False)
    if not 0 < len(numbers) <= _MOST_NUMBERED:
        return
    number = f"coalesce({lookup(numbers)}, '{TAKEN_AWAY}')"
    labels = _labels(number, text_format(9.5, bold=True), "AroundPoint", halo=0.8)
    labels.dist, labels.priority, labels.displayAll = 1.2, 10, True
    labels.obstacleSettings().setFactor(2)
    _label(layer, labels)


def _name_roads(layer: QgsVectorLayer) -> None:
    """Name the main roads, on maps as close as those of an atlas."""
    name = "if(road_grade IN (3, 4) AND @map_scale < 35000, road_name, NULL)"
    _label(layer, _labels(name, text_format(6), "Curved"))


def _labels(expression: str, looks: Any, placement: str, halo: float = 0.5) -> QgsPalLayerSettings:
    labels, buffer = QgsPalLayerSettings(), looks.buffer()
    buffer.setEnabled(True)
    buffer.setSize(halo)
    looks.setBuffer(buffer)
    labels.fieldName, labels.isExpression = expression, True
    kinds = getattr(Qgis, "LabelPlacement", None) or QgsPalLayerSettings.Placement
    labels.placement = getattr(kinds, placement)
    labels.centroidInside = True
    labels.setFormat(looks)
    labels.lineSettings().setMergeLines(True)
    return labels


def _label(layer: QgsVectorLayer, labels: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
