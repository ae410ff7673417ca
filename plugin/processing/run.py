"""One run of an algorithm: its parameters' values, its engine job and its feedback."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)

from ..client.job import Job
from ..client.snapshot import Snapshot


class Run:
    """What inputs and outputs work with. A value that was left out is None."""

    job: Job

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self.algorithm, self.parameters = algorithm, parameters
        self.context, self.feedback = context, feedback
        #: The CRS of output layers, if it is not to be the job's own.
        self.crs: QgsCoordinateReferenceSystem | None = None
        #: The part of the progress bar that the present step fills.
        self.span = (0.0, 0.1)
        self._stage = ""

    def call(self, op: str, *, until: float = 0.85, **arguments: Any) -> Any:
        """Call the engine and log its warnings. It fills the progress bar up to ``until``."""
        self.span = (self.span[1], max(until, self.span[1]))
        result = self.job.call(op, **arguments)
        while self.job.warnings:
            self.feedback.pushWarning(self.job.warnings.pop(0))
        return result

    def report(self, stage: str, done: float) -> None:
        if stage != self._stage:
            self._stage = stage
            self.feedback.setProgressText(stage)
        low, high = self.span
        self.feedback.setProgress(max(self.feedback.progress(), 100 * (low + done * (high - low))))

    def value(self, name: str, kind: str) -> Any:
        """Return a parameter as QGIS's ``parameterAs<kind>`` does."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def text(self, name: str) -> str | None:
        return self.value(name, "String") or None

    def number(self, name: str) -> float | None:
        return self.value(name, "Double") if self.text(name) else None

    def snapshot(self, name: str) -> Snapshot | None:
        source = self.value(name, "Source")
        if source is None and self.parameters.get(name):
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return None if source is None else Snapshot(source)
