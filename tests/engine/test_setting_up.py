"""The set-up, with a real venv, pip and uv, on stand-ins for the index and for other systems."""

import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
import uv
from packaging.requirements import Requirement

from roadshed.plugin.client import bundle, environment, installer, locks, pythons
from roadshed.plugin.client.children import CommandError
from roadshed.plugin.client.installer import Installer, pip_of
from roadshed.plugin.client.plan import make_plan
from roadshed.protocol.errors import InputError
from support import stand_ins
from support.data import ROOT

BASE = Path(sys._base_executable).resolve()
VERSION = "{}.{}".format(*sys.version_info)
PLATFORMS = ["windows-x86_64", "macos-arm64", "macos-x86_64", "linux-x86_64", "linux-arm64"]
posix = pytest.mark.skipif(os.name == "nt", reason="the stand-in is made of links and scripts")


@pytest.fixture
def index(monkeypatch, tmp_path):
    """Two packages that share a folder, and no Python but that of the tests."""
    monkeypatch.setattr(pythons, "candidates", lambda: [BASE])
    packages = {name: {f"town/{name}.py": f"NAME = {name!r}"} for name in ("one", "two")}
    return stand_ins.use_wheels(monkeypatch, tmp_path, packages)


@pytest.fixture
def home(tmp_path):
    return tmp_path / "José 0" / "roadshed"


def install(plan):
    steps = []
    (scratch := plan.home.parents[1] / "scratch").mkdir(exist_ok=True)
    Installer(plan, scratch, {}, lambda *step: steps.append(step)).run()
    return steps


def works(home):
    check = "from town import one, two; print(one.NAME, two.NAME)"
    command = [environment.python_in(home / "engine"), "-Ic", check]
    said = subprocess.run(command, capture_output=True, text=True).stdout.split()
    return said == ["one", "two"] and environment.state_of(home / "engine") == "ready"


@pytest.mark.parametrize("name", PLATFORMS)
def test_each_lock_meets_the_ranges_with_hashes_and_names_no_host(name):
    text = (locks.FOLDER / f"{name}.txt").read_text()
    assert not re.search(r"://|--(?!hash=sha256:[0-9a-f]{64} )", text)
    assert len(locks.uv_pins(name)) == 1
    versions = set(re.findall(r'"(3\.\d+)"', text))
    assert locks.newest_python(name) == max(versions)
    for version in versions:
        pins = locks.engine_pins(name, version)
        pinned = dict(pin.requirement.split()[0].split("==") for pin in pins)
        assert len(pinned) == len(pins)
        for wanted in map(Requirement, (ROOT / "requirements.txt").read_text().splitlines()):
            if wanted.name != "pymetis" or name not in ("windows-x86_64", "linux-arm64"):
                assert pinned[wanted.name] in wanted.specifier, "run scripts/lock"


@posix
def test_the_macos_bundle_gets_a_python_through_uv(index, home, tmp_path, monkeypatch):
    # The bundle's python is a wrapper that works only by setting PYTHONHOME, which -I ignores.
    app = tmp_path / "QGIS-final-3_44.app" / "Contents" / "MacOS"
    refuse_isolation = 'case "$1" in -I*) exit 1;; esac'
    stand_ins.script(app / "python", f'{refuse_isolation}\nexec {sys.executable} "$@"')
    beside = pythons.base_candidates("darwin", app / "QGIS", app.parent / "Frameworks")
    monkeypatch.setattr(pythons, "candidates", lambda own=list(beside): own)
    monkeypatch.setattr(locks, "PYTHONS", (VERSION,))
    program = {"uv-1.data/scripts/uv": Path(uv.find_uv_bin()).read_bytes()}
    lock = locks.FOLDER / "uv" / f"{pythons.platform_name()}.txt"
    lock.write_text(stand_ins.wheel(index, "uv", program))

    build = tmp_path / "python"
    stand_ins.script(build / "bin" / f"python{VERSION}", f'exec {BASE} "$@"')
    (build / "bin" / "python3").symlink_to(f"python{VERSION}")
    (library := build / "lib" / f"python{VERSION}").mkdir(parents=True)
    header = "# system configuration generated and used by the sysconfig module"
    (library / "_sysconfigdata__own.py").write_text(f"{header}\nbuild_time_vars = {{}}\n")
    with tarfile.open(archive := index / "python.tar.gz", "w:gz") as packed:
        packed.add(build, "python")
    with stand_ins.serving(index) as address:
        entry = {
            **dict(zip(("major", "minor", "patch"), sys.version_info, strict=False)),
            "name": "cpython",
            "arch": {"family": platform.machine().replace("arm64", "aarch64"), "variant": None},
            "os": sys.platform,
            "libc": "gnu" if sys.platform == "linux" else "none",
            "url": f"{address}/python.tar.gz",
            "sha256": hashlib.sha256(archive.read_bytes()).hexdigest(),
        }
        (index / "pythons.json").write_text(json.dumps({"stand-in": entry}))
        monkeypatch.setenv("UV_PYTHON_DOWNLOADS_JSON_URL", str(index / "pythons.json"))
        monkeypatch.setenv("PIP_FIND_LINKS", address)
        plan = make_plan(home)
        assert (plan.base, plan.helper.path) == (None, app / "python")
        steps = install(plan)
    assert works(home)
    names = list(dict.fromkeys(name for name, _, _ in steps))
    assert names == ["python", "environment", "download", "unpack"]
    assert {total for name, _, total in steps if name == "download"} == {
        sum(path.stat().st_size for path in index.glob("[ot]*.whl"))
    }
    assert sorted(path.name for path in home.iterdir()) == ["engine", "python"]
    assert make_plan(home).base.path.is_relative_to(home / "python")


@posix
def test_an_upgrade_of_qgis_is_seen_and_mended_and_a_bad_wheel_spoils_nothing(
    index, home, tmp_path, monkeypatch
):
    def qgis(name):
        (folder := tmp_path / name / "bin").mkdir(parents=True)
        (folder.parent / "lib").symlink_to(Path(sys.base_prefix) / "lib")
        monkeypatch.setattr(pythons, "candidates", lambda: [folder / "python3"])
        shutil.copy(BASE, folder / "python3")

    qgis("QGIS 3.40.1")
    install(make_plan(home))
    assert works(home)
    shutil.rmtree(tmp_path / "QGIS 3.40.1")
    qgis("QGIS 3.40.2")
    assert environment.state_of(home / "engine") == "orphaned"
    assert {name for name, _, _ in install(make_plan(home))} == {"environment"}
    assert works(home)

    stand_ins.wheel(index, "two", {"town/two.py": "NAME = 'changed on the server'"})
    with pytest.raises(CommandError) as caught:
        install(make_plan(home))
    assert "HASHES" in caught.value.cause
    assert works(home)
    assert [path.name for path in home.iterdir()] == ["engine"]


@posix
def test_a_link_that_leads_to_a_newer_python_or_a_launcher_to_none_is_seen(index, tmp_path):
    folder, system = tmp_path / "engine", tmp_path / "system"
    python = environment.python_in(folder)
    python.parent.mkdir(parents=True)
    old, new = (stand_ins.script(system / name, "") for name in ("python3.11", "python3.13"))
    (system / "python").symlink_to(old)
    python.symlink_to(system / "python")
    environment.record(folder, "any")
    assert environment.state_of(folder) == "ready"
    (system / "python").unlink()
    (system / "python").symlink_to(new)
    assert environment.state_of(folder) == "orphaned"

    python.unlink()
    python.touch()  # Windows has a launcher, which reads pyvenv.cfg
    (folder / "pyvenv.cfg").write_text(f"home = {system}\nversion = 3.12.4\n")
    environment.record(folder, "any")
    assert environment.state_of(folder) == "ready"
    shutil.rmtree(system)
    assert environment.state_of(folder) == "orphaned"
    (folder / "installed").write_text("0" * 64)  # as Roadshed 0.1 wrote it
    assert environment.state_of(folder) == "outdated"


def test_an_offline_bundle_installs_without_an_index(index, home, tmp_path):
    python, path = pythons.probe(BASE), tmp_path / "bundle.zip"
    bundle.write(path, pip_of(python._replace(has_pip=False)), python.kind, {}, lambda *_: None)
    shutil.rmtree(index)
    install(make_plan(home, offline=path))
    assert works(home)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bundle, "kind_of", lambda _: "macos-arm64-3.9")
        with pytest.raises(InputError, match=f"for macos-arm64-3.9.*{python.kind}"):
            make_plan(home, offline=path)


@posix
def test_an_old_python_only_helps_and_one_off_the_path_is_found(home, tmp_path, monkeypatch):
    def python(path, version):
        facts = [version, "win32", "amd64", "C:/Python", True, True, True]
        return stand_ins.script(tmp_path / path, f"echo '{json.dumps(facts)}'")

    old = python("OSGeo4W/apps/Python39/python.exe", "3.9")
    python("Local/Microsoft/WindowsApps/python.exe", "3.12")
    monkeypatch.setenv("PATH", str(tmp_path / "Local/Microsoft/WindowsApps"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Local"))
    monkeypatch.setattr(pythons, "candidates", lambda: [old, *pythons.installed_elsewhere("win32")])
    plan = make_plan(home)
    assert (plan.base, plan.helper.path, plan.kind) == (None, old, "windows-x86_64-3.15")
    with pytest.raises(InputError, match=r"cannot use.*3\.9"):
        make_plan(home, chosen=old)
    new = python("Local/Programs/Python/Python313/python.exe", "3.13")
    assert make_plan(home).base.path == new

    monkeypatch.setenv("PATH", str(tmp_path / "usr/bin"))  # as Finder gives it
    on_mac = list(pythons.installed_elsewhere("darwin", tmp_path))
    assert tmp_path / "opt/homebrew/bin/python3" in on_mac
    assert tmp_path / "usr/bin/python3" not in on_mac


def test_on_windows_the_environment_and_the_engine_find_the_libraries_of_qgis(tmp_path):
    variables = environment.library_variables("win32", str(tmp_path / "qgis-bin.exe"))
    assert environment.library_variables("linux", "/usr/bin/qgis") == {}
    (tmp_path / "roadshed.pth").write_text(installer.LIBRARIES)
    as_windows = (
        "import os, runpy, site, sys; os.add_dll_directory = print; site.addsitedir(sys.argv[1]); "
        "use = runpy.run_path(sys.argv[2])['use_what_qgis_has']; sys.platform = 'win32'; use()"
    )
    command = [sys.executable, "-c", as_windows, tmp_path, ROOT / "launch_engine.py"]
    done = subprocess.run(command, env={**os.environ, **variables}, capture_output=True, text=True)
    assert done.stdout.splitlines() == [str(tmp_path)] * 2, done.stderr
