"""What Roadshed keeps in the QGIS profile and takes from QGIS's settings."""

from __future__ import annotations

import os
from pathlib import Path
from urllib.parse import quote

from qgis.core import QgsApplication, QgsSettings

from . import environment

PYTHON_SETTING = "roadshed/python"


def profile_folder() -> Path:
    """Return Roadshed's folder in the QGIS profile."""
    return Path(QgsApplication.qgisSettingsDirPath()) / "roadshed"


def network_cache() -> str:
    """Return the folder of built networks that no project has taken a copy of."""
    return str(profile_folder() / "networks")


def private_environment() -> Path:
    """Return the folder of the environment that the plugin makes."""
    return profile_folder() / "engine"


def installed_stamp() -> Path:
    """Return the file that is written last when the private environment is made."""
    return private_environment() / "installed"


def has_stamp(path: Path, digest: str) -> bool:
    """Tell whether the work that ``path`` records was done for ``digest``."""
    return path.is_file() and path.read_text() == digest


def engine_python() -> Path | None:
    """Return the engine's interpreter: the user's own, or the private one if it is complete."""
    if chosen := os.environ.get("ROADSHED_PYTHON") or QgsSettings().value(PYTHON_SETTING, ""):
        return environment.python_in(Path(chosen)) if Path(chosen).is_dir() else Path(chosen)
    python = environment.python_in(private_environment())
    is_current = has_stamp(installed_stamp(), environment.requirements_digest())
    return python if is_current and python.exists() else None


def proxy_url() -> str | None:
    """Return the proxy that is set in QGIS's options, if any."""
    settings = QgsSettings()
    host, port, user, password, kind = (
        str(settings.value(f"proxy/proxy{name}", "") or "")
        for name in ("Host", "Port", "User", "Password", "Type")
    )
    if not (settings.value("proxy/proxyEnabled", False, type=bool) and host):
        return None
    if kind == "DefaultProxy":  # the system's, which the engine finds by itself
        return None
    login = f"{quote(user, safe='')}:{quote(password, safe='')}@" if user else ""
    scheme = "socks5h" if kind == "Socks5Proxy" else "http"
    return f"{scheme}://{login}{host}" + (f":{port}" if port else "")
