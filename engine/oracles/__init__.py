"""The approximate distance oracles for labelled nodes, after Laish and Mozes."""

from roadshed.engine.oracles.directed import DirectedOracle
from roadshed.engine.oracles.fast_query import FastQueryOracle
from roadshed.engine.oracles.fast_update import FastUpdateOracle

__all__ = ["DirectedOracle", "FastQueryOracle", "FastUpdateOracle"]
