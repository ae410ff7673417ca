"""The provider, and the list of its algorithms."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import ICON, Algorithm
from .build import BuildNetwork
from .closest_pair import ClosestPair
from .cpacked import Packedness, TreeCover, WellSeparatedPairs
from .detours import DetourRatio
from .diagnose import DiagnoseNetwork
from .dispatch import DispatchReplay
from .districts import Districts
from .linked_groups import LinkedGroups
from .locate import ChooseSites
from .matrix import Matrix
from .nearest import NearestSites
from .oracles import ApproximateNearest
from .regions import Regions, ServiceAreas
from .separator_circles import SeparatorCircles
from .separators import CompareSeparators, SeparatorHierarchy
from .snap_legs import SnapLegs

#: By the id of their group; `algorithm.group_title` names the groups.
ALGORITHMS: dict[str, list[type[Algorithm]]] = {
    "network": [
        BuildNetwork,
        DiagnoseNetwork,
        SnapLegs,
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
        Districts,
        ChooseSites,
    ],
    "research": [
        # The papers' structures, as layers.
        SeparatorHierarchy,
        CompareSeparators,
        ApproximateNearest,
        Packedness,
        WellSeparatedPairs,
        TreeCover,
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
