"""Run by QGIS's Python: print x, y and QGIS's own cost from a line's start for every vertex."""

import json
import sys

from qgis.analysis import (
    QgsGraphAnalyzer,
    QgsGraphBuilder,
    QgsNetworkDistanceStrategy,
    QgsVectorLayerDirector,
)
from qgis.core import QgsApplication, QgsPointXY, QgsVectorLayer

if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    layer = QgsVectorLayer(sys.argv[1])
    both = QgsVectorLayerDirector.Direction.DirectionBoth
    director = QgsVectorLayerDirector(layer, -1, "", "", "", both)
    director.addStrategy(QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(layer.crs())
    director.makeGraph(builder, [])
    graph = builder.graph()
    start = QgsPointXY(next(layer.getFeatures()).geometry().vertexAt(0))
    costs = QgsGraphAnalyzer.dijkstra(graph, graph.findVertex(start), 0)[1]
    points = [graph.vertex(i).point() for i in range(graph.vertexCount())]
    print(json.dumps([(points[i].x(), points[i].y(), cost) for i, cost in enumerate(costs)]))
