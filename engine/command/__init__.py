"""The ``roadshed`` command. Its subcommands are made from the analyses' declarations."""

from roadshed.engine.command.cli import main, run

__all__ = ["main", "run"]
