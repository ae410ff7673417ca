"""The Processing provider. Nothing here needs a window, so it also runs under qgis_process."""
