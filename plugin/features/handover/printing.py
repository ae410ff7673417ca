"""Writing layouts as PDF files, a page at a time, so that QGIS answers in between.

A layout can only be drawn in the GUI thread, and QGIS's own export keeps that until it ends.
"""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path

from qgis.core import Qgis, QgsLayoutExporter, QgsLayoutItemMap, QgsPrintLayout, QgsProject
from qgis.PyQt.QtCore import QFile, QIODevice, QMarginsF, QTimer
from qgis.PyQt.QtGui import QPageSize, QPainter, QPdfWriter

from ...client.job import Job
from ...client.process import EngineError
from ...client.tasks import Tasks
from ...text import tr

_DPI = 300
#: Milliseconds between two pages, in which QGIS takes clicks and repaints.
_PAUSE = 30


def print_layouts(
    tasks: Tasks,
    kind: str,
    layouts: Mapping[str, QgsPrintLayout],
    title: str,
    done: Callable[[], object],
) -> None:
    """Write each layout to its path, as a task that can be cancelled.

    No file is touched until the last page is drawn.
    """
    # The user may edit or delete the layouts meanwhile.
    pages = _pages({path: layout.clone() for path, layout in layouts.items()}, title)
    timer, is_over = QTimer(tasks, singleShot=True, interval=_PAUSE), threading.Event()
    progress, errors = [(tr("Writing the PDF"), 0.0)], list[Exception]()

    def stop() -> None:
        timer.stop()
        timer.deleteLater()
        pages.close()

    def draw() -> None:
        try:
            page, count = next(pages)
        except StopIteration:
            is_over.set()
        except Exception as error:  # the task reports it
            errors.append(error)
            is_over.set()
        else:
            stage = tr("Page {number} of {count}", number=page + 1, count=count)
            progress[0] = stage, page / count
            timer.start()

    def watch(job: Job) -> None:
        """Stand for the drawing in QGIS's list of tasks and in the dock's progress bar."""
        while not is_over.wait(0.02):
            job.check()
            job.report(*progress[0])
        if errors:
            raise errors[0]

    def finish(_: None) -> None:
        stop()
        done()

    timer.timeout.connect(draw)
    tasks.start(kind, progress[0][0], watch, finish, stop)
    timer.start()


def _pages(
    layouts: Mapping[str, QgsPrintLayout], title: str
) -> Generator[tuple[int, int], None, None]:
    """Before each page, yield how many are drawn and how many there are."""
    project, drawn = QgsProject.instance(), 0
    count = sum(map(_page_count, layouts.values()))
    items = [item for layout in layouts.values() for item in layout.items()]
    maps = [item for item in items if isinstance(item, QgsLayoutItemMap)]
    needed = {layer.id() for item in maps for layer in item.layers()}
    with ExitStack() as folders:
        drafts = {}
        try:
            for path, layout in layouts.items():
                folder = tempfile.TemporaryDirectory(prefix=".roadshed-", dir=Path(path).parent)
                drafts[path] = Path(folders.enter_context(folder)) / Path(path).name
                with ExitStack() as printer:
                    for draw in _sheets(layout, drafts[path], title, printer):
                        yield drawn, count
                        if not all(project.mapLayer(key) is not None for key in needed):
                            raise _failure(path, tr("a layer of its maps was removed"))
                        draw()
                        drawn += 1
                if not _is_whole(drafts[path]):
                    raise _failure(path, tr("QGIS could not export the layout"))
            for path, draft in drafts.items():
                draft.replace(path)
        except OSError as error:
            raise _failure(path, error.strerror or "") from error


def _page_count(layout: QgsPrintLayout) -> int:
    atlas = layout.atlas()
    return layout.pageCollection().pageCount() * (atlas.updateFeatures() if atlas.enabled() else 1)


def _sheets(
    layout: QgsPrintLayout, path: Path, title: str, closing: ExitStack
) -> Iterator[Callable[[], None]]:
    """Yield what draws each page. ``closing`` ends the file."""
    context, atlas, file = layout.renderContext(), layout.atlas(), QFile(str(path))
    context.setDpi(_DPI)
    context.setTextRenderFormat(Qgis.TextRenderFormat.AlwaysText)  # to be searched and read aloud
    if not file.open(QIODevice.OpenModeFlag.WriteOnly):
        raise OSError(0, file.errorString())
    closing.callback(file.close)
    writer, size = QPdfWriter(file), layout.pageCollection().page(0).rect().size()
    writer.setTitle(title)
    writer.setCreator("Roadshed")
    writer.setResolution(_DPI)
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter))
    writer.setPageMargins(QMarginsF())
    painter, exporter = QPainter(writer), QgsLayoutExporter(layout)
    closing.callback(lambda: (painter.end(), writer))  # the writer must outlive its painter
    pages = layout.pageCollection().pageCount()
    if atlas.enabled():
        atlas.beginRender()
        closing.callback(atlas.endRender)
    for sheet in range(_page_count(layout)):

        def draw(sheet: int = sheet) -> None:
            if sheet:
                writer.newPage()
            if atlas.enabled():
                atlas.seekTo(sheet // pages)
            exporter.renderPage(painter, sheet % pages)

        yield draw


def _is_whole(path: Path) -> bool:
    """Tell whether a PDF has its last line, which a full disk would have cut off."""
    with path.open("rb") as stream:
        stream.seek(max(0, path.stat().st_size - 16))
        return stream.read().rstrip().endswith(b"%%EOF")


def _failure(path: str, cause: str) -> EngineError:
    return EngineError(tr("Cannot write {file}: {cause}", file=path, cause=cause))
