"""Every algorithm of the provider, run by ``qgis_process``.

Each file in tests/algorithm_cases has a function ``cases(town)`` that returns, by algorithm id,
``(parameters, outputs)``. ``outputs`` names destinations, each with the number of rows that it
must have, or None for a file or layer that only must not be empty. ``town`` is a `Town`.

Starting QGIS and the engine takes seconds, so the cases run as the steps of one model.
"""

import os
import runpy
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
from qgis.core import (
    QgsApplication,
    QgsLayoutItemMap,
    QgsPrintLayout,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QImage

from support.algorithms import layer, rows
from support.data import ROOT
from support.maps import as_array, open_grid

Source = QgsProcessingModelChildParameterSource
KEYS = [a.name() for a in QgsApplication.processingRegistry().providerById("roadshed").algorithms()]


class Town(NamedTuple):
    """Files of a grid of 8 by 8 junctions, 100 m apart."""

    folder: Path
    #: The lines, with a field kmh, and the same built for time.
    roads: str
    network: str
    #: Four points, with id, label (two fire, two school) and capacity.
    sites: str
    #: 36 squares, with id, people and time (seconds).
    demand: str


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    from roadshed.plugin.client.job import Job
    from roadshed.protocol.analyses.importing import Build
    from roadshed.protocol.operations import analysis_call, engine
    from roadshed.protocol.sources import NetworkSource

    folder, steps = tmp_path_factory.mktemp("town"), range(0, 800, 100)

    def save(name, *description):
        path = str(folder / f"{name}.gpkg")
        made, options = layer(*description), QgsVectorFileWriter.SaveVectorOptions()
        QgsVectorFileWriter.writeAsVectorFormatV3(made, path, made.transformContext(), options)
        return path

    lines = [
        ", ".join(form.format(a, b) for b in steps) for a in steps for form in ("{} {}", "{1} {0}")
    ]
    roads = save("roads", "LineString", "kmh:double", [(f"LineString ({x})", 36) for x in lines])
    places = [(110, 100, "fire"), (600, 230, "fire"), (200, 570, "school"), (540, 600, "school")]
    sites = [(f"Point ({x} {y})", f"s{n}", kind, 200) for n, (x, y, kind) in enumerate(places)]
    corners = [(x, y) for x in range(40, 640, 100) for y in range(60, 660, 100)]
    square = "Polygon (({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1}))".format
    blocks = [
        (square(x, y, x + 100, y + 100), f"b{n}", 10 + n % 7, 600 * n)
        for n, (x, y) in enumerate(corners)
    ]
    network = str(folder / "town.roadshed")
    with Job(lambda *_: None, lambda: False) as job:
        options = {"cost": "time", "speed_field": "kmh"}
        source, files = NetworkSource(roads, options), {"network": network}
        job.call(analysis_call(engine.importing.build.build, Build(), source, files))
    return Town(
        folder,
        roads,
        network,
        save("sites", "Point", "id:string label:string capacity:double", sites),
        save("demand", "Polygon", "id:string people:integer time:integer", blocks),
    )


@pytest.fixture(scope="module")
def qgis_process(tmp_path_factory):
    profiles = tmp_path_factory.mktemp("profiles")
    runpy.run_path(ROOT / "scripts" / "qgis_profile.py")["make_profile"](profiles)
    # Debian 12's wrapper passes an option that the program rejects.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    kept = {"QGIS_CUSTOM_CONFIG_PATH": str(profiles), "QT_QPA_PLATFORM": "offscreen"}
    kept["XDG_CONFIG_HOME"] = kept["XDG_DATA_HOME"] = str(profiles)

    def call(*arguments, **variables):
        done = subprocess.run(
            [program, *map(str, arguments)],
            env={**os.environ, **kept, **variables},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=800,
        )
        return done.returncode, done.stdout

    call("plugins", "enable", "roadshed")
    return call


def step(name, algorithm, sources, outputs=()):
    child = QgsProcessingModelChildAlgorithm(algorithm)
    child.setChildId(name)
    child.setDescription(name)
    for parameter, source in sources.items():
        given = source if isinstance(source, Source) else Source.fromStaticValue(source)
        child.addParameterSources(parameter, [given])
    declared = {}
    for own in outputs:
        title = f"{name} {own}"
        output = declared[title] = QgsProcessingModelOutput(title, title)
        output.setChildId(name)
        output.setChildOutputName(own)
    child.setModelOutputs(declared)
    return child


def run_model(qgis_process, folder, steps):
    """Return the file of each (step, output)."""
    model, files, arguments = QgsProcessingModelAlgorithm("model"), {}, []
    for child in steps:
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    for parameter in model.destinationParameterDefinitions():
        key = tuple(parameter.description().split())
        files[key] = folder / f"{'-'.join(key)}.{parameter.defaultFileExtension()}"
        arguments.append(f"{parameter.name()}={files[key]}")
    assert model.toFile(str(folder / "model.model3"))
    status, log = qgis_process("run", folder / "model.model3", "--", *arguments)
    assert status == 0, log
    return files


@pytest.fixture(scope="module")
def cases(town):
    files = sorted((ROOT / "tests" / "algorithm_cases").glob("*.py"))
    return {key: case for f in files for key, case in runpy.run_path(f)["cases"](town).items()}


@pytest.fixture(scope="module")
def written(qgis_process, town, cases):
    steps = [step(key, f"roadshed:{key}", *case) for key, case in cases.items()]
    # A model of the usual kind: one step's output is the next one's input.
    uncovered = Source.fromChildOutput("first", "OUTPUT_UNCOVERED")
    common = {"INPUT": town.roads, "SITES": town.sites, "DEMAND": town.demand}
    steps += [
        step("first", "roadshed:serviceareas", {**common, "BREAKS": "250", "LABEL": "fire"}),
        step("second", "roadshed:nearestsites", {**common, "DEMAND": uncovered, "LABEL": "fire"}),
        step(
            "third",
            "native:extractbyexpression",
            {"INPUT": Source.fromChildOutput("second", "OUTPUT"), "EXPRESSION": "total_cost<400"},
            ["OUTPUT"],
        ),
    ]
    return run_model(qgis_process, town.folder, steps)


@pytest.mark.parametrize("key", KEYS)
def test_every_algorithm_runs(cases, written, key):
    assert cases.get(key, ({}, {}))[1], f"add a case for {key} to tests/algorithm_cases"
    for name, count in cases[key][1].items():
        path = written[key, name]
        if path.suffix == ".gpkg" or count is not None:
            found = QgsVectorLayer(str(path)).featureCount()
            assert found > 0 if count is None else found == count, name
        else:
            assert path.stat().st_size, name


def test_algorithms_feed_each_other_in_a_model(written):
    found = rows(QgsVectorLayer(str(written["third", "OUTPUT"])), "total_cost", "total_cost_2")
    assert found and max(found)[0] < 400
    assert all(250 < cost == pytest.approx(before, abs=0.01) for cost, before in found)


def test_parameters_on_the_command_line(qgis_process, town, tmp_path):
    out = town.folder / "matrix.csv"
    given = [f"INPUT={town.roads}", f"ORIGINS={town.sites}", f"DESTINATIONS={town.sites}"]
    given += ["STRATEGY=1", "DEFAULT_SPEED=36", "LEGS=false", f"OUTPUT_FILE={out}"]
    status, log = qgis_process("run", "roadshed:odmatrix", "--", *given, ROADSHED_PYTHON="")
    assert status and "engine is not set up" in log and not out.exists()
    status, log = qgis_process("run", "roadshed:odmatrix", "--", *given, TMPDIR=str(tmp_path))
    assert status == 0, log
    assert not list(tmp_path.glob("roadshed-*"))
    assert float(out.read_text().splitlines()[2].split(",")[5]) == pytest.approx(62, abs=0.01)


def test_a_layout_says_that_its_live_layers_are_missing(desktop, qgis_process, tmp_path):
    open_grid(desktop, tmp_path)
    layout = QgsPrintLayout(desktop.project)
    layout.initializeDefaults()
    layout.setName("Own")
    layout.addLayoutItem(item := QgsLayoutItemMap(layout))
    item.attemptSetSceneRect(QRectF(0, 0, 297, 210))
    item.zoomToExtent(desktop.canvas.extent())
    desktop.project.layoutManager().addLayout(layout)
    project, picture = tmp_path / "own.qgz", tmp_path / "own.png"
    assert desktop.project.write(str(project))
    given = [f"--project_path={project}", "--", "LAYOUT=Own", "DPI=50", f"OUTPUT={picture}"]
    status, log = qgis_process("run", "native:printlayouttoimage", *given)
    assert status == 0 and "drawn only in the QGIS window" in log, log
    assert (as_array(QImage(str(picture))) == (255, 224, 138)).all(axis=2).sum() > 500
