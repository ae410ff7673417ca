"""The road network as arrays, and what follows from it alone."""
