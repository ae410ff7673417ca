"""Geometric structures that follow insertions and deletions."""

from roadshed.engine.dynamic.disks import DiskConnectivity
from roadshed.engine.dynamic.spheres import SphereSeparatorTree

__all__ = ["DiskConnectivity", "SphereSeparatorTree"]
