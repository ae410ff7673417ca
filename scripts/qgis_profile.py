"""Make a QGIS profile that loads this checkout: ``qgis_profile.py FOLDER``."""

from __future__ import annotations

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
#: The news feed and the update checks would use the internet unasked.
_SETTINGS = """\
[qgis]
checkVersion=false

[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true

[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
plugin_installer\\checkOnStart=false

[plugin-manager]
automatically-check-for-updates=false
"""
#: A bare profile must not name the plugin: QGIS's installer does not start one that is set to off.
_ENABLED = "\n[PythonPlugins]\nroadshed=true\n"


def make_profile(folder: Path, *, with_plugin: bool = True) -> Path:
    """Make the default profile under ``folder``, keeping any settings that it has; return it."""
    profile = folder / "profiles" / "default"
    plugin = profile / "python" / "plugins" / "roadshed"
    plugin.parent.mkdir(parents=True, exist_ok=True)
    if with_plugin and (plugin.is_symlink() or not plugin.exists()):
        plugin.unlink(missing_ok=True)
        plugin.symlink_to(ROOT)
    (profile / "QGIS").mkdir(exist_ok=True)
    for name in ("QGIS3.ini", "QGIS4.ini"):
        if not (settings := profile / "QGIS" / name).exists():
            settings.write_text(_SETTINGS + _ENABLED * with_plugin)
    return profile


if __name__ == "__main__":
    make_profile(Path(sys.argv[1]))
