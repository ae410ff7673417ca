"""The ``roadshed`` command. Each subcommand only gathers arguments and calls a job."""

from roadshed.engine.command.cli import main

__all__ = ["main"]
