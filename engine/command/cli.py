"""Parsing the command line, and turning errors into one line and an exit status."""

from __future__ import annotations

import argparse
import atexit
import gc
import json
import os
import sys
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NoReturn

from roadshed import __version__
from roadshed.engine.command import flags
from roadshed.engine.command.bar import progress_bar
from roadshed.protocol.analyses import Analysis
from roadshed.protocol.analyses.importing import Diagnose
from roadshed.protocol.effects import warn_of_options, warn_of_read_options
from roadshed.protocol.errors import InputError, InputWarning, collected_notes
from roadshed.protocol.operations import ANALYSES

_INFO = "Prints the facts about a network as JSON."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


def run() -> NoReturn:
    """Be the command's process. It ends without taking the libraries apart, which takes long."""
    status: list[int] = []

    def leave() -> None:
        if status:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status[0])

    atexit.register(leave)  # first, so that the libraries' own handlers run before it
    status.append(main())
    sys.exit(status[0])


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status: 2 for bad input."""
    if argv is None:
        # The process is ours. Searching the libraries' objects for garbage, as they load and again
        # at the exit, would take a third of a short command's time.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        # numpy's threads for linear algebra would spin as they start, and we give them no work.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = sys.argv[1:] if argv is None else argv
    # Abbreviated flags would break as soon as a similar flag is added.
    parser = _Parser(prog="roadshed", description="Nearest sites by road.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"roadshed {__version__}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for declaration in ANALYSES:
        summary, text = declaration.about[0], " ".join(declaration.about)
        own = choices.add_parser(
            declaration.command, help=summary, description=text, allow_abbrev=False
        )
        own.set_defaults(run=partial(_analyse, declaration))
        if declaration.command in words:  # the others have a thousand flags between them
            flags.add_analysis(own, declaration)
    own = choices.add_parser("info", help=_INFO, description=_INFO, allow_abbrev=False)
    own.set_defaults(run=_describe)
    flags.add_network(own, Diagnose.network_parameters())
    arguments = parser.parse_args(words)
    try:
        # Warnings wait for success, so that a failure is one line.
        with warnings.catch_warnings(record=True) as caught, collected_notes() as notes:
            warnings.simplefilter("always", InputWarning)
            arguments.run(arguments)
    except InputError as error:
        return _say("error", error, 2)
    except MemoryError:
        return _say("error", f"not enough memory for {vars(arguments).get('source') or 'this'}", 1)
    except KeyboardInterrupt:
        return _say("error", "interrupted", 130)
    for text in dict.fromkeys(map(str, notes)):
        _say("note", text, 0)
    doubts = (str(own.message) for own in caught if isinstance(own.message, InputWarning))
    for text in dict.fromkeys(doubts):
        _say("warning", text, 0)
    return 0


def _analyse(declaration: type[Analysis], arguments: argparse.Namespace) -> None:
    from roadshed.engine import jobs  # only now, so that --help and usage errors come at once

    asked, network = flags.analysis_of(arguments, declaration), None
    if declaration.roads != "none":
        network = flags.network_of(arguments, declaration.usual_cost)
        warn_of_read_options(network.source, network.options, asked)
    warn_of_options(asked)
    if network and hasattr(asked, "separator"):  # then the flag is the analysis's own
        network = replace(network, separator="auto")
    scheduler = vars(arguments).get("scheduler")
    files = flags.files_of(arguments, declaration)
    with progress_bar() as progress:
        figures = jobs.run(replace(asked, progress=progress), network, files, scheduler)["figures"]
    if scheduler is not None:
        print(f"roadshed: wrote {figures['written']} of {figures['parts']} parts", file=sys.stderr)
    elif declaration.prints_figures and figures:
        names = {own.name: own.json_name or own.name for own in declaration.outputs()}
        print(json.dumps({names[name]: value for name, value in figures.items()}, indent=2))


def _describe(arguments: argparse.Namespace) -> None:
    from roadshed.engine.importing.info import describe

    network = flags.network_of(arguments)
    warn_of_read_options(network.source, network.options)
    print(json.dumps(describe(network), indent=2))


def _say(kind: str, message: Any, status: int) -> int:
    print(f"roadshed: {kind}: {message}", file=sys.stderr)
    return status
