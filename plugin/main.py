"""The plugin's life cycle."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from qgis.core import QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QCoreApplication, Qt, QTimer

from .cleanup import Cleanup
from .client.job import stop_all_jobs
from .text import load_translator, tr

if TYPE_CHECKING:
    from .dock import Dock
    from .processing.provider import Provider
    from .widgets.upkeep import Upkeep
    from .workspace import Workspace


class RoadshedPlugin:
    """What QGIS loads. Nothing here starts the engine; opening a network does."""

    workspace: Workspace
    dock: Dock
    upkeep: Upkeep

    def __init__(self, iface: QgisInterface | None) -> None:
        self._iface, self._cleanup = iface, Cleanup()
        self._provider: Provider | None = None
        self._cleanup.add(stop_all_jobs)
        if translator := load_translator():
            QCoreApplication.installTranslator(translator)
            self._cleanup.add(lambda: QCoreApplication.removeTranslator(translator))

    def initProcessing(self) -> None:
        """Add the provider. ``qgis_process`` calls only this."""
        from .processing.provider import Provider

        if self._provider is None:
            registry = QgsApplication.processingRegistry()
            provider = self._provider = Provider()
            registry.addProvider(provider)
            self._cleanup.add(lambda: registry.removeProvider(provider))
            # qgis_process never unloads, which would leave the engine's temporary folder behind.
            self._cleanup.connect(QCoreApplication.instance().aboutToQuit, stop_all_jobs)
            if self._iface is None:
                from .map.stand_in import add_stand_in

                add_stand_in(self._cleanup)

    def initGui(self) -> None:
        try:
            self.initProcessing()
            self._add_gui(self._iface)
        except BaseException:
            self.unload()  # QGIS does not, after a failed start
            raise

    def unload(self) -> None:
        self._cleanup.run()

    def _add_gui(self, iface: QgisInterface) -> None:
        from .dock import Dock
        from .project_link import ProjectLink
        from .widgets.panels import icon
        from .widgets.upkeep import Upkeep
        from .workspace import Workspace

        workspace = self.workspace = Workspace(iface)
        dock = self.dock = Dock(workspace)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
        self._cleanup.add(dock.deleteLater)
        self._cleanup.add(lambda: iface.removeDockWidget(dock))
        self._cleanup.add(workspace.unload)

        action = dock.toggleViewAction()
        action.setIcon(icon("roadshed"))
        action.setToolTip(tr("Roadshed: which site serves this place, by road?"))
        iface.addToolBarIcon(action)
        iface.addPluginToVectorMenu("Roadshed", action)
        self._cleanup.add(lambda: iface.removeToolBarIcon(action))
        self._cleanup.add(lambda: iface.removePluginVectorMenu("Roadshed", action))
        self.upkeep = Upkeep(workspace)

        link = ProjectLink(workspace)
        link.load()
        self._cleanup.add(link.store)
        if source := os.environ.pop("ROADSHED_OPEN", ""):
            # QGIS clears the project once more after it has loaded its plugins.
            later = QTimer(dock, singleShot=True)
            later.timeout.connect(lambda: dock.start_with(source))
            self._cleanup.connect(iface.initializationCompleted, later.start)
