"""`.roadshed` files, and opening any source as an index."""
