"""OpenStreetMap: a file or a download becomes an `Extract`, and that a network."""
