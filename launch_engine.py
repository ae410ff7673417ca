"""Starts the engine's process: ``python -I launch_engine.py``.

It loads this folder as the package ``roadshed``, whatever the folder is called, and without
putting the other QGIS plugins beside it on the path.
"""

from __future__ import annotations

import importlib
import importlib.util
import sys
from pathlib import Path


def main() -> None:
    """Load the package and serve requests."""
    spec = importlib.util.spec_from_file_location(
        "roadshed", Path(__file__).with_name("__init__.py")
    )
    if spec is None or spec.loader is None:
        sys.exit("Roadshed's files are incomplete; install the plugin again")
    sys.modules["roadshed"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["roadshed"])
    importlib.import_module("roadshed.engine.worker").main()


if __name__ == "__main__":
    main()
