"""Drawing on the map canvas, and the map tools."""
