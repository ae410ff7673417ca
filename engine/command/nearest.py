"""Find the nearest sites of each demand point."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from roadshed.engine.command import flags


def configure(parser: ArgumentParser) -> None:
    """Add this command's arguments."""
    flags.add_network(parser)
    flags.add_points(parser, "sites", "label", "delay")
    flags.add_points(parser, "demand")
    flags.add_travel(parser)
    flags.add_output(parser)
    parser.add_argument("-k", type=int, default=1, metavar="N", help="sites for each point")
    parser.add_argument("--label", metavar="L", help="use only the sites with this label")


def run(arguments: Namespace) -> None:
    """Run the job."""
    from roadshed.engine.jobs import nearest

    nearest.run(
        network=flags.network_of(arguments),
        sites=flags.points_of(arguments, "sites"),
        demand=flags.points_of(arguments, "demand"),
        travel=flags.travel_of(arguments),
        output=arguments.output,
        k=arguments.k,
        label=arguments.label,
    )
