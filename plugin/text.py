"""Text for people: translation, numbers with units, and keeping users' text from becoming HTML."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

from ..protocol.units import SIZES
from . import ROOT

_CONTEXT = "Roadshed"
_GROUPS_DIGITS = ContextVar("groups_digits", default=False)


def tr(template: str, /, **values: object) -> str:
    """Translate a literal template, and then fill in its ``{names}``."""
    return QCoreApplication.translate(_CONTEXT, template).format(**values)


def load_translator() -> QTranslator | None:
    """Return the translation for the user's language, if there is one."""
    name = QgsSettings().value("locale/userLocale", "") or QLocale.system().name()
    translator = QTranslator()
    return translator if translator.load(f"roadshed_{name}", str(ROOT / "i18n")) else None


def as_html(text: str) -> str:
    """Return rich text that shows ``text`` as it is, for tooltips and the message bar."""
    return "<span>" + html.escape(text).replace("\n", "<br>") + "</span>"


def some_names(names: Sequence[str], most: int = 5) -> str:
    """List the first few names, and say how many more there are."""
    shown = ", ".join(name[:60] for name in names[:most])
    more = len(names) - most
    return tr("{names} and {count} more", names=shown, count=more) if more > 0 else shown


def unbroken(text: str) -> str:
    """Return text that no line is broken in, such as a number with its unit."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def file_stem(name: str) -> str:
    """Return ``name`` as the start of a file name that is safe on every system."""
    return re.sub(r"[^\w -]+", "_", name)[:60].strip(" _-") or "_"


def number(value: float, decimals: int = 0) -> str:
    """Format a number as the user's locale does."""
    locale = QLocale()
    if _GROUPS_DIGITS.get():
        locale.setNumberOptions(QLocale.NumberOption.DefaultNumberOptions)
    return locale.toString(float(value), "f", decimals)


@contextmanager
def grouping_digits() -> Iterator[None]:
    """Write numbers in groups of digits, as print needs. QGIS by default shows them without."""
    token = _GROUPS_DIGITS.set(True)
    try:
        yield
    finally:
        _GROUPS_DIGITS.reset(token)


def amount(weight: float) -> str:
    """Format a sum of weights, with decimals only where they matter."""
    return number(weight, 0 if weight >= 100 or float(weight).is_integer() else 2)


def signed(change: float) -> str:
    """Format a change in a sum of weights, with its sign."""
    if abs(change) < 1e-6:
        return number(0)
    return ("+" if change > 0 else "\N{MINUS SIGN}") + amount(abs(change))


def percent(share: float, decimals: int) -> str:
    """Format a share of 1 in percent."""
    return tr("{value}%", value=number(100 * share, decimals))


def signed_percent(share: float) -> str:
    """Format a deviation to a tenth of a percent, with its sign unless that is zero."""
    share = round(share, 3)
    return ("+" if share > 0 else "\N{MINUS SIGN}") * bool(share) + percent(abs(share), 1)


def cost_text(cost: float, unit: str, miles: bool = False) -> str:
    """Format a cost in a network's unit: "m", "s", or "" for the source's own."""
    if unit == "m" and miles:
        if (far := cost / SIZES["m"]["mi"]) < 0.1:
            return tr("{value} ft", value=number(cost / SIZES["m"]["ft"]))
        return tr("{value} mi", value=_length(far))
    if unit == "m":
        if cost < 999.5:
            return tr("{value} m", value=number(cost))
        return tr("{value} km", value=_length(cost / 1000))
    if unit == "s":
        minutes, seconds = divmod(round(cost), 60)
        if minutes >= 60:
            return tr("{hours} h {minutes} min", hours=minutes // 60, minutes=minutes % 60)
        if minutes and seconds:
            return tr("{minutes} min {seconds} s", minutes=minutes, seconds=seconds)
        return tr("{value} min", value=minutes) if minutes else tr("{value} s", value=seconds)
    return number(cost) if cost >= 1000 else QLocale().toString(float(cost), "g", 4)


def _length(value: float) -> str:
    """Format kilometres or miles. One that is exactly round, as a target is, has no spare zeros."""
    most = 2 if value < 10 else 1
    exact = (own for own in range(most) if abs(value - round(value, own)) < 1e-9)
    return number(value, next(exact, most))
