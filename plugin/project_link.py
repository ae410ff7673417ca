"""Following the QGIS project: saving the document with it, and loading it back."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject

from .model import project as stored
from .model.document import Settings
from .model.made_layers import take_along
from .text import tr
from .workspace import Workspace


class ProjectLink:
    """Keeps one workspace in step with the open project."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._project = workspace, QgsProject.instance()
        self._is_loading = False
        #: An entry that could not be read is left alone, unless the user starts afresh.
        self._is_foreign = False
        workspace.document.modified.connect(self._on_modified)
        workspace.cleanup.connect(self._project.cleared, self._clear)
        workspace.cleanup.connect(self._project.readProject, self.load)
        workspace.cleanup.connect(self._project.writeProject, self._save)

    def load(self, *_: object) -> None:
        """Take the document from the project, and open its network."""
        workspace, document = self._workspace, self._workspace.document
        self._clear()
        self._is_loading = True
        try:
            stored.load(document, self._project)
        except stored.ProjectError as error:
            self._is_foreign = True
            workspace.messages.error(str(error))
        finally:
            self._is_loading = False
        if document.network and Path(document.network.path).is_file():
            workspace.open_file(document.network, is_new=False)
        elif document.network:
            workspace.messages.error(
                tr(
                    "The network {file} is missing. The sites are kept; open the network again.",
                    file=document.network.path,
                )
            )

    def store(self) -> None:
        """Put the document into the project in memory, so that it outlasts the plugin."""
        if not self._is_foreign:
            was_dirty = self._project.isDirty()
            stored.save(self._workspace.document, self._project)
            self._project.setDirty(was_dirty)

    def _save(self, *_: object) -> None:
        workspace, document = self._workspace, self._workspace.document
        if document.network and (network := workspace.network):
            try:
                document.network = stored.keep_beside(
                    self._project, document.network, network["name"], network["fingerprint"]
                )
            except stored.ProjectError as error:
                workspace.messages.error(str(error))
        try:
            take_along(self._project)  # QGIS writes the layers' sources after this
        except stored.ProjectError as error:
            workspace.messages.error(str(error))
        self.store()

    def _clear(self) -> None:
        self._is_loading, self._is_foreign = True, False
        try:
            self._workspace.close_network()
            stored.reset(self._workspace.document, None, [], Settings(), {}, {})
        finally:
            self._is_loading = False

    def _on_modified(self) -> None:
        document = self._workspace.document
        if not self._is_loading and (document.network or len(document.sites)):
            self._is_foreign = False
            self._project.setDirty(True)
