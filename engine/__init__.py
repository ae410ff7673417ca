"""The engine: road networks, their index and nearest sites. It needs no QGIS."""
