"""Building the dock's network from a file, a layer or a download, and building it again."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from ....protocol.operations import engine, job_call
from ....protocol.road_fields import fields_to_read
from ....protocol.sources import Area, NetworkSource
from ...client import places, preferences
from ...client.job import Job
from ...client.snapshot import FEATURE_ID, Snapshot
from ...model.checks import TEXT, of, optional
from ...model.document import Entry, NetworkFile
from ...text import tr
from ...workspace import Workspace

#: They are a car's. On foot and by bike, every road takes the mode's own speed.
_DRIVING_OPTIONS = ("speed_field", "speed_unit", "default_speed")

_Then = Callable[[], object]


class Origin:
    """Keeps a recipe with the project: how the open network was made, less the mode and cost.

    A recipe may hold ``options`` for lines and their ``cost_field``; a ``layer`` id with its
    ``name`` and a digest of its ``selection``; or the ``area`` of a download. Its ``index``
    holds the ``separator`` and ``oracle`` that the user chose.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._document = workspace, workspace.document
        mappings = dict.fromkeys(("options", "area", "index"), optional(of(dict)))
        texts = dict.fromkeys(("cost_field", "layer", "name", "selection"), optional(TEXT))
        self._entry = Entry(self._document, "origin", 1, fingerprint=TEXT, **mappings, **texts)

    @property
    def recipe(self) -> dict[str, Any]:
        """That of the open network; empty if it has none."""
        recipe = self._entry.content
        return recipe if recipe.get("fingerprint") == self._workspace.fingerprint else {}

    @property
    def speed_factor(self) -> float:
        return self.recipe.get("options", {}).get("speed_factor", 1.0)

    @property
    def has_profile(self) -> bool:
        """Whether a travel profile gives the open network's speeds."""
        file = self._document.network
        return "area" in self.recipe or bool(file and _is_osm(file.source or ""))

    def osm_file(self) -> NetworkSource | None:
        """Return the open network's OpenStreetMap file as it is read, less any speed factor."""
        source = (self._document.network and self._document.network.source) or ""
        if not _is_osm(source) or ".graphml" in source.lower():
            return None
        return NetworkSource(source, {**self._options({}, is_osm=True), "cost": "time"})

    def open_file(self, source: str, recipe: dict[str, Any], then: _Then | None = None) -> None:
        """Open a file or the sample town."""
        if source.lower().endswith(".roadshed"):
            self._start(lambda job: NetworkFile(source), {}, then)
            return
        network, folder = (
            NetworkSource(source, self._options(recipe, is_osm=_is_osm(source))),
            places.network_cache(),
        )
        call = job_call(engine.importing.build.cached, network=network, folder=folder)
        self._start(lambda job: NetworkFile(job.call(call)["path"], source), recipe, then)

    def open_layer(
        self,
        layer: QgsVectorLayer,
        recipe: dict[str, Any],
        *,
        selected_only: bool,
        then: _Then | None = None,
    ) -> None:
        """Build a layer of the project as it is now. Its roads keep their feature ids."""
        snapshot, folder = Snapshot(layer, selected_only=selected_only), places.network_cache()
        selection = _selection_digest(layer) if selected_only else None
        recipe = {**recipe, "layer": layer.id(), "name": layer.name(), "selection": selection}
        options = {**self._options(recipe, is_osm=False), "edge_id_field": FEATURE_ID}
        fields = fields_to_read(options, layer.fields().names())

        def build(job: Job) -> NetworkFile:
            path, digest = snapshot.write(job, fields, feature_ids=True)
            cached, network = engine.importing.build.cached, NetworkSource(path, options)
            call = job_call(cached, network=network, folder=folder, content=digest)
            return NetworkFile(job.call(call)["path"])

        self._start(build, recipe, then)

    def download(
        self,
        area: dict[str, Any] | Snapshot,
        then: _Then | None = None,
        recipe: dict[str, Any] | None = None,
    ) -> None:
        """Download an `Area`, given by its fields, or that of a layer of polygons."""
        recipe = dict(recipe or {})
        options, server = self._options(recipe, is_osm=True), preferences.server()
        folder = places.network_cache()

        def build(job: Job) -> NetworkFile:
            recipe["area"] = _outline(job, area) if isinstance(area, Snapshot) else area
            cached, asked = engine.importing.download.cached, Area(**recipe["area"])
            call = job_call(cached, area=asked, options=options, server=server, folder=folder)
            return NetworkFile(job.call(call)["path"])

        self._start(build, recipe, then)

    def obstacle(self) -> str:
        """Return why the network cannot be built again, or "" if it can."""
        file, recipe = self._document.network, self.recipe
        if "layer" not in recipe:
            is_known = file and (file.source or "area" in recipe)
            return "" if is_known else tr("The open network's source is not known.")
        layer = QgsProject.instance().mapLayer(recipe["layer"])
        if layer is None or not layer.isValid():
            return tr("The layer {name} is no longer in the project.", name=recipe["name"])
        if recipe["selection"] not in (None, _selection_digest(layer)):
            return tr("The selection in {name} has changed.", name=layer.name())
        return ""

    def rebuild(self, then: _Then | None = None, **options: Any) -> None:
        """Build the network again by the dock's choices and ``options``, given no `obstacle`."""
        file, recipe = self._document.network, self.recipe
        if options:
            recipe = {**recipe, "options": {**recipe.get("options", {}), **options}}
        if "layer" in recipe:
            layer = QgsProject.instance().mapLayer(recipe["layer"])
            self.open_layer(layer, recipe, selected_only=recipe["selection"] is not None, then=then)
        elif "area" in recipe:
            self.download(recipe["area"], then, recipe)
        elif file and file.source:
            self.open_file(file.source, recipe, then)

    def reindex(self, separator: str, oracle: bool) -> None:
        """Give the open network another index, which it keeps through `rebuild`."""
        file, path = self._document.network, self._workspace.mirror.path
        recipe = {**self.recipe, "index": {"separator": separator, "oracle": oracle}}
        if file and path:
            self._start(lambda job: file._replace(path=path), recipe, None)

    def _options(self, recipe: dict[str, Any], *, is_osm: bool) -> dict[str, Any]:
        if self._document.settings.cost not in ("length", "time", recipe.get("cost_field")):
            self._document.change(cost="length")  # it was a field of the last network
        mode, cost = self._document.settings.mode, self._document.settings.cost
        options = {
            name: value
            for name, value in recipe.get("options", {}).items()
            if mode in ("drive", "emergency") or name not in _DRIVING_OPTIONS
        }
        options.update(mode=mode, cost=cost)
        if cost == "length":
            options.pop("speed_factor", None)
        if is_osm and (profile := self._document.own_profile):
            return {**options, "profile": preferences.profile_file(profile)}
        return preferences.with_profile(options) if is_osm else options

    def _start(
        self, build: Callable[[Job], NetworkFile], recipe: dict[str, Any], then: _Then | None
    ) -> None:
        def opened() -> None:
            stamp = {"fingerprint": self._workspace.fingerprint}
            self._entry.keep({**recipe, **stamp} if recipe else None)
            if then:
                then()

        folder = places.network_cache()

        def build_and_index(job: Job) -> NetworkFile:
            file = build(job)
            if index := recipe.get("index"):
                call = job_call(
                    engine.explorer.strategies.rebuild,
                    path=file.path,
                    separator=index["separator"],
                    oracle=index["oracle"],
                    folder=folder,
                )
                return file._replace(path=job.call(call)["path"])
            return file

        self._workspace.build_network(build_and_index, opened)


def _is_osm(source: str) -> bool:
    return bool({".osm", ".pbf", ".xml", ".graphml"} & {*Path(source.lower()).suffixes})


def _outline(job: Job, polygons: Snapshot) -> dict[str, str]:
    call = job_call(engine.importing.download.outline, path=polygons.write(job, []).path)
    return {"polygon": job.call(call)}


def _selection_digest(layer: QgsVectorLayer) -> str:
    return hashlib.sha256(repr(sorted(layer.selectedFeatureIds())).encode()).hexdigest()[:16]
