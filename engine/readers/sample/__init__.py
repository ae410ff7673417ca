"""The sample town: a synthetic street network of any size, with sites and populated blocks."""

from roadshed.engine.readers.sample.blocks import Blocks, sample_blocks
from roadshed.engine.readers.sample.town import sample_town

__all__ = ["Blocks", "sample_blocks", "sample_town"]
