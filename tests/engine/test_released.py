"""Every flag and documented Python name of every release still works as it did."""

import json
from types import SimpleNamespace
from typing import NamedTuple

import pytest

from support import released
from support.command import read_rows, roadshed

each_release = pytest.mark.parametrize("path", released.LISTS, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def options():
    return released.read_options()


def test_each_release_has_a_list():
    assert {"bf97fa4", "14412af"} <= {path.stem for path in released.LISTS}


@each_release
def test_the_command(path, options):
    present = released.command_surface(released.command_parser(), options)
    assert released.changes(json.loads(path.read_text())["command"], present) == []


@each_release
def test_python(path, options):
    present = released.python_surface(released.documented(), options)
    assert released.changes(json.loads(path.read_text())["python"], present) == []


def test_dispatch_reads_a_source_by_time(tmp_path):
    units, calls, output = (tmp_path / name for name in ("units.csv", "calls.csv", "out.csv"))
    units.write_text("node\n10\n")
    calls.write_text("node,time\n50,0\n")
    answers = []
    for cost in ([], ["--cost", "time"]):
        files = ["--units", units, "--incidents", calls, "-o", output]
        assert roadshed("dispatch", released.TOWN, *files, *cost) == 0
        answers.append(read_rows(output))
    assert answers[0] == answers[1] != []


def alter(flag, **values):
    return lambda parser: vars(parser._option_string_actions[flag]).update(values)


@pytest.mark.parametrize(
    ("doctor", "complaint"),
    [
        (lambda parser: parser.add_argument("--brand-new"), None),
        (alter("-k", dest="other", metavar="K", help="Other words", type=float), None),
        (alter("--no-legs", dest="with_legs", const=False, default=True), None),
        (alter("--no-legs", dest="without_legs", const=True, default=False), None),
        (alter("--sites", required=False), None),
        (alter("--geometry", choices=["points", "none", "lines", "routes", "arcs"]), None),
        (lambda parser: parser.add_argument("--brand-new", required=True), "needs was"),
        (alter("-k", option_strings=["--kay"]), "-k is gone"),
        (alter("-k", default=None), "default was 1"),
        (alter("--limit", type=int), "accepts was"),
        (alter("--label", required=True), "required was False"),
        (alter("--mode", default="drive"), "unset was True"),
        (alter("--each-label", const=False, default=True), "default was False"),
        (alter("--each-label", nargs=None), "values was 0"),
        (alter("--geometry", choices=["none", "points", "lines", "routes"]), "choices was"),
    ],
)
def test_a_doctored_command(options, doctor, complaint):
    parser = released.command_parser()
    before = released.command_surface(parser, options)
    commands = next(item.choices for item in parser._actions if isinstance(item.choices, dict))
    doctor(commands["nearest"])
    found = released.changes(before, released.command_surface(parser, options))
    assert complaint in "".join(found) if complaint else found == []


def test_a_changed_default_of_the_reader(options):
    parser, other = released.command_parser(), {**options, "mode": "walk"}
    found = released.changes(*(released.command_surface(parser, o) for o in (options, other)))
    assert "roadshed info --mode: default was 'drive', and is 'walk'" in found


@pytest.mark.parametrize(
    ("function", "complaint"),
    [
        (lambda u, v=1, w=None, *, limit=2, more=3: 0, None),
        (lambda u=0, v=1, limit=2: 0, None),
        (lambda node, v=1, *, limit=2: 0, "(u) is gone"),
        (lambda u, w=None, v=1, *, limit=2: 0, "position was 1"),
        (lambda u, *, v=1, limit=2: 0, "position was 1"),
        (lambda u, /, v=1, *, limit=2: 0, "keyword was"),
        (lambda u, v=1, *, limit=3: 0, "default was 2"),
        (lambda u, v=1, *, limit=2, more: 0, "needs was"),
        (7, "callable was"),
    ],
)
def test_a_doctored_function(function, complaint):
    before, after = (
        released.python_surface([("Index", SimpleNamespace(find=find), "find")], {})
        for find in (lambda u, v=1, *, limit=2: 0, function)
    )
    found = released.changes(before, after)
    assert complaint in "".join(found) if complaint else found == []


def test_a_doctored_tuple():
    class Hit(NamedTuple):
        cost: float
        key: str

    promised = json.loads(released.LISTS[0].read_text())["python"]
    promised = {name: facts for name, facts in promised.items() if "Sites.nearest()." in name}
    present = released.python_surface([("Sites.nearest()", Hit(1, "a"), "site cost")], {})
    assert released.changes(promised, present) == [
        "Sites.nearest().site is gone",
        "Sites.nearest().cost: position was 1, and is 0",
    ]
