"""Opening any source: a built ``.roadshed`` file, or anything that a reader takes."""

from __future__ import annotations

import os
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from roadshed.engine.errors import InputError
from roadshed.engine.index.index import Index, build_index
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.options import ReadOptions
from roadshed.engine.readers.source import read_source
from roadshed.engine.storage.container import SUFFIX, read_container, write_container
from roadshed.engine.storage.index_file import contents_of, index_in


@dataclass(frozen=True)
class NetworkSource:
    """A source, and the choices that were made for it. Choices left out take their defaults."""

    source: str
    #: Fields of `ReadOptions`.
    options: dict[str, Any] = field(default_factory=dict)
    separator: str = "auto"

    @property
    def is_built(self) -> bool:
        return self.source.lower().endswith(SUFFIX)

    def read_options(self) -> ReadOptions:
        if unknown := set(self.options) - {option.name for option in fields(ReadOptions)}:
            raise InputError("There is no option {option}", option=min(unknown))
        return ReadOptions(**self.options)

    def network(self, progress: Progress = silent) -> Network:
        """Return the network alone, without building an index."""
        if self.is_built:
            return self._load().network
        return read_source(self.source, self.read_options(), progress)

    def index(self, progress: Progress = silent) -> Index:
        """Return the index, building it unless the source holds one."""
        if self.is_built:
            progress("Opening the network", 0.0)
            return self._load()
        network = self.network(part(progress, 0.0, 0.6))
        return build_index(network, self.separator, progress=part(progress, 0.6, 1.0))

    def save(self, index: Index, path: Path) -> None:
        """Store an index made of this source, with the options that it was read by."""
        facts, arrays = contents_of(index)
        if self.is_built:
            options = read_container(Path(self.source)).facts.get("options", {})
        else:
            options = asdict(self.read_options())
        write_container(path, {**facts, "options": options}, arrays)

    def _load(self) -> Index:
        """Open the built file. A choice that differs from its own is refused, not ignored."""
        path = Path(self.source)
        container = read_container(path)
        index = index_in(container, path)
        made = {**container.facts.get("options", {}), "separator": index.hierarchy.separator}
        options = self.read_options()
        asked = {name: getattr(options, name) for name in self.options}
        if self.separator != "auto":
            asked["separator"] = self.separator
        for name, value in asked.items():
            if made.get(name) != value:
                raise InputError(
                    "{file} was not built with {option} {value}; build it again from its source",
                    file=path,
                    option=name,
                    value=value,
                )
        return index


def read_network(
    source: str | os.PathLike[str], *, progress: Progress = silent, **options: Any
) -> Network:
    """Read a road network from a file, or generate the sample town for ``"sample"``.

    ``options`` are the fields of `ReadOptions`, such as ``mode="walk"`` and ``cost="time"``.
    """
    return NetworkSource(os.fspath(source), options).network(progress)
