"""The real data sets, which are not part of the repository."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("ROADSHED_DATA") or ROOT.parent / "shared" / "data")


def real(name):
    """Return the path of a real data file, or skip the test if the data is absent."""
    if not DATA.is_dir():
        pytest.skip(f"the real data is not in {DATA}; set ROADSHED_DATA")
    return DATA / name
