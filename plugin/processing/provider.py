"""The provider, and the list of its algorithms."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import ICON, Algorithm
from .closest_pair import ClosestPair
from .detours import DetourRatio
from .dispatch import DispatchReplay
from .linked_groups import LinkedGroups
from .matrix import Matrix
from .nearest import NearestSites
from .oracles import ApproximateNearest
from .regions import Regions, ServiceAreas
from .separator_circles import SeparatorCircles
from .separators import CompareSeparators, SeparatorHierarchy

#: By the id of their group; `algorithm.group_title` names the groups.
ALGORITHMS: dict[str, list[type[Algorithm]]] = {
    "network": [
        # Making and checking networks.
    ],
    "analysis": [
        NearestSites,
        Regions,
        ServiceAreas,
        Matrix,
        DispatchReplay,
        ClosestPair,
    ],
    "districts": [
        # Dividing demand among sites, and choosing sites.
    ],
    "research": [
        # The papers' structures, as layers.
        SeparatorHierarchy,
        CompareSeparators,
        ApproximateNearest,
        LinkedGroups,
        SeparatorCircles,
        DetourRatio,
    ],
}


class Provider(QgsProcessingProvider):
    """Roadshed in the toolbox."""

    def id(self) -> str:
        return "roadshed"

    def name(self) -> str:
        return "Roadshed"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for group, kinds in ALGORITHMS.items():
            for kind in kinds:
                self.addAlgorithm(kind(group))
