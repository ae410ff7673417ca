"""Running the command in this process, on small files."""

import csv

from roadshed.engine.command import main
from support.networks import GROUND


def roadshed(*arguments):
    """Run the command, and return its exit status."""
    try:
        return main([str(argument) for argument in arguments])
    except SystemExit as stop:
        return stop.code


def write_points(path, rows, fields=()):
    """Write rows of (id, x, y, *fields), with x and y in metres on the ground, as a CSV file."""
    with path.open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["id", "lon", "lat", *fields])
        for key, x, y, *rest in rows:
            place = (
                ("", "") if x is None else (degrees.item() for degrees in GROUND.unproject(x, y))
            )
            writer.writerow([key, *place, *rest])
    return path


def read_rows(path):
    with path.open(newline="", encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))
