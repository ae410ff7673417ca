"""What a release promises: its flags, its documented Python names, and its Processing algorithms.

Each file in ``tests/released`` lists those of one release, and is never edited. To add one, name
whatever the docs have gained in `documented`, and run these two with that release's code:

    python tests/support/released.py tests/released/NAME.json
    python scripts/qgis_desktop.py tests/support/released.py tests/released/NAME.json

A list has three parts. Each maps names to facts, and uses nothing but the public surface.
"""

import argparse
import inspect
import json
import struct
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

LISTS = sorted((Path(__file__).parents[1] / "released").glob("*.json"))
TOWN = "sample:100"
#: Values for a flag, from the most general to the least.
_VALUES = ["0.25,0.5", "0.5", "2"]
#: The functions of ``analysis`` that give several results, and where those are declared.
_RESULTS = {
    "regions": "regions.Regions",
    "service_areas": "regions.ServiceAreas",
    "dispatch": "dispatch.Dispatch",
    "districts": "districts.Districts",
    "locate": "districts.Locate",
    "calibrate": "calibration.Calibrate",
}
#: How a fact may differ from its released value. All others must stay as they are.
_MAY_BECOME = {
    "choices": lambda old, new: new == old or bool(old and new and new[: len(old)] == old),
    "needs": lambda old, new: set(new) <= set(old),
    "names": lambda old, new: set(new) >= set(old),
    "required": lambda old, new: old or not new,
    "accepts": lambda old, new: new in _VALUES[: _VALUES.index(old) + 1],
}


def changes(released, present):
    """Return a line for each promise that is broken. Additions break none."""
    found = []
    for name, facts in released.items():
        if name not in present:
            found.append(f"{name} is gone")
            continue
        for fact, old in facts.items():
            if fact not in present[name]:
                found.append(f"{name}: {fact} was {old!r}, and is gone")
            elif not _MAY_BECOME.get(fact, _is_same)(old, new := present[name][fact]):
                found.append(f"{name}: {fact} was {old!r}, and is {new!r}")
    return found


def _is_same(old, new):
    return old == new and isinstance(old, bool) == isinstance(new, bool)


def _plain(value):
    """Return a default as JSON holds it."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, (list, tuple)):
        return list(map(_plain, value))
    return "a function" if callable(value) else repr(value)


# The command


def command_parser(words=None):
    """Return the parser that the command makes. It adds a subcommand's flags only if named."""
    from roadshed.engine.command import main

    if words is None:
        actions = command_parser([])._actions
        words = next(list(own.choices) for own in actions if isinstance(own.choices, dict))

    def stop(parser, *_, **__):
        raise StopIteration(parser)

    with mock.patch.object(argparse.ArgumentParser, "parse_args", stop):
        try:
            main(words)
        except StopIteration as stopped:
            return stopped.value
    raise AssertionError("The command no longer calls parse_args")


def read_options():
    """Return the options of reading a network, as a file that was built with none stores them."""
    from roadshed.engine.command import main

    with tempfile.TemporaryDirectory() as folder:
        assert main(["build", TOWN, "-o", f"{folder}/town.roadshed"]) == 0
        stored = Path(folder, "town.roadshed").read_bytes()
    (size,) = struct.unpack_from("<I", stored, 12)
    return json.loads(stored[20 : 20 + size])["facts"]["options"]


def command_surface(parser, options, command="roadshed"):
    """Return the facts of a parser's arguments and subcommands, given `read_options`."""
    surface, needs, position = {}, [], 0
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for name, own in action.choices.items():
                surface.update(command_surface(own, options, f"{command} {name}"))
            continue
        position += not action.option_strings
        names = list(action.option_strings) or [f"#{position}"]
        needs += [max(names, key=len)] * action.required
        for name in names:
            surface[f"{command} {name}"] = {
                "names": names,
                **_argument(action),
                **_default(parser, action, command, name, options),
            }
    return {command: {"needs": needs}, **surface}


def _argument(action):
    facts = {"values": 1 if action.nargs in (None, "?") else action.nargs}
    facts["required"] = action.required
    if facts["values"]:
        facts["choices"] = action.choices and list(action.choices)
    if action.type and not action.choices:
        facts["accepts"] = next((text for text in _VALUES if _accepts(action, text)), None)
    return facts


def _accepts(action, text):
    try:
        action.type(text)
    except (ValueError, TypeError, argparse.ArgumentTypeError):
        return False
    return True


def _default(parser, action, command, name, options):
    """Return what holds without the argument.

    An option of reading a network must stay unset in the parser, as a built file refuses any
    that is given and differs from its own. Its default is then the reader's.
    """
    default, option = parser.get_default(action.dest), name[2:].replace("-", "_")
    if action.required or action.default == argparse.SUPPRESS:
        return {}
    if (command, name) == ("roadshed dispatch", "--cost"):
        return {"unset": default is None}  # it means time, which has a test of its own
    if option in options:
        return {"unset": default is None, "default": options[option]}
    if name == "--separator":
        return {"default": default or "auto"}  # a built file takes auto as not given
    if action.nargs == 0:
        is_inverted = name.startswith("--no-") and action.const is not True
        return {"default": bool(default) != is_inverted}
    return {"default": _plain(default)}


# Python


def documented():
    """Yield a title, an example, and those of its attributes that the docs name."""
    import numpy as np

    engine, analysis, cpacked, districts, dynamic, oracles = (
        import_module(f"roadshed.engine{part}")
        for part in ("", ".analysis", ".cpacked", ".districts", ".dynamic", ".oracles")
    )
    for module, names in (
        (engine, "read_network build_index save_index load_index Sites Closures"),
        (engine, "Network Index InputError InputWarning"),
        (analysis, "nearest nearest_batches matrix matrix_batches regions service_areas"),
        (analysis, "dispatch districts locate calibrate"),
        (cpacked, "undirected packedness local_packedness ConnectedTree Wspd TreeCover"),
        (districts, "balance choose_sites draw_districts stable_matching"),
        (dynamic, "DiskConnectivity SphereSeparatorTree"),
        (oracles, "DirectedOracle FastQueryOracle FastUpdateOracle"),
    ):
        yield module.__name__, module, names
    collection = "__len__ __contains__ __iter__"

    network = engine.read_network(TOWN)
    yield "Network", network, "node_count edge_count lon lat node_ids tail head length edge_ids"
    yield "Network", network, "to_cost forward backward about"
    yield "Network.about", network.about, "unit schematic scale"
    index = engine.build_index(network)
    closures = engine.Closures(index)
    yield "Closures", closures, f"close reopen index edges_between {collection}"
    queries = "network distance distances matrix route"
    yield "Index", index, f"{queries} oracle_bytes with_oracle"
    yield "Index.with_oracle()", index.with_oracle(), queries
    yield "Closures.close()", closures.close(0), queries

    sites = engine.Sites(index)
    sites.add("a", 10)
    sites.add("b", 20)
    yield "Sites", sites, f"add move remove nearest assignment closest_pair {collection}"
    yield "Sites.nearest()", sites.nearest(10), "site cost"
    yield "Sites.assignment()", sites.assignment(), "site cost owner keys"
    yield "Sites.closest_pair()", sites.closest_pair(), "a b cost"

    yield "packedness()", cpacked.packedness(network), "lower upper lon lat radius"
    tree = cpacked.ConnectedTree(index)
    yield "ConnectedTree", tree, "__len__ members children centre diameter"
    yield "Wspd", cpacked.Wspd(index), "__len__ find members distance sets tree estimate"
    cover = cpacked.TreeCover(index)
    yield "TreeCover", cover, "__len__ distance distances find path edges roles estimate"
    for kind in (cpacked.Wspd, cpacked.TreeCover):
        yield f"{kind.__name__}.estimate()", kind.estimate(index), "pairs trees megabytes"

    cost, weight = np.array([[0.0, 1.0], [1.0, 0.0]]), np.ones(2)
    choice = districts.choose_sites(cost, weight, "median", count=1)
    yield "choose_sites()", choice, "chosen objective optimal site lower_bound upper_bound"
    plan = districts.balance(cost, weight, np.array([[0, 1]]))
    yield "balance()", plan, "district mean_cost lower_bound meets_bounds optimal"
    yield "draw_districts()", districts.draw_districts(cost, weight, [[0, 1]], count=2), "centres"
    # Results are read by name, so their fields may come in any order.
    for name, declaration in _RESULTS.items():
        module, _, kind = f"roadshed.protocol.analyses.{declaration}".rpartition(".")
        fields = getattr(import_module(module), kind).gives._fields
        yield f"analysis.{name}()", SimpleNamespace(**dict.fromkeys(fields)), " ".join(fields)

    disks = dynamic.DiskConnectivity(min_radius=1, max_radius=2)
    yield "DiskConnectivity", disks, f"insert delete connected parts_without groups {collection}"
    yield "DiskConnectivity", disks, "parts_without_each"
    tree = dynamic.SphereSeparatorTree()
    tree.extend(range(100), range(100), [0] * 100)
    yield "SphereSeparatorTree", tree, f"extend insert delete nearest locate {collection}"
    yield "SphereSeparatorTree", tree, "separators leaves work"
    yield "SphereSeparatorTree.locate()", tree.locate(0, 0), "keys path"
    yield "SphereSeparatorTree.leaves()[0]", tree.leaves()[0], "keys path"
    root = tree.separators(levels=1)[0]
    yield "SphereSeparatorTree.separators()[0]", root, "path inside outside circle"
    yield "SphereSeparatorTree.separators()[0].circle", root.circle, "a bx by c x y"

    for kind in (oracles.DirectedOracle, oracles.FastQueryOracle, oracles.FastUpdateOracle):
        yield kind.__name__, kind, "set_label distance"


def python_surface(examples, options):
    """Return the facts of the `documented` examples, and of the keywords of ``read_network``."""
    from roadshed.engine import read_network

    surface = {}
    for title, example, names in examples:
        for name in filter(lambda name: hasattr(example, name), names.split()):
            key, value = f"{title}.{name}", getattr(example, name)
            surface[key] = {"callable": callable(value)}
            if name in getattr(example, "_fields", ()):
                surface[key]["position"] = example._fields.index(name)
            if inspect.isclass(value) and issubclass(value, Exception):
                surface[key]["names"] = [
                    kind.__name__ for kind in value.__mro__ if kind.__module__ == "builtins"
                ]
            # Only the library makes a Network or an Index.
            elif callable(value) and name not in ("Network", "Index") and name[0] != "_":
                parameters = dict(_parameters(value))
                surface[key]["needs"] = [n for n, p in parameters.items() if p["required"]]
                surface.update({f"{key}({n})": facts for n, facts in parameters.items()})
    for name, default in options.items():
        read_network(TOWN, **{name: default})
        surface[f"read_network option {name}"] = {"default": default}
    return surface


def _parameters(function):
    # The oracles' `tables` is for the engine's own use, and the docs never name it.
    every = inspect.signature(function).parameters.values()
    found = [parameter for parameter in every if parameter.name not in ("self", "tables")]
    for position, parameter in enumerate(found):
        if parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
            continue
        facts = {"required": parameter.default is parameter.empty}
        if parameter.kind != parameter.KEYWORD_ONLY:
            facts["position"] = position
        if parameter.kind != parameter.POSITIONAL_ONLY:
            facts["keyword"] = True
        if not facts["required"]:
            facts["default"] = _plain(parameter.default)
        yield parameter.name, facts


# Processing

#: Facts, and the methods that give them on the kinds of parameter that have them.
_GETTERS = {
    "default": "defaultValue",
    "minimum": "minimum",
    "maximum": "maximum",
    "parent": "parentLayerParameterName",
    "created by default": "createByDefault",
    "choices": "options",
    "multiple": "allowMultiple",
    "data type": "dataType",
    "data types": "dataTypes",
    "behaviour": "behavior",
}


def processing_surface(algorithms):
    """Return the facts of these algorithms, and of their parameters and outputs."""
    surface = {}
    for algorithm in algorithms:
        needs = []
        surface[algorithm.id()] = {"group": algorithm.groupId(), "needs": needs}
        for parameter in algorithm.parameterDefinitions():
            is_required = not parameter.flags() & parameter.Flag.FlagOptional
            facts = {"type": parameter.type(), "required": is_required}
            for fact, getter in _GETTERS.items():
                if hasattr(parameter, getter):
                    facts[fact] = _from_qt(getattr(parameter, getter)())
            if parameter.type() == "fileDestination":
                facts["suffix"] = parameter.defaultFileExtension()
            needs += [parameter.name()] * (is_required and facts["default"] is None)
            surface[f"{algorithm.id()} {parameter.name()}"] = facts
        for output in algorithm.outputDefinitions():
            surface[f"{algorithm.id()} output {output.name()}"] = {"type": output.type()}
    return surface


def _from_qt(value):
    if isinstance(value, list):
        return list(map(_from_qt, value))
    if hasattr(value, "isNull") and value.isNull():
        return None
    return _plain(getattr(value, "value", value))  # an enum's number


def _write(path):
    """Add the parts that this Python can see to a list, with one line for each name."""
    parts = json.loads(path.read_text()) if path.exists() else {}
    if "qgis.core" in sys.modules:
        registry = sys.modules["qgis.core"].QgsApplication.processingRegistry()
        algorithms = registry.providerById("roadshed").algorithms()
        parts["processing"] = processing_surface(sorted(algorithms, key=lambda item: item.id()))
    else:
        options = read_options()
        parts["command"] = command_surface(command_parser(), options)
        parts["python"] = python_surface(documented(), options)
    blocks = []
    for part, surface in sorted(parts.items()):
        lines = (f"  {json.dumps(name)}: {json.dumps(facts)}" for name, facts in surface.items())
        blocks.append(f' "{part}": {{\n' + ",\n".join(lines) + "\n }")
    path.write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    _write(Path(sys.argv[1]))
