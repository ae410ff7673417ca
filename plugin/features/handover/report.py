"""Laying a report out: its own pages, and the atlas with a page for each site."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsLayoutItemMap, QgsPrintLayout, QgsScaleBarSettings, QgsVectorLayer
from qgis.PyQt.QtCore import QBuffer, QIODevice, QPointF, QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtSvg import QSvgGenerator

from ....protocol.operations import engine
from ...map.overlay import INK
from ...text import amount, percent, signed_percent, tr
from ...widgets.figures import draw_histogram, figure_rows
from ...workspace import Workspace
from .findings import Findings
from .headlines import headlines, map_note, map_title
from .maps import MOST_LISTED, TAKEN_AWAY, Cartographer, MapLayers, lookup
from .sheets import GREY, Sheets
from .shown import CHANGE

_HISTOGRAM_HEIGHT = 48.0
_ATLAS_SITE = "attribute(@atlas_feature, 'site_id')"


class Report:
    """``maps`` holds "main", and as they apply "before", "after" and "change"."""

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        found: Findings,
        maps: dict[str, MapLayers],
        cartographer: Cartographer,
        plan: dict[str, Any],
        shading: str,
    ) -> None:
        """``shading`` is the main map's. ``plan`` holds the figures of districts, if it has any."""
        self._workspace, self._title, self._maps = workspace, title, maps
        self._cartographer, self._plan, self._shading = cartographer, plan, shading
        self._found = _with_plan(workspace, found, maps["main"].ground) if plan else found

    def pages(self, name: str, notes: list[str]) -> QgsPrintLayout:
        """Return the report. ``notes`` are the warnings of its export."""
        sheets, found = Sheets(name), self._found
        sheets.text(self._title, 20, bold=True)
        sheets.text(found.subtitle, 9, GREY)
        sheets.y += 1
        for line in headlines(self._workspace, found, self._plan):
            sheets.text(line, 10.5)
        self._titled_map(sheets, self._maps["main"], self._shading, tr("Map"), 90)
        sheets.new_page()
        self._cover(sheets)
        if len(found.scenarios) > 1:
            self._before_and_after(sheets)
        sheets.heading(
            tr("Districts") if self._plan else tr("Sites"), sheets.table_height(len(found.numbers))
        )
        rows = [[name, *found.figures[key]] for key, name in found.numbered().items()]
        rows += [[f"{TAKEN_AWAY} {name}", *figures] for name, *figures in found.taken_away]
        sheets.table([[tr("Site"), *found.columns], *rows], 22)
        if moves := self._plan.get("moves"):
            sheets.heading(tr("Who moves"), sheets.table_height(len(moves)))
            rows = [
                [f"{old} \N{RIGHTWARDS ARROW} {new}", amount(moved)] for old, new, moved in moves
            ]
            sheets.table([[tr("From and to"), found.counted], *rows], 30)
        for heading, caption, (titles, body) in found.tables:
            sheets.heading(heading, sheets.table_height(len(body)) + 10)
            sheets.text(caption, 8.5, GREY)
            sheets.table([titles, *body], 26)
        sheets.heading(tr("Assumptions"), 60)
        for title, text in [*found.assumptions, *((tr("Warning"), note) for note in notes)]:
            sheets.fact(title, text)
        page = tr(
            "Page {number} of {count}", number="[% @layout_page %]", count="[% @layout_numpages %]"
        )
        return sheets.finish(f"{self._title} \N{MIDDLE DOT} {found.subtitle}", page)

    def atlas(self, name: str, pages: QgsVectorLayer) -> QgsPrintLayout:
        """Return a layout that goes through the polygons of ``pages``."""
        sheets, found, main = Sheets(name), self._found, self._maps["main"]
        titles = found.numbered()
        sheets.label(f"[% {lookup(titles, _ATLAS_SITE)} %]", sheets.box(15), 16, bold=True)
        sheets.y += 16
        overview, top = sheets.box(44, sheets.width - 44), sheets.y
        for place, title in enumerate(found.columns):
            texts = {key: own[place] or "\N{EN DASH}" for key, own in found.figures.items()}
            sheets.plain(title, sheets.box(5.5, 0, 62), 10)
            sheets.label(
                f"[% {lookup(texts, _ATLAS_SITE)} %]", sheets.box(5.5, 64, 50), 10, bold=True
            )
            sheets.y += 6
        sheets.y = max(sheets.y, top + 44) + 3
        layers = [*main.drawn[:1], pages, *main.drawn[1:]]
        is_by_site = main.ground.renderer().classAttribute() == "site_id"
        explained = [own for own in main.explained if not (is_by_site and own is main.ground)]
        note = (
            tr("The black line encloses this site's district.")
            if self._plan
            else tr("The black line encloses the ground that this site serves.")
        )
        own = main._replace(drawn=layers, explained=explained)
        item = self._large_map(
            sheets, own, tr("Map"), f"{note} {main.note}".strip(), [], fills=True
        )
        self._cartographer.map(
            sheets, overview, [pages, main.ground], tr("Overview"), is_inset=True
        )
        atlas = sheets.layout.atlas()
        atlas.setCoverageLayer(pages)
        atlas.setPageNameExpression(lookup(titles))
        atlas.setSortFeatures(True)
        atlas.setSortExpression(f"to_int({lookup(found.numbers)})")
        atlas.setEnabled(True)
        item.setAtlasDriven(True)
        item.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
        item.setAtlasMargin(0.12)
        if (bar := sheets.layout.itemById(tr("Scale"))) is not None:
            bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
        sheets.layout.setCustomProperty("singleFile", True)
        page = tr(
            "Page {number} of {count}",
            number="[% @atlas_featurenumber %]",
            count="[% @atlas_totalfeatures %]",
        )
        return sheets.finish(f"{self._title} \N{MIDDLE DOT} {found.subtitle}", page)

    def _titled_map(
        self, sheets: Sheets, layers: MapLayers, shading: str, name: str, least_height: float
    ) -> None:
        """Add a map with its heading, and the names of its sites unless its legend has them."""
        key = list(self._found.numbered().values())
        key += [f"{TAKEN_AWAY} {own[0]}" for own in self._found.taken_away if shading == CHANGE]
        notes = [map_note(self._workspace, shading), layers.note]
        if layers.lists_sites or not layers.has_numbers:
            key = []
        elif len(key) > MOST_LISTED:
            key = []
            notes.append(tr("The table of sites gives the name of each number."))
        sheets.heading(map_title(self._workspace, shading), least_height + 50)
        self._large_map(sheets, layers, name, " ".join(filter(None, notes)), key)

    def _large_map(
        self,
        sheets: Sheets,
        layers: MapLayers,
        name: str,
        note: str,
        key: list[str],
        *,
        fills: bool = False,
    ) -> Any:
        drawer = self._cartographer
        below = sheets.list_height(len(key)) + (sheets.text_height(note, 8) if note else 0)
        height = sheets.room - drawer.legend_height(layers) - below - 1.1
        height = height if fills else min(height, max(0.6, drawer.shape) * sheets.width)
        item = drawer.map(sheets, sheets.box(height), layers.drawn, name)
        sheets.y += height + 1
        drawer.legend(sheets, layers, item)
        sheets.short_list(key)
        if note:
            sheets.text(note, 8, GREY)
        return item

    def _cover(self, sheets: Sheets) -> None:
        found, covers = self._found, self._found.covers
        alone = self._workspace.shadings["regions"].title
        columns = found.scenarios if len(found.scenarios) > 1 else [alone]
        if self._plan:
            covers = {**covers, "outcomes": [*covers["outcomes"], self._plan["outcome"]]}
            columns = [*columns, tr("Own district")]
        sheets.heading(tr("Cover"), 60)
        counted = f"{amount(covers['total'])} {found.counted}"
        sheets.table([[counted, *columns], *figure_rows(self._workspace, covers)], 36)
        if self._plan:
            note = tr(
                'For comparison, "{name}" sends everyone to the nearest site.', name=columns[-2]
            )
            sheets.text(note, 8, GREY)
        if any(own["unreachable"] for own in covers["outcomes"]):
            sheets.text(
                tr("The average, the 90% and the longest trip leave out those not in reach."),
                8,
                GREY,
            )
        sheets.y += 2
        sheets.drawing(self._histogram(covers, sheets.width), _HISTOGRAM_HEIGHT, tr("Histogram"))
        step = self._workspace.cost_text(covers["top"] / len(covers["outcomes"][0]["histogram"]))
        caption = [
            tr(
                "Each bar is the share of the {counted} whose trip lies in one step of {step}.",
                counted=found.counted,
                step=step,
            ),
            tr("The last bar also holds all longer trips."),
        ]
        if len(columns) > 1:
            caption.append(
                tr(
                    'The bars are "{now}", and the outline is "{before}".',
                    now=columns[-1],
                    before=columns[0],
                )
            )
        if any(target <= covers["top"] for target in covers["targets"]):
            caption.append(tr("Dashed lines mark the targets."))
        sheets.text(" ".join(caption), 8, GREY)

    def _histogram(self, covers: engine.what_if.live.Covers, millimetres: float) -> bytes:
        """Draw it as SVG, at 4 units to the millimetre, with a scale of shares."""
        buffer, svg = QBuffer(), QSvgGenerator()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        whole = QRectF(0, 0, 4 * millimetres, 4 * _HISTOGRAM_HEIGHT)
        svg.setOutputDevice(buffer)
        svg.setSize(QSize(round(whole.width()), round(whole.height())))
        svg.setViewBox(whole)
        painter = QPainter(svg)
        font = painter.font()
        font.setPixelSize(11)
        painter.setFont(font)
        line, box = painter.fontMetrics().height(), whole.adjusted(36, 18, -2, -2)
        base = box.bottom() - line - 1
        most = max(max(covers["outcomes"][end]["histogram"]) for end in (0, -1))
        most, flag = most / (covers["total"] or 1), Qt.AlignmentFlag
        step = next(own for own in (0.02, 0.05, 0.1, 0.25) if most <= 5 * own)
        for mark in range(int(most / step) + 1 if most else 0):
            y = base - mark * step / most * (base - box.top() - 2)
            painter.setPen(QColor("#dddddd"))
            painter.drawLine(QPointF(box.left(), y), QPointF(box.right(), y))
            painter.setPen(QColor(GREY))
            sides = int(flag.AlignRight | flag.AlignVCenter)
            painter.drawText(QRectF(0, y - line, 32, 2 * line), sides, percent(mark * step, 0))
        for target in (own for own in covers["targets"] if own <= covers["top"]):
            x = min(box.left() + target / covers["top"] * box.width(), box.right() - 20)
            sides = int(flag.AlignHCenter | flag.AlignBottom)
            painter.drawText(QRectF(x - 50, 0, 100, 17), sides, self._workspace.cost_text(target))
        draw_histogram(painter, box, self._workspace, covers, QColor(INK))
        painter.end()
        return bytes(buffer.data())

    def _before_and_after(self, sheets: Sheets) -> None:
        found, drawer, maps = self._found, self._cartographer, self._maps
        sheets.heading(tr("Before and after"), 30)
        for title, text in found.differences:
            sheets.fact(title, text)
        if "before" in maps:
            width = sheets.width / 2 - 2
            height, legend = (
                width * min(max(drawer.shape, 0.6), 1.1),
                drawer.legend_height(maps["after"]),
            )
            sheets.y += 2
            # A little less height is better than a page that is half empty.
            height = max(min(height, sheets.room - legend - 7), 0.75 * height)
            sheets.need(height + legend + 6.9)
            for indent, key, name in zip((0, width + 4), ("before", "after"), found.scenarios):
                sheets.plain(name, sheets.box(5, indent, width), 9, bold=True)
                box = sheets.box(height, indent, width).translated(0, 5.5)
                item = drawer.map(sheets, box, maps[key].drawn, name)
            sheets.y += height + 6.5
            drawer.legend(sheets, maps["after"], item)
        if "change" in maps:
            self._titled_map(sheets, maps["change"], CHANGE, tr("Change"), 110)


def _with_plan(workspace: Workspace, found: Findings, districts: QgsVectorLayer) -> Findings:
    """Replace each site's figures as the nearest by those of its district."""

    def known(value: Any, text: Any) -> str:
        return text(value) if isinstance(value, (int, float)) else "\N{EN DASH}"

    texts = {
        "population": (tr("Served ({counted})", counted=found.counted), amount),
        "target": (tr("Planned size"), lambda weight: amount(round(weight))),
        "deviation": (tr("Deviation"), signed_percent),
        "mean_cost": (tr("Average trip"), workspace.cost_text),
        "max_cost": (tr("Longest trip"), workspace.cost_text),
    }
    fields = districts.fields().names()
    later = fields[fields.index("remarks") + 1 :]
    for name in found.tallies:  # one whose name was taken has a number
        if field := next((own for own in (name, f"{name}_2") if own in later), None):
            texts[field] = name, amount
    rows = {
        own["site_id"]: [known(own[field], text) for field, (_, text) in texts.items()]
        for own in districts.getFeatures()
    }
    figures = {key: rows.get(key, [""] * len(texts)) for key in found.numbers}
    return found._replace(
        columns=[title for title, _ in texts.values()], figures=figures, taken_away=[]
    )
