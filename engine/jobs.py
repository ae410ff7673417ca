"""Any analysis from files to files, for the command and the plugin."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any, TypedDict

import pandas as pd

from roadshed.engine.files import atomic_output
from roadshed.engine.output import SUFFIXES, check_rows, write_layers, write_table
from roadshed.engine.output.batches import Batches
from roadshed.engine.output.cluster import write_parts
from roadshed.engine.output.inputs import inputs_of, prepared_target
from roadshed.engine.output.targets import Placement, Target
from roadshed.engine.places.preparing import prepared
from roadshed.engine.places.site_fields import with_named_sites
from roadshed.engine.places.tables import load_tables
from roadshed.engine.places.units import in_units
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.points import Points
from roadshed.engine.storage.sources import open_index, open_network
from roadshed.protocol.analyses import Analysis
from roadshed.protocol.operations import ANALYSES
from roadshed.protocol.outputs import Output
from roadshed.protocol.paths import check_outputs
from roadshed.protocol.sources import NetworkSource


class Written(TypedDict):
    """What an analysis leaves, beside its files."""

    #: The style of each layer that was written, by its name in the file, from the bottom up.
    layers: dict[str, str]
    #: Those names, by the declared ones. They differ where the user's own layers have those.
    names: dict[str, str]
    #: The file's layers of earlier results that were replaced or dropped.
    removed: list[str]
    credit: str
    #: The figures among the fields of the analysis's result.
    figures: dict[str, Any]


def analyse(
    *,
    function: str,
    options: dict[str, Any],
    network: NetworkSource | None,
    files: dict[str, str],
    scheduler: str | None,
    inputs: Sequence[str] = (),
    progress: Progress = silent,
) -> Written:
    """Answer the plugin's `analysis_call`."""
    (declaration,) = (kind for kind, own in ANALYSES.items() if str(own) == function)
    return run(declaration(**options, progress=progress), network, files, scheduler, inputs)


def run(
    asked: Analysis,
    network: NetworkSource | None,
    files: dict[str, str],
    scheduler: str | None = None,
    inputs: Sequence[str] = (),
) -> Written:
    """Read the inputs, compute, and write.

    ``files`` holds the path for the "layers", and for each file among the outputs, by its name. A
    GeoPackage takes all layers, and any other format the main one. ``inputs`` are the files of
    which ``asked`` holds only snapshots.
    """
    progress, output = asked.progress, files.get("layers")
    asked.check()
    read = inputs_of(asked, network, inputs)
    check_outputs(files.values(), [own.source for own in read])
    if scheduler is not None and output is not None:
        counts = write_parts(
            lambda: _compute(load_tables(asked), network)[0][0], output, scheduler, progress
        )
        return {"layers": {}, "names": {}, "removed": [], "credit": "", "figures": counts}
    suffixes = {own.name: own.suffixes or SUFFIXES for own in asked.outputs()}
    suffixes["layers"] = (".gpkg",) if asked.needs_geopackage else SUFFIXES
    targets = {
        name: prepared_target(path, suffixes[name], asked.command, read)
        for name, path in files.items()
    }
    target = targets.get("layers")
    holds_all = target is not None and target.suffix == ".gpkg"
    drawn = [own for own in asked.outputs() if own.kind == "layer"] if target else []
    if not holds_all:
        drawn = sorted(drawn, key=lambda own: not own.is_main)[:1]
    wanted = [own for own in asked.outputs() if own.name in files or own in drawn]
    skip = tuple(own.name for own in asked.outputs() if own not in wanted)
    # A missing field or too many rows should be named before a network has taken a minute to build.
    asked = load_tables(asked)
    if target is not None:
        sizes = {name: len(own) for name, own in vars(asked).items() if isinstance(own, Points)}
        check_rows(target, asked.fewest_rows(sizes))

    middle = 0.4 if asked.is_streamed else 0.7
    result, credit = _compute(
        replace(asked, skip=skip, progress=part(progress, 0, middle)), network
    )
    made = {own: value for own in wanted if (value := getattr(result, own.name)) is not None}
    layers = {own: value for own, value in made.items() if own.kind == "layer"}
    progress("Writing the result", middle)
    for own, value in made.items():
        if own.kind == "file":
            _write_file(targets[own.name], value)
    placement = Placement({own.name: own.name for own in layers}, [])
    if target is not None and layers:
        credit = credit or (holds_all and next(iter(layers.values())).attrs.get("credit")) or ""
        placement = _write_layers(target, layers, credit, part(progress, middle, 1.0))
    return {
        "layers": {placement.names[own.name]: _style(layer) for own, layer in layers.items()},
        "names": placement.names,
        "removed": placement.removed,
        "credit": credit,
        "figures": {
            own.name: getattr(result, own.name) for own in asked.outputs() if own.is_figure
        },
    }


def _style(layer: Any) -> str:
    return layer.attrs.get("style", "")


def _write_layers(
    target: Target, layers: dict[Output, Any], credit: str, progress: Progress
) -> Placement:
    main = max(layers, key=lambda own: own.is_main)
    table = layers[main]
    if isinstance(table, Batches):
        placement = table.write(target, progress)
    elif target.suffix == ".gpkg":
        frames = {own.name: layer for own, layer in layers.items()}
        styles = {name: _style(layer) for name, layer in frames.items() if _style(layer)}
        return write_layers(target, frames, styles, credit, main=main.name, progress=progress)
    else:
        is_cut = main.csv_columns and target.suffix == ".csv"
        kept = [name for name in main.csv_columns if name in table]
        kept += table.attrs.get("site_fields", [])
        placement = write_table(target, table[kept] if is_cut else table)
    return placement._replace(names=dict.fromkeys([main.name], *placement.names.values()))


def _compute(asked: Analysis, source: NetworkSource | None) -> tuple[Any, str]:
    """Return the result of ``asked``, whose tables are loaded, and the credit for the roads.

    A computation takes what is asked and then, as it names it, an index, a network or a source.
    """
    module, _, name = str(ANALYSES[type(asked)]).rpartition(".")
    compute = getattr(import_module(f"roadshed.engine.{module}"), name)
    takes = inspect.signature(compute).parameters
    if source is not None and asked.roads == "all":
        source = replace(source, closed=[], areas=[])
    if source is None or "source" in takes:
        return compute(in_units(asked, None), *filter(None, [source])), ""
    opening = part(asked.progress, 0.0, 0.4)
    asked = replace(asked, progress=part(asked.progress, 0.4, 1.0))
    if "network" in takes:
        network = open_network(source, opening)
        return compute(in_units(asked, network), network), network.about.credit
    index = open_index(source, opening)
    return with_named_sites(asked, compute(*prepared(asked, index))), index.network.about.credit


def _write_file(target: Target, content: Any) -> None:
    if isinstance(content, pd.DataFrame):
        write_table(target, content)
    elif isinstance(content, str):
        with atomic_output(target.path) as draft:
            draft.write_text(content, encoding="utf-8", errors="replace")
    else:
        content(target.path)
